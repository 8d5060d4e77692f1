-- The C of `constants`, `assign` and `lua` blocks.

local files = require("lc.model.file")
local templates = require("templates.lc.module")
local text = require("lc.backends.c.text")

-- A C99 compiler need not take a longer string than 4095 bytes.
local LONGEST_PIECE = 1000

---@param type lc.Type
---@return lc.Type
local function root_of(type)
  return type.kind == "typedef" and root_of(type.base) or type
end

---A number of `constants` is given to Lua exactly, or stops the module from loading.
---@param unit lc.Unit
---@param constant lc.Constant
---@return string? statement
local function set_number(unit, constant)
  local type, is_optional = constant.type, constant.is_optional and 1 or 0
  if not type or type.name == "Int" then
    return ('LUAM_SET_NUMBER(L, "%s", %d, (%s));'):format(
      constant.name,
      is_optional,
      constant.value.text
    )
  elseif root_of(type).kind == "integer" then
    local format = 'LUAM_SET_INTEGER(L, "%s", %d, %s, (%s));'
    return format:format(constant.name, is_optional, unit:c_type(type), constant.value.text)
  end
end

---@param unit lc.Unit
---@param constant lc.Constant
---@return string statements
local function set_field(unit, constant)
  local type, value = constant.type, constant.value
  local set = ('lua_setfield(L, -2, "%s");'):format(constant.name)
  if not type then
    return ("lua_pushinteger(L, %s); %s"):format(value.text, set)
  elseif type.is_classic and not type.class then
    return ("%s; %s"):format(unit:push(type, "(" .. value.text .. ")"), set)
  end
  local variable = unit:declare(type, "luam_constant") -- pushing may mention the value twice
  return ("{ %s = %s; %s; %s }"):format(
    variable,
    unit:default(type, value),
    unit:push(type, "luam_constant"),
    set
  )
end

---@param unit lc.Unit
---@param step lc.Step
---@param is_exact boolean
---@return string lines
local function write_list(unit, step, is_exact)
  local lines, uses_call = text.new_lines(), false
  for _, constant in ipairs(step.constants) do
    if constant.directive then
      lines:append(text.directive(constant.directive))
    else
      local statement = constant.setter and constant.setter .. ";"
        or is_exact and set_number(unit, constant)
      lines:add_at(constant.value.token, "%s", statement or set_field(unit, constant))
      uses_call = uses_call or constant.type ~= nil and constant.type.uses_call == true
    end
  end
  local call = "  LUAM_UNUSED luam_Call *luam_call = &luam_module(L)->outside;\n"
  return (uses_call and call or "") .. lines:text()
end

---@param unit lc.Unit
---@param step lc.Step
---@return string
local function write(unit, step)
  local format =
    "%sstatic void luam_constants_%s(lua_State *L) {\n  LUAM_LENIENT\n%s  LUAM_END_LENIENT\n}\n"
  return format:format(
    unit.names:define_marker(step),
    unit.names.stems[step],
    write_list(unit, step, true)
  )
end

---@param unit lc.Unit
---@param step lc.Step
---@return string
local function write_assign(unit, step)
  return write_list(unit, step, false)
end

---@param unit lc.Unit
---@param step lc.Step
---@param module lc.Module
---@return string
local function write_lua(unit, step, module)
  local prefix, pieces = "local " .. files.flat_name(module) .. " = ...; ", {}
  -- The name may be one of Lua's keywords.
  local code = (load(prefix) and prefix or " ") .. step.code
  for line in code:gmatch("[^\n]*\n?") do
    for start = 1, #line, LONGEST_PIECE do
      pieces[#pieces + 1] = text.literal(line:sub(start, start + LONGEST_PIECE - 1))
    end
  end
  local name = "luam_lua_" .. unit.names.stems[step]
  return unit.names:define_marker(step) .. templates.lua_block({ name = name, pieces = pieces })
end

return { write = write, write_assign = write_assign, write_lua = write_lua }
