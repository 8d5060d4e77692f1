-- Parses a template into a sequence of texts and selectors.

local brackets = require("cosmo.brackets")
local expression = require("cosmo.expression")

---@alias cosmo.Template (string|cosmo.Selector)[]

---@class cosmo.Selector
---@field name string as written, for messages
---@field path? (string|integer)[] the keys of `$a|b|1`
---@field expression? cosmo.Expression the code of `$(...)`
---@field arguments? cosmo.Expression
---@field alternatives? cosmo.Template[]

---A stretch of a file: a whole template, or a subtemplate.
---@class cosmo.Source
---@field text string
---@field name string
---@field line_of fun(position: integer): integer

local parse_source

---@param source cosmo.Source
---@param position integer
---@param message string
local function fail(source, position, message)
  error(("%s:%d: %s"):format(source.name, source.line_of(position), message), 0)
end

---Reads `a|b|1` or `(expression)`.
---@param text string
---@param position integer just after a `$`
---@return cosmo.Selector? selector nil if the `$` starts none
---@return integer after
local function read_selector(text, position)
  if text:find("^%(", position) then
    local code, after = expression.read(text, position)
    return code and { expression = code, name = text:sub(position - 1, after - 1) }, after
  end
  local path, after = {}, position
  local word, word_end = text:match("^([%w_]+)()", position)
  while word do
    path[#path + 1], after = expression.to_key(word), word_end
    word, word_end = text:match("^|([%w_]+)()", after)
  end
  return path[1] and { path = path, name = text:sub(position - 1, after - 1) }, after
end

---@param source cosmo.Source
---@param position integer just after the selector
---@param selector cosmo.Selector
---@return integer after
local function read_arguments(source, position, selector)
  if not source.text:find("^{", position) then
    return position
  end
  local after_empty = source.text:match("^{%s*}()", position)
  if after_empty then
    return after_empty
  end
  local arguments, after = expression.read(source.text, position)
  if not arguments then
    fail(source, position, ("bad arguments after '%s': %s"):format(selector.name, after))
  end
  selector.arguments = arguments
  return after
end

---@param source cosmo.Source
---@param first integer
---@param last integer
---@return cosmo.Template
local function parse_part(source, first, last)
  return parse_source({
    text = source.text:sub(first, last),
    name = source.name,
    line_of = function(position)
      return source.line_of(first + position - 1)
    end,
  })
end

---@param source cosmo.Source
---@param position integer just after the selector and its arguments
---@param selector cosmo.Selector
---@return integer after
local function read_alternatives(source, position, selector)
  local first, last, after = brackets.read(source.text, position)
  if first and not last then
    fail(source, position, ("the subtemplate of '%s' is never closed"):format(selector.name))
  end
  selector.alternatives = first and {}
  while last do
    table.insert(selector.alternatives, parse_part(source, first, last))
    position = after
    first, last, after = brackets.read(source.text, source.text:match("^%s*,?%s*()", position))
  end
  return position
end

---@param source cosmo.Source
---@return cosmo.Template
function parse_source(source)
  local text, template, texts, position = source.text, {}, {}, 1
  local dollar = text:find("$", 1, true)
  while dollar do
    texts[#texts + 1] = text:sub(position, dollar - 1)
    local selector, after = read_selector(text, dollar + 1)
    if selector then
      template[#template + 1], texts = table.concat(texts), {}
      template[#template + 1] = selector
      position = read_alternatives(source, read_arguments(source, after, selector), selector)
    else
      texts[#texts + 1] = "$"
      position = text:match("^%$%$?()", dollar)
    end
    dollar = text:find("$", position, true)
  end
  template[#template + 1] = table.concat(texts) .. text:sub(position)
  return template
end

---Raises `NAME:LINE: cause` if the template is malformed.
---@param text string
---@param name string what messages call it
---@param first_line? integer the number of its first line
---@return cosmo.Template
local function parse(text, name, first_line)
  return parse_source({
    text = text,
    name = name,
    line_of = function(position)
      return (first_line or 1) + select(2, text:sub(1, position - 1):gsub("\n", ""))
    end,
  })
end

return { parse = parse }
