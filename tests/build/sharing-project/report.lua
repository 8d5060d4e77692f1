local tool, vec, scene = require("tool"), require("geo.vec"), require("scene.node")

function _G.report(node)
  local v = vec.Vec(100, 10)
  return tool.measure(v, node) + scene.width_of(v) + vec.depth_of(node)
end
