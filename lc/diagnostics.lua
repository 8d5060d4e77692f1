-- Errors and warnings at a token. Every stage of lc reports through these.

local macro = require("macro")

local QUOTE = "a smart quote, which a word processor put in; type %s instead"
local NO_BREAK_SPACE = "a no-break space, which only looks like a space; type a space instead"

-- Characters that come with text pasted from a document, and look like C's own.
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

---@param text string
---@return string? description of an odd character in it
local function odd_character(text)
  if not text:find("[\128-\255]") then
    return nil
  end
  for _, odd in ipairs(utf8.len(text) and ODD_CHARACTERS or ODD_BYTES) do
    local pattern, description = odd[1], odd[2]
    if text:find(pattern) then
      return description
    end
  end
end

---@param token? lc.Token
local function refuse_odd_character(token)
  if not token then
    return
  end
  local kind, text = token[1], token[2]
  local description = text and not MAY_HOLD_ANYTHING[kind] and odd_character(text)
  if description then
    macro.fail(token, "this has " .. description)
  end
end

---Ends the expansion with an error, unless a stray character there is the likelier cause.
---@param token? lc.Token by default the word that started the form
---@param message string a format
---@param ... any
local function fail(token, message, ...)
  refuse_odd_character(token)
  local origin = token and token.place and (" (see %s)"):format(token.place) or ""
  macro.fail(token, message:format(...) .. origin)
end

---@param token? lc.Token
---@param wanted string
---@param last? lc.Token what to blame if there is no token
local function fail_expecting(token, wanted, last)
  if token then
    fail(token, "expected %s, found '%s'", wanted, token.text)
  end
  fail(last, "expected %s after this", wanted)
end

---@param token lc.Token
---@param earlier lc.Token
---@param message string a format
---@param ... any
local function fail_as_second(token, earlier, message, ...)
  macro.fail(token, message:format(...), { { earlier, "the first one is here" } })
end

---A file that is only being used has its warnings when its own C is made.
---@param token lc.Token
---@param message string a format
---@param ... any
local function warn(token, message, ...)
  local purpose = macro.options.apart
  if not (token.place or purpose == "use" or purpose == "types") then
    macro.warn(token, message:format(...))
  end
end

return {
  odd_character = odd_character,
  refuse_odd_character = refuse_odd_character,
  fail = fail,
  fail_expecting = fail_expecting,
  fail_as_second = fail_as_second,
  warn = warn,
}
