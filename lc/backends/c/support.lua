-- Gathers the support code that a file uses, each section after those that it uses in turn.
--
-- A section of a template in templates/lc/support is named after what it defines, so the names in a
-- text say what that text needs.

local text = require("lc.backends.c.text")

-- The commonest first: a template is loaded only if those before it lack a name.
local TEMPLATES = {}
local ORDER = "base numbers strings modules results objects classes choices sizes calls frames "
  .. "endings duties lives keeping handles claims views callbacks invoking leaves files "
  .. "tracing scripts hosts extending sharing thunks fronts"
for name in ORDER:gmatch("%S+") do
  TEMPLATES[#TEMPLATES + 1] = "templates.lc.support." .. name
end

-- Names that come with a section of another name.
local DEFINED_WITH = {
  LUAM_UNUSED = "LUAM_SUPPORT",
  LUAM_INLINE = "LUAM_SUPPORT",
  LUAM_COLD = "LUAM_SUPPORT",
  LUAM_APART = "LUAM_SUPPORT",
  LUAM_LIKELY = "LUAM_SUPPORT",
  LUAM_UNLIKELY = "LUAM_SUPPORT",
  luam_set_static = "luam_get_static",
  luam_Keeping = "luam_Life",
  LUAM_TRACEBACK = "LUAM_TRACED_ERROR",
  LUAM_SCRIPT_ERROR = "LUAM_TRACED_ERROR",
  LUAM_DECLARE_OPENER = "LUAM_OPENER",
  luam_extended_binding = "LUAM_CLASS_TABLE",
  luam_explain_key = "luam_explain",
  luam_forward_key = "luam_forward",
  LUAM_METATABLE = "luam_MemberBinding",
  LUAM_FALLBACK = "luam_MemberBinding",
  luam_Text = "luam_Exchange",
  LUAM_BROKEN = "LUAM_PROMISED",
  LUAM_GET_HINT = "LUAM_SET_HINT",
  LUAM_RUNNING = "luam_state_of",
  LUAM_NO_LEAF = "LUAM_FAILED",
  LUAM_OVERFLOWED = "LUAM_FAILED",
  LUAM_MEMBERS = "luam_MemberBinding",
  LUAM_MAX_CALLBACK_DEPTH = "luam_Invocation",
}

-- What generated code may use of C's library.
local HEADERS = { ["memset("] = "string.h", ["errno"] = "errno.h", ["_MAX"] = "stdint.h" }

---@class lc.Gathering
---@field environment table for the templates
---@field states table<string, "begun"|"declared"|"done">
---@field texts table<string, string> of the sections that have been begun
---@field headers string[]
---@field sections string[]

-- The sections of the templates that have been loaded.
local sections, loaded_count = {}, 0

---@param name string
---@return function? section
local function find_section(name)
  while not sections[name] and TEMPLATES[loaded_count + 1] do
    loaded_count = loaded_count + 1
    for known, section in pairs(require(TEMPLATES[loaded_count])) do
      sections[known] = section
    end
  end
  return sections[name]
end

---@param code string
---@param found string[] receives the names of lc's in it, in their order
local function find_names(code, found)
  for start, name in code:gmatch("()([lL][cuU][%w_]+)") do
    local is_ours = name:find("^luam_") or name:find("^LUAM_") or name:find("^lc_")
    if is_ours and code:sub(start - 7, start - 1) ~= "struct " then -- a tag needs no definition
      found[#found + 1] = name
    end
  end
end

---@param gathering lc.Gathering
---@param code string
---@return string code without the `#include` lines that it starts with
local function hoist_headers(gathering, code)
  local header, rest = code:match("^#include <(.-)>\n+()")
  if not header then
    return code
  end
  table.insert(gathering.headers, header)
  return hoist_headers(gathering, code:sub(rest))
end

---Where functions call each other, one of them must be declared first.
---@param gathering lc.Gathering
---@param name string
local function declare_ahead(gathering, name)
  local head = ("\n" .. gathering.texts[name]):match(
    "\n(LUAM_%u+ [^\n(]*%f[%w_]" .. name .. "%b()) {"
  )
  gathering.states[name] = "declared"
  if head then
    table.insert(gathering.sections, head .. ";\n")
  end
end

---@param gathering lc.Gathering
---@param name string
local function gather(gathering, name)
  name = DEFINED_WITH[name] or name
  if gathering.states[name] then
    return gathering.states[name] == "begun" and declare_ahead(gathering, name)
  end
  local section = find_section(name)
  gathering.states[name] = section and "begun" or "done"
  if not section then
    return
  end
  local code, used = hoist_headers(gathering, section(gathering.environment)), {}
  gathering.texts[name] = code
  find_names(code:gsub("/%*.-%*/", ""), used)
  for _, other in ipairs(used) do
    if (DEFINED_WITH[other] or other) ~= name then
      gather(gathering, other)
    end
  end
  gathering.states[name] = "done"
  table.insert(gathering.sections, code)
end

---@param file lc.File
---@param class_count integer with the classes of views
---@return table environment
local function environment_of(file, class_count)
  local features = setmetatable({}, { __index = file.features })
  features.object_table = features.calls or features.listed
  features.class_table = features.object_table or features.bases or features.views
  features.class_fields = features.class_table
  return setmetatable({ class_count = class_count, array_index = class_count - 1 }, {
    __index = function(_, selector)
      local absent = selector:match("^no_(.*)")
      if absent then
        return text.flag(not features[absent])
      end
      return text.flag(features[selector])
    end,
  })
end

---@param code string generated C, of which there may be a great deal
---@param found table<string, boolean> the names so far
---@param names string[] receives the others that may have a section
local function note_uses(code, found, names)
  for _, prefix in ipairs({ "luam_", "LUAM_", "lc_" }) do
    local start = code:find(prefix, 1, true)
    while start do
      local name = code:match("^[%w_]+", start)
      if not found[name] then
        found[name], names[#names + 1] = true, name
      end
      start = code:find(prefix, start + #name, true)
    end
  end
end

---@param file lc.File
---@param code string all that has been generated
---@param class_count integer
---@return string text
---@return string[] headers
local function collect(file, code, class_count)
  local gathering = { environment = environment_of(file, class_count), states = {}, texts = {} }
  gathering.sections, gathering.headers =
    {}, file.features.typed and { "stdbool.h", "stdint.h" } or {}
  local names, mentioned = {}, {}
  if code:find("luam_call", 1, true) or code:find("luam_Call", 1, true) then
    names = { "LUAM_DIRECT_CALLS", "luam_Module" }
  end
  if file.features.calls then -- the structs come first, and then the macros that all else may use
    names = { "LUAM_DIRECT_CALLS", "luam_Life", "luam_Runtime", "luam_Module", "LUAM_PROMPT_EXITS" }
  end
  for word, header in pairs(HEADERS) do
    gathering.headers[#gathering.headers + 1] = code:find(word, 1, true) and header or nil
  end
  note_uses(code, {}, names)
  for name in pairs(file.mentions) do
    mentioned[#mentioned + 1] = name
  end
  table.sort(mentioned)
  for _, name in ipairs(table.move(mentioned, 1, #mentioned, #names + 1, names)) do
    gather(gathering, name)
  end
  local headers, seen = {}, {}
  table.sort(gathering.headers)
  for _, header in ipairs(gathering.headers) do
    headers[#headers + 1], seen[header] = not seen[header] and header or nil, true
  end
  return text.paragraphs(gathering.sections), headers
end

return { collect = collect }
