-- Completes the C at the end of the file, when all that each module uses is known.

local macro = require("macro")
local code = require("lc.code")
local registration = require("lc.registration")
local support = require("lc.support")
local templates = require("templates.lc.module")

---Classes of earlier modules in the file count too: this module's functions can make them.
---@param file lc.File
---@param module lc.Module
---@param format string a statement about the class `%s`
---@return string lines
local function for_each_class(file, module, format)
  local lines = {}
  for index = 1, module.class_count do
    local class = file.classes[index]
    lines[index] = code.under(class.condition, format:format(class.name))
  end
  return table.concat(lines)
end

---@param file lc.File
---@param module lc.Module
---@return string text all but the closing brace
local function opener(file, module)
  local definitions, statements =
    registration.register(file, module.groups, "luam_module_" .. module.c_name)
  local lines = {
    "\n",
    definitions,
    templates.opener(module),
    file.upvalues > 0 and templates.room_for_upvalues({}) or "",
    for_each_class(file, module, "  lc_new_class(L, &luam_class_%s);\n"),
    for_each_class(file, module, "  luam_register_%s(L);\n"),
    "  lua_newtable(L);\n",
    statements,
    module.is_local and "" or templates.set_global(module),
  }
  for _, step in ipairs(module.steps) do
    lines[#lines + 1] = code.under(step.condition, step.text)
  end
  return table.concat(lines) .. "  return 1;\n"
end

---The name of the source, fit for a comment. It has no folder, so that the output can be committed.
---@return string
local function source_name()
  local name = macro.filename:match("[^/]*$")
  return (name:gsub("%c", "?"):gsub("%?%?", "? ?"):gsub("\\", "\\ "))
end

---@param file lc.File
---@return string
local function head(file)
  local text, headers = support.collect(file)
  text = templates.head({ headers = headers, support = text })
  -- Any of several modules may be the first that is compiled.
  return file.modules[2] and templates.shared_head({ head = text }) or text
end

---@param file lc.File
local function finish(file)
  local get = file.get
  if file.module then
    require("lc.mistakes").refuse_unclosed(file)
  end
  if file.mentions_own or file.is_typed then
    require("lc.guards").decide(file)
  end
  for _, class in ipairs(file.classes) do
    require("lc.class_output").finish(file, class)
  end
  for _, module in ipairs(file.modules) do
    get:patch(module.opener, code.need(file, opener(file, module)))
  end
  if file.upvalues > 0 then
    code.need(file, "lc_push_function")
  end
  macro.prepend(templates.notice({ source = source_name() }))
  local text = head(file)
  for _, module in ipairs(file.modules) do
    get:patch(module.head, text)
  end
  for _, home in ipairs(file.homes) do
    get:patch(home.placeholder, table.concat(home.texts))
  end
  if macro.options.stubs then
    macro.stage(macro.options.stubs, require("lc.stubs").write(file))
  end
end

return { finish = finish }
