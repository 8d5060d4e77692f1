-- The `option` form: a set of strings in Lua that is an int in C.

local macro = require("macro")
local code = require("lc.code")
local declarations = require("lc.declarations")
local model = require("lc.model")
local reader = require("lc.reader")

local EXAMPLE = 'option Level { "fast" = 1, "best" = 9 }'

---@param type lc.Type
---@param entry lc.Entry
---@param is_conditional? boolean whether a directive has been met
---@return table item its line of the table
local function read_choice(type, entry, is_conditional)
  local name, value = reader.split_value(entry.tokens)
  local token, choices = name[1], type.choices
  if token[1] ~= "string" or name[2] or not value then
    reader.fail(token, "each choice is a string and its value; write %s", EXAMPLE)
  elseif choices[token[2]] and not is_conditional then
    reader.fail(token, "%s is a choice already; remove one", token[2])
  end
  choices[#choices + 1], choices[token[2]] = { text = token[2], doc = entry.doc }, value.text
  local line = "  {%s, sizeof %s - 1, (int)(%s)},\n"
  return macro.verbatim(line:format(token[2], token[2], value.text), value.token)
end

---@param file lc.File
---@param name string
---@return lc.Type
local function new_option(file, name)
  local list, choices = "luam_choices_" .. name, {}
  return {
    name = name,
    c = name,
    stub = file.module.name .. "." .. name,
    check = ("lc_check_option(L, $index, $path, %s)"):format(list),
    push = ('lc_push_option(L, $value, %s, "%s")'):format(list, name),
    fits = ("lc_find_choice(L, $index, %s) != NULL"):format(list),
    default = function(text)
      if text:find('^"') and not choices[text] then
        reader.fail(nil, "%s is not a choice of %s; write one of its strings", text, name)
      end
      return ("(int)(%s)"):format(choices[text] or text)
    end,
    choices = choices,
    is_simple = true,
  }
end

---@param file lc.File
---@return table items
local function read(file)
  local doc = model.current_doc()
  local tokens, brace = reader.block_head(file, EXAMPLE)
  if #tokens ~= 1 then
    reader.fail(tokens[2] or brace, "expected just a name before '{'; write %s", EXAMPLE)
  end
  local name, at = tokens[1][2], code.at(tokens[1])
  local type = new_option(file, name)
  local head = "%stypedef int %s;\n%sLUAM_SUPPORT const lc_Choice luam_choices_%s[] = {\n"
  local items, is_conditional = { code.items(file, head:format(at, name, at, name)) }, false
  for _, entry in ipairs(reader.entries(file, brace, ",")) do
    is_conditional = is_conditional or entry.directive
    items[#items + 1] = entry.directive and code.directive(entry.directive)
      or read_choice(type, entry, is_conditional)
  end
  if not type.choices[1] then
    reader.fail(brace, "an option needs a choice; write %s", EXAMPLE)
  end
  reader.skip_semicolon(file.get)
  items[#items + 1] = macro.generated("  {NULL, 0, 0}\n};\n")
  return { items, declarations.add_with_home(file, type, tokens[1], doc) }
end

return { read = read }
