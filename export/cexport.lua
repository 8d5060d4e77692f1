-- `-lcexport`, LuaMacro's name for `export`. It also brings LuaMacro's way of placing the header.

require("export.init")
require("export.destination").follow_luamacro()
