-- A front is the Lua function that stands in the place of one C wrapper. In the C file it is its
-- source, line by line, and a list of what that imports from C. Both follow the source's `#if`s.

local inputs = require("lc.backends.luajit.inputs")
local kinds = require("lc.backends.luajit.kinds")
local outputs = require("lc.backends.luajit.outputs")
local templates = require("templates.lc.luajit")
local text = require("lc.backends.c.text")

-- A trace takes a thunk that is an upvalue for a constant. Lua allows a function 60 upvalues, and
-- some are needed for other things.
local MOST_THUNK_UPVALUES = 40

---@class lc.Front
---@field name string in Lua
---@field upvalues string[] lines of Lua that come before the function
---@field source string[] its body, as lines of C
---@field thunks lc.Thunk[]
---@field is_always_needed? boolean even if none of its thunks is compiled
---@field stem? string once it has been defined
local Front = {}
Front.__index = Front

---@param name string
---@return lc.Front
local function new(name)
  return setmetatable({ name = name, upvalues = {}, source = {}, thunks = {} }, Front)
end

---@param lines string[] of Lua
---@return string elements of an array of C strings
local function literals(lines)
  local elements = {}
  for index, line in ipairs(lines) do
    elements[index] = ("  %s,\n"):format(text.literal(line))
  end
  return table.concat(elements)
end

---@param code string a section of a template
---@return string[] lines without those that are blank or comments
local function lines_of(code)
  local lines = {}
  for line in code:gmatch("[^\n]+") do
    lines[#lines + 1] = not line:find("^%s*%-%-") and line or nil
  end
  return lines
end

---Makes sure that the file has the Lua that all fronts share.
---@param unit lc.Unit
local function need_support(unit)
  unit:put_ahead("luam_front_support", function()
    local source = literals(lines_of(templates.support({})))
    return templates.only_for_luajit({
      code = templates.source({ name = "luam_front_support", lines = source }),
    })
  end)
end

---@param thunk lc.Thunk
---@return string expression by which its Lua can call it
function Front:import(thunk)
  table.insert(self.thunks, thunk)
  local variable, value = "thunk" .. #self.thunks, ("imports[%q]"):format(thunk.name)
  if #self.thunks > MOST_THUNK_UPVALUES then
    return value
  end
  table.insert(self.upvalues, ("local %s = %s"):format(variable, value))
  return variable
end

---@param lines string[] of Lua
---@param marker? string says whether they are needed
function Front:add(lines, marker)
  table.insert(self.source, text.under(marker, literals(lines)))
end

---@param code string a section of a template
function Front:add_section(code)
  self:add(lines_of(code))
end

---@param thunk lc.Thunk
---@return string elements of a list of imports
local function imports_of(thunk)
  local lines, format = text.new_lines(), '{"%s", "%s", (luam_Thunk *)%s, NULL},'
  lines:add(format, thunk.name, inputs.signature_of(thunk.fn), thunk.name)
  for _, parameter in ipairs(inputs.given_by_lua(thunk.fn)) do
    local kind = kinds.of(parameter.type)
    local list = kind.choices and kind.choices(parameter.type)
    if list then
      lines:add('{"%s", NULL, NULL, %s},', list, list)
    end
  end
  return text.under(thunk.marker, lines:text())
end

---@param unit lc.Unit
---@param list string the name of a list that it is in
---@return string definitions which are empty if the file has them already
function Front:define(unit, list)
  if self.stem then
    return ""
  end
  local form, imports = {}, {}
  unit.names:add(form --[[@as lc.Form]], list .. "_" .. self.name, "front ")
  self.stem = unit.names.stems[form]
  for index, thunk in ipairs(self.thunks) do
    imports[index] = imports_of(thunk)
  end
  local head = literals(self.upvalues) .. literals({ "return function(...)" })
  local lines = head .. table.concat(self.source) .. literals({ "return wrapper(...)", "end" })
  return text.paragraphs({
    templates.source({ name = "luam_source_" .. self.stem, lines = lines }),
    templates.import_list({ name = "luam_imports_" .. self.stem, entries = table.concat(imports) }),
  })
end

---@return string element of a list of fronts, which is left out if none of its thunks is compiled
function Front:entry()
  local most, tests = 0, {}
  for _, thunk in ipairs(self.thunks) do
    most = math.max(most, outputs.is_direct(thunk.fn) and 0 or #thunk.fn.outputs)
    tests[#tests + 1] = thunk.marker and ("defined(%s)"):format(thunk.marker)
  end
  local format = '  {"%s", luam_source_%s, luam_imports_%s, %d},\n'
  local line = format:format(self.name, self.stem, self.stem, most)
  if self.is_always_needed or #tests < #self.thunks then
    return line
  end
  return ("#if %s\n%s#endif\n"):format(table.concat(tests, " || "), line)
end

return { new = new, need_support = need_support }
