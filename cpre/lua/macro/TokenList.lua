-- TokenList, also called Putter: an array of {type, text} with methods to build and read it.

local core = require("macro.core")
local literals = require("macro.literals")

---@class Token
---@field [1] string its type
---@field [2] string|number its text
---@field at? integer where it came from

---@class TokenList: { [integer]: Token }
local TokenList = core.TokenList
TokenList.__index = TokenList

---@param tokens? Token[]
---@return TokenList
function TokenList.new(tokens)
  return setmetatable(tokens or {}, TokenList)
end

---A list of token lists: each TokenList method maps over its items.
local ListOfLists = {}

---@param lists? TokenList[]
---@return TokenList[]
function TokenList.new_list(lists)
  return setmetatable(lists or {}, ListOfLists)
end

---@param name any
---@return function?
function ListOfLists.__index(_, name)
  local method = TokenList[name]
  if type(method) ~= "function" then
    return nil
  end
  return function(lists, ...)
    local results = TokenList.new_list()
    for i = 1, #lists do
      results[i] = method(lists[i], ...)
    end
    return results
  end
end

---@return string
function TokenList:__tostring()
  local texts = {}
  for i = 1, #self do
    texts[i] = self[i][2]
  end
  return table.concat(texts)
end

---@param kind string
---@param text? string|number by default, the type
---@return TokenList
function TokenList:__call(kind, text)
  self[#self + 1] = { kind, text or kind }
  return self
end

---@param text? string
---@return TokenList
function TokenList:space(text)
  return self("space", text or " ")
end

---@param kind string
---@return fun(list: TokenList, text: string, tight?: boolean): TokenList
local function word_appender(kind)
  return function(list, text, tight)
    list[#list + 1] = { kind, text }
    return tight and list or list:space()
  end
end

TokenList.iden = word_appender("iden")
TokenList.name = TokenList.iden
TokenList.keyword = word_appender("keyword")

---@param value number|string
---@return TokenList
function TokenList:number(value)
  return self("number", value)
end

---@param text string put between double quotes as it is
---@return TokenList
function TokenList:string(text)
  return self("string", '"' .. text .. '"')
end

---@param tokens Token[]
---@return TokenList
function TokenList:tokens(tokens)
  return table.move(tokens, 1, #tokens, #self + 1, self)
end

---@param lists Token[][]
---@return TokenList
function TokenList:list(lists)
  for i, tokens in ipairs(lists) do
    if i > 1 then
      self(",")
    end
    self:tokens(tokens)
  end
  return self
end

---@param names string[]
---@return TokenList
function TokenList:idens(names)
  for i, name in ipairs(names) do
    if i > 1 then
      self(",")
    end
    self:iden(name, true)
  end
  return self
end

TokenList.names = TokenList.idens

---@return TokenList
function TokenList:strip_spaces()
  local solid = TokenList.new()
  for _, token in ipairs(self) do
    if not literals.BLANK[token[1]] then
      solid[#solid + 1] = token
    end
  end
  return solid
end

---@param position integer
---@return string? text, string? type
function TokenList:pick(position)
  local token = self[position] or {}
  return token[2], token[1]
end

---@param tokens Token[]
---@param kind string
---@return string text of the first token that is not blank, which must be of that type
local function first_text(tokens, kind)
  local first = TokenList.strip_spaces(tokens)[1] or {}
  literals.expect(kind, nil, first[1], first[2])
  return first[2]
end

---@return string
function TokenList:get_iden()
  return first_text(self, "iden")
end

---@return number
function TokenList:get_number()
  return literals.number_value(first_text(self, "number"))
end

---@return string
function TokenList:get_string()
  return literals.string_contents(first_text(self, "string"))
end

return TokenList
