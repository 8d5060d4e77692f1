-- The macro `export`: tells its forms apart, and sends each part to the header or the source.

local blocks = require("macro.c.blocks")
local comment = require("export.comment")
local declaration = require("export.declaration")
local destination = require("export.destination")
local directives = require("macro.c.directives")
local headers = require("export.header")
local include = require("export.include")
local is_ordinary = require("export.ordinary")
local macro = require("macro")
local output = require("macro.c.output")
local renumbering = require("export.renumbering")

---@class ExportState what is known of the file being expanded
---@field header? ExportHeader
---@field included? table<ExportBranch, boolean> the `#if` branches in which the header is included
---@field floor? integer the output index of the last export that left nothing in the source
---@field read_form? fun(get: table): ExportItem? set by a package that has exportable forms
---@field is_in_form? fun(): boolean set by it too: whether it is reading one of its own
---@field busy? boolean whether an export is being read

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
---@param header ExportHeader
---@return ExportItem
local function export_block(get, header)
  local contents = macro.expand((blocks.read(get)))
  if get:peek(1) == ";" then
    get:next_token()
  end
  for _, token in ipairs(contents) do
    if token[1] == "prepro" then
      header:locate(token)
    end
  end
  return { text = outdent(contents), is_block = true }
end

---Whether a directive follows on the same line, as in `export #define LIMIT 3`.
---@param get table
---@return boolean
local function has_directive(get)
  local type, text = get:peek(1)
  if type ~= "prepro" or directives.role(text) then
    return false
  end
  for position = 1, math.huge do
    type, text = get:peek(position, true)
    if type == "prepro" or text:find("\n", 1, true) then
      break
    end
  end
  return type == "prepro"
end

---A macro such as `PACK_BEGIN` on the line before would stay behind, and luam cannot read it.
---@param history ExportHistory
local function refuse_unknown_packing(history)
  local type, text, index = macro.output_token(-1)
  if type == ")" then
    type, text = output.before(output.opener(index))
  end
  if type ~= "iden" or history.defines:of(text) then
    return
  end
  local named = {}
  for word in text:gmatch("%u+") do
    named[word] = true
  end
  if (named.PACK or named.PACKED or named.PACKING) and not (named.END or named.POP) then
    local message = "the header would lack this '%s', which seems to be a pragma for packing; "
      .. "put it and its types in 'export { }'"
    macro.fail(nil, message:format(text))
  end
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
---@param state ExportState
---@return ExportItem
---@return table[]? source_tokens nil if nothing stays there; empty if the form is still unread
local function read_form(get, state)
  local header = state.header --[[@as ExportHeader]]
  if get:peek(1) == "{" then
    return export_block(get, header)
  elseif has_directive(get) then
    local token = get:next_token()
    header:locate(token)
    return { text = token[2], is_block = true }
  end
  local opener = module_opener(get)
  if opener then
    return { text = opener }, {}
  end
  local item = state.read_form and state.read_form(get)
  if item then
    return item, {}
  end
  get:matching()
  return declaration.divide(get, header.history)
end

---Whether the last line of a text is a directive, after which a comment could not follow.
---@param text string
---@return boolean
local function ends_in_directive(text)
  return text:reverse():find("^[^\n#]*#") ~= nil
end

---@param state ExportState
local function start_header(state)
  state.header = headers.new(destination.claim())
  macro.at_end(function()
    macro.at_end(function() -- after the owners of late items
      state.header:stage()
    end)
  end)
end

---@param get table
---@return table? result
---@return boolean? pass_through
local function expand(get)
  local state = macro.file_state("export") --[[@as ExportState]]
  if state.busy and get:peek(1) == "keyword" and not blocks.innermost("function") then
    macro.fail(nil, "this export is inside another; remove it, or end the one before with ';'")
  elseif state.busy or (state.is_in_form and state.is_in_form()) or is_ordinary(get) then
    return nil, true
  end
  if not state.header then
    start_header(state)
  end
  local header = state.header --[[@as ExportHeader]]
  local here = output.here()
  header.history:reach_export()
  header.history.pragmas:reach_export()
  refuse_unknown_packing(header.history)
  local above = comment.above(here, state.floor or 0)
  local directive = include.lines(get, state)
  state.busy = true
  local item, tokens = read_form(get, state)
  state.busy = false
  if not tokens and not ends_in_directive(item.text) then
    item.text = item.text .. comment.take_trailing(get)
  end
  renumbering.keep_names_of(item)
  header:add(item, above)
  state.floor = not tokens and here or state.floor
  if directive and above and tokens and #tokens == 0 then
    tokens = { macro.verbatim("\n" .. above .. "\n") } -- lc, too, looks for the comment above
  end
  return { directive or "", tokens }
end

return { expand = expand }
