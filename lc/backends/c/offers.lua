-- The functions by which the user's C reaches the objects of a class: `X_arg`, `lc_push_X` and
-- `lc_close_X`.

local objects = require("lc.backends.c.objects")
local templates = require("templates.lc.class")
local text = require("lc.backends.c.text")
local types = require("lc.model.types")

---C may need a module's classes before any script has asked for the module.
---@param unit lc.Unit
---@param module lc.Module
---@return string? name of the function that makes them, if the module has one
local function preparer(unit, module)
  local features = unit.file.features
  if not (features.sharing or features.scripts and features.classes) then
    return nil
  end
  local name = "luam_prepare_" .. unit.names.stems[module]
  return unit:put_ahead(name, function()
    return ("LUAM_SUPPORT void %s(lua_State *L);\n"):format(name)
  end)
end

---@param class lc.Class
---@return string[] heads of the three, without a storage class
local function heads_of(class)
  local fetch = types.declare(objects.this_type(class), class.name .. "_arg")
  return {
    fetch .. "(lua_State *L, int index)",
    ("void lc_push_%s(lua_State *L, const void *pointer)"):format(class.name),
    ("void lc_close_%s(lua_State *L, const void *pointer)"):format(class.name),
  }
end

---@param class lc.Class
---@param head string
---@param ... string statements
---@return string definition
local function define(class, head, ...)
  return ("%s%s {\n  %s;\n}\n"):format(text.linkage(class), head, table.concat({ ... }, ";\n  "))
end

---@param unit lc.Unit
---@param class lc.Class
---@return string
local function write(unit, class)
  local name, descriptor, this = class.name, objects.descriptor(class), objects.this_type(class)
  local mentions, is_handle = unit.file.mentions, class.kind == "handle"
  local fetch, push, close = table.unpack(heads_of(class))
  local prepare = preparer(unit, class.origin and unit.file.modules[1] or class.module)
  local module = prepare and ("luam_ready_module(L, %s)"):format(prepare) or "luam_module(L)"
  local is_for_all = class.export and not class.origin
  local values = { head = text.linkage(class) .. fetch, c = this, name = name }
  -- Objects of another module's class may be there before this module is.
  values.prepare = { class.origin and prepare }
  local blocks = {
    ('#define %s_MT "%s.%s"\n'):format(name, class.module.name, name),
    (class.target and text.at(class.token) or "") .. templates.fetch(values),
  }
  if is_for_all or mentions["lc_push_" .. name] then
    local format = is_handle and "luam_push_borrowed(L, &%s->outside, pointer, %s, 0)"
      or "luam_push_object(L, &%s->outside, pointer, %s)"
    blocks[#blocks + 1] = define(class, push, format:format(module, descriptor))
  end
  if is_for_all or mentions["lc_close_" .. name] then
    local call = ("luam_close_%s(L, pointer, %s)"):format(
      is_handle and "pointer" or "object",
      descriptor
    )
    blocks[#blocks + 1] = class.origin and define(class, close, module, call)
      or define(class, close, call)
  end
  local first = class.constructors[1]
  local has_constructor = first and not (first.takes_fields and not class.constructors[2])
  if not (is_handle or class.origin or has_constructor) then
    blocks[#blocks + 1] =
      templates.no_constructor({ name = name, pointer = types.declare(this, "this") })
  end
  return text.paragraphs(blocks)
end

return { preparer = preparer, heads_of = heads_of, write = write }
