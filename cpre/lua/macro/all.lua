-- The everyday libraries in one `require`.
require("macro.forall")
require("macro.lambda")
require("macro.try")
require("macro.do")
