# shellcheck shell=bash
# For the cases of this folder, whose modules are written with `bind`.

POINTERS=$LUAM_SOURCE/tests/lc-pointers/support
export ASAN_OPTIONS=${ASAN_OPTIONS:+$ASAN_OPTIONS:}allocator_may_return_null=1
export LUA_PATH="$POINTERS/?.lua;;"

# rewritten HOW NAME SCRIPT LUA CC: runs SCRIPT on the module as rewrite.lua changes it.
rewritten() {
    luam "$POINTERS/rewrite.lua" "$1" "$2.lc" > "$1.lc"
    luam -C "$1.lc" > "$1.c"
    CC=$5 build_host "$4" "$1.c"
    ./host "$3" > "out.$1" || { echo "failed with $1" >&2 && return 1; }
    diff out.lua5.4 "out.$1" >&2
}

# in_every_form NAME SCRIPT: like `sanitized`. The script must print the same when each bind is a
# def, and when each form is under #if. Without those forms, the module must need no library.
in_every_form() {
    sanitized "$1" "$2"
    rewritten defs "$1" "$2" lua5.4 clang
    rewritten branches "$1" "$2" lua5.1 clang
    build "$1" lua5.4 -O2
    luam "$POINTERS/rewrite.lua" absent "$1.lc" > absent.lc
    build absent
    luam -C "$1.lc" -o "$1.c" --stubs "$1.d.lua"
    lua5.4 "$1.d.lua"
}
