-- Functions that share a Lua name: telling them apart in C, and choosing among them at run time.

local macro = require("macro")
local code = require("lc.code")
local model = require("lc.model")
local templates = require("templates.lc.module")
local types = require("lc.types")

---@param fn lc.Function
---@param field "name"|"stub" how to spell each type
---@return string list its Lua parameters' types
local function signature(fn, field)
  local names = {}
  for _, parameter in ipairs(fn.parameters) do
    names[#names + 1] = parameter.index and parameter.type[field] or nil
  end
  names[#names + 1] = fn.variadic and "..." or nil
  return "(" .. table.concat(names, ", ") .. ")"
end

---Whether one of the two is compiled only if the other is too.
---@param first? lc.Condition
---@param second? lc.Condition
---@return boolean
local function go_together(first, second)
  local one, other = first and first.key or "", second and second.key or ""
  return one:sub(1, #other) == other or other:sub(1, #one) == one
end

---@param group lc.Function[]
---@param fn lc.Function
---@return lc.Function? twin one with the same types, under some other condition
local function find_twin(group, fn)
  local twin
  fn.signature = signature(fn, "name")
  for _, other in ipairs(group) do
    other.signature = other.signature or signature(other, "name")
    if other.signature == fn.signature and go_together(other.condition, fn.condition) then
      local message = "'%s' is already defined with these parameter types; rename or remove one"
      macro.fail(fn.token, message:format(fn.name), { { other.token, "the first one is here" } })
    end
    twin = twin or other.signature == fn.signature and other or nil
  end
  return twin
end

---Functions that are never compiled together share a name, so that C code can call either.
---@param file lc.File
---@param group lc.Function[] those that have its Lua name already
---@param fn lc.Function
---@return string
local function choose_c_name(file, group, fn)
  local twin = find_twin(group, fn)
  local name = "l_" .. fn.stem
  for _, other in ipairs(file.c_names[name] or {}) do
    if not model.are_exclusive(other.condition, fn.condition) then
      fn.stem = twin and twin.stem or model.fresh_name(file, "") .. "_" .. fn.stem
      return twin and twin.c_name or "l_" .. fn.stem
    end
  end
  return name
end

-- Lua passes these their operand twice.
local UNARY = { __unm = true, __len = true, __bnot = true }

---@param fn lc.Function
---@return string test in C: whether the arguments fit
local function test(fn)
  local tests, least, most = {}, 0, 0
  for _, parameter in ipairs(fn.parameters) do
    local index, type = parameter.index, parameter.type
    if index then
      local fits = types.fits(type, index, parameter.default ~= nil)
      tests[#tests + 1] = fits ~= "1" and fits or nil
      least, most = (parameter.default or type.is_optional) and least or index, index
    end
  end
  local count = "count >= " .. least
  if not (fn.variadic or UNARY[fn.name] or fn.name == "__eq") then
    count = least == most and "count == " .. most or count .. " && count <= " .. most
  end
  table.insert(tests, 1, count)
  return table.concat(tests, " && ")
end

---@param group lc.Function[]
---@param lines string
---@return string lines compiled only if any of the group is
local function under_any(group, lines)
  local tests = {}
  for index, fn in ipairs(group) do
    if not fn.condition then
      return lines
    end
    tests[index] = "defined(" .. fn.condition.marker .. ")"
  end
  return "#if " .. table.concat(tests, " || ") .. "\n" .. lines .. "#endif\n"
end

---@param group lc.Function[]
---@param signatures string[]
---@return string lines for when none fits
local function otherwise(group, signatures)
  if group[1].name == "__eq" then
    return "  lua_pushboolean(L, 0);\n  return 1;\n"
  end
  local expected = code.literal(table.concat(signatures, " or "):sub(1, 1000))
  return ('  return lc_no_overload(L, "%s", %s);\n'):format(group[1].name, expected)
end

---@param file lc.File
---@param group lc.Function[]
---@param entry fun(name: string, c_name: string): string
---@return string definition of the function that chooses
---@return string entry
---@return boolean is_guarded
local function dispatch(file, group, entry)
  local candidates, signatures, is_guarded = {}, {}, false
  for index, fn in ipairs(group) do
    local candidate = templates.candidate({ test = test(fn), c_name = fn.c_name })
    candidates[index], signatures[index] =
      code.under(fn.condition, candidate), signature(fn, "stub")
    is_guarded = is_guarded or fn.guard ~= nil
  end
  local name = group[1].name
  local c_name = model.fresh_name(file, "luam_choose") .. "_" .. name
  local definition = templates.dispatcher({
    c_name = c_name,
    candidates = table.concat(candidates),
    otherwise = otherwise(group, signatures),
  })
  return under_any(group, definition) .. "\n", under_any(group, entry(name, c_name)), is_guarded
end

return { choose_c_name = choose_c_name, dispatch = dispatch }
