require("macro").define("SCALE 2")
