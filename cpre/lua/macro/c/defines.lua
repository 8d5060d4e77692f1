-- What the `#define`s that have been output so far mention. Those of headers are not seen.

local clexer = require("macro.clexer")
local macro = require("macro")
local output = require("macro.c.output")

---@class CDefine all the definitions of one name together, since any of them may be in force
---@field names table<string, boolean> those in its bodies, apart from its parameters
---@field may_declare boolean false if each body is `do ...` or starts with a parenthesis

---The name that a directive defines or undefines, if it does.
---@param directive string
---@return string? name
---@return string? rest what follows the name, for a `#define`
local function subject(directive)
  local word, name, rest = directive:gsub("\\\r?\n", ""):match("^%p+%s*(%l+)%s+([%w_]+)(.*)$")
  if word == "define" then
    return name, rest
  end
  return word == "undef" and name or nil
end

---@param define CDefine
---@param rest string
local function add_definition(define, rest)
  local list, body = rest:match("^(%b())(.*)$")
  local parameters = {}
  for name in (list or ""):gmatch("[%w_]+") do
    parameters[name] = true
  end
  local previous = nil
  -- The lexer would take a `#` and all that follows it for one token.
  for kind, text in clexer.scan_c(((body or rest):gsub("#", " "))) do
    if kind ~= "space" and kind ~= "comment" then
      if not previous and text ~= "do" and text ~= "(" then
        define.may_declare = true
      end
      if kind == "iden" and not parameters[text] and previous ~= "." and previous ~= "->" then
        define.names[text] = true
      end
      previous = text
    end
  end
end

---@param name string
---@return CDefine? define nil unless the file defines the name
local function find(name)
  local state = macro.file_state("macro.c.defines")
  state.by_name = state.by_name or {}
  local index = macro.find_output("#", state.next or 1)
  while index do
    local defined, rest = subject((select(2, macro.output_token(index))))
    if defined and rest then
      state.by_name[defined] = state.by_name[defined] or { names = {}, may_declare = false }
      add_definition(state.by_name[defined], rest)
    end
    index = macro.find_output("#", index + 1)
  end
  state.next = output.here()
  return state.by_name[name]
end

---Adds to a set of names all those that the macros among them lead to.
---@param names table<string, boolean>
---@return table<string, boolean> names
local function expand_names(names)
  local waiting = {}
  for name in pairs(names) do
    waiting[#waiting + 1] = name
  end
  while #waiting > 0 do
    local define = find(table.remove(waiting))
    for name in pairs(define and define.names or {}) do
      if not names[name] then
        names[name] = true
        waiting[#waiting + 1] = name
      end
    end
  end
  return names
end

return { subject = subject, find = find, expand_names = expand_names }
