-- automaton[[ NAME = STATES ]] defines a C function, `bool NAME(const char *, size_t)`.

local luma = require("luma")
local states = require("states")

local pattern = "automaton <- (_ {:function_name: name :} _ '=' _ {:states: states :}) -> {}"
  .. states.grammar

local template = [==[
bool $function_name(const char *input, size_t length) {
  static const bool accepts[] = { false$states[[, $accepts]] };
  int state = 1;
  for (size_t position = 0; position < length; position++) {
    switch (state * 256 + (unsigned char)input[position]) {$states[=[$moves[[
    case $number * 256 + $byte: state = $next; break;]]]=]
    default: return false;
    }
  }
  return accepts[state];
}]==]

luma.define("automaton", pattern, template, states.defs)
