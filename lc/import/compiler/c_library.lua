-- The C library has no package, and its headers declare some functions that it lacks, as `unistd.h`
-- does `crypt`. One such function would stop `require`.

local probe = require("lc.import.compiler.probe")

---@param choice ImportChoice
---@return boolean
local function may_be_of_c_library(choice)
  local import, fn = choice.import, choice.fn
  local is_system_header = import.header:find("^<") ~= nil and not import.packages[1]
  return is_system_header and not fn.is_defined and not fn.lacking
end

---A file is the C library's if at least half of its functions link with no other library.
---@param functions CFunction[]
---@param questions ImportQuestion[] one for each, answered
---@return table<string, boolean> files
local function files_of_c_library(functions, questions)
  local balances, files = {}, {}
  for index, fn in ipairs(functions) do
    balances[fn.file] = (balances[fn.file] or 0) + (questions[index].refused and -1 or 1)
    files[fn.file] = balances[fn.file] >= 0
  end
  return files
end

---Sets `lacking` in those functions. Without a working linker it sets none.
---@param toolchain ImportToolchain
---@param header CHeader
---@param choices ImportChoice[]
local function mark_lacking(toolchain, header, choices)
  local functions, questions = {}, {}
  for _, choice in ipairs(choices) do
    if may_be_of_c_library(choice) then
      table.insert(functions, choice.fn)
      table.insert(
        questions,
        { kind = "function", name = choice.fn.name, symbol = choice.fn.symbol }
      )
    end
  end
  local linking = setmetatable({ libraries = { "-lm" } }, { __index = toolchain })
  if #questions == 0 or probe.ask(linking, questions, header) then
    return
  end
  local files = files_of_c_library(functions, questions)
  for index, fn in ipairs(functions) do
    fn.lacking = files[fn.file] and questions[index].refused or nil
  end
end

return { mark_lacking = mark_lacking }
