-- run-samples.lua PAGE: runs the samples of a Markdown page in the current folder.
-- tests/README.md says what the words after a fence mean. Prints how many samples ran.

local page = ...

local function write(path, text)
  os.execute(("mkdir -p \"$(dirname '%s')\""):format(path))
  assert(assert(io.open(path, "w")):write(text)):close()
end

local function blocks_of(path)
  local blocks, open, number = {}, nil, 0
  for line in io.lines(path) do
    number = number + 1
    if open and line == "```" then
      blocks[#blocks + 1], open = open, nil
    elseif open then
      open.text = open.text .. line .. "\n"
    elseif line:find("^```") then
      open = { info = line:sub(4), text = "", line = number }
    elseif line ~= "" and blocks[1] then
      blocks[#blocks].is_before_prose = true
    end
  end
  return blocks
end

local BUILD_MODULES = [[
for source in *.lc; do
  [ "${source%.lc}.so" -nt "$source" ] || build "${source%.lc}" lua5.4 -lm
done
]]

local function script_of(block)
  if block.info == "lua run" then
    write("sample.lua", block.text)
    return ('source "$LUAM_SOURCE/tests/support/helpers.sh"\n%slua5.4 sample.lua'):format(
      BUILD_MODULES
    )
  end
  return block.info == "sh" and block.text
end

local function run(script, block, expected)
  write("../sample.sh", script)
  local shell = assert(io.popen("bash -e ../sample.sh"))
  local output = shell:read("a")
  if not shell:close() or expected and output ~= expected then
    error(("%s:%d: this sample failed, or printed:\n%s"):format(page, block.line, output), 0)
  end
end

local blocks, count = blocks_of(page), 0
for index, block in ipairs(blocks) do
  local path, script, next = block.info:match(" file=(%S+)"), script_of(block), blocks[index + 1]
  if path then
    write(path, block.text)
  elseif script then
    run(script, block, not block.is_before_prose and next and next.info == "text" and next.text)
    count = count + 1
  end
end
print(count)
