-- `f block ... end` calls f with the statements as a function.
-- Shows: _END_CLOSE_, which supplies the bracket after the user's `end`.
def_ block (function() _END_CLOSE_
