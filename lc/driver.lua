-- Takes a source through lc's stages.
--
-- While the file is expanded, lc/syntax reads each form into the model and leaves placeholders in
-- the output. At its end, lc/analysis completes the model, and the back ends write it out.

local macro = require("macro")
local reading = require("lc.syntax.reading")
local words = require("lc.syntax.words")

local MODEL_GROWTH, MOST_KILOBYTES = 250, 512 * 1024

local draft = nil ---@type string?

---The name of the source, without its folder, so that the output can be committed.
---@return string
local function source_name()
  return (macro.filename:match("[^/]*$"):gsub("%c", "?"))
end

---Completes the model, with those of the files that it uses, and what it has in the headers.
---@param file lc.File
local function analyse(file)
  local files = file.uses[1] and require("lc.syntax.use").read_all(file, "use") or { file }
  require("lc.analysis.init").complete(files)
  for _, each in ipairs(files) do
    if each.exports[1] then
      require("lc.backends.c.header").complete(each)
    end
  end
end

---@param reader lc.Reader
local function finish(reader)
  local file = reading.finish(reader)
  file.name = source_name()
  if file.exports[1] then
    require("lc.syntax.exports").finish(file)
  end
  if macro.options.apart == "use" or macro.options.apart == "types" then
    require("lc.syntax.use").hand_over(reader)
    return
  end
  analyse(file)
  if macro.options.draft and file.modules[1] then
    draft = require("lc.backends.draft.init").write(file, reader.source)
  end
  local new_luajit = file.features.leaves and require("lc.backends.luajit.init").new
  local output = require("lc.backends.c.init").write(file, new_luajit)
  macro.prepend(output.notice)
  for index, part in ipairs(file.parts) do
    reader.get:patch(part.placeholder, output.parts[index])
  end
  if not file.modules[1] then
    return
  end
  if macro.options.stubs then
    macro.stage(macro.options.stubs, require("lc.backends.stubs.init").write(file))
  end
  if macro.options.docs then
    macro.stage(macro.options.docs, require("lc.backends.reference.init").write(file))
  end
end

---@param file lc.File
---@param module lc.Module
local function run_imports(file, module)
  require("lc.import.init").run(file, module)
end

---A model is far larger than its source, and is in use until the end, so collecting earlier would
---be wasted. A negative step is credit with the collector.
---@param source string
local function postpone_collection(source)
  collectgarbage("step", -1 - math.min(#source * MODEL_GROWTH // 1024, MOST_KILOBYTES))
end

---The macro behind each word that can stand outside a module.
---@param get table
---@param word string
---@return table? items
---@return boolean? is_plain_name
local function expand(get, word)
  local reader = reading.current(get)
  reader.run_imports = run_imports
  local file = reader.file
  local had_forms = file.modules[1] or file.uses[1]
  local items, is_plain_name = words.expand(reader, word)
  if (file.modules[1] or file.uses[1]) and not had_forms then
    postpone_collection(reader.source)
    macro.at_end(function()
      finish(reader)
    end)
  end
  return items, is_plain_name
end

---@return string? text what `--draft` has made of the source, if that has a module
local function last_draft()
  return draft
end

return { expand = expand, last_draft = last_draft }
