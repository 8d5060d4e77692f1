-- The `constants` and `assign` forms: lists of `Type key = value` that set fields of a table.

local macro = require("macro")
local code = require("lc.code")
local declared = require("lc.declared")
local lc = require("lc.init")
local model = require("lc.model")
local reader = require("lc.reader")
local types = require("lc.types")

---@param file lc.File
---@param name string
---@return boolean whether the user has defined how to set a field of that type
local function has_setter(file, name)
  return lc.is_users_macro(name .. "_set")
    or not types.find(file, name) and require("lc.unknown_types").is_c_macro(file, name .. "_set")
end

---@param file lc.File
---@param tokens lc.Token[] its type; none means Int
---@param key lc.Token
---@param value string
---@return string statements
---@return string stub its type in editor stubs
local function setter(file, tokens, key, value)
  local name = not tokens[2] and (tokens[1] and tokens[1][2] or "Int")
  if name and has_setter(file, name) then
    return require("lc.user_types").call('%s_set("%s", %s)', name, key[2], value) .. ";", "any"
  end
  local found = tokens[1] and declared.parse(file, tokens) or { spelling = "Int", token = key }
  if found.name then
    reader.fail(found.name, "expected ',' after this; items are separated by commas")
  end
  local type = declared.resolve(file, found, "constant")
  local push = type.is_classic and types.push(type, value)
  if not push then -- a variable, because pushing may mention the value twice
    local declaration = code.declare(type.c, "luam_value") .. " = " .. types.convert(type, value)
    push = "{ " .. declaration .. "; " .. types.push(type, "luam_value") .. "; }"
  end
  return ('%s%s lua_setfield(L, -2, "%s");'):format(push, type.is_classic and ";" or "", key[2]),
    type.stub
end

---@param key lc.Token of an item that has no type
---@param value lc.Expression
local function check_is_integer(key, value)
  local type = value.text:find('^".*"$') and "Str" or value.text:find("^%-?%d*%.%d+$") and "Number"
  if type then
    local message = "without a type this is an Int; write %s %s = %s"
    macro.warn(key, message:format(type, key[2], value.text))
  end
end

---Reads the rest of a list, and writes a line of statements for each item.
---@param file lc.File
---@param brace lc.Token
---@param constants table[] receives each one's name, stub and comment
---@return table items
local function read_list(file, brace, constants)
  local items = {}
  for index, entry in ipairs(reader.entries(file, brace, ",")) do
    if entry.directive then
      items[index] = code.directive(entry.directive)
    else
      local tokens, value = reader.split_value(entry.tokens)
      local key = table.remove(tokens)
      if key[1] ~= "iden" and not (key[1] == "keyword" and value) then
        reader.fail_expecting(key, "a name, as in 'EOF', 'Str VERSION' or 'Int LIMIT = 10'")
      end
      if value and not tokens[1] then
        check_is_integer(key, value)
      end
      local line, stub = setter(file, tokens, key, value and value.text or key[2])
      items[index] =
        macro.verbatim("  " .. code.need(file, line) .. "\n", value and value.token or key)
      constants[#constants + 1] = { name = key[2], stub = stub, doc = entry.doc }
    end
  end
  return items
end

---@param file lc.File
---@return table items
local function read(file)
  local _, brace = reader.block_head(file, "constants { ... }")
  local name = model.fresh_name(file, "luam_constants")
  require("lc.module").add_step(file, "  " .. name .. "(L);\n")
  local list = read_list(file, brace, file.module.constants)
  reader.skip_semicolon(file.get)
  local head = macro.verbatim("static void " .. name .. "(lua_State *L) { (void)L;\n", brace)
  return { head, list, macro.verbatim("}", brace) }
end

---@param file lc.File
---@return table items
local function read_assign(file)
  local _, brace = reader.block_head(file, "assign { ... }")
  return { macro.verbatim("{\n", brace), read_list(file, brace, {}), macro.verbatim("}") }
end

return { read = read, read_assign = read_assign }
