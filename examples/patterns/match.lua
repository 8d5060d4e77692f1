-- A statement that tries patterns of LPeg's `re` on a string.
--
--     match[[ subject line
--       with key, value <- "{%a+} '=' {.*}" do settings[key] = value
--       with <- "'#'" do comments = comments + 1 fallthrough
--       default print(line)
--     end ]]

local lpeg = require("lpeg")
local luma = require("luma")
local syntax = require("syntax")

local pattern = [[
  match  <- (_ 'subject' word_end {:subject: exp :} _ {:clauses: clause* -> {} :}
             ('default' ![_%w] {:default: block :})? 'end' _) -> {}
  clause <- ('with' word_end names? '<-' _ {:pattern: exp :} _ 'do' ![_%w] {:body: body :}
             {:falls: 'fallthrough' word_end :}?) -> {}
  names  <- {:first: id :} {:others: (_ ',' _ id)* :} _
]]

-- A flag ends the statement, as a loop would take the user's `break`.
local template = [==[
do
  local $text, $is_over = $subject, false
  $clauses[[if not $is_over then
    local $first$others = require("re").match($text, $pattern)
    if $first then $is_over = $(falls and "false" or "true"); $body
    end
  end
  ]]if not $is_over then $default
  end
end]==]

local next_clause = (lpeg.P("with") + "default" + "fallthrough") * syntax.word_end

luma.define("match", pattern, function(match)
  match.text, match.is_over = luma.gensym(), luma.gensym()
  match.first = luma.gensym() -- a clause without names inherits this one
  return template
end, syntax.defs({ body = syntax.block_before(next_clause) }))
