-- The user's C compiler with its flags, and the C file that shows it the imported headers.

local macro = require("macro")
local directives = require("macro.c.directives")
local shell = require("lc.import.compiler.shell")

---@class ImportToolchain
---@field command string[] the compiler, and the flags that decide what it sees
---@field libraries? string[] the linker's flags, if any import names a package
---@field source string C that includes the headers
---@field imports lc.Import[]

-- These would write files, change the form of the output, or choose other warnings than ours.
local DROPPED_FLAGS = {
  "^%-M",
  "^%-[cPCSvw]$",
  "^%-g%d?$",
  "^%-ggdb",
  "^%-W$",
  "^%-W.[^,]",
  "^%-Wp,%-M",
  "^%-%-?pedantic",
  "^%-%-?save%-temps",
  "^%-%-?coverage",
  "^%-ftest%-coverage",
  "^%-fdiagnostics%-",
}
local DROPPED_WITH_VALUE = { ["-o"] = true, ["-MF"] = true, ["-MT"] = true, ["-MQ"] = true }

local MAX_MESSAGE_LINES = 20

---@generic T
---@param list T[]
---@param more T[]
---@return T[] list
local function append(list, more)
  return table.move(more, 1, #more, #list + 1, list)
end

---@param flag string
---@return boolean
local function is_dropped(flag)
  for _, pattern in ipairs(DROPPED_FLAGS) do
    if flag:find(pattern) then
      return true
    end
  end
  return DROPPED_WITH_VALUE[flag] == true
end

---@param flags string[]
---@return string[]
local function without_dropped(flags)
  local kept = {}
  for index, flag in ipairs(flags) do
    if not is_dropped(flag) and not DROPPED_WITH_VALUE[flags[index - 1]] then
      kept[#kept + 1] = flag
    end
  end
  return kept
end

---@param name string
---@param default string
---@return string
local function environment(name, default)
  local value = os.getenv(name)
  return value and value:find("%S") and value or default
end

---Ends the import with a tool's own message.
---@param import lc.Import
---@param summary string
---@param errors string
local function fail(import, summary, errors)
  local lines = { summary .. ":" }
  for line in errors:gmatch("[^\n]+") do
    if #lines <= MAX_MESSAGE_LINES then
      lines[#lines + 1] = "  " .. line
    end
  end
  macro.fail(import.token, #lines > 1 and table.concat(lines, "\n") or summary)
end

---@param import lc.Import
---@param package string
---@param option string
---@return string[] flags
local function ask_pkg_config(import, package, option)
  local command = append(shell.split(environment("PKG_CONFIG", "pkg-config")), { option, "--" })
  local outcome = shell.run(append(command, { package }))
  if not outcome.succeeded then
    fail(import, ("pkg-config cannot give the package '%s'"):format(package), outcome.errors)
  end
  return shell.split(outcome.output)
end

---The compiler reads our C from standard input, so it cannot look beside the source itself.
---@param directive string
---@param folder string
---@return string directive
local function anchored(directive, folder)
  local path, quoted = directives.included(directive)
  if not quoted or folder == "" or folder:find('["\n]') then
    return directive
  end
  local beside <close> = io.open(folder .. path)
  return beside and ('#include "%s%s"'):format(folder, path) or directive
end

---An import's `#include`, between two directives that mark it in the compiler's output.
---@param import lc.Import
---@param number integer
---@param folder string
---@return string
local function import_lines(import, number, folder)
  local file = import.file:gsub('[%c"\\]', "_")
  return ('#define luam_import %d\n#line %d "%s"\n%s\n#undef luam_import'):format(
    number,
    import.line,
    file,
    anchored("#include " .. import.header, folder)
  )
end

---Any other file may be one that only the real build finds, such as lua.h or a generated header.
---@param directive string
---@param folder string
---@return string
local function other_lines(directive, folder)
  directive = anchored(directive, folder)
  local path, quoted = directives.included(directive)
  if not path then
    return directive
  end
  local operand = (quoted and '"%s"' or "<%s>"):format(path)
  return ("#if __has_include(%s)\n%s\n#endif"):format(operand, directive)
end

---@param imports lc.Import[]
---@param prelude string what stands where a module starts
---@return string source
local function source_of(imports, prelude)
  local lines, groups, folder = {}, { depth = 0 }, macro.filename:match("^.*/") or ""
  for number, import in ipairs(imports) do
    local texts = { table.unpack(import.directives) }
    if import.directives_outside then
      table.insert(texts, import.directives_outside + 1, prelude)
    end
    for _, directive in ipairs(texts) do
      directives.follow(groups, directive)
      lines[#lines + 1] = other_lines(directive, folder)
    end
    lines[#lines + 1] = import_lines(import, number, folder)
  end
  return table.concat(lines, "\n") .. ("\n#endif"):rep(groups.depth) .. "\n"
end

---@return string[] flags those of luam's command line
local function given_flags()
  local flags = {}
  for _, folder in ipairs(macro.options.include_dirs or {}) do
    append(flags, { "-I", folder })
  end
  for _, text in ipairs(macro.options.cflags or {}) do
    append(flags, shell.split(text))
  end
  return flags
end

---The C compiler will see the headers of all the modules so far, so this one does too. Where a
---module starts, Lua's headers have made the C library settle which features it offers.
---@param file lc.File
---@return ImportToolchain
local function new(file)
  local imports, flags, libraries = {}, given_flags(), nil
  for _, module in ipairs(file.modules) do
    append(imports, module.imports)
  end
  for _, import in ipairs(imports) do
    for _, package in ipairs(import.packages) do
      append(flags, ask_pkg_config(import, package, "--cflags"))
      libraries = append(libraries or {}, ask_pkg_config(import, package, "--libs"))
    end
  end
  local compiler = shell.split(macro.options.cc or environment("CC", "cc"))
  return {
    command = append(compiler, without_dropped(flags)),
    libraries = libraries,
    source = source_of(imports, "#include <features.h>"),
    imports = imports,
  }
end

---Generated C has `<stdio.h>` where a module starts, and some headers do not compile without it.
---@param toolchain ImportToolchain
local function add_prelude(toolchain)
  toolchain.source = source_of(toolchain.imports, "#include <stdio.h>")
end

---Runs the compiler on the headers, followed by `more`.
---@param toolchain ImportToolchain
---@param flags string[]
---@param more? string
---@return ImportOutcome
local function compile(toolchain, flags, more)
  local command = append(append({}, toolchain.command), { "-x", "c", "-" })
  return shell.run(append(command, flags), toolchain.source .. (more or ""))
end

---Ends with the compiler's message, at the import that it names first.
---@param toolchain ImportToolchain
---@param outcome ImportOutcome
local function fail_compiling(toolchain, outcome)
  local blamed, earliest = toolchain.imports[1], math.huge
  for _, import in ipairs(toolchain.imports) do
    local position = outcome.errors:find(("%s:%d:"):format(import.file, import.line), 1, true)
    if position and position < earliest then
      blamed, earliest = import, position
    end
  end
  local summary = ("the C compiler '%s' failed on %s"):format(toolchain.command[1], blamed.header)
  fail(blamed, summary, outcome.errors)
end

---@param toolchain ImportToolchain
---@return string text with the `#define`s and the line markers
local function preprocess(toolchain)
  local outcome = compile(toolchain, { "-E", "-dD", "-w" })
  if not outcome.succeeded then
    fail_compiling(toolchain, outcome)
  end
  return outcome.output
end

return {
  new = new,
  add_prelude = add_prelude,
  compile = compile,
  preprocess = preprocess,
  fail_compiling = fail_compiling,
}
