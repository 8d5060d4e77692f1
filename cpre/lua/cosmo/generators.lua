-- Ready-made generators. A template sees one only if its environment holds it.

local yield = coroutine.yield

---@alias cosmo.Generator fun(arguments: table?, has_subtemplate: boolean): string?

---@param flag any
---@param item any
---@return cosmo.Generator generator that yields `item` if `flag` holds
local function cond(flag, item)
  return function()
    if flag then
      yield(item)
    end
  end
end

---`cond`, one argument at a time.
---@param flag any
---@return fun(item: any): cosmo.Generator
local function c(flag)
  return function(item)
    return cond(flag, item)
  end
end

---`$if{ test, key = value }[[yes]],[[no]]`
---@param arguments? table
local function cif(arguments)
  arguments = arguments or {}
  arguments._template = arguments[1] and 1 or 2
  yield(arguments)
end

---`$inject{ key = value }[[...]]`
---@param arguments? table
local function inject(arguments)
  yield(arguments or {})
end

---`$for{ "key", list }[[$i: $key]]`
---@param arguments table
local function cfor(arguments)
  for index, item in ipairs(arguments[2]) do
    yield({ [arguments[1]] = item, i = index })
  end
end

---Yields the items with text between them or, where there is no subtemplate, joins them.
---@param list any[]
---@param separator string
---@param has_subtemplate boolean
---@return string? text
local function separate(list, separator, has_subtemplate)
  if not has_subtemplate then
    return table.concat(list, separator)
  end
  for index, item in ipairs(list) do
    if index > 1 then
      yield(separator, true)
    end
    yield(item)
  end
end

---`$map{ a, b }[[...]]`
---@param arguments? table
---@param has_subtemplate boolean
---@return string? text
local function map(arguments, has_subtemplate)
  return separate(arguments or {}, "", has_subtemplate)
end

---`$concat{ list, separator }[[...]]`
---@param arguments table
---@param has_subtemplate boolean
---@return string? text
local function concat(arguments, has_subtemplate)
  return separate(arguments[1], arguments[2] or ", ", has_subtemplate)
end

---@param list any[]
---@return cosmo.Generator generator `concat` for this list, taking `{ separator }`
local function make_concat(list)
  return function(arguments, has_subtemplate)
    return concat({ list, arguments and arguments[1] }, has_subtemplate)
  end
end

return {
  c = c,
  cfor = cfor,
  cif = cif,
  concat = concat,
  cond = cond,
  inject = inject,
  make_concat = make_concat,
  map = map,
}
