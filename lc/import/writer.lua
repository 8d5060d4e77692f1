-- Prints an import's forms. lc reads this very text, and `--draft` shows it.

local comments = require("lc.import.header.comments")

---@alias ImportComments "all"|"summary"|"none" how much of the header's comments to copy

---@class ImportWriter
---@field lines string[]
---@field comment_on fun(place: CPlace): string[]
---@field amount ImportComments

local WIDTH = 98
local MAX_SUMMARY_LINES = 6
local INDENT, CONTINUATION = "  ", "    "

---Writes the pieces, with a space between them, on as few lines as fit.
---@param writer ImportWriter
---@param pieces string[]
---@param margin string what each line starts with
---@param continuation string what those after the first have as well
local function write_filled(writer, pieces, margin, continuation)
  local line = margin .. pieces[1]
  for index = 2, #pieces do
    if #line + 1 + #pieces[index] > WIDTH then
      writer.lines[#writer.lines + 1], line = line, margin .. continuation .. pieces[index]
    else
      line = line .. " " .. pieces[index]
    end
  end
  writer.lines[#writer.lines + 1] = line
end

---@param writer ImportWriter
---@param label string
---@param sentences string[]
---@param indent string
local function write_remark(writer, label, sentences, indent)
  if #sentences == 0 or writer.amount ~= "summary" then
    return
  end
  local words = { label }
  for word in comments.harmless(table.concat(sentences, "; ") .. "."):gmatch("%S+") do
    words[#words + 1] = word
  end
  write_filled(writer, words, indent .. "// ", "")
end

---@param lines string[] of a comment
---@return integer count up to the end of the first paragraph that is more than a title
local function summary_length(lines)
  for index, line in ipairs(lines) do
    local ends_paragraph = line:find("%.$") and lines[index + 1] == ""
    if ends_paragraph or index == MAX_SUMMARY_LINES then
      return line == "" and index - 1 or index
    end
  end
  return #lines
end

---@param writer ImportWriter
---@param place CPlace?
---@param indent string
local function write_documentation(writer, place, indent)
  local lines = place and writer.amount ~= "none" and writer.comment_on(place) or {}
  local last = writer.amount == "summary" and summary_length(lines) or #lines
  for index = 1, last do
    writer.lines[#writer.lines + 1] = indent
      .. (lines[index] == "" and "///" or "/// " .. lines[index])
  end
end

---@param form ImportForm
---@return string[] pieces between which a line may end
local function pieces_of(form)
  local pieces = {}
  for index, parameter in ipairs(form.parameters) do
    pieces[index] = parameter .. (index < #form.parameters and "," or ")")
  end
  pieces[1] = form.head .. "(" .. (pieces[1] or ")")
  table.move(form.tail, 1, #form.tail, #pieces + 1, pieces)
  pieces[#pieces] = pieces[#pieces] .. (form.body and " {" or ";")
  return pieces
end

---@param writer ImportWriter
---@param form ImportForm
local function write_function(writer, form)
  write_filled(writer, pieces_of(form), "", CONTINUATION)
  for _, line in ipairs(form.body or {}) do
    table.insert(writer.lines, INDENT .. line)
  end
  writer.lines[#writer.lines + 1] = form.body and "}" or nil
end

---@param writer ImportWriter
---@param form ImportForm
local function write_class(writer, form)
  table.insert(writer.lines, form.head .. (#form.members > 0 and " {" or " {}"))
  for _, member in ipairs(form.members) do
    write_remark(writer, "Guess:", { member.guess }, INDENT)
    write_documentation(writer, member.place, INDENT)
    table.insert(writer.lines, INDENT .. member.text)
  end
  writer.lines[#writer.lines + 1] = #form.members > 0 and "}" or nil
end

---@param writer ImportWriter
---@param form ImportForm
local function write_left_out(writer, form)
  write_remark(writer, "Left out:", form.guesses, "")
  local pieces = pieces_of(form)
  for index, piece in ipairs(pieces) do
    pieces[index] = comments.harmless(piece)
  end
  write_filled(writer, pieces, "// ", CONTINUATION)
end

---@param writer ImportWriter
---@param form ImportForm
local function write_form(writer, form)
  if form.kind == "left_out" then
    return write_left_out(writer, form)
  end
  local indent = form.kind == "constant" and INDENT or ""
  write_remark(writer, "Guess:", form.guesses, indent)
  write_documentation(writer, form.place, indent)
  if form.kind == "constant" then
    table.insert(writer.lines, indent .. form.head .. ",")
  elseif form.kind == "type" then
    table.insert(writer.lines, form.head .. ";")
  elseif form.kind == "class" then
    write_class(writer, form)
  else
    write_function(writer, form)
  end
end

---@param forms ImportForm[]
---@param header string
---@return string
local function count_line(forms, header)
  local counts = { ["function"] = 0, left_out = 0, constant = 0, class = 0 }
  for _, form in ipairs(forms) do
    counts[form.kind] = (counts[form.kind] or 0) + 1
  end
  return ("// From %s: functions %d, left out %d, constants %d, classes and handles %d."):format(
    comments.harmless(header),
    counts["function"],
    counts.left_out,
    counts.constant,
    counts.class
  )
end

---@param forms ImportForm[]
---@param header string
---@param amount ImportComments with "summary", the text is for people, and has the guesses too
---@return string[] lines
local function write(forms, header, amount)
  local writer = { lines = {}, comment_on = comments.new_reader(), amount = amount }
  local lines, previous = writer.lines, nil
  for _, form in ipairs(forms) do
    if previous == "constant" and form.kind ~= "constant" then
      lines[#lines + 1] = "}"
    end
    if form.kind ~= previous or (form.kind ~= "constant" and form.kind ~= "type") then
      lines[#lines + 1] = ""
      lines[#lines + 1] = form.kind == "constant" and "constants {" or nil
    end
    write_form(writer, form)
    previous = form.kind
  end
  lines[#lines + 1] = previous == "constant" and "}" or nil
  table.move({ "", count_line(forms, header) }, 1, 2, #lines + 1, lines)
  return lines
end

return { write = write }
