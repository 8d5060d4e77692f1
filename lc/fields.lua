-- Reads the fields at the start of a class, and finds where they end.
--
-- Fields are any C, macros without a `;` included, so they are not parsed. They end at the first
-- item that starts with one of lc's words, a storage class, or the head of a function. Comments and
-- open `#if` groups just before that item belong to it, and so stand after the struct.

local macro = require("macro")
local reader = require("lc.reader")
local words = require("lc.words")

local NOT_IN_A_FIELD = { static = true, typedef = true, extern = true, inline = true }
local ACCESS = { public = true, readonly = true }
local FROM_CPLUSPLUS = { ["~"] = true, private = true, protected = true }
local DEPTHS = { ["("] = 1, ["["] = 1, ["{"] = 1, [")"] = -1, ["]"] = -1, ["}"] = -1 }
local GROUP_DEPTHS = { ["if"] = 1, ifdef = 1, ifndef = 1, endif = -1 }

---@class lc.FieldScan
---@field items table[] all that has been read
---@field count integer how many of them surely belong in the struct
---@field item_start? integer where the unfinished item starts
---@field depth integer of brackets
---@field groups integer open `#if` groups
---@field is_owed? boolean a field stands in an open group, so the struct runs on to its `#endif`
---@field has_fields? boolean
---@field blanks string[] since the last item
---@field last? lc.Token the last one that is no blank

---@param scan lc.FieldScan
local function end_field(scan)
  scan.item_start, scan.blanks, scan.has_fields = nil, {}, true
  scan.count, scan.is_owed = #scan.items, scan.groups > 0
end

---@param scan lc.FieldScan
---@param token lc.Token
local function add_directive(scan, token)
  scan.groups = scan.groups + (GROUP_DEPTHS[token[2]:match("^#%s*(%a*)")] or 0)
  if scan.is_owed and scan.groups == 0 then
    scan.count, scan.is_owed = #scan.items, false
  end
end

---@param file lc.File
---@param scan lc.FieldScan
---@param token lc.Token
---@return boolean is_function whether the token shows that the item is a function
local function add_to_item(file, scan, token)
  local type, last = token[1], scan.last
  if not scan.item_start and (FROM_CPLUSPLUS[token[2]] or token[2] == file.class.name) then
    require("lc.mistakes").check_class_item(file, token)
  elseif scan.depth == 0 and type == "=" then
    reader.fail(token, "fields start at zero; set this one in the constructor")
  end
  scan.item_start = scan.item_start or #scan.items
  if scan.depth == 0 and type == "(" then
    scan.is_attribute = last and last[2]:find("^__") ~= nil
  elseif scan.depth == 0 and type == "{" and last and last[1] == ")" and not scan.is_attribute then
    return true
  end
  scan.depth = scan.depth + (DEPTHS[type] or 0)
  if scan.depth == 0 and type == ";" then
    end_field(scan)
  end
  return false
end

---@param get table
---@param scan lc.FieldScan
---@param token lc.Token
---@return boolean
local function may_be_word(get, scan, token)
  local last = scan.item_start and scan.last
  return token[1] == "iden"
    and (not last or last[1] == "iden" or last[1] == ")")
    and (words.is_followed_as_form(get, token[2]) or ACCESS[token[2]] and get:peek(1) == ":")
end

---@param file lc.File
---@param class lc.Class
---@param scan lc.FieldScan
---@param token lc.Token
---@return boolean is_end whether the token is past the fields
local function take(file, class, scan, token)
  local get, type, text = file.get, token[1], token[2]
  local is_outermost = scan.depth == 0
  if is_outermost and may_be_word(get, scan, token) then
    local _, next = get:peek(1)
    if not ACCESS[text] or next == "constructor" or next == "def" then
      token.final = nil
      return true
    end
    local is_conditional = scan.groups > 0
    local field = require("lc.members").read_field(file, class, token, scan.blanks, is_conditional)
    scan.items[#scan.items + 1] = field
    end_field(scan)
    return false
  elseif is_outermost and (type == "}" or NOT_IN_A_FIELD[text]) then
    return true
  end
  scan.items[#scan.items + 1] = token
  if type == "space" or type == "comment" then
    scan.blanks[#scan.blanks + 1] = text
  elseif type == "prepro" then
    add_directive(scan, token)
  elseif add_to_item(file, scan, token) then
    scan.items[#scan.items], scan.item_start = nil, nil
    return true
  else
    scan.last = token
  end
  return false
end

---@param file lc.File
---@param class lc.Class
---@return table[] fields the items of the struct
---@return table[] rest what was read beyond them
---@return boolean has_fields
local function read(file, class)
  local scan = { items = {}, count = 0, depth = 0, groups = 0, blanks = {} }
  local token
  file.is_reading_fields = true
  repeat
    token = file.get:expanded_token()
    if not token then
      require("lc.mistakes").refuse_unclosed(file)
    end
  until take(file, class, scan, token)
  file.is_reading_fields = false
  if scan.item_start then -- a macro that stands for fields
    local last = #scan.items
    while scan.items[last] ~= scan.last do
      last = last - 1
    end
    scan.count, scan.has_fields = last, true
  end
  if scan.is_owed then
    macro.fail(token, "an #if cannot hold both fields and members; put an #endif before this")
  end
  scan.items[#scan.items + 1] = token
  return reader.slice(scan.items, 1, scan.count),
    reader.slice(scan.items, scan.count + 1),
    scan.has_fields
end

return { read = read }
