-- Writes the code that frees a function's `owned` results.

local code = require("lc.code")
local model = require("lc.model")
local types = require("lc.types")

-- The user's function may be a macro, or take another type of pointer, so it is called by name.
local RELEASE = "%sstatic void %s(void *pointer) { %s(pointer); }\n"

---Nothing that could raise or change errno comes between the call and the last of these lines.
---@param file lc.File
---@param fn lc.Function
---@param outputs lc.Output[]
---@return string definitions to go before the function
---@return string statements to go after its call
local function write(file, fn, outputs)
  local definitions, statements = "", ""
  for _, output in ipairs(outputs) do
    if output.owned then
      local release = "free"
      if output.owned ~= "free" then
        release = model.fresh_name(file, "luam_release")
        definitions = definitions .. RELEASE:format(code.at(fn.token), release, output.owned)
      end
      local pointer = types.with_value(output.type.pointer, output.value)
      statements = statements .. ("  lc_own(L, (void *)(size_t)%s, %s);\n"):format(pointer, release)
    end
  end
  fn.needs_guard = true
  return definitions, statements
end

return { write = write }
