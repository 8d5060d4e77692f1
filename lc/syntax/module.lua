-- The `module` and `initial` forms.

local macro = require("macro")
local bodies = require("lc.syntax.bodies")
local diagnostics = require("lc.diagnostics")
local files = require("lc.model.file")
local reading = require("lc.syntax.reading")
local tokens = require("lc.syntax.tokens")

local fail = diagnostics.fail

---@param list lc.Token[] the head, after `module`
---@return string
local function read_name(list)
  local token = list[1]
  if not token or token.kind ~= "string" then
    local name = tokens.text(list):gsub("'", "")
    fail(token, 'a module\'s name goes in double quotes; write module "%s" {', name)
  elseif list[2] then
    fail(token, "expected '{' after this; write module %s { ... }", token.text)
  end
  local name = token.text:sub(2, -2)
  if (name .. "."):gsub("[%w_]+%.", "") ~= "" or name:find("^%d") then
    local hint = 'letters, digits and _, with dots between its parts, as in "pack.my_module"'
    fail(token, "%s cannot name a module; write %s", token.text, hint)
  end
  return name
end

---@param reader lc.Reader
---@param module lc.Module
local function check_is_new(reader, module)
  if reader.module then
    fail(nil, "a module cannot stand inside module \"%s\"; add a '}' above", reader.module.name)
  end
  local name = files.flat_name(module)
  for _, other in ipairs(reader.file.modules) do
    if files.flat_name(other) == name and not (other.condition or module.condition) then
      diagnostics.fail_as_second(module.token, other.token, "there is already a luaopen_%s", name)
    end
  end
end

---The lexer makes a smart quote or the like part of the name beside it. With each such name a
---macro, it is refused wherever it is C, and let be in comments, strings and Lua blocks.
---@param source string
local function watch_odd_characters(source)
  if utf8.len(source) == #source then -- it is all ASCII
    return
  end
  for word in source:gmatch("[%w_\128-\255]+") do
    if diagnostics.odd_character(word) and not word:find("^%d") then
      macro.set_macro(word, function()
        diagnostics.refuse_odd_character(macro.call())
      end)
    end
  end
end

---@param reader lc.Reader
---@param module lc.Module
---@return table item
local function close(reader, module)
  if reader.class then -- it was opened in another branch of an #if
    reading.refuse_unclosed(reader)
  end
  reader.module, reader.indent = nil, 0
  return reading.close_scope(reader, "module_end", module)
end

---@param reader lc.Reader
---@param is_local? boolean
---@return table items
local function read(reader, is_local)
  if not reader.file.modules[1] then
    watch_odd_characters(reader.source)
  end
  local list, brace = tokens.block_head(reader.get, 'module "name" { ... }')
  local module = { name = read_name(list), is_local = is_local == true }
  module.members, module.groups, module.classes, module.steps = {}, {}, {}, {}
  module.imports, module.body_start = {}, select(2, reader.get:raw()) or 1
  reading.new_form(reader, list[1], module)
  check_is_new(reader, module)
  reader.blocks[module] = { level = tokens.open_block(brace), brace = brace }
  reader.module, reader.indent = module, tokens.indent_ahead(reader.get)
  table.insert(reader.file.modules, module)
  local function finish()
    return close(reader, module)
  end
  macro.before_close(function()
    if module.imports[1] and not reader.class then
      return require("lc.syntax.import").expand(reader, module, finish)
    end
    return finish()
  end)
  return reading.new_part(reader, "module_head", module)
end

---@param reader lc.Reader
---@return table items
local function read_local(reader)
  local word = tokens.named(reader.get:next_token())
  if word.text ~= "module" then
    diagnostics.fail_expecting(word, "'module'")
  end
  return read(reader, true)
end

---@param reader lc.Reader
---@return table items
local function read_initial(reader)
  local list, brace = tokens.block_head(reader.get, "initial name { ... }")
  if #list ~= 1 or list[1].kind ~= "iden" then
    fail(list[2] or brace, "'initial' takes just a name; write initial setup { ... }")
  end
  local step = reading.new_form(reader, list[1], { kind = "initial" })
  table.insert(reader.module.steps, step)
  return bodies.open(reader, step, brace, {
    head = "initial_head",
    result = function()
      return "int"
    end,
  })
end

return { read = read, read_local = read_local, read_initial = read_initial }
