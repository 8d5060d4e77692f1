-- Asks the compiler what reading a header cannot tell: which macros are constants, and which
-- functions the library has.
--
-- Each question is one line of C, and the answer is no if the compiler or the linker complains of
-- it. An error can hide later ones, so the other lines are tried again until they pass. Each round
-- removes a line, or is the last.

local shell = require("lc.import.compiler.shell")
local toolchains = require("lc.import.compiler.toolchain")

---@class ImportQuestion
---@field kind "number"|"string"|"function"
---@field name string
---@field symbol? string what the linker calls a function
---@field unless? ImportQuestion it is asked only once this one has been refused
---@field refused? "compiler"|"linker" set by `ask`

local ARITHMETIC = "int: 1, unsigned: 1, long: 1, unsigned long: 1, long long: 1, "
  .. "unsigned long long: 1, float: 1, double: 1, long double: 1"

-- Each is in a function of its own, since gcc reports an unknown name once for each function.
local LINES = {
  number = "void luam_probe_@(void) { static const long double value = ($); "
    .. ("(void)_Generic(+($), %s); }"):format(ARITHMETIC),
  string = 'void luam_probe_@(void) { static const char value[] = $; (void)sizeof("" $); }',
  ["function"] = "void (*luam_probe_@)(void) = (void (*)(void))$;",
}

local WARNINGS = { "-Wall", "-Wextra", "-Wno-unused", "-Wno-deprecated-declarations" }

-- These have every complaint made, and at the line of its question.
local CLANG_FLAGS = { "-ferror-limit=0", "-fno-caret-diagnostics" }
local GCC_FLAGS = { "-fmax-errors=0", "-ftrack-macro-expansion=0", "-fno-diagnostics-show-caret" }

-- For a program, the linker would also read all that the library itself needs, which takes longer
-- than everything else here. A static library may only link into a program, though.
local AS_LIBRARY = { "-shared", "-fPIC", "-nostartfiles", "-Wl,--no-undefined" }

-- How GNU ld, gold, lld and Apple's linker name a missing function, or an inline one that calls it.
local SYMBOLS_IN_MESSAGES = { "[`'\"]([%w_]+)['\"]", "symbol: ([%w_]+)", ":%(([%w_]+)%)" }

---@param questions ImportQuestion[]
---@return string source in which question N is line N
local function source_of(questions)
  local lines = {}
  for number, question in ipairs(questions) do
    local is_open = not question.refused and (not question.unless or question.unless.refused)
    local line = is_open and LINES[question.kind] or ""
    lines[number] = line:gsub("[@$]", { ["@"] = number, ["$"] = question.name })
  end
  return '#undef main\nint main(void) { return 0; }\n#line 1 "luam-probe"\n'
    .. table.concat(lines, "\n")
    .. "\n"
end

---@param questions ImportQuestion[]
---@param errors string
---@return boolean any
local function refuse_by_line(questions, errors)
  local any = false
  for number in errors:gmatch("luam%-probe:(%d+):%d") do
    local question = questions[tonumber(number)]
    if question and not question.refused then
      question.refused, any = "compiler", true
    end
  end
  return any
end

---@param questions ImportQuestion[]
---@param errors string
---@return boolean any
local function refuse_by_symbol(questions, errors)
  local named, any = {}, false
  -- A warning may name a function that is there: "the use of `mktemp' is dangerous".
  errors = errors:gsub("[^\n]*warning: [^\n]*", "")
  for _, pattern in ipairs(SYMBOLS_IN_MESSAGES) do
    for symbol in errors:gmatch(pattern) do
      named[symbol] = true
    end
  end
  for _, question in ipairs(questions) do
    local symbol = question.symbol
    if symbol and not question.refused and (named[symbol] or named["_" .. symbol]) then
      question.refused, any = "linker", true
    end
  end
  return any
end

---@param toolchain ImportToolchain
---@param program string where the linker may write
---@param own_flags string[] for this compiler and this way of linking
---@return string[]
local function flags_of(toolchain, program, own_flags)
  local flags = { "-O0", table.unpack(WARNINGS) }
  table.move(own_flags, 1, #own_flags, #flags + 1, flags)
  local libraries = toolchain.libraries
  if not libraries then
    flags[#flags + 1] = "-fsyntax-only"
    return flags
  end
  -- With its suffix, since a compiler for Windows would add one.
  for _, flag in ipairs({ "-x", "none", "-o", program, table.unpack(libraries) }) do
    flags[#flags + 1] = flag
  end
  return flags
end

---@param questions ImportQuestion[]
---@return boolean whether a refusal may have made way for another question
local function has_next_question(questions)
  for _, question in ipairs(questions) do
    if question.unless and question.unless.refused and not question.refused then
      return true
    end
  end
  return false
end

---@param toolchain ImportToolchain
---@param questions ImportQuestion[]
---@param own_flags string[]
---@return ImportOutcome? failure
local function ask_with(toolchain, questions, own_flags)
  local stem <close> = shell.temporary_file()
  local program = stem.path .. ".exe"
  local flags = flags_of(toolchain, program, own_flags)
  while true do
    local outcome = toolchains.compile(toolchain, flags, source_of(questions))
    os.remove(program)
    local errors = outcome.errors
    local lacks_symbols = errors:find("[Uu]ndefined [rs]") ~= nil
    local refused = refuse_by_line(questions, errors)
    refused = (lacks_symbols and refuse_by_symbol(questions, errors)) or refused
    -- What else is undefined is not ours to judge: the real build may link more libraries.
    if not refused then
      return not (outcome.succeeded or lacks_symbols) and outcome or nil
    elseif outcome.succeeded and not has_next_question(questions) then
      return nil
    end
  end
end

---Marks the questions to which the answer is no.
---@param toolchain ImportToolchain
---@param questions ImportQuestion[]
---@param header CHeader
---@return ImportOutcome? failure if the headers themselves do not compile
local function ask(toolchain, questions, header)
  local flags = header.macros.__clang__ and CLANG_FLAGS or GCC_FLAGS
  if toolchain.libraries and header.macros.__ELF__ then
    local quick = table.move(flags, 1, #flags, #AS_LIBRARY + 1, { table.unpack(AS_LIBRARY) })
    if not ask_with(toolchain, questions, quick) then
      return nil
    end
  end
  return ask_with(toolchain, questions, flags)
end

return { ask = ask }
