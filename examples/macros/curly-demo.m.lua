-- Run with: luam -l curly curly-demo.m.lua
class Animal {
  def _init(self, name) { self.name, self.tricks = name, {} }
  def speak(self) { return self.name .. " says " .. self:sound() }
}

class Dog : Animal {
  def sound(self) { return "woof" }
}

def describe(n) {
  if (n < 0 || n > 9) {
    return "far"
  } else if (n != 0 && !(n % 2 == 1)) {
    return "even"
  } else {
    return "other"
  }
}

print(Dog("Rex"):speak())
for (_, n in ipairs({ -1, 4, 3 })) { print(n, describe(n)) }

local squares = {| n * n | n = 1, 5 }
forall (square in squares if square > 10) { print(square) }
while (#squares > 2) { table.remove(squares) }
print(table.concat(squares, " "))
