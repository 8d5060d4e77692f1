-- Numbers the fresh names of an exported inline function from one.
--
-- `hdef_` and `defer` count through the whole file, so an edit to another function's body would
-- change their names here, and with them the header.

local clexer = require("macro.clexer")
local macro = require("macro")

---@param name string
---@return string? stem what stands before the number, if this is a fresh name
local function fresh_stem(name)
  return name:match("^(.*_hy)%d+$") or name:match("^(luam_%a+_)%d+$")
end

---@param text string
---@return boolean
local function may_have_fresh_names(text)
  return text:find("_hy", 1, true) ~= nil or text:find("luam_", 1, true) ~= nil
end

---Names that the header declares at file scope are shared with the source, and must stay.
---@param item ExportItem
local function keep_names_of(item)
  local text, kept = item.function_name or item.text, macro.file_state("export.renumbering")
  if may_have_fresh_names(text) then
    for name in text:gmatch("[%w_]+") do
      kept[name] = fresh_stem(name) and true
    end
  end
end

---@param text string a function
---@param own_name string
---@return string
local function apply(text, own_name)
  if not may_have_fresh_names(text) then
    return text
  end
  local kept, renamed, count, texts = macro.file_state("export.renumbering"), {}, 0, {}
  for type, word in clexer.scan_c(text) do
    local stem = type == "iden" and word ~= own_name and not kept[word] and fresh_stem(word)
    if stem and not renamed[word] then
      repeat
        count = count + 1
        renamed[word] = stem .. count
      until not kept[renamed[word]] and renamed[word] ~= own_name
    end
    texts[#texts + 1] = stem and renamed[word] or word
  end
  return table.concat(texts)
end

return { keep_names_of = keep_names_of, apply = apply }
