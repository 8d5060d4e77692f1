-- What each reserved word of C means in a declaration: C23, and the GNU and MSVC spellings.

local kinds = {} ---@type table<string, string>
local standard = {} ---@type table<string, string>

---Files each word of `list` under `kind`. In `a=b`, `a` is another spelling of `b`.
---@param kind string
---@param list string
local function classify(kind, list)
  for word, meaning in list:gmatch("([%w_]+)=?([%w_]*)") do
    kinds[word] = kind
    standard[word] = meaning ~= "" and meaning or word
  end
end

classify(
  "storage",
  [[typedef extern static auto register constexpr thread_local _Thread_local=thread_local
    __thread=thread_local inline __inline=inline __inline__=inline __forceinline=inline
    _Noreturn=noreturn]]
)
classify(
  "qualifier",
  [[const __const=const __const__=const volatile __volatile=volatile __volatile__=volatile
    restrict __restrict=restrict __restrict__=restrict _Atomic _Nullable _Nonnull
    _Null_unspecified __unaligned __ptr32 __ptr64]]
)
classify(
  "type",
  [[void char short int long float double signed __signed=signed __signed__=signed unsigned
    bool _Bool=bool _Complex __complex__=_Complex _Imaginary _Decimal32 _Decimal64 _Decimal128
    _Float16 _Float32 _Float64 _Float128 _Float32x _Float64x __float128 __int128 __int8 __int16
    __int32 __int64 __auto_type]]
)
classify("typeof", "typeof __typeof __typeof__ typeof_unqual __typeof_unqual__ _BitInt")
classify("tag", "struct union enum")
classify("alignment", "alignas _Alignas")
classify(
  "attribute",
  [[__attribute__ __attribute __declspec _Pragma __extension__ __cdecl __stdcall __fastcall
    __thiscall __vectorcall]]
)
classify("asm", "asm __asm __asm__")
classify("assertion", "static_assert _Static_assert")
classify("statement", "break case continue default do else for goto if return sizeof switch while")

return {
  kinds = kinds, -- by word; nil for any other name
  standard = standard, -- by word: its C23 spelling
}
