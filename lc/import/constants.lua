-- Finds the enumerators and macros that are constants.
--
-- A plain literal is known by sight. For any other macro the compiler is asked, once a look at the
-- macros that it uses has shown that asking cannot derail the compiler.

---@class ImportConstant
---@field name string
---@field place CPlace
---@field import lc.Import
---@field kind? "small"|"number"|"string" a small one fits every Lua; nil until it is known
---@field questions ImportQuestion[]

---@class ImportMacroTraits of a macro and all those that it uses
---@field unusable? boolean
---@field may_be_string? boolean

local NEVER_IN_A_CONSTANT = {}
for word in
  ([[_Pragma __attribute__ __declspec __asm__ __asm extern static inline __inline __inline__
    __LINE__ __FILE__ __DATE__ __TIME__ __TIMESTAMP__ __COUNTER__ __func__ __FUNCTION__
    __PRETTY_FUNCTION__ __has_include]]):gmatch("%S+")
do
  NEVER_IN_A_CONSTANT[word] = true
end

local MAX_SMALL_DIGITS = 8

---@param body string
---@return "small"|"string"|nil
local function literal_kind(body)
  local bare = body:match("^%(%-?(%w+)%)%s*$") or body:match("^%-?(%w+)%s*$") or ""
  local digits = bare:match("^0[xX](%x+)[uU]?$") or bare:match("^([1-9]%d*)$") or bare:match("^0$")
  if digits and #digits <= MAX_SMALL_DIGITS then
    return "small"
  end
  return body:find('^"[^"\\?]*"%s*$') and "string" or nil
end

---@param code string
---@return boolean
local function has_stray_punctuation(code)
  local outside_brackets = code:gsub("%b()", ""):gsub("%b[]", "")
  return code:find("[{};\"'\\@`]") ~= nil or outside_brackets:find("[()%[%]]") ~= nil
end

---@param header CHeader
---@param macro CMacro
---@param known table<CMacro, ImportMacroTraits>
---@return ImportMacroTraits
local function traits_of(header, macro, known)
  if known[macro] then
    return known[macro]
  end
  local unescaped = macro.body:gsub("\\.", "_"):gsub("'[^']'", "0")
  local code, strings = unescaped:gsub('"[^"]*"', " ")
  code = code:gsub("'[^']+'", "0")
  local traits = { unusable = has_stray_punctuation(code) }
  traits.may_be_string = strings > 0 or code:gsub("##", ""):find("#") ~= nil
  known[macro] = traits
  for word in code:gmatch("[%w_]+") do
    local used = header.macros[word] and traits_of(header, header.macros[word], known) or {}
    traits.unusable = traits.unusable or used.unusable or NEVER_IN_A_CONSTANT[word]
    traits.may_be_string = traits.may_be_string or used.may_be_string
  end
  return traits
end

---The name that a macro stands for, through any other macros that are just a name.
---@param header CHeader
---@param name string
---@return string
local function final_name(header, name)
  local seen = {}
  while not seen[name] do
    seen[name] = true
    local macro = header.macros[name]
    name = macro and not macro.takes_arguments and macro.body:match("^([%a_][%w_]*)%s*$") or name
  end
  return name
end

---@param header CHeader
---@param constant ImportConstant
---@param known table<CMacro, ImportMacroTraits>
local function classify(header, constant, known)
  local name = final_name(header, constant.name)
  local macro, enumerator = header.macros[name], header.enumerators[name]
  local questions = constant.questions
  if macro and not macro.takes_arguments and not macro.body:find("^[%a_][%w_]*%s*$") then
    constant.kind = literal_kind(macro.body)
    local traits = traits_of(header, macro, known)
    if not constant.kind and macro.body:find("%S") and not traits.unusable then
      questions[1] = traits.may_be_string and { kind = "string", name = constant.name } or nil
      table.insert(questions, { kind = "number", name = constant.name, unless = questions[1] })
    end
  elseif enumerator and enumerator.is_small then
    constant.kind = "small"
  elseif enumerator then
    questions[1] = { kind = "number", name = constant.name }
  end
end

---@param header CHeader
---@param choose fun(name: string, place: CPlace): lc.Import?
---@return ImportConstant[] candidates in the header's order
local function find(header, choose)
  local places, candidates, known = {}, {}, {}
  for name, macro in pairs(header.macros) do
    places[name] = not macro.takes_arguments and header.is_included[macro.file] and macro or nil
  end
  for name, enumerator in pairs(header.enumerators) do
    places[name] = enumerator
  end
  for name, place in pairs(places) do
    local import = choose(name, place)
    if import then
      candidates[#candidates + 1] = { name = name, place = place, import = import, questions = {} }
    end
  end
  table.sort(candidates, function(one, other)
    return one.place.order < other.place.order
  end)
  for _, constant in ipairs(candidates) do
    classify(header, constant, known)
  end
  return candidates
end

---@param constant ImportConstant
---@return "small"|"number"|"string"|nil kind once its questions are answered
local function kind_of(constant)
  for _, question in ipairs(constant.questions) do
    if not question.refused then
      return question.kind --[[@as "number"|"string"]]
    end
  end
  return constant.kind
end

return { find = find, kind_of = kind_of, final_name = final_name }
