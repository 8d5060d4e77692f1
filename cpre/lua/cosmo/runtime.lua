-- What a compiled template calls while it is filled. Built-in templates load only this.

local type, tostring = type, tostring

---@param value any
---@return boolean
local function is_callable(value)
  local metatable = getmetatable(value)
  return type(value) == "function" or type(metatable) == "table" and metatable.__call ~= nil
end

---`$key`
---@param value any
---@return string
local function text(value)
  if type(value) == "string" then
    return value
  elseif value and is_callable(value) then
    value = value()
  end
  return value and tostring(value) or ""
end

---@param name string the selector as written
---@param wanted string
---@param value any
local function refuse(name, wanted, value)
  error(("'%s' in the template needs %s, got %s"):format(name, wanted, type(value)), 0)
end

---One step of `$a|b`.
---@param value any
---@param key string|integer
---@param name string the selector as written
---@return any
local function field(value, key, name)
  if type(value) ~= "table" and getmetatable(value) == nil then
    refuse(name, ("a table before '|%s'"):format(key), value)
  end
  return value[key]
end

---`$f{arguments}`
---@param value any
---@param arguments table
---@param name string the selector as written
---@return string
local function call(value, arguments, name)
  if not is_callable(value) then
    refuse(name, "a function", value)
  end
  return tostring((value(arguments, false)))
end

---@param item any
---@param alternatives (fun(item: table): string)[]
---@return string
local function fill_item(item, alternatives)
  if type(item) ~= "table" then
    item = { it = tostring(item) }
  end
  local fill = alternatives[rawget(item, "_template") or 1]
  return fill and fill(item) or ""
end

---@param generator function
---@param arguments? table
---@param alternatives (fun(item: table): string)[]
---@return string
local function generate(generator, arguments, alternatives)
  local texts = {}
  local thread = coroutine.create(function()
    generator(arguments, true)
  end)
  while true do
    local resumed, item, is_text = coroutine.resume(thread)
    if not resumed then
      error(item, 0)
    elseif item == nil then
      return table.concat(texts)
    end
    texts[#texts + 1] = is_text and tostring(item) or fill_item(item, alternatives)
  end
end

---`$list[[...]]` and `$generator{arguments}[[...]]`
---@param value any
---@param arguments? table
---@param name string the selector as written
---@param alternatives (fun(item: table): string)[]
---@return string
local function each(value, arguments, name, alternatives)
  if is_callable(value) then
    return generate(value, arguments, alternatives)
  elseif arguments or type(value) ~= "table" then
    refuse(name, arguments and "a function" or "a list or a function", value)
  end
  local texts = {}
  for i, item in ipairs(value) do
    texts[i] = fill_item(item, alternatives)
  end
  return table.concat(texts)
end

return { call = call, each = each, field = field, is_callable = is_callable, text = text }
