-- Macros that need no grammar of their own. `meta` defines them while this file is expanded.
-- luacheck: read globals meta

-- stylua: ignore
meta[[
  luma.define_simple("inc", "$1 = $1 + 1")
  luma.define_simple("inc_e", "(function() $1 = $1 + 1; return $1 end)()")
  luma.define_simple("nor", "(not (false$args[=[ or ($value)]=]))")

  local function count(source)
    local number = math.tointeger(tonumber(source))
    return number and number >= 0 and number or error("a whole number is needed, not " .. source, 0)
  end

  luma.define_simple("fact", function(arguments)
    local product = 1
    for factor = 2, count(arguments[1]) do
      product = product * factor
    end
    return product
  end)

  luma.define_simple("mk_power", function(arguments)
    return "(function(x) return 1" .. (" * x"):rep(count(arguments[1])) .. " end)"
  end)
]]
