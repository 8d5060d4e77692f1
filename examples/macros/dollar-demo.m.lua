require_ "dollar"

print("the editor is " .. ($EDITOR or "not set"))
io.write($(printf '%s\n' pear fig plum | sort --reverse))
