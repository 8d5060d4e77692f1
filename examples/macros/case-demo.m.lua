require_ "case"

for _, command in ipairs({ "Go", "STOP", "dance" }) do
  case(command:lower())
  of "go" then print("going")
  of "stop" then print("stopping")
  else print("cannot " .. command)
  end
end

local of = "an ordinary name again"
print(of)
