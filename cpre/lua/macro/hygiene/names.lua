-- Fresh names. `tmp` becomes `tmp_hy12`, with a number that has not been seen before.

local last = 0

---Keeps clear of the fresh-looking names in a text, such as an earlier output of luam.
---@param text string
local function avoid(text)
  if text:find("_hy", 1, true) then
    for digits in text:gmatch("_hy(%d%d?%d?%d?%d?%d?%d?%d?%d?)%f[%D]") do
      last = math.max(last, tonumber(digits))
    end
  end
end

---@return string suffix
local function new_suffix()
  last = last + 1
  return "_hy" .. last
end

---@param name string
---@return boolean
local function is_fresh(name)
  return name:find("_hy%d+$") ~= nil
end

return { avoid = avoid, is_fresh = is_fresh, new_suffix = new_suffix }
