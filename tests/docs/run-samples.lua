-- run-samples.lua PAGE: runs the samples of a Markdown page in the current folder.
-- tests/README.md says what the words after a fence mean. Prints how many samples ran.

local page = ...

local start = assert(io.popen("pwd")):read("l")
local folder = start -- where the last script ended, as in a reader's shell
local first_texts = {} -- of the files that blocks have written, by path
local builds = {} -- the commands for the modules that are out of date, by path

local function read(path)
  local file <close> = io.open(path)
  return file and file:read("a")
end

local function write(path, text)
  os.execute(("mkdir -p \"$(dirname '%s')\""):format(path))
  assert(assert(io.open(path, "w")):write(text)):close()
end

local function blocks_of(path)
  local blocks, open, number = {}, nil, 0
  for line in io.lines(path) do
    number = number + 1
    if open and line == open.fence then
      blocks[#blocks + 1], open = open, nil
    elseif open then
      open.text = open.text .. line .. "\n"
    elseif line:find("^```") then
      local fence, info = line:match("^(`+)(.*)")
      open = { fence = fence, info = info, text = "", line = number }
    elseif line ~= "" and blocks[1] then
      blocks[#blocks].is_before_prose = true
    end
  end
  return blocks
end

local function note_build(path, package)
  local name = path:match("^([^/]*)%.lc$")
  local flags = package and ("$(pkg-config --cflags --libs %s)"):format(package) or ""
  local command = "[ %s.so -nt %s ] || build %s lua5.4 -std=gnu99 -O0 %s -lm\n"
  builds[path] = name and command:format(name, path, name, flags)
end

local function write_file(block, way, path)
  local text = block.text
  if way == "file" then
    first_texts[path] = text
  else
    local module = way == "inside" and first_texts[path] or read(folder .. "/" .. path)
    text = module:match("^(.*)}") .. text .. "}\n"
  end
  write(folder .. "/" .. path, text)
  note_build(path, block.info:match(" package=(%S+)"))
end

local function script_of(block)
  if block.info ~= "lua run" then
    return block.info == "sh" and block.text
  end
  write(folder .. "/sample.lua", block.text)
  local script = 'source "$LUAM_SOURCE/tests/support/helpers.sh"\n'
  for _, command in pairs(builds) do
    script = script .. command
  end
  builds = {}
  return (read(folder .. "/Makefile") and "make -s\n" or script) .. "lua5.4 sample.lua"
end

local function passes(script, block, expected)
  write("../sample.sh", ("cd '%s'\n%s\npwd > '%s/../folder'\n"):format(folder, script, start))
  local shell = assert(io.popen("bash -e ../sample.sh"))
  local output = shell:read("a")
  if shell:close() and output == (expected or output) then
    folder = read("../folder"):match("[^\n]*")
    return true
  end
  io.stderr:write(("%s:%d: this sample failed, or printed:\n%s"):format(page, block.line, output))
  return false
end

local blocks, count, all_passed = blocks_of(page), 0, true
for index, block in ipairs(blocks) do
  local script, next = script_of(block), blocks[index + 1]
  local way, path = block.info:match("^%w+ (%a+)=(%S+)")
  if way then
    write_file(block, way, path)
  elseif script then
    local expected = not block.is_before_prose and next and next.info == "text" and next.text
    all_passed = passes(script, block, expected) and all_passed
    count = count + 1
  end
end
print(count)
os.exit(all_passed)
