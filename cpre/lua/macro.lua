-- The `macro` module: everything that a macro's author uses. docs/api.md and docs/engine-api.md
-- are its reference.

local Getter = require("macro.Getter")
local TokenList = require("macro.TokenList")
local core = require("macro.core")
local definitions = require("macro.definitions")
local files = require("macro.files")
local literals = require("macro.literals")
local paths = require("macro.paths")
local searchers = require("macro.searchers")
local staging = require("macro.staging")
local substitution = require("macro.substitution")

local macro = {
  define = definitions.define,
  set_macro = definitions.set_macro,
  define_scoped = definitions.define_scoped,
  get = core.get_definition,
  get_macro_value = definitions.get_macro_value,
  macro_table = definitions.macro_table,
  push_macro_stack = definitions.push_macro_stack,
  push_token_stack = definitions.push_macro_stack,
  pop_macro_stack = definitions.pop_macro_stack,
  value_of_macro_stack = definitions.value_of_macro_stack,

  substitute_tostring = substitution.substitute_tostring,
  substitute = substitution.substitute,
  load = substitution.load,
  eval = substitution.eval,
  set_package_loader = searchers.add_macro_files,
  push_substitution = core.push_substitution,

  language = core.language,
  call = core.call,
  level = core.level,
  block = core.block,
  block_handler = core.block_handler,
  before_close = core.before_close,
  conditions = core.conditions,
  output_token = core.output_token,
  find_output = core.find_output,
  at_end = files.at_end,
  file_state = files.file_state,
  prepend = files.prepend,

  error = literals.fail,
  fail = core.fail,
  warn = core.warn,
  locate = core.locate,

  stage = staging.stage,
  depend = staging.depend,
  read_file = core.read_file,
  stem = paths.stem,
  options = { libraries = {}, include_dirs = {} },

  Putter = TokenList.new,
  upto_keywords = Getter.upto_keywords,
}

---@param texts string[]
function macro.define_tokens(texts)
  for _, text in ipairs(texts) do
    core.add_token(text)
  end
end

---@param word string a keyword, "BEGIN" or "END"
---@param handler function?
---@return function? former
function macro.keyword_handler(word, handler)
  if word == "BEGIN" or word == "END" then
    return files.set_handler(word, handler)
  end
  return (definitions.set_keyword_meaning("keyword_handler", word, handler, false))
end

---@param word string
---@param handler function?
---@return function? former
function macro.scoped_keyword_handler(word, handler)
  if word == "BEGIN" or word == "END" then
    return files.set_handler(word, handler)
  end
  return (definitions.set_keyword_meaning("keyword_handler", word, handler, true))
end

---@param word string
---@param handler function
---@return function body
function macro.make_scoped_handler(word, handler)
  return function()
    macro.scoped_keyword_handler(word, handler)
  end
end

---@param word string
---@param body function?
---@return function? hidden
function macro.keyword_macro(word, body)
  return (definitions.set_keyword_meaning("keyword_macro", word, body, true))
end

---@generic T
---@param value T
---@param message? string
---@return T
function macro.assert(value, message)
  return value or macro.error(message or "syntax error")
end

---@param iterator TokenIterator|Getter
---@param stop? TokenTest
---@return TokenList tokens, Token? stop_token
function macro.copy_tokens(iterator, stop)
  local get = Getter.new(iterator)
  local tokens = TokenList.new()
  for token in get.token, get do
    if stop and stop(token[1], token[2]) then
      return tokens, token
    end
    tokens[#tokens + 1] = token
  end
  return tokens, nil
end

---@param result any anything that a macro may return
---@return TokenList
function macro.expand(result)
  return core.expand(result, true)
end

---@param text string
---@param token? Token
---@return Token item
function macro.text(text, token)
  literals.check_argument(token or {}, "table", "a token")
  return { "text", text, at = token and token.at }
end

---@param text string
---@param token? Token
---@param each_line? boolean
---@return Token item
function macro.verbatim(text, token, each_line)
  literals.check_argument(token or {}, "table", "a token")
  return { "verbatim", text, at = token and token.at, each_line = each_line }
end

---@param text string
---@return Token item
function macro.generated(text)
  return { "generated", text }
end

setmetatable(macro, {
  -- Reader macros need LPeg, which most runs never load.
  __index = function(_, name)
    if name == "read" or name == "readtable" then
      require("macro.reader")
      return rawget(macro, name)
    end
    return nil
  end,
})

require("macro.builtin")

return macro
