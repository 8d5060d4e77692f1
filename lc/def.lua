-- The `def` form.
--
-- Its body is never read here: it flows on through the expander as any C does. A classic def is
-- the lua_CFunction itself, so its checks go after the body's `{`. A typed def's body becomes a
-- plain C function, and lc/wrapper.lua writes the lua_CFunction after it.

local macro = require("macro")
local code = require("lc.code")
local model = require("lc.model")
local reader = require("lc.reader")
local registration = require("lc.registration")
local signature = require("lc.signature")
local types = require("lc.types")

local verbatim = macro.verbatim

---Most functions of a file check the same few types at the same few places.
---@param file lc.File
---@param check string with `$index`
---@param index integer
---@return string expression whose support code has been noted
local function check_at(file, check, index)
  local by_index = file.checks[check] or {}
  if not by_index[index] then
    file.checks[check], by_index[index] = by_index, code.need(file, types.at_index(check, index))
  end
  return by_index[index]
end

---@param file lc.File
---@param parameter lc.Parameter
---@param check string how to read it, with `$index`
---@return string declaration of its C local, without the `;`
local function read_argument(file, parameter, check)
  local type, default = parameter.type, parameter.default
  if type.declare_by_macro then
    return code.need(file, type.declare_by_macro(parameter))
  end
  local value = check_at(file, check, parameter.index)
  if default then
    local format = "lua_isnoneornil(L, %d) ? %s : %s"
    value =
      format:format(parameter.index, code.need(file, types.convert(type, default.text)), value)
  end
  return code.declare(type.c, parameter.name) .. " = " .. value
end

---@param file lc.File
---@param fn lc.Function
---@param parameter lc.Parameter
---@return string line
local function classic_line(file, fn, parameter)
  local type = parameter.type
  if parameter.out then
    reader.fail(parameter.token, "'out' is for typed functions; add '-> void' or another result")
  end
  local line = read_argument(file, parameter, type.argument or type.check)
  if not type.is_classic then
    fn.has_typed_parameters = true
  end
  return "\n  " .. line .. "; (void)" .. parameter.name .. ";"
end

---@param file lc.File
---@param fn lc.Function
---@param brace lc.Token
---@return table items
local function classic(file, fn, brace)
  local items = { verbatim("static int " .. fn.c_name .. "(lua_State *L) ", fn.token), brace }
  local first = fn.parameters[1]
  if not first or first.type.is_index or first.type.declare_by_macro then
    items[3] = verbatim(" (void)L;", brace)
  end
  local keeps = false
  for _, parameter in ipairs(fn.parameters) do
    local place = parameter.default and parameter.default.token or parameter.token
    items[#items + 1] = verbatim(classic_line(file, fn, parameter), place, true)
    keeps = keeps or parameter.keep
    parameter.token = parameter.keep and parameter.token -- a large module holds a fifth less
  end
  if keeps then
    items[#items + 1] = code.items(file, "\n" .. require("lc.wrapper").keeps(file, fn, fn.class))
  end
  return items
end

---Notes where the function's text starts in the output, so that its body can be looked at later.
---@param fn { start: integer? }
local function mark_start(fn)
  fn.start = select(3, macro.output_token(-1)) or 0
end

---@param file lc.File
---@param is_static? boolean
---@return table items
local function read(file, is_static)
  local doc = model.current_doc()
  local tokens, brace = reader.block_head(file, "def name(int n) -> int { ... }")
  if not (tokens[2] and tokens[2][1] == "(" and tokens[1][2]:find("^[%a_\128-\255]")) then
    require("lc.mistakes").refuse_def_head(tokens, brace)
  end
  local class = file.class
  local fn = signature.new_function(tokens[1], class, is_static)
  local next = signature.parse_parameters(file, fn, tokens, 2)
  if tokens[next] then
    signature.parse_result(file, fn, tokens, next)
  end
  fn.doc = doc
  registration.add(file, class or file.module, fn)
  mark_start(fn)
  if fn.result then
    return require("lc.wrapper").around_body(file, fn, brace)
  end
  local items = classic(file, fn, brace)
  if fn.has_typed_parameters and not class then
    require("lc.mistakes").watch_classic_body(fn)
  end
  return items
end

return { read = read, read_argument = read_argument, mark_start = mark_start }
