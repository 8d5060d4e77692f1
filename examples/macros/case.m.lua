-- `case(x) of 1 then ... of 2 then ... else ... end`.
-- Shows: a macro that defines another, which lasts only as long as the statement.
def_ CASE_BRANCHES_ def_ (of elseif case_value_ ==)
def_ case(x) do local case_value_ = x; CASE_BRANCHES_ if false then _END_END_
