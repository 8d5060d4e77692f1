-- Reads the statement after `defer`, and learns what a copy of it must respect.

local clexer = require("macro.clexer")
local defines = require("macro.c.defines")
local guess = require("macro.c.guess")
local macro = require("macro")
local reader = require("macro.c.reader")
local scopes = require("macro.c.defer.scopes")

local IGNORED = { space = true, comment = true, prepro = true }
local AFTER_COMPOUND_LITERAL = { [";"] = true, ["."] = true, [","] = true, ["["] = true }
local BEFORE_LABEL = { [";"] = true, ["{"] = true, ["}"] = true, [":"] = true }
local USAGE = "write 'defer statement;' or 'defer { ... }'"

---Makes the test for the end of one statement. `defer` is never the body of an `if`, so an `else`
---that follows is always the deferred statement's own.
---@param get table
---@return fun(token: table): boolean
local function statement_end(get)
  local open_dos, assigns, starts = 0, false, true
  return function(token)
    local type, text = token[1], token[2]
    open_dos = open_dos
      + (text == "do" and 1 or (starts and text == "while" and open_dos > 0) and -1 or 0)
    assigns = assigns or (type == text and text:find("=$") ~= nil)
    starts = type == ";"
      or (type == "}" and not assigns and not AFTER_COMPOUND_LITERAL[get:peek(1)])
    assigns = assigns and not starts
    return starts and open_dos == 0 and select(2, get:peek(1)) ~= "else"
  end
end

---Reads a statement, unexpanded, and puts it in braces if it has none.
---@param get table
---@return table result
local function read(get)
  local is_block = get:peek(1) == "{"
  get:matching()
  local reading = reader.read(get, { ends = statement_end(get) })
  if not reading or reading.stray or #reading.ends == 0 then
    macro.fail(nil, "this deferred statement does not end; " .. USAGE)
  end
  local tokens = reading.tokens
  if is_block and tokens[#tokens][1] == "}" then
    return tokens
  end
  local opener, closer = { "{", "{", at = tokens[1].at }, { "}", "}", at = tokens[#tokens].at }
  return { opener, " ", tokens, " ", closer }
end

---Replaces the placeholders of nested defers by their text, which may hold labels.
---@param tokens table[]
---@return table[]
local function without_placeholders(tokens)
  local plain = {}
  for _, token in ipairs(tokens) do
    if token[1] == "marker" then
      for type, text in clexer.scan_c(token[2]) do
        plain[#plain + 1] = { type, text, final = true }
      end
    else
      plain[#plain + 1] = token
    end
  end
  return plain
end

---Calls `visit` with the index of each name or keyword, and the texts on both sides of it.
---@param tokens table[] in braces
---@param visit fun(index: integer, before: string, after: string)
local function each_word(tokens, visit)
  local before, current = nil, nil
  for index, token in ipairs(tokens) do
    if not IGNORED[token[1]] then
      if before and (tokens[current][1] == "iden" or tokens[current][1] == "keyword") then
        visit(current, tokens[before][2], token[2])
      end
      before, current = current, index
    end
  end
end

---@param tokens table[]
---@return table<string, boolean>
local function label_names(tokens)
  local names = {}
  each_word(tokens, function(index, before, after)
    local is_label = before == "goto" or (after == ":" and BEFORE_LABEL[before])
    if is_label and tokens[index][1] == "iden" then
      names[tokens[index][2]] = true
    end
  end)
  return names
end

---Finds the names that an expanded statement uses, and the tokens that name its labels.
---@param tokens table[]
---@return table<string, boolean> names
---@return table<integer, boolean> labels
local function analyze(tokens)
  local names, labels, defined = { [scopes.ANY_NAME] = true }, {}, label_names(tokens)
  each_word(tokens, function(index, before, after)
    local text = tokens[index][2]
    if text == "static" and before ~= "const" and after ~= "const" then
      macro.fail(tokens[index], "a deferred statement is copied, so declare its static before it")
    elseif defined[text] and (before == "goto" or (after == ":" and before ~= "?")) then
      labels[index] = true
    elseif tokens[index][1] == "iden" and before ~= "." and before ~= "->" then
      names[text] = true
      local is_statement = after == ";" and BEFORE_LABEL[before]
      if is_statement or (after == "(" and guess.looks_like_macro(text)) then
        names[scopes.UNSEEN_NAME] = true
      end
    end
  end)
  return defines.expand_names(names), labels
end

return { read = read, without_placeholders = without_placeholders, analyze = analyze }
