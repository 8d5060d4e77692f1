-- The Lua 5.4 grammar, with the interface of Leg. docs/lua-grammar.md describes it.

return {
  grammar = require("leg.grammar"),
  parser = require("leg.parser"),
  scanner = require("leg.scanner"),
}
