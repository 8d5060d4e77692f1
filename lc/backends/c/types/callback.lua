-- A `callback`: a Lua function, for which C gets a pointer to a `luam_Callback`.

local relays = require("lc.backends.c.relays")

---@type lc.CKind
local callback = { define_type = relays.define_type, define = relays.define }

---@param type lc.Type
---@param index string
---@param path string
---@return string
function callback.check(_, type, index, path)
  return ("luam_check_callback(L, luam_call, %s, %s, %s)"):format(
    index,
    path,
    relays.identity(type)
  )
end

---@param value string
---@return string
function callback.push(_, _, value)
  return ("luam_push_callback(L, %s)"):format(value)
end

---@param index string
---@return string
function callback.fits(_, _, index)
  return ("lua_isfunction(L, %s)"):format(index)
end

---@param type lc.Type
---@param value string
---@return string
function callback.pass(_, type, value)
  local declaration = assert(type.declaration)
  if not relays.has_relay(declaration) then
    return value
  end
  local relay = declaration.name .. "_relay"
  return type.is_optional and ("%s ? %s : NULL"):format(value, relay) or relay
end

return callback
