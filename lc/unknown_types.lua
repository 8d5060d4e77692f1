-- What to do about a type that is not in the table: find it further afield, or say what to write.

local macro = require("macro")
local reader = require("lc.reader")
local types = require("lc.types")

local COMMON = "Str StrNil Int Number Boolean Value Integer Bytes Table Function int long short "
  .. "char unsigned float double bool size_t ptrdiff_t int32_t uint32_t int64_t uint64_t"
local STRINGS = "const char *' or 'Bytes"
local FROM_OTHER_LANGUAGES = {
  string = STRINGS,
  String = STRINGS,
  str = STRINGS,
  number = "double",
  Double = "double",
  Float = "double",
  integer = "int",
  boolean = "bool",
  Bool = "bool",
  table = "Table",
  ["function"] = "Function",
  any = "Value",
  Array = "Array(int)",
}

---The number of single changes that turn one word into the other.
---@param first string
---@param second string
---@return integer
local function distance(first, second)
  local row = {}
  for column = 0, #second do
    row[column] = column
  end
  for line = 1, #first do
    local diagonal = row[0]
    row[0] = line
    for column = 1, #second do
      local change = first:byte(line) == second:byte(column) and 0 or 1
      diagonal, row[column] =
        row[column], math.min(row[column] + 1, row[column - 1] + 1, diagonal + change)
    end
  end
  return row[#second]
end

---@param file lc.File
---@param name string
---@return string? nearest
local function suggestion(file, name)
  local names = {}
  for known in COMMON:gmatch("%S+") do
    names[#names + 1] = known
  end
  for known, type in pairs(file.types) do
    names[#names + 1] = type.token and known or nil
  end
  table.sort(names)
  local best, least = nil, #name > 6 and 3 or 2
  for _, known in ipairs(names) do
    local changes = math.abs(#known - #name) < least and distance(name:lower(), known:lower())
      or least
    best, least = changes < least and known or best, math.min(changes, least)
  end
  return FROM_OTHER_LANGUAGES[name] or not name:find("_t$") and best or nil
end

---@param file lc.File
---@param found lc.Declared
---@param role lc.Role
---@return string advice for a pointer or an array
local function pointer_advice(file, found, role)
  local pointee = found.size and found.spelling or found.spelling:match("^(.-) ?%*$")
  local bare, name = pointee:gsub("^const ", ""), found.parameter or "name"
  local target = types.find(file, bare)
  if bare == "void" or target and target.is_character then
    return bare == pointee
        and role == "parameter"
        and "write 'const char *' or 'Bytes' if C only reads it, or else a def with a buffer"
      or "write 'const char *' for text, or 'Bytes' for data and its length"
  elseif not target then
    return ("hold the pointer in a class, or describe the struct: record Name : %s { ... }"):format(
      bare
    )
  elseif role ~= "parameter" then
    return ("write %s for one value, or Array(%s) for several"):format(bare, bare)
  elseif target.fields then
    return ("write 'out %s *%s' if C fills it, or 'const %s *%s'"):format(bare, name, bare, name)
  end
  return ("write 'out %s *%s' if C fills it, or 'Array(%s) %s' for a list"):format(
    bare,
    name,
    bare,
    name
  )
end

---@param file lc.File
---@param found lc.Declared
---@param role lc.Role
---@return string
local function advice(file, found, role)
  local spelling = found.spelling
  local name = spelling:gsub("^const ", "")
  local type = types.find(file, spelling)
  if spelling:find("%(%*") then
    return "declare a 'callback' type for it, and pass C a function of your own in a def"
  elseif found.size or spelling:find("%*$") then
    return pointer_advice(file, found, role)
  elseif name:find("^struct ") or name:find("^union ") then
    return ("describe it first: record Name : %s { ... }"):format(name)
  elseif name == "void" then
    return "write '(void)' or '()' for no parameters"
  end
  local hook = role == "parameter" and "_init(var,idx)" or "_push(value)"
  return type and ("define the macro %s%s"):format(name, hook)
    or ("if it is a typedef, write 'type %s = int;' (or what it converts as) above"):format(name)
end

local SUBJECTS =
  { parameter = "parameter", out = "parameter", argument = "parameter", field = "field" }

---@param file lc.File
---@param found lc.Declared
---@param role lc.Role
local function refuse(file, found, role)
  local spelling = found.spelling .. (found.size and "[" .. found.size .. "]" or "")
  local subject = found.parameter and (" for %s '%s'"):format(SUBJECTS[role], found.parameter) or ""
  local is_unknown = spelling:find("^[%w_\128-\255]+$") and spelling ~= "void"
  if is_unknown and not types.find(file, spelling) then
    local nearest = suggestion(file, spelling)
    local hint = nearest and "did you mean '" .. nearest .. "'?" or advice(file, found, role)
    reader.fail(found.token, "unknown type '%s'%s; %s", spelling, subject, hint)
  end
  reader.fail(
    found.token,
    "cannot convert '%s'%s; %s",
    spelling,
    subject,
    advice(file, found, role)
  )
end

---The source and the headers that it includes by quotes, where a C macro might define a type.
---@param file lc.File
---@return string
local function source_with_headers(file)
  if not file.source_with_headers then
    local texts, folder = { file.source }, macro.filename:match("^.*/") or ""
    for name in file.source:gmatch('#%s*include%s*"([^"\n]+)"') do
      local header <close> = io.open(folder .. name, "rb")
      texts[#texts + 1] = header and header:read(1 << 24)
    end
    file.source_with_headers = table.concat(texts, "\n")
  end
  return file.source_with_headers
end

---@param file lc.File
---@param name string
---@return boolean
local function is_c_macro(file, name)
  return source_with_headers(file):find("#%s*define%s+" .. name .. "%(") ~= nil
end

---@param file lc.File
---@param name string
---@return boolean
local function is_later_class(file, name)
  if not file.class_names then
    file.class_names = {}
    for class in file.source:gmatch("class%s+([%w_]+)%s*[{:]") do
      file.class_names[class] = true
    end
  end
  return file.class_names[name] == true
end

---A field such as `char name[32]`.
local CHARS = types.derive(types.STRING, {
  check = "lc_check_chars(L, $index, $path, $size)",
  push = "lc_push_chars(L, (const char *)$value, sizeof $value)",
  null = false,
  borrows = false,
  is_chars = true,
})

---@param file lc.File
---@param found lc.Declared
---@param role lc.Role
---@return lc.Type
local function resolve(file, found, role)
  local name = found.spelling:gsub("^const ", ""):match("^([%w_]+) ?%*?$")
  local element = found.size and types.find(file, found.spelling)
  if element and element.is_character and role == "field" then
    return CHARS
  elseif
    element
    and element.is_character
    and found.spelling:find("^const ")
    and found.size == ""
  then
    return types.find(file, found.spelling .. " *")
  elseif name and not types.find(file, name) then
    if is_later_class(file, name) then
      require("lc.class").declare_ahead(file, name)
    elseif is_c_macro(file, name .. "_init") or is_c_macro(file, name .. "_push") then
      file.types[name] = require("lc.user_types").make(file, name, nil, function(hook)
        return is_c_macro(file, hook)
      end)
    end
  end
  return not found.size and types.find(file, found.spelling) or refuse(file, found, role)
end

return { resolve = resolve, refuse = refuse, is_c_macro = is_c_macro }
