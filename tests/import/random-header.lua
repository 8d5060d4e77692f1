-- random-header.lua SEED COUNT: prints a valid header of that many functions. Their names come from
-- the words that the import goes by, so its rules meet in ways that no one library shows.

local seed, function_count = tonumber(arg[1]), tonumber(arg[2])
local vocabulary = dofile(os.getenv("LUAM_SOURCE") .. "/lc/import/rules/vocabulary.lua")
math.randomseed(seed)

local function pick(list)
  return list[math.random(#list)]
end

local function chance(percent)
  return math.random(100) <= percent
end

local function words_of(text)
  local words = {}
  for word in text:gmatch("%S+") do
    words[#words + 1] = word
  end
  return words
end

local function sorted_keys(set)
  local keys = {}
  for key in pairs(set) do
    keys[#keys + 1] = key
  end
  table.sort(keys)
  return keys
end

local WORD_GROUPS = {}
for index, group in ipairs(sorted_keys(vocabulary)) do
  WORD_GROUPS[index] = sorted_keys(vocabulary[group])
end
WORD_GROUPS[#WORD_GROUPS + 1] = words_of([[as before bind callback class def defer export fails
  flags handle import keep keeps leaf length local lua module once owned public result status this
  type use with L]])
local KEYWORDS = { default = true, static = true, register = true, continue = true }
local COMMON_VERBS = words_of("new free ref unref init get set open close set_user_data copy")
local COMMON_NAMES = words_of("size len count n data buf user_data out name value")
local NUMBERS = {
  "int",
  "int",
  "size_t",
  "size_t",
  "unsigned",
  "double",
  "float",
  "char",
  "_Bool",
  "uint8_t",
  "short",
  "uint32_t",
  "int64_t",
  "unsigned long long",
  "long double",
  "enum mood",
  "amount",
}
local POINTEES = {
  "void",
  "void",
  "char",
  "char",
  "unsigned char",
  "x_char",
  "char *",
  "void *",
  "FILE",
}
local ATTRIBUTES = words_of("deprecated deprecated nonnull nothrow cold")

local objects, complete_structs, callbacks = {}, {}, {}

local function any_word()
  local word = pick(pick(WORD_GROUPS))
  return KEYWORDS[word] and word .. "_x" or word
end

local function new_name(taken, ending)
  local name = (chance(50) and pick(COMMON_NAMES) or any_word()) .. (ending or "")
  while taken[name] or chance(10) do
    name = name .. "_" .. (chance(50) and pick(COMMON_NAMES) or any_word())
  end
  taken[name] = true
  return name
end

local function pointer_to(type)
  return (chance(35) and "const " or "") .. type .. (chance(12) and " **" or " *")
end

local function any_type()
  local roll = math.random(100)
  if roll <= 35 then
    return pick(NUMBERS)
  elseif roll <= 45 then
    return pointer_to(pick(NUMBERS))
  elseif roll <= 62 then
    return pointer_to(pick(POINTEES))
  elseif roll <= 70 and callbacks[1] then
    return pick(callbacks)
  elseif roll <= 78 and complete_structs[1] then
    return pick(complete_structs)
  elseif roll <= 81 then
    return pick(objects) .. "_ptr"
  end
  return pointer_to(pick(objects))
end

local function any_result()
  return chance(55) and pick({ "void", "int", "enum mood" }) or any_type()
end

-- Some of the parameters come in the pairs that libraries use.
local function any_parameters(taken)
  local roll = math.random(100)
  local type, name = any_type(), new_name(taken)
  if roll <= 15 then
    local size_type = pick({ "size_t", "int", "size_t *", "unsigned char" })
    local size = new_name(taken, pick({ "_len", "_size", "_count" }))
    local pair = {
      pointer_to(pick(pick({ POINTEES, NUMBERS, objects }))) .. name,
      size_type .. " " .. size,
    }
    return chance(80) and pair[1] .. ", " .. pair[2] or pair[2] .. ", " .. pair[1]
  elseif roll <= 25 and callbacks[1] then
    return ("%s %s, void *%s"):format(pick(callbacks), name, new_name(taken))
  elseif roll <= 30 then
    return ("%s %s[%s]"):format(type, name, pick({ "", "1", "4", "static 2", "LIMIT" }))
  end
  return roll <= 36 and type or type .. " " .. name
end

local function parameter_list(first)
  local list, taken = { first }, { self = true, user_data = first == "void *user_data" }
  for _ = 1, pick({ 0, 0, 1, 1, 1, 2, 2, 3 }) do
    list[#list + 1] = any_parameters(taken)
  end
  return list[1] and table.concat(list, ", ") or "void"
end

local function any_field(taken)
  local roll = math.random(100)
  if roll <= 8 then
    return ("unsigned %s : %d;"):format(new_name(taken), math.random(9))
  elseif roll <= 20 then
    return ("%s %s[%s];"):format(any_type(), new_name(taken), pick({ "1", "LIMIT", "2][3" }))
  elseif roll <= 26 then
    local name = chance(50) and new_name(taken) or ""
    local members = any_field(taken) .. " " .. any_field(taken)
    return ("%s { %s } %s;"):format(pick({ "struct", "union" }), members, name)
  elseif roll <= 38 then
    local name = new_name(taken)
    local size = new_name(taken, "_length")
    size = not taken[name .. "_bytes"] and chance(70) and name .. "_bytes" or size
    taken[size] = true
    return ("%s%s; size_t %s;"):format(pointer_to(pick(POINTEES)), name, size)
  elseif roll <= 42 then
    return ("const %s %s;"):format(pick(NUMBERS), new_name(taken))
  end
  return ("%s %s;"):format(chance(50) and pick(NUMBERS) or any_type(), new_name(taken))
end

local function declare_objects()
  local keywords = {}
  for index, name in ipairs(words_of("x_db x_node x_stream x_point x_error x_iter x_text")) do
    keywords[name] = pick({ "struct", "struct", "struct", "struct", "struct", "union", "void" })
    objects[index] = name
    local tag = keywords[name] == "void" and "" or name
    print(("typedef %s %s %s, *%s_ptr;"):format(keywords[name], tag, name, name))
  end
  return keywords
end

local function declare_callback(name)
  local first = pick({ "void *user_data", "void *user_data", pick(objects) .. " *self", false })
  print(("typedef %s (*%s)(%s);"):format(any_result(), name, parameter_list(first or nil)))
  callbacks[#callbacks + 1] = name
end

local function define_struct(keyword, name)
  local fields, taken = {}, {}
  for index = 1, math.random(4) do
    fields[index] = any_field(taken)
  end
  print(("%s %s { %s };"):format(keyword, name, table.concat(fields, " ")))
  complete_structs[#complete_structs + 1] = name
end

local function declare_function(taken)
  local object = pick(objects)
  local verb = chance(40) and pick(COMMON_VERBS) or any_word()
  local name = (chance(85) and object or "x") .. "_" .. verb
  while taken[name] or chance(20) do
    name = name .. "_" .. any_word()
  end
  taken[name] = true
  local first = chance(70) and (chance(15) and "const " or "") .. object .. " *self" or nil
  local result = chance(20) and object .. " *" or any_result()
  local parameters = first and chance(25) and first or parameter_list(first)
  local attribute = pick(ATTRIBUTES)
  local has_attribute = chance(10) and (attribute ~= "nonnull" or parameters:find("*", 1, true))
  local ending = has_attribute and (" __attribute__((%s));"):format(attribute) or ";"
  print(("%s %s(%s)%s"):format(result, name, parameters, ending))
end

print("#include <stdint.h>\n#include <stdio.h>\n#define LIMIT 8")
print("enum mood { CALM, WILD };\ntypedef long amount;\ntypedef unsigned char x_char;")
local keywords, taken = declare_objects(), { x_char = true }
for _, name in ipairs(objects) do
  taken[name], taken[name .. "_ptr"] = true, true
  if keywords[name] ~= "void" and chance(65) then
    define_struct(keywords[name], name)
  end
  declare_callback(name .. "_" .. pick(words_of("fn_t handler_t callback_t")))
end
for _ = 1, function_count do
  declare_function(taken)
end
