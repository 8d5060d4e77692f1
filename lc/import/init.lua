-- `import`: from the headers that a module names to the text of lc's forms for them.
--
--   compiler -> header -> rules -> plan -> forms -> writer
--
-- The user's compiler preprocesses the headers, and is asked what reading cannot tell. The rules
-- guess what each declaration means, and the plan applies the clauses. The rest of lc reads the
-- text as if a person had written it, so a draft makes the same module.

local macro = require("macro")
local by_hand = require("lc.import.by_hand")
local c_library = require("lc.import.compiler.c_library")
local constants = require("lc.import.constants")
local diagnostics = require("lc.diagnostics")
local headers = require("lc.import.header.init")
local objects = require("lc.import.rules.objects")
local plans = require("lc.import.plan")
local probe = require("lc.import.compiler.probe")
local renames = require("lc.import.compiler.renames")
local selection = require("lc.import.selection")
local toolchains = require("lc.import.compiler.toolchain")
local writer = require("lc.import.writer")

local NAMES_IN_GENERATED_C = { "L", "this", "result", "index", "value", "object", "pointer" }

---A function is also chosen through a macro that renames it, as in `#define mpz_add __gmpz_add`.
---@param header CHeader
---@param imports lc.Import[]
---@param candidates ImportConstant[]
---@return ImportChoice[]
local function choose_functions(header, imports, candidates)
  local aliases, choices = {}, {}
  for _, constant in ipairs(candidates) do
    local name = constants.final_name(header, constant.name)
    aliases[name] = aliases[name] or (name ~= constant.name and constant or nil)
  end
  for _, fn in ipairs(header.functions) do
    local import, alias = selection.choose(imports, fn.name, fn), aliases[fn.name]
    if import then
      choices[#choices + 1] = { fn = fn, name = fn.name, import = import }
    elseif alias and not selection.is_excepted(alias.import, fn.name) then
      choices[#choices + 1] = { fn = fn, name = alias.name, import = alias.import }
    end
  end
  return choices
end

---@param toolchain ImportToolchain
---@param header CHeader
---@param choices ImportChoice[]
---@param candidates ImportConstant[]
---@return ImportOutcome? failure
local function ask_compiler(toolchain, header, choices, candidates)
  local questions = {}
  for index, choice in ipairs(choices) do
    questions[index] = { kind = "function", name = choice.fn.name }
    -- Another import's package does not say which functions this one's library has.
    questions[index].symbol = choice.import.packages[1] and choice.fn.symbol
  end
  for _, constant in ipairs(candidates) do
    table.move(constant.questions, 1, #constant.questions, #questions + 1, questions)
  end
  local failure = probe.ask(toolchain, questions, header)
  for index, choice in ipairs(choices) do
    choice.fn.lacking = questions[index].refused
  end
  if not failure then
    c_library.mark_lacking(toolchain, header, choices)
  end
  return failure
end

---@param imports lc.Import[]
---@param own ImportByHand
local function check_statuses(imports, own)
  for _, import in ipairs(imports) do
    for _, pattern in ipairs(import.status) do
      local name = assert(pattern.status)
      if not own.statuses[name.text] then
        local hint = ("status %s = int fails(result != 0);"):format(name.text)
        diagnostics.fail(name, "there is no status '%s'; declare it, as in %s", name.text, hint)
      end
    end
  end
end

---@return ImportComments
local function wanted_comments()
  if macro.options.draft then
    return "summary"
  end
  return (macro.options.stubs or macro.options.docs) and "all" or "none"
end

---@param header CHeader
---@return string[] directives
local function take_precautions(header)
  local lines = {}
  for _, name in ipairs(NAMES_IN_GENERATED_C) do
    if header.macros[name] and not header.macros[name].takes_arguments then
      lines[#lines + 1], header.macros[name] = "#undef " .. name, nil
    end
  end
  return lines
end

---What the compiler has said of the headers.
---@class ImportSurvey
---@field header CHeader
---@field choices ImportChoice[]
---@field candidates ImportConstant[]
---@field precautions string[] directives without which generated C would not go with the headers
---@field failure? ImportOutcome

---@param toolchain ImportToolchain
---@param imports lc.Import[]
---@return ImportSurvey
local function read_headers(toolchain, imports)
  local header = headers.read(toolchains.preprocess(toolchain))
  selection.locate(header, toolchain.imports)
  renames.resolve(toolchain, header)
  local precautions = take_precautions(header)
  local candidates = constants.find(header, function(name, place)
    return selection.choose(imports, name, place)
  end)
  local choices = choose_functions(header, imports, candidates)
  local failure = ask_compiler(toolchain, header, choices, candidates)
  return {
    header = header,
    choices = choices,
    candidates = candidates,
    precautions = precautions,
    failure = failure,
  }
end

---Sets the `path` and the `forms` of each import of a module that has been read to its end.
---@param file lc.File
---@param module lc.Module
local function run(file, module)
  local imports, own = module.imports, by_hand.gather(file, module)
  check_statuses(imports, own)
  local toolchain = toolchains.new(file)
  local found = read_headers(toolchain, imports)
  if found.failure then
    toolchains.add_prelude(toolchain)
    found = read_headers(toolchain, imports)
  end
  if found.failure then
    toolchains.fail_compiling(toolchain, found.failure)
  end
  for _, path in ipairs(found.header.files) do
    macro.depend(path)
  end
  local library = objects.survey(found.header, own.types)
  local forms = plans.make(module, own, library, found.choices, found.candidates)
  if found.header.has_deprecated_types or library.calls_deprecated then
    table.insert(found.precautions, '#pragma GCC diagnostic ignored "-Wdeprecated-declarations"')
  end
  for _, import in ipairs(imports) do
    import.forms = writer.write(forms[import], import.header, wanted_comments())
    for index, line in ipairs(import == imports[1] and found.precautions or {}) do
      table.insert(import.forms, index, line)
    end
  end
  selection.warn_of_unmatched(imports)
end

return { run = run }
