-- Reads the fields at the start of a plain class, and finds where they end.
--
-- Fields are any C, macros without a `;` included, so they are not parsed. They end at the first
-- item that starts with one of lc's words, a storage class, or the head of a function. Comments and
-- open `#if` groups just before that item belong to it, and so stand after the struct.

local comments = require("lc.syntax.comments")
local diagnostics = require("lc.diagnostics")
local members = require("lc.syntax.members")
local reading = require("lc.syntax.reading")
local starts = require("lc.syntax.starts")
local tokens = require("lc.syntax.tokens")

local fail = diagnostics.fail

local NOT_IN_A_FIELD = { static = true, typedef = true, extern = true, inline = true }
local ACCESS = { public = true, readonly = true }
local DEPTHS = { ["("] = 1, ["["] = 1, ["{"] = 1, [")"] = -1, ["]"] = -1, ["}"] = -1 }
local GROUP_DEPTHS = { ["if"] = 1, ifdef = 1, ifndef = 1, endif = -1 }

---@class lc.FieldScan
---@field items table[] all that has been read
---@field count integer how many of them surely belong in the struct
---@field is_in_item? boolean an item is unfinished
---@field depth integer of brackets
---@field groups integer open `#if` groups
---@field is_owed? boolean a field stands in an open group, so the struct runs on to its `#endif`
---@field is_attribute? boolean the last parentheses were those of an attribute
---@field blanks string[] since the last item
---@field last? lc.Token the last one that is no blank

---@param class lc.Class
---@param scan lc.FieldScan
local function end_field(class, scan)
  scan.is_in_item, scan.blanks, class.has_fields = false, {}, true
  scan.count, scan.is_owed = #scan.items, scan.groups > 0
end

---@param scan lc.FieldScan
---@param token lc.Token
local function add_directive(scan, token)
  scan.groups = scan.groups + (GROUP_DEPTHS[token.text:match("^#%s*(%a*)")] or 0)
  if scan.is_owed and scan.groups == 0 then
    scan.count, scan.is_owed = #scan.items, false
  end
end

---Refuses what C++ would have in a class.
---@param reader lc.Reader
---@param token lc.Token the first of an item
local function check_first_token(reader, token)
  local text, get = token.text, reader.get
  if text == reader.class.name and get:peek(1) == "(" and get:peek(2) ~= "*" then
    fail(token, "this is C++'s constructor; write public constructor(...) { ... }")
  elseif text == "~" then
    fail(token, "this is C++'s destructor; write destructor { ... }")
  elseif (text == "private" or text == "protected") and not starts.is_typedef(text) then
    if not reader.source:find("#%s*define%s+" .. text) then
      fail(token, "a field is private unless it is 'public' or 'readonly'; remove this word")
    end
  end
end

---@param reader lc.Reader
---@param scan lc.FieldScan
---@param token lc.Token
---@return boolean is_function whether the token shows that the item is a function
local function add_to_item(reader, scan, token)
  local kind, last = token.kind, scan.last
  if not scan.is_in_item then
    check_first_token(reader, token)
  end
  scan.is_in_item = true
  if scan.depth == 0 and kind == "=" then
    fail(token, "fields start at zero; set this one in the constructor")
  elseif scan.depth == 0 and kind == "(" then
    scan.is_attribute = last and last.text:find("^__") ~= nil
  elseif
    scan.depth == 0
    and kind == "{"
    and last
    and last.kind == ")"
    and not scan.is_attribute
  then
    return true
  end
  scan.depth = scan.depth + (DEPTHS[kind] or 0)
  if scan.depth == 0 and kind == ";" then
    end_field(reader.class, scan)
  end
  return false
end

---@param get table
---@param scan lc.FieldScan
---@param token lc.Token
---@return boolean
local function is_lc_word(get, scan, token)
  local last = scan.is_in_item and scan.last
  if
    scan.depth > 0
    or token.kind ~= "iden"
    or last and last.kind ~= "iden" and last.kind ~= ")"
  then
    return false
  end
  return starts.is_form(get, token.text) or ACCESS[token.text] and get:peek(1) == ":" or false
end

---@param reader lc.Reader
---@param scan lc.FieldScan
---@param word lc.Token
local function add_shown_fields(reader, scan, word)
  reader.is_reading = true
  local fields = members.read_fields(reader, word)
  reader.is_reading = false
  for _, member in ipairs(fields.members) do
    member.doc = comments.above(scan.blanks)
    -- The engine has not been given this class's directives yet, so it knows no more than this.
    if scan.groups > 0 then
      member.condition = { key = "field " .. member.position .. "\0", branches = {}, depth = 0 }
    end
  end
  local item = reading.new_part(reader, "fields", fields)
  item.fields = fields
  scan.items[#scan.items + 1] = item
  end_field(reader.class, scan)
end

---@param reader lc.Reader
---@param scan lc.FieldScan
---@param token lc.Token
---@return boolean is_end whether the token is past the fields
local function take(reader, scan, token)
  if is_lc_word(reader.get, scan, token) then
    local _, next = reader.get:peek(1)
    if not ACCESS[token.text] or next == "constructor" or next == "def" then
      token.final = nil
      return true
    end
    add_shown_fields(reader, scan, token)
    return false
  elseif scan.depth == 0 and (token.kind == "}" or NOT_IN_A_FIELD[token.text]) then
    return true
  end
  scan.items[#scan.items + 1] = token
  if token.kind == "space" or token.kind == "comment" then
    scan.blanks[#scan.blanks + 1] = token.text
  elseif token.kind == "prepro" then
    add_directive(scan, token)
  elseif add_to_item(reader, scan, token) then
    scan.items[#scan.items], scan.is_in_item = nil, false
    return true
  else
    scan.last = token
  end
  return false
end

---@param reader lc.Reader whose class has just been opened
---@return table[] fields the items of the struct
---@return table[] rest what was read beyond them
local function read(reader)
  local scan = { items = {}, count = 0, depth = 0, groups = 0, blanks = {} }
  local token
  reader.is_reading, reader.is_in_struct = false, true
  repeat
    token = tokens.named(reader.get:expanded_token())
    if not token then
      reading.refuse_unclosed(reader)
    end
  until take(reader, scan, token)
  reader.is_reading, reader.is_in_struct = true, false
  if scan.is_in_item then -- a macro that stands for fields
    scan.count, reader.class.has_fields = #scan.items, true
    while scan.items[scan.count] ~= scan.last do
      scan.count = scan.count - 1
    end
  end
  if scan.is_owed then
    fail(token, "an #if cannot hold both fields and members; put an #endif before this")
  end
  scan.items[#scan.items + 1] = token
  return tokens.slice(scan.items, 1, scan.count), tokens.slice(scan.items, scan.count + 1)
end

---The struct of an exported class is in the header. The source keeps what says which fields exist.
---@param class lc.Class
---@param items table[] as `read` has given them
---@return table[] items for the source
local function move_to_header(class, items)
  local kept = {}
  class.struct = {}
  for index, item in ipairs(items) do
    class.struct[index] = item.fields or { kind = item.kind, text = item.text }
    kept[#kept + 1] = (item.fields or item.kind == "prepro") and item or nil
  end
  return kept
end

return { read = read, move_to_header = move_to_header }
