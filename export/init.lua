-- `export`: a header made from the source. Every C run loads this file, so the rest waits until the
-- word is met.

local macro = require("macro")

local STARTS_AN_EXPORT = { iden = true, keyword = true, prepro = true, ["{"] = true, ["["] = true }

macro.define("export", function(get)
  if macro.language() ~= "c" or not STARTS_AN_EXPORT[get:peek(1)] then
    return nil, true
  end
  return require("export.forms").expand(get)
end)

macro.at_end(function()
  if not macro.file_state("export").header then
    require("export.destination").empty_if_stale()
  end
end)
