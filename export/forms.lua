-- The macro `export`: tells its forms apart, and sends each part to the header or the source.

local blocks = require("macro.c.blocks")
local comment = require("export.comment")
local declaration = require("export.declaration")
local destination = require("export.destination")
local headers = require("export.header")
local include = require("export.include")
local macro = require("macro")
local output = require("macro.c.output")
local words = require("macro.c.words")

---@class ExportState what is known of the file being expanded
---@field header? ExportHeader
---@field included? table<string, boolean> the `#if` branches in which the header is included
---@field floor? integer the output index of the last export that left nothing in the source
---@field busy? boolean whether an export is being read

---Whether the word just read starts a file-scope declaration.
---@param get table
---@return boolean
local function starts_declaration(get)
  if (get:peek(1) == "[" and get:peek(2) ~= "[") or not blocks.at_file_scope() then
    return false
  end
  local type, text, index = macro.output_token(-1)
  if type == "}" and get:peek(1) ~= "keyword" then -- `struct s { ... } export ATTRIBUTE;`
    return blocks.classify(output.opener(index)).detail ~= "type"
  elseif not type or type == "prepro" or output.STATEMENT_ENDS[type] then
    return true
  end
  -- A macro that needs no semicolon, such as BEGIN_DECLS, may stand on the line before.
  local blank, spacing = macro.output_token(-1, true)
  return (type == ")" or (type == "iden" and not words.kinds[text]))
    and blank == "space"
    and spacing:find("\n") ~= nil
end

---The text of tokens without their outer blank lines, and without the indentation that all share.
---@param tokens table[]
---@return string
local function outdent(tokens)
  local indent = tokens[1] and tokens[1][1] == "space" and tokens[1][2]:match("\n([ \t]*)$") or ""
  local texts = {}
  for index, token in ipairs(tokens) do
    local is_layout = token[1] == "space" or (token[1] == "comment" and token[2]:find("^/%*"))
    texts[index] = is_layout and token[2]:gsub("\n" .. indent, "\n") or token[2]
    if token[1] == "prepro" then -- one that a macro made may have no line of its own
      local before, after = tokens[index - 1], tokens[index + 1]
      texts[index] = (before and not before[2]:find("\n[ \t]*$") and "\n" or "")
        .. texts[index]
        .. (after and not after[2]:find("^[ \t]*\n") and "\n" or "")
    end
  end
  local text = table.concat(texts)
  return text:match("^.*%S", (text:find("%S"))) or ""
end

---`export { ... }`
---@param get table
---@return string
local function export_block(get)
  local contents = blocks.read(get)
  if get:peek(1) == ";" then
    get:next_token()
  end
  return outdent(macro.expand(contents))
end

---If `module "name"` or `local module "name"` comes next, the prototype of its opener.
---@param get table
---@return string?
local function module_opener(get)
  local position = select(2, get:peek(1)) == "local" and 2 or 1
  if select(2, get:peek(position)) ~= "module" then
    return nil
  end
  local type, text = get:peek(position + 1)
  declaration.refuse_look_alikes({ { type, text } })
  if type ~= "string" then
    return nil
  end
  local name = "luaopen_" .. text:sub(2, -2):gsub("%.", "_")
  return require("templates.export.header").opener({ name = name })
end

---@param get table
---@return string header_text
---@return table[]? source_tokens nil if nothing stays there; empty if the form is still unread
local function read_form(get)
  if get:peek(1) == "{" then
    return export_block(get)
  end
  local opener = module_opener(get)
  if opener then
    return opener, {}
  end
  get:matching()
  return declaration.divide(get)
end

---@param state ExportState
local function start_header(state)
  state.header = headers.new(destination.claim())
  macro.at_end(function()
    state.header:stage()
  end)
end

---@param get table
---@return table? result
---@return boolean? pass_through
local function expand(get)
  local state = macro.file_state("export") --[[@as ExportState]]
  if state.busy and get:peek(1) == "keyword" and not blocks.innermost("function") then
    macro.fail(nil, "this export is inside another; remove it, or end the one before with ';'")
  elseif state.busy or not starts_declaration(get) then
    return nil, true
  end
  if not state.header then
    start_header(state)
  end
  local conditions, here = macro.conditions(), output.here()
  local above = comment.above(here, state.floor or 0)
  local directive = include.directive(get, state, conditions)
  state.busy = true
  local text, tokens = read_form(get)
  state.busy = false
  local is_moved = not tokens and not text:find("#[^\n]*$")
  state.header:add(conditions, above, is_moved and text .. comment.take_trailing(get) or text)
  state.floor = not tokens and here or state.floor
  if directive and above and tokens and #tokens == 0 then
    tokens = { macro.verbatim("\n" .. above .. "\n") } -- lc, too, looks for the comment above
  end
  return { directive or "", tokens }
end

return { expand = expand }
