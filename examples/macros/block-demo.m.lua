require_ "block"

local function twice(action)
  action()
  action()
end

twice block
  io.write("hip ")
end
print(pcall block return "hooray" end)
