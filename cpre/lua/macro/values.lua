-- Calling a macro as a value: `macro.get("SQ")(code)`.

local core = require("macro.core")
local files = require("macro.files")

---@param definition Definition
---@param name string
---@param ... any
---@return table use the macro's use, as a macro may return it
local function spell_use(definition, name, ...)
  local use = { { "iden", name, forced = true }, definition.parms and "(" or " " }
  for i = 1, select("#", ...) do
    local code = select(i, ...)
    use[#use + 1] = i > 1 and "," or ""
    use[#use + 1] = type(code) == "table" and core.TokenList.new():tokens(code) or code
  end
  use[#use + 1] = definition.parms and ")" or ""
  return use
end

---@param use table
---@return TokenList
local function expand_in_empty_file(use)
  local tokens
  local job = { name = "macro", text = "", language = core.language(), aside = true }
  ---Runs with that file open.
  function job.begin_handler()
    tokens = core.expand(use, true)
  end
  assert(files.expand_to_text(job))
  return tokens
end

---@param definition Definition
---@param ... any
---@return TokenList
local function call(definition, ...)
  -- No source can spell this name, and messages still show which macro it is.
  local name = definition.name .. " "
  local former = core.get_definition(name)
  core.set_definition(name, definition)
  local _ <close> = setmetatable({}, {
    __close = function()
      core.set_definition(name, former)
    end,
  })
  local use = spell_use(definition, name, ...)
  return core.is_expanding() and core.expand(use, true) or expand_in_empty_file(use)
end

return { call = call }
