require_ "const"

const WIDTH, MARGIN = 80, 2 + 2
do
  const WIDTH = WIDTH // 2 -- hides the outer one
  print(WIDTH - 2 * MARGIN)
end
print(WIDTH - 2 * MARGIN)
