-- Reads a draft, and prints each of its forms on one line. A function that is left out is shown as
-- its name and the reason.
local draft = io.read("a"):gsub("\n      +", " "):gsub("\n  //     ", " ")
local reason, form = nil, nil

for line in draft:gmatch("\n  ([^\n]+)") do
  local name = reason and line:match("^// bind .-([%w_]+)%(")
  if name then
    print(("-- %s:%s"):format(name, reason))
    reason = nil
  elseif reason or line:find("^// Left out:") then
    reason = (reason or "") .. line:gsub("^// Left out:", ""):gsub("^//", "")
  elseif not line:find("^%s*//") then
    form = (form and form .. " " or "") .. line:match("%S.*")
    if line:find("^%S") and not line:find("{$") then
      print(form)
      form = nil
    end
  end
end
