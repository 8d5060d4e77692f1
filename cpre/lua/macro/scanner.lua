-- The functions that `macro.lexer` and `macro.clexer` each offer for their language.

local core = require("macro.core")

---@param source string|file*
---@return string text
local function text_of(source)
  if io.type(source) then
    return assert(source:read("a"))
  end
  return source
end

---@param language "lua"|"c"
---@return table module
local function for_language(language)
  ---@param source string|file*
  ---@param position? integer
  ---@return TokenIterator
  local function scan(source, position)
    local text = text_of(source)
    position = math.type(position) and position or 1
    return function()
      local kind, token_text = core.lex(text, position, language)
      if not kind then
        return nil
      end
      position = position + #token_text
      return kind, token_text
    end
  end

  ---@param source string|file*
  ---@return Token[] tokens each with its line as a third item
  local function scan_tokenlist(source)
    local tokens, line = core.tokenize(text_of(source), language), 1
    for _, token in ipairs(tokens) do
      token[3] = line
      line = line + select(2, token[2]:gsub("\n", ""))
    end
    return tokens
  end

  ---@param texts string[]
  local function add_extra_tokens(texts)
    for _, text in ipairs(texts) do
      core.add_token(text, language)
    end
  end

  return {
    ["scan_" .. language] = scan,
    ["scan_" .. language .. "_tokenlist"] = scan_tokenlist,
    add_extra_tokens = add_extra_tokens,
  }
end

return { for_language = for_language, text_of = text_of }
