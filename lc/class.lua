-- The `class` form: its head, its struct, and the type that its name becomes.

local macro = require("macro")
local code = require("lc.code")
local lc = require("lc.init")
local model = require("lc.model")
local reader = require("lc.reader")
local templates = require("templates.lc.class")
local types = require("lc.types")
local words = require("lc.words")

---@class lc.Class: lc.Scope
---@field module lc.Module
---@field type lc.Type
---@field base? lc.Class
---@field members lc.Member[] in order and by name
---@field constructors lc.Function[]
---@field destructors { token: lc.Token, condition: lc.Condition? }[]
---@field home lc.Home after its struct
---@field closing table the placeholder of its registration
---@field upvalue? integer
---@field has_life? boolean it has a destructor or keeps values
---@field can_be_closed? boolean it or a class derived from it has a life
---@field is_findable? boolean its objects must be found from their address
---@field is_pushed? boolean some pointer to it goes to Lua
---@field is_modern? boolean it has more than the classic forms

-- Each function of a file has the metatables of this many classes at most as upvalues.
local MAX_UPVALUES = 32

---@param file lc.File
---@param class lc.Class
local function give_upvalue(file, class)
  if not class.upvalue and file.upvalues < MAX_UPVALUES then
    file.upvalues = file.upvalues + 1
    class.upvalue = file.upvalues
  end
end

---@param file lc.File
---@param class lc.Class
local function give_life(file, class)
  class.has_life, class.is_modern, file.features.lives, file.is_typed = true, true, true, true
end

---@param file lc.File
---@param class lc.Class
local function make_findable(file, class)
  class.is_findable, file.features.findables = true, true
end

---As a result, a class's name means the struct itself, which becomes a new object.
---@param class lc.Class
---@param token lc.Token
---@return lc.Type
local function by_value(class, token)
  if not class.home then
    local hint = "define it above, or use push_new_" .. class.name
    reader.fail(token, "'%s' is not defined yet, so it cannot be a result; %s", class.name, hint)
  end
  return {
    name = class.name,
    c = class.name,
    stub = class.type.stub,
    push = ("lc_push_copy(L, &$value, &luam_class_%s)"):format(class.name),
    copies = class,
  }
end

---@param file lc.File
---@param name string
---@return lc.Class
local function new_class(file, name)
  local class = { name = name, groups = {}, members = {}, constructors = {}, destructors = {} }
  local descriptor = "&luam_class_" .. name
  class.type = {
    name = name,
    c = name .. " *",
    stub = file.module.name .. "." .. name,
    check = ("(%s *)lc_check_object(L, $index, $path, %s)"):format(name, descriptor),
    quick = ("lc_check_argument(L, $index, %s, $pop)"):format(descriptor),
    push = ("lc_push_object(L, $value, %s)"):format(descriptor),
    fits = ("lc_instance_of(L, $index, %s) != NULL"):format(descriptor),
    null = "NULL",
    keep = "lc_keep_object(L, this, $value)",
    class = class,
    is_classic = true,
    is_simple = true,
    borrows = true,
    has_pointers = true,
  }
  ---@param token lc.Token
  ---@return lc.Type
  function class.type.as_result(token)
    return by_value(class, token)
  end
  ---@param spelling string
  ---@return lc.Type
  function class.type.pointer_type(spelling)
    return types.derive(class.type, { c = spelling, as_result = false })
  end
  return class
end

---Makes a class that is defined further down usable as a parameter type already.
---@param file lc.File
---@param name string
---@return lc.Type
local function declare_ahead(file, name)
  local class = new_class(file, name)
  local text =
    templates.declare_ahead({ name = name, argument_head = templates.argument_head(class) })
  file.ahead[#file.ahead + 1], file.types[name] = code.need(file, text), class.type
  class.is_declared = true
  return class.type
end

---@param file lc.File
---@param tokens lc.Token[] the head, after `class`
---@return lc.Class?
local function read_base(file, tokens)
  if not tokens[2] then
    return nil
  elseif tokens[2][1] ~= ":" or #tokens ~= 3 then
    local name, base = tokens[1][2], tokens[3] and tokens[#tokens][2] or "Base"
    reader.fail(
      tokens[2],
      "a class has a name and at most one base; write class %s : %s {",
      name,
      base
    )
  end
  local type = file.types[tokens[3][2]]
  if not (type and type.class and type.class.home) then
    reader.fail(tokens[3], "'%s' is not a class defined above; define the base first", tokens[3][2])
  end
  file.features.bases, file.is_typed = true, true
  return type.class
end

---@param file lc.File
---@param token lc.Token its name
---@return lc.Class
local function define(file, token)
  local name, condition = token[2], model.current_condition(file)
  local earlier = file.types[name] and file.types[name].class
  local class = earlier and not earlier.token and earlier or new_class(file, name)
  class.is_declared = class.is_declared or earlier and earlier.is_declared
  class.token, class.module, class.condition = token, file.module, condition
  require("lc.declarations").add(file, class.type, token, condition)
  file.classes[#file.classes + 1] = class
  return class
end

---`static def` and `static bind`.
---@param file lc.File
---@return table? items
---@return boolean? is_plain_keyword
local function expand_static(file)
  local get = file.get
  local _, word, second = get:peek2()
  local is_form = (word == "def" or word == "bind") and (second == "iden" or second == "keyword")
  if not is_form or macro.level() ~= file.class.level then
    return nil, true
  end
  get:next()
  return words.read_form(file, function()
    return require("lc." .. word).read(file, true)
  end)
end

---Opens the class's block. Its own `}` will close the function that registers it.
---@param file lc.File
---@param class lc.Class
---@param brace lc.Token
local function open(file, class, brace)
  class.level, class.brace, file.class = reader.open_block(brace), brace, class
  macro.keyword_macro("static", function()
    return expand_static(file)
  end)
  macro.before_close(function()
    local item
    class.closing, item = model.new_placeholder(file)
    file.class = nil
    macro.block_handler(-1, reader.skip_semicolon)
    return item
  end)
end

---LuaMacro's macro for reading an object, which sources may use in their own.
---@param name string
local function define_init_macro(name)
  lc.own_macros[name .. "_init"] = function(get)
    if get:peek(1) ~= "(" then
      return nil, true
    end
    get:next()
    local variable, index = table.unpack(get:list() or {})
    macro.assert(index, name .. "_init takes a variable and an index")
    return { name .. " *", variable, " = " .. name .. "_arg(L, ", index, ")" }
  end
  macro.set_macro(name .. "_init", lc.own_macros[name .. "_init"])
end

---@param file lc.File
---@return table items
local function read(file)
  local doc = model.current_doc()
  local tokens, brace = reader.block_head(file, "class Name { fields and members }")
  if not tokens[1] or tokens[1][1] ~= "iden" then
    reader.fail_expecting(tokens[1] or brace, "the name of the class")
  elseif file.class then
    reader.fail(tokens[1], "a class cannot stand inside class %s; add a '}' above", file.class.name)
  end
  local base = read_base(file, tokens)
  local class = define(file, tokens[1])
  class.base, class.doc, class.is_modern = base, doc, base ~= nil
  define_init_macro(class.name)
  open(file, class, brace)
  local at = code.at(class.token)
  local head = class.is_declared and "" or at .. templates.declare(class)
  head = head .. at .. "struct luam_object_" .. class.name .. " {"
  head = base and head .. " " .. base.name .. " base;" or head
  local fields, rest, has_fields = require("lc.fields").read(file, class)
  local ending = (has_fields or base) and "};\n" or "  char luam_empty;\n};\n"
  local home
  class.home, home = model.new_home(file)
  class.type.home = class.home
  local accessors = class.members[1] and require("lc.members").write_accessors(file, class) or {}
  return { code.items(file, head), fields, macro.generated(ending), home, accessors, rest }
end

return {
  read = read,
  declare_ahead = declare_ahead,
  give_upvalue = give_upvalue,
  give_life = give_life,
  make_findable = make_findable,
}
