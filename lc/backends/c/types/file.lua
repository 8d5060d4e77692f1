-- `FILE *`: an open file of Lua's.

---@type lc.CKind
local file = {}

---@param index string
---@param path string
---@return string
function file.check(_, _, index, path)
  return ("luam_check_file(L, %s, %s)"):format(index, path)
end

---@param index string
---@return string
function file.fits(_, _, index)
  return ("luam_to_file(L, %s) != NULL"):format(index)
end

return file
