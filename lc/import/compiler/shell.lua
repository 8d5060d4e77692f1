-- Runs a program. Lua can only do that through the shell, so each word is quoted on the way.

---@class ImportOutcome
---@field succeeded boolean
---@field output string
---@field errors string what the program, or the shell in its place, wrote on standard error

---@class ImportTemporary
---@field path string

local REMOVES_ITS_FILE = {
  __close = function(temporary)
    os.remove(temporary.path)
  end,
}

---A new empty file, for a `<close>` variable.
---@return ImportTemporary
local function temporary_file()
  return setmetatable({ path = os.tmpname() }, REMOVES_ITS_FILE)
end

---@param word string
---@return string
local function quote(word)
  return "'" .. word:gsub("'", [['\'']]) .. "'"
end

---Splits a command or a list of flags as the shell would, but expands nothing.
---@param text string
---@return string[] words
local function split(text)
  local words, word, open_quote = {}, nil, nil
  local position = 1
  while position <= #text do
    local character = text:sub(position, position)
    local following = text:sub(position + 1, position + 1)
    local escapes = not open_quote or (open_quote == '"' and following:find('["\\$`]'))
    if character == "\\" and escapes then
      word, position = (word or "") .. following, position + 1
    elseif character == open_quote then
      open_quote = nil
    elseif not open_quote and character:find("['\"]") then
      word, open_quote = word or "", character
    elseif not open_quote and character:find("%s") then
      words[#words + 1], word = word, nil
    else
      word = (word or "") .. character
    end
    position = position + 1
  end
  words[#words + 1] = word
  return words
end

---@param words string[] the program and its arguments
---@param input? string for its standard input
---@return ImportOutcome
local function run(words, input)
  local input_file <close> = temporary_file()
  local error_file <close> = temporary_file()
  local input_stream <close> = assert(io.open(input_file.path, "wb"))
  assert(input_stream:write(input or ""))
  assert(input_stream:flush())
  local quoted = {}
  for index, word in ipairs(words) do
    quoted[index] = quote(word)
  end
  -- The probes read the messages of the compiler and the linker, so those must be in English.
  local command = ("exec < %s 2> %s; LC_ALL=C %s"):format(
    quote(input_file.path),
    quote(error_file.path),
    table.concat(quoted, " ")
  )
  local process = assert(io.popen(command))
  local output = process:read("a")
  local succeeded = process:close() == true
  local error_stream <close> = assert(io.open(error_file.path, "rb"))
  return { succeeded = succeeded, output = output, errors = error_stream:read("a") }
end

return { run = run, split = split, temporary_file = temporary_file }
