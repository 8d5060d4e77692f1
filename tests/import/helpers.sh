# shellcheck shell=bash
# What the cases of this folder share.

# compile_import NAME LUA [CC_ARG...]: makes NAME.so from NAME.c. Real headers need the compiler's
# own dialect, and without optimization the large ones compile several times as fast.
compile_import() {
    local lua_flags
    read -ra lua_flags <<< "$(pkg-config --cflags "$2")"
    "${CC:-cc}" -Wall -Wextra -Werror -O0 -shared -fPIC "${lua_flags[@]}" "$1.c" -o "$1.so" "${@:3}"
}

# code_of SOURCE [LUAM_ARG...]: the C that luam makes of it, without comments and layout.
code_of() {
    luam -N "$@" | "${CC:-cc}" -fpreprocessed -dD -E -P -w -x c - | tr -d '[:space:]'
}

# same_as_draft NAME: fails unless the draft of NAME.lc gives the same C, with no compiler at hand.
same_as_draft() {
    mkdir -p draft
    luam --draft "$1.lc" -o "draft/$1.lc"
    cmp <(code_of "$1.lc") <(cd draft && code_of "$1.lc" --cc false)
}

# checked NAME SCRIPT [PACKAGE...]: builds NAME.lc and runs SCRIPT against it under valgrind.
# The module is never unloaded, or its library's globals would count as leaks.
checked() {
    local flags=()
    [ $# -lt 3 ] || read -ra flags <<< "$(pkg-config --cflags --libs "${@:3}")"
    luam "$1.lc" -o "$1.c"
    compile_import "$1" lua5.4 -Wl,-z,nodelete "${flags[@]}"
    LUA_INIT=$WITH_CHECKS valgrind -q --error-exitcode=9 --leak-check=full \
        --show-leak-kinds=definite --errors-for-leak-kinds=definite lua5.4 "$2"
}

# imported NAME SCRIPT [PACKAGE...]: the same, and its draft must give the same C.
imported() {
    checked "$@"
    same_as_draft "$1"
}

# corrected NAME SCRIPT [PACKAGE...]: the same for a module with forms of its own below an import.
# Its draft has the forms in another order, and so must only do the same.
corrected() {
    local flags=()
    [ $# -lt 3 ] || read -ra flags <<< "$(pkg-config --cflags --libs "${@:3}")"
    checked "$@" | tee imported.txt
    luam --draft "$1.lc" -o drafted.lc
    luam --cc false drafted.lc -o "$1.c"
    compile_import "$1" lua5.4 "${flags[@]}"
    LUA_INIT=$WITH_CHECKS lua5.4 "$2" | diff imported.txt -
}

# forms_of SOURCE [LUAM_ARG...]: the forms of its draft, one to a line, with no comments but the
# reasons for which functions are left out.
forms_of() {
    luam --draft "$@" | lua5.4 "$LUAM_SOURCE/tests/import/forms.lua"
}
