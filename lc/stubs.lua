-- The back end for editors: the model as LuaCATS annotations, in a file that is valid Lua.

local macro = require("macro")

local OPERATORS = "add sub mul div mod pow unm idiv band bor bxor shl shr bnot concat len call"

---@param name string
---@return boolean
local function is_lua_name(name)
  return name:find("^[%a_][%w_]*$") ~= nil and name ~= "global" and load("local " .. name) ~= nil
end

---@param name string
---@return string name that Lua accepts for a variable
local function variable(name)
  return is_lua_name(name) and name or name:gsub("[^%w_]", "_") .. "_"
end

---Whatever the comment holds stays a comment, and is not taken for an annotation.
---@param lines string[]
---@param doc? string
local function add_doc(lines, doc)
  for line in (doc and doc .. "\n" or ""):gmatch("(.-)\n") do
    local text = line:gsub("%c", " "):gsub("^(%s*)([@|])", "%1\\%2")
    lines[#lines + 1] = ("--- " .. text):gsub(" +$", "")
  end
end

---@param fn lc.Function
---@param with_this? boolean
---@return { name: string, stub: string }[]
local function parameters_of(fn, with_this)
  local list = {}
  for _, parameter in ipairs(fn.parameters) do
    local is_this = fn.class and parameter.index == 1
    if (parameter.index or not fn.c_name) and (with_this or not is_this) then
      local stub, marks = parameter.type.stub:gsub("%?$", "")
      local name = is_this and "self" or variable(parameter.name)
      list[#list + 1] =
        { name = name, mark = (parameter.default or marks > 0) and "?" or "", stub = stub }
    end
  end
  list[#list + 1] = fn.variadic and { name = "...", mark = "", stub = "any" } or nil
  return list
end

---@param type lc.Type
---@param may_fail? any
---@return string
local function result_stub(type, may_fail)
  local may_be_nil = may_fail or type.null and type.stub ~= "any"
  return may_be_nil and type.stub:gsub("%?$", "") .. "?" or type.stub
end

---@param fn lc.Function
---@return { stub: string, name: string? }[]
local function results_of(fn)
  if not fn.result then
    return { { stub = "any", name = "..." } }
  elseif fn.constructs then
    return { { stub = fn.result.type.stub } }
  end
  local type = fn.result.type
  local list =
    { type and { stub = result_stub(type, fn.fails) } or fn.fails and { stub = "true?" } }
  for _, parameter in ipairs(fn.parameters) do
    local stub = parameter.out and result_stub(parameter.type, fn.fails)
    list[#list + 1] = stub and { stub = stub, name = variable(parameter.name) } or nil
  end
  local failure = fn.fails
    and { "string", (fn.fails.code or not fn.fails.message) and "integer" or nil }
  for index, stub in ipairs(failure or {}) do
    local other = list[index + 1]
    local name = index == 1 and "message" or "code"
    list[index + 1] = other
        and { stub = stub .. "|" .. other.stub, name = other.name .. "_or_" .. name }
      or { stub = stub .. "?", name = name }
  end
  return list
end

---@param fn lc.Function
---@return string type as in `fun(n: integer): string`
local function function_type(fn)
  local parameters, results = {}, {}
  for index, parameter in ipairs(parameters_of(fn, true)) do
    parameters[index] = parameter.name .. parameter.mark .. ": " .. parameter.stub
  end
  for index, result in ipairs(results_of(fn)) do
    results[index] = result.name == "..." and "..." or result.stub
  end
  local returns = results[1] and ": " .. table.concat(results, ", ") or ""
  return "fun(" .. table.concat(parameters, ", ") .. ")" .. returns
end

---@param lines string[]
---@param owner string the local that stands for its table
---@param group lc.Function[]
local function add_function(lines, owner, group)
  local fn, names = group[1], {}
  local is_named = is_lua_name(fn.name)
  lines[#lines + 1] = ""
  for index, overload in ipairs(group) do
    add_doc(lines, (index == 1 or overload.doc ~= fn.doc) and overload.doc or nil)
  end
  for index, parameter in ipairs(parameters_of(fn, not is_named)) do
    lines[#lines + 1] = ("---@param %s%s %s"):format(parameter.name, parameter.mark, parameter.stub)
    names[index] = parameter.name
  end
  for _, result in ipairs(results_of(fn)) do
    lines[#lines + 1] = "---@return " .. result.stub .. (result.name and " " .. result.name or "")
  end
  for index = 2, #group do
    lines[#lines + 1] = "---@overload " .. function_type(group[index])
  end
  local head = is_named and ("function %s%s%s"):format(owner, fn.class and ":" or ".", fn.name)
    or ("%s[%q] = function"):format(owner, fn.name)
  lines[#lines + 1] = ("%s(%s) end"):format(head, table.concat(names, ", "))
end

---@param lines string[]
---@param field { name: string, doc: string? }
---@param stub string
---@param mark? string
local function add_field(lines, field, stub, mark)
  add_doc(lines, field.doc)
  local name = field.name:find("^[%a_][%w_]*$") and field.name or ("[%q]"):format(field.name)
  lines[#lines + 1] = ("---@field %s%s %s"):format(name, mark or "", stub)
end

---@param lines string[]
---@param class lc.Class
local function add_operators(lines, class)
  for operator in OPERATORS:gmatch("%S+") do
    for _, fn in ipairs(class.groups["__" .. operator] or {}) do
      local operand, result = parameters_of(fn)[1], results_of(fn)[1]
      if fn.class then
        local text = operator .. (operand and "(" .. operand.stub .. ")" or "")
        lines[#lines + 1] = "---@operator " .. text .. ": " .. (result and result.stub or "nil")
      end
    end
  end
end

---@param lines string[]
---@param class lc.Class
local function add_class(lines, class)
  lines[#lines + 1] = "\ndo" -- a file may have more classes than Lua allows locals
  add_doc(lines, class.doc)
  lines[#lines + 1] = "---@class "
    .. class.type.stub
    .. (class.base and ": " .. class.base.type.stub or "")
  for _, member in ipairs(class.members) do
    local type = member.getter.result.type
    local stub = type.signature and result_stub(type) or type.stub -- a callback starts as nil
    add_field(lines, member, member.is_writable and stub or stub .. " (read-only)")
  end
  add_operators(lines, class)
  local name = variable(class.name)
  lines[#lines + 1] = "local " .. name .. " = {}"
  if class.destructors[1] then
    lines[#lines + 1] = "\n--- Runs the destructor. Any later use is an error."
    lines[#lines + 1] = "function " .. name .. ":close() end"
  end
  for _, group in ipairs(class.groups) do
    add_function(lines, name, group)
  end
  lines[#lines + 1] = "end"
end

---An option, a record or a callback.
---@param lines string[]
---@param type lc.Type
local function add_type(lines, type)
  lines[#lines + 1] = ""
  add_doc(lines, type.doc)
  if type.signature then
    lines[#lines + 1] = "---@alias " .. type.stub .. " " .. function_type(type.signature)
  else
    lines[#lines + 1] = (type.choices and "---@alias " or "---@class ") .. type.stub
  end
  for _, choice in ipairs(type.choices or {}) do
    local doc = choice.doc and " # " .. choice.doc or ""
    lines[#lines + 1] = ("---| " .. choice.text .. doc):gsub("%c", " ")
  end
  for _, field in ipairs(type.fields or {}) do
    if field.type then
      add_field(lines, field, field.type.stub, field.default and "?")
    end
  end
end

---@param lines string[]
---@param module lc.Module
local function add_module(lines, module)
  local name = variable(module.c_name)
  lines[#lines + 1] = ""
  add_doc(lines, module.doc)
  lines[#lines + 1] = "---@class " .. module.name
  for _, constant in ipairs(module.constants) do
    add_field(lines, constant, constant.stub)
  end
  lines[#lines + 1] = (module.is_local and "local " or "") .. name .. " = {}"
  for _, group in ipairs(module.groups) do
    add_function(lines, name, group)
  end
end

---@param file lc.File
---@return string text
local function write(file)
  local first = file.modules[1]
  local source = macro.filename:match("[^/]*$"):gsub("%c", "?")
  local lines = { "---@meta " .. first.name, "-- Generated by luam from " .. source .. "." }
  for _, type in ipairs(file.declared) do
    if not type.is_alias then
      add_type(lines, type)
    end
  end
  for _, class in ipairs(file.classes) do
    add_class(lines, class)
  end
  for _, module in ipairs(file.modules) do
    add_module(lines, module)
  end
  return table.concat(lines, "\n") .. "\n\nreturn " .. variable(first.c_name) .. "\n"
end

return { write = write }
