-- The functions of C's library that call no code but their own, and so can run no callback.
-- `log` and `free` are left out, because people also give those names to their own pointers.

local MATH = [[
  acos asin atan atan2 cos sin tan acosh asinh atanh cosh sinh tanh exp exp2 expm1 frexp ldexp log10
  log1p log2 modf cbrt fabs hypot pow sqrt erf erfc lgamma tgamma ceil floor nearbyint rint lrint
  llrint round lround llround trunc fmod remainder copysign nextafter fdim fmax fmin fma
]]
local OTHERS = [[
  isnan isinf isfinite signbit abs labs llabs atoi atol atof strtol strtoll strtoul strtoull strtod
  malloc calloc realloc memcpy memmove memset memcmp memchr strlen strcmp strncmp strchr strrchr
  strstr strspn strcspn strcpy strncpy strcat strncat strdup snprintf isalnum isalpha isdigit
  islower isspace isupper isxdigit tolower toupper
]]

local names = {}
for name in (MATH:gsub("%S+", "%0 %0f %0l") .. OTHERS):gmatch("%S+") do
  names[name] = true
end

return names
