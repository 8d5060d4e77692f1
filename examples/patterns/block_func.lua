-- Functions that take a block, as in Ruby.
--
--     local each = block_func[[ (list, visit) for _, item in ipairs(list) do visit(item) end ]]
--     each({ 1, 2 }) with[[ (item) print(item) ]]

local luma = require("luma")
local syntax = require("syntax")

local defs = syntax.defs({ parameters = syntax.rule("ParList") })

luma.define(
  "block_func",
  [[
    definition <- (_ '(' _ ({:leading: leading :} _ ',' _)? last {:body: block :}) -> {}
    leading    <- id (_ ',' _ id &(_ ','))*
    last       <- {:last: id :} _ ')'
  ]],
  "(function($leading) return function($last) $body\nend end)",
  defs
)

luma.define(
  "with",
  "(_ '(' _ {:parameters: parameters? :} _ ')' {:body: block :}) -> {}",
  "(function($parameters) $body\nend)",
  defs
)
