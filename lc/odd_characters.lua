-- Characters that come with text pasted from a document, and look like C's own.

local macro = require("macro")

local QUOTE = "a smart quote, which a word processor put in; type %s instead"
local NO_BREAK_SPACE = "a no-break space, which only looks like a space; type a space instead"
local ODD_CHARACTERS = {
  { "\u{201C}", QUOTE:format('"') },
  { "\u{201D}", QUOTE:format('"') },
  { "\u{201E}", QUOTE:format('"') },
  { "\u{2018}", QUOTE:format("'") },
  { "\u{2019}", QUOTE:format("'") },
  { "\u{2013}", "a typographic dash; type - instead" },
  { "\u{2014}", "a typographic dash; type - instead" },
  { "\u{2026}", "an ellipsis in one character; type ... instead" },
  { "\u{200B}", "an invisible zero-width space; delete it" },
  { "\u{202F}", NO_BREAK_SPACE },
  { "\u{A0}", NO_BREAK_SPACE },
}
-- The same in Latin-1 and Windows-1252, for text that is not UTF-8.
local ODD_BYTES = {
  { "[\147\148]", QUOTE:format('"') },
  { "[\145\146]", QUOTE:format("'") },
  { "\160", NO_BREAK_SPACE },
}
local MAY_HOLD_ANYTHING = { string = true, char = true, comment = true, prepro = true }

---@param type string
---@param text string
---@return string? description of the odd character in a token
local function odd_character(type, text)
  if MAY_HOLD_ANYTHING[type] or not text:find("[\128-\255]") then
    return nil
  end
  for _, odd in ipairs(utf8.len(text) and ODD_CHARACTERS or ODD_BYTES) do
    if text:find(odd[1]) then
      return odd[2]
    end
  end
end

---@param token? lc.Token
local function check(token)
  local description = token and token[2] and odd_character(token[1], token[2])
  if description then
    macro.fail(token, "this has " .. description)
  end
end

---The lexer makes such a character part of the name beside it. With each such name a macro, it is
---refused wherever it is C, and let be in comments, strings and Lua blocks.
---@param source string
local function watch(source)
  for word in source:gmatch("[%w_\128-\255]+") do
    if odd_character("iden", word) and not word:find("^%d") then
      macro.set_macro(word, function()
        check(macro.call())
      end)
    end
  end
end

return { check = check, watch = watch }
