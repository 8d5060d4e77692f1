require_ "qw"

local words = qw(north, south-east
                 end 42)
print(#words, table.concat(words, "|"))
