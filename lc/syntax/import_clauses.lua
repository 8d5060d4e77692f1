-- Reads the text of an `import`: the header's name and the clauses. They name things of C's, so no
-- macro is expanded in them.

local diagnostics = require("lc.diagnostics")
local imports = require("lc.model.imports")
local tokens = require("lc.syntax.tokens")

local fail = diagnostics.fail

local EXAMPLES = {
  package = 'package("cairo")',
  prefix = "prefix(cairo_, CAIRO_)",
  only = "only(SDL_*)",
  except = "except(*_unlocked)",
  status = "status(Name, open_*)",
  nullable = "nullable(function.parameter)",
  leaf = "leaf(matrix_*)",
}

local CLAUSES = "'package', 'prefix', 'only', 'except', 'status', 'nullable', 'leaf' or ';'"

local ITEM_ENDS = { [","] = true, [")"] = true, [";"] = true, ["{"] = true, ["}"] = true }

---@param get table
---@return string header with its quotes or angle brackets
local function read_header(get)
  local first = tokens.named(get:next_token())
  local text = first.text
  while first.kind == "<" and not text:find(">$") do
    local token = tokens.named(get:token())
    if not token or token.kind == ";" or token.text:find("\n") then
      fail(first, "this '<' is never closed; add the '>'")
    end
    text = text .. token.text
  end
  if not text:find('^<[^%c<>"\\]+>$') and not text:find('^"[^%c"\\]+"$') then
    fail(first, 'this cannot name a header; write import <cairo.h> or import "own.h"')
  end
  return text
end

---Reads one item of a clause. A pattern is several tokens with no blank between them.
---@param get table
---@param clause lc.Token
---@return lc.Token item
---@return boolean is_last
local function read_item(get, clause)
  local first, text = tokens.named(get:next_token()), ""
  local token = first
  while token and not ITEM_ENDS[token.kind] and token.text:find("^[^%s/]") do
    text, token = text .. token.text, tokens.named(get:token())
  end
  if token and not ITEM_ENDS[token.kind] then
    token = tokens.named(get:next_token())
  end
  if text == "" then
    diagnostics.fail_expecting(first, "an item, as in " .. EXAMPLES[clause.text], clause)
  elseif not token or (token.kind ~= "," and token.kind ~= ")") then
    diagnostics.fail_expecting(token, "',' or ')'", first)
  end
  return tokens.new(first.kind, text, first), token.kind == ")"
end

---@param get table
---@param clause lc.Token
---@return lc.Token[]
local function read_items(get, clause)
  local opener = tokens.named(get:next_token())
  if not opener or opener.kind ~= "(" then
    fail(clause, "expected '(' after this; write %s", EXAMPLES[clause.text])
  end
  local items = {}
  repeat
    local item, is_last = read_item(get, clause)
    items[#items + 1] = item
  until is_last
  return items
end

---@param clause lc.Token
---@param item lc.Token
---@param shape string a Lua pattern that the whole item must match
---@return string ... its captures
local function match_item(clause, item, shape)
  if not item.text:find(shape) then
    fail(item, "expected something like %s, found '%s'", EXAMPLES[clause.text], item.text)
  end
  return item.text:match(shape)
end

---@param clause lc.Token
---@param item lc.Token
---@return lc.Pattern
local function read_pattern(clause, item)
  if clause.text == "nullable" then
    local name, parameter = match_item(clause, item, "^([%w_*]+)%.([%w_*]+)$")
    return { text = name, token = item, parameter = { text = parameter, token = item } }
  end
  local shape = clause.text == "prefix" and "^[%w_]+$" or "^[%w_*]+$"
  return { text = match_item(clause, item, shape), token = item }
end

---@param get table
---@param import lc.Import
---@param clause lc.Token
local function read_clause(get, import, clause)
  local items, status = read_items(get, clause), nil
  if clause.text == "status" then
    status = table.remove(items, 1)
    if not items[1] then
      fail(status, "expected patterns after this; write %s", EXAMPLES.status)
    end
  end
  for _, item in ipairs(items) do
    if clause.text == "package" then
      table.insert(import.packages, (match_item(clause, item, '^"([^"\\]+)"$')))
    else
      local pattern = read_pattern(clause, item)
      pattern.status = status
      table.insert(import[clause.text], pattern)
    end
  end
end

---Reads what follows the word `import`, with the `;`.
---@param get table
---@param import table receives the header and the clauses
local function read(get, import)
  import.header, import.packages = read_header(get), {}
  for _, name in ipairs(imports.PATTERN_CLAUSES) do
    import[name] = {}
  end
  local word = tokens.named(get:next_token())
  while not word or word.kind ~= ";" do
    if not word or not EXAMPLES[word.text] then
      diagnostics.fail_expecting(word, CLAUSES, import.token)
    end
    read_clause(get, import, word)
    word = tokens.named(get:next_token())
  end
end

return { read = read }
