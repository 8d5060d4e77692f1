-- The back end for C: a text for each place in the output, and the support code that they use.

local builtin = require("lc.model.builtin")
local classes = require("lc.backends.c.classes")
local layout = require("lc.backends.c.layout")
local support = require("lc.backends.c.support")
local templates = require("templates.lc.module")
local text = require("lc.backends.c.text")
local units = require("lc.backends.c.unit")
local writers = require("lc.backends.c.parts")

-- Nothing can be put before these: they are inside a function or a struct.
local INNER = { classic_start = true, assign = true, fields = true }

local FOLLOWED_BY_BLANK =
  { module_head = true, declaration = true, class_end = true, constants = true, lua_block = true }

---@param part lc.Part
---@return boolean
local function is_inner(part)
  local ends_struct = part.kind == "declaration"
    and part.subject.kind == "class"
    and not part.subject.target
  return INNER[part.kind] or ends_struct
end

---@param unit lc.Unit
---@param part lc.Part
local function move_to(unit, part)
  if is_inner(part) and unit.part then
    return
  end
  local module = part.kind == "module_head" and part.subject or unit.module
  local outer = module and module.condition
  unit.part = part
  if not part.condition or outer and outer.key == part.condition.key then
    unit.anchor = part
  end
end

---`Array(T)` in plain C was given a name before its type was known.
---@param unit lc.Unit
---@param use lc.ArrayUse
local function define_array(unit, use)
  local c_type = unit:c_type(use.type)
  if c_type ~= use.name then
    unit:piece(use.type, use.name, function()
      return ("typedef %s %s;\n"):format(c_type, use.name)
    end)
  end
end

---@param unit lc.Unit
---@return lc.Block[] blocks for each part; an array may still grow
local function write_parts(unit)
  local blocks, next_use, uses = {}, 1, unit.file.array_uses
  for index, part in ipairs(unit.file.parts) do
    move_to(unit, part)
    blocks[index] = writers[part.kind](unit, part.subject)
    while uses[next_use] and uses[next_use].part == part do
      define_array(unit, uses[next_use])
      next_use = next_use + 1
    end
  end
  return blocks
end

---@param file lc.File
---@return string
local function write_typedefs(file)
  local lines = {}
  for _, name in ipairs({ "Bytes", "Integer", table.unpack(builtin.classic_typedefs) }) do
    local c_type = name == "Bytes" and "lc_Bytes" or assert(builtin.types[name].spelling)
    local space = c_type:sub(-1) == "*" and "" or " "
    local typedef = ("typedef %s%s%s;\n"):format(c_type, space, name)
    typedef = file.features.header and text.once("LUAM_HAS_" .. name, typedef) or typedef
    lines[#lines + 1] = file.classic_types[name] and typedef or nil
  end
  return table.concat(lines)
end

---@param file lc.File
---@return string
local function write_start(file)
  for _, class in ipairs(file.classes) do
    if class.hooks.before[1] then
      return templates.begin_module({}) .. "LUAM_ALLOW_SETJMP\n"
    end
  end
  return templates.begin_module({})
end

---@param unit lc.Unit
---@param codes string[] of the parts
---@return string shared by all the modules of the file
local function write_head(unit, codes)
  local file = unit.file
  local own = text.paragraphs({ write_typedefs(file), classes.declare_all(file) })
  own = layout.wrap(
    text.paragraphs({ own, text.paragraphs(unit.ahead), units.text_of(unit.used or "") })
  )
  local all = write_start(file) .. own .. table.concat(codes)
  local sections, headers = support.collect(file, all, unit.kind_count)
  local code = "\n" .. text.paragraphs({ sections, own }):sub(1, -2)
  local head = templates.head({ headers = headers, support = code })
  -- If the first module is under an #if, any of them may be the first that is compiled.
  local may_repeat = file.modules[1].condition and file.modules[2]
  return may_repeat and templates.shared_head({ head = head }) or head
end

---Adds the blank lines around a part, and what its brace needs.
---@param unit lc.Unit
---@param part lc.Part
---@param code string
---@return string
local function lay_out(unit, part, code)
  if code ~= "" and (part.kind == "class_end" or part.kind == "module_end") then
    code = "\n" .. code
  end
  if code ~= "" and FOLLOWED_BY_BLANK[part.kind] then
    code = code .. "\n"
  end
  if part.has_brace then
    local stem = unit.names.stems[part.subject]
    code = code .. ("\nLUAM_SUPPORT void luam_end_of_%s(void) {\n"):format(stem)
  end
  return code
end

---@param file lc.File
---@param new_luajit? fun(unit: lc.Unit): lc.LuaJit starts the back end for the leaves
---@return { notice: string, parts: table[] } output the first line, and the items for each part
local function write(file, new_luajit)
  local unit, codes, parts = units.new(file), {}, {}
  unit.kind_indices, unit.kind_count = classes.number_kinds(file)
  unit.luajit = new_luajit and new_luajit(unit)
  for index, block in ipairs(write_parts(unit)) do
    local before = unit.before[file.parts[index]]
    codes[index] = layout.wrap(units.text_of(before and { before, block } or block))
  end
  local first, headers =
    file.modules[1], file.uses[1] and require("lc.backends.c.header").used_headers(file)
  local head = first and write_head(unit, codes)
  for position = #file.uses, 1, -1 do
    head = file.uses[position].is_late and headers[file.uses[position]] .. head or head
  end
  for index, part in ipairs(file.parts) do
    local code = codes[index]
    if part.kind == "module_head" then
      local is_needed = part.subject == first or first.condition
      code = (is_needed and head or "") .. text.paragraphs({ write_start(file), code })
    elseif part.kind == "use" then
      code = part.subject.is_late and "" or headers[part.subject]
    end
    parts[index] = text.items(lay_out(unit, part, code))
    parts[index].outdent = part.indent
  end
  local source = file.name:gsub("%?%?", "? ?"):gsub("\\", "\\ ")
  return { notice = templates.notice({ source = source }), parts = parts }
end

return { write = write }
