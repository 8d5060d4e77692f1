-- The lines of a wrapper that hold a leaf to its promise. See templates/lc/support/leaves.tmpl.

local lifetimes = require("lc.backends.c.lifetimes")

---The last lines before the call.
---@param wrapper lc.Wrapper
local function begin_call(wrapper)
  if not wrapper.fn.leaf then
    return
  elseif wrapper.unit.file.features.calls then
    wrapper.lines:add('luam_call->leaf = "%s";', wrapper.fn.name)
    if lifetimes.guarded_object(wrapper.fn) then
      wrapper.lines:add("luam_call->has_work = 1; /* a jump may lead to a return */")
    end
  else
    wrapper.lines:add("int *luam_promise = luam_begin_leaf(L);")
  end
end

---The first lines after the call. A file that keeps no records has no result to free, so it can
---raise the error at once.
---@param wrapper lc.Wrapper
local function end_call(wrapper)
  local lines = wrapper.lines
  if not wrapper.fn.leaf then
    return
  elseif wrapper.unit.file.features.calls then
    lines:add("luam_call->leaf = NULL;")
  else
    lines:add("if (luam_promise && luam_end_leaf(luam_promise))")
    lines:add('  luam_raise_message(L, LUAM_BROKEN_PROMISE("%s"));', wrapper.fn.name)
  end
end

---@param file lc.File
---@return string statement for the opener of a module
local function open_module(file)
  if file.features.callbacks then
    return "  luam_announce_callbacks(L);\n"
  end
  return file.features.leaves and not file.features.calls and "  luam_listen_for_callbacks(L);\n"
    or ""
end

return { begin_call = begin_call, end_call = end_call, open_module = open_module }
