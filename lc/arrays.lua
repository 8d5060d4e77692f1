-- `Array(T)`: a Lua sequence, copied into C memory that lasts until the call ends.

local macro = require("macro")
local code = require("lc.code")
local declarations = require("lc.declarations")
local reader = require("lc.reader")
local templates = require("templates.lc.data")
local types = require("lc.types")

---@param file lc.File
---@param element lc.Type
---@param home? lc.Home
---@return lc.Type
local function make(file, element, home)
  local stem = "Array_" .. element.name:gsub("%?", "_or_nil"):gsub("%*", "p"):gsub("[^%w_]+", "_")
  local values = { pointer = code.declare(code.declare(element.c, "*"), "ptr") }
  ---@param prefix string
  ---@param template function
  ---@return string name
  local function piece(prefix, template)
    return declarations.piece(file, home, prefix .. stem, function(name)
      values.name, values.hold = name, code.flag(element.borrows)
      values.check = element.check and types.at_index(element.check, "top", "&path")
      values.push = template == templates.put_array and types.push(element, "array.ptr[i]")
      values.fits = types.fits(element, "top")
      return template(values)
    end)
  end
  values.c = piece("lc_", templates.array_type)
  local can_push = element.push or element.push_by_macro
  return {
    name = "Array(" .. element.name .. ")",
    c = values.c,
    stub = (element.stub:find("[?|]") and "(" .. element.stub .. ")" or element.stub) .. "[]",
    check = element.check and piece("lc_get_", templates.get_array) .. "(L, $index, $path)",
    push = can_push and piece("lc_put_", templates.put_array) .. "(L, $value)",
    fits = piece("lc_fits_", templates.fits_array) .. "(L, $index)",
    keep = not (element.borrows or element.needs_guard)
      and "$value.ptr = lc_keep_copy(L, this, $value.ptr, $value.len * sizeof *$value.ptr)",
    arguments = "$value.ptr, $value.len",
    pointer = "$value.ptr",
    default = function(text)
      return text:find("^{") and "(" .. values.c .. ")" .. text or "(" .. text .. ")"
    end,
    home = home,
    has_pointers = true,
    needs_guard = true,
  }
end

---@param file lc.File
---@param element lc.Type
---@param token lc.Token
---@return lc.Type
local function of(file, element, token)
  if element.is_index then
    reader.fail(token, "'%s' cannot be copied into an array; take a Table instead", element.name)
  end
  local key = "Array of " .. element.name
  local type = file.types[key]
  if not type or type.element_home ~= element.home then
    type = make(file, element, element.home)
    type.element_home, file.types[key], file.types[type.c] = element.home, type, type
    file.features.paths = true
  end
  return type
end

---The macro for `Array(T)` in plain C. A classic source may have a function of that name.
---@param file lc.File
---@return table? items
---@return boolean? is_plain_name
local function expand(file)
  local get, declared = file.get, require("lc.declared")
  if get:peek(1) ~= "(" or file.is_reading and not file.is_reading_fields then
    return nil, true
  end
  local tokens, depth = { macro.call() }, 0
  repeat
    local type, text = get:peek(#tokens)
    if not type or type ~= "iden" and type ~= "keyword" and not type:find("^[()*?]$") then
      return nil, true
    end
    tokens[#tokens + 1], depth =
      { type, text }, depth + (type == "(" and 1 or type == ")" and -1 or 0)
  until depth == 0
  local first = tokens[3]
  if not (first[1] == "keyword" or first[2] == "Array" or types.find(file, first[2])) then
    return nil, true
  end
  local was_reading, was_reading_fields = file.is_reading, file.is_reading_fields
  file.is_reading, file.is_reading_fields = true, false
  get:next()
  tokens = reader.read_until(file, { [")"] = true })
  file.is_reading, file.is_reading_fields = was_reading, was_reading_fields
  local element = declared.resolve(file, declared.parse(file, tokens), "element")
  file.is_typed = true
  return code.need(file, of(file, element, tokens[1]).c)
end

return { of = of, expand = expand }
