-- Adds each source that luam is run on to the log $GENERATED.
local log = assert(io.open(os.getenv("GENERATED"), "a"))
log:write(require("macro").options.input, "\n")
log:close()
