-- The `module` and `initial` forms.
--
-- A module's forms write their C as they are met. What depends on later forms (the support code,
-- the registration, the opener) gets a placeholder, which lc/output.lua fills at the file's end.

local macro = require("macro")
local code = require("lc.code")
local model = require("lc.model")
local reader = require("lc.reader")
local words = require("lc.words")

---@param tokens lc.Token[] the head, after `module`
---@return string
local function read_name(tokens)
  local token = tokens[1]
  if not token or token[1] ~= "string" then
    local name = reader.text(tokens):gsub("'", "")
    reader.fail(token, 'a module\'s name goes in double quotes; write module "%s" {', name)
  elseif tokens[2] then
    reader.fail(token, "expected '{' after this; write module %s { ... }", token[2])
  end
  local name = token[2]:sub(2, -2)
  if (name .. "."):gsub("[%w_]+%.", "") ~= "" or name:find("^%d") then
    local hint = 'letters, digits and _, with dots between its parts, as in "pack.my_module"'
    reader.fail(token, "%s cannot name a module; write %s", token[2], hint)
  end
  return name
end

---@param file lc.File
---@param module lc.Module
local function check_is_new(file, module)
  if file.module then
    reader.fail(
      nil,
      "a module cannot stand inside module \"%s\"; add a '}' above",
      file.module.name
    )
  end
  for _, other in ipairs(file.modules) do
    if other.c_name == module.c_name and not (other.condition or module.condition) then
      local note = { other.token, "the first one is here" }
      macro.fail(module.token, ("there is already a luaopen_%s"):format(module.c_name), { note })
    end
  end
end

---The module's own `}` closes its opener.
---@param file lc.File
---@param module lc.Module
---@return table item
local function close(file, module)
  if file.class then -- it was opened in another branch of an #if
    require("lc.mistakes").refuse_unclosed(file)
  end
  local item
  module.opener, item = model.new_placeholder(file)
  module.class_count, file.module = #file.classes, nil
  macro.block_handler(-1, reader.skip_semicolon)
  return item
end

---@param file lc.File
local function begin_file(file)
  local source = file.source
  file.mentions_own = source:find("lc_own", 1, true) ~= nil
  if utf8.len(source) ~= #source then
    require("lc.odd_characters").watch(source)
  end
  macro.at_end(function()
    require("lc.output").finish(file)
  end)
end

---@param file lc.File
---@param is_local? boolean
---@return table items
local function read(file, is_local)
  local doc = model.current_doc()
  if not file.modules[1] then
    begin_file(file)
  end
  local tokens, brace = reader.block_head(file, 'module "name" { ... }')
  local name = read_name(tokens)
  local module = { name = name, c_name = name:gsub("%.", "_"), token = tokens[1], doc = doc }
  module.is_local, module.groups, module.steps, module.constants = is_local, {}, {}, {}
  module.condition = macro.conditions()[1] and { key = "", branches = {} }
  check_is_new(file, module)
  module.level, module.brace = reader.open_block(brace), brace
  file.module, file.modules[#file.modules + 1] = module, module
  file.is_typed = file.is_typed or is_local
  words.define_in_module()
  macro.define_scoped("lc_own", function()
    file.mentions_own, file.own_count = true, (file.own_count or 0) + 1
    return nil, true
  end)
  if not macro.macro_table.Array then
    macro.define_scoped("Array", function()
      return require("lc.arrays").expand(file)
    end)
  end
  macro.before_close(function()
    return close(file, module)
  end)
  local item
  module.head, item = model.new_placeholder(file)
  return item
end

---@param file lc.File
---@return table items
local function read_local(file)
  local word = file.get:next_token()
  if word[2] ~= "module" then
    reader.fail_expecting(word, "'module'")
  end
  return read(file, true)
end

---Has the opener run some lines of C, with the module's table on top of the stack.
---@param file lc.File
---@param text string
local function add_step(file, text)
  local steps = file.module.steps
  steps[#steps + 1] = { text = text, condition = model.current_condition(file) }
end

---@param file lc.File
---@return table items
local function read_initial(file)
  local tokens, brace = reader.block_head(file, "initial name { ... }")
  if #tokens ~= 1 or tokens[1][1] ~= "iden" then
    reader.fail(tokens[2] or brace, "'initial' takes just a name; write initial setup { ... }")
  end
  local name, at = tokens[1][2], code.at(tokens[1])
  add_step(file, require("templates.lc.module").run_initial({ name = name }))
  local head = ("int %s(lua_State *L)"):format(name)
  local start = code.items(file, ("%s%s;\n%s%s "):format(at, head, at, head))
  return { start, brace, macro.verbatim(" (void)L;", brace) }
end

return { read = read, read_local = read_local, read_initial = read_initial, add_step = add_step }
