# shellcheck shell=bash
# What the "run" section of every case can call.

unset BASH_ENV # only that script gets these, not the shells it starts
# shellcheck source=tests/support/tools.sh
source "$LUAM_SOURCE/tests/support/tools.sh"

STRICT="-std=c99 -Wall -Wextra -Wpedantic -Werror"
EVERY_LUA="lua5.4 lua5.3 lua5.2 lua5.1 luajit"
if has_tool lua5.5; then
    EVERY_LUA+=" lua5.5"
fi
WITH_CHECKS="@$LUAM_SOURCE/tests/support/check.lua"

# needs TOOL: ends the case as "left out" if lua5.5 or lua-language-server is missing.
needs() {
    if ! has_tool "$1"; then
        echo "$1 is missing" > "$LUAM_LEFT_OUT" # an exit status would be lost in a pipeline
        exit 1
    fi
}

# check_types FOLDER: prints the type checker's warnings about the Lua files there, each starting
# with "FILE:LINE:COLUMN [Warning] ", and fails if there are any. It obeys FOLDER/.luarc.json.
check_types() {
    needs lua-language-server
    run_type_checker "$1"
}

# strict_cc ARG...: the C compiler, with every warning an error.
strict_cc() {
    local flags
    read -ra flags <<< "$STRICT"
    "${CC:-cc}" "${flags[@]}" "$@"
}

# build NAME [LUA [CC_ARG...]]: makes NAME.so from NAME.lc, for LUA (lua5.4 by default).
build() {
    local name=$1 lua=${2:-lua5.4} lua_flags
    read -ra lua_flags <<< "$(pkg-config --cflags "$lua")"
    luam -C "$name.lc" > "$name.c"
    strict_cc -O1 -shared -fPIC "${lua_flags[@]}" "$name.c" -o "$name.so" "${@:3}"
}

# on_every_lua NAME SCRIPT [CC_ARG...]: runs SCRIPT against the module on each Lua.
# All must print the same, which is then printed once.
on_every_lua() {
    local lua
    for lua in $EVERY_LUA; do
        build "$1" "$lua" "${@:3}"
        LUA_INIT=$WITH_CHECKS "$lua" "$2" > "out.$lua"
        diff out.lua5.4 "out.$lua" >&2
    done
    cat out.lua5.4
}

# checked NAME SCRIPT [CC_ARG...]: runs SCRIPT against the module under valgrind.
checked() {
    build "$1" lua5.4 -g "${@:3}"
    LUA_INIT=$WITH_CHECKS valgrind -q --error-exitcode=9 --leak-check=full lua5.4 "$2"
}

# build_host LUA CC_ARG...: makes ./host (see host.c) for LUA from C files, under the sanitizers.
build_host() {
    local lua_flags
    read -ra lua_flags <<< "$(pkg-config --cflags --libs "$1")"
    strict_cc -g1 -fsanitize=address,undefined -fno-sanitize-recover=all -rdynamic \
        -DCHECKS="\"${WITH_CHECKS#@}\"" "$LUAM_SOURCE/tests/support/host.c" "${@:2}" \
        "${lua_flags[@]}" -lm -ldl -o host
}

# sanitized NAME SCRIPT: like on_every_lua, in that host.
sanitized() {
    local lua
    luam -C "$1.lc" > "$1.c"
    for lua in $EVERY_LUA; do
        build_host "$lua" "$1.c"
        ./host "$2" > "out.$lua" || { echo "failed on $lua" >&2 && return 1; }
        diff out.lua5.4 "out.$lua" >&2
    done
    cat out.lua5.4
}

# run_c NAME [LUAM_ARG...]: makes a program from NAME.lc and runs it.
run_c() {
    luam -C "${@:2}" "$1.lc" > "$1.c"
    strict_cc "$1.c" -o "$1.exe"
    "./$1.exe"
}

# stock_lua ARG...: lua5.4, able to load a macro.so that was built with the sanitizers.
stock_lua() {
    LD_PRELOAD=${LUAM_SANITIZED:+$(ldd "$LUAM" | awk '/libasan/ { print $3 }')} lua5.4 "$@"
}

# refuses REGEX COMMAND...: prints "refused" if COMMAND fails cleanly: status 1 or 2, no stdout,
# no traceback, and a message that matches REGEX in any letter case.
refuses() {
    local status=0
    "${@:2}" > refused.out 2> refused.err || status=$?
    if [[ $status == [12] && ! -s refused.out ]] && grep -Eaiq -- "$1" refused.err &&
        ! grep -aq 'stack traceback' refused.err; then
        echo refused
        return 0
    fi
    echo "'${*:2}' should be refused with '$1'; it gave status $status and:" >&2
    head -n 8 refused.err >&2
    return 1
}

# squeeze: standard input without its white space, which expansions do not promise.
squeeze() {
    tr -d '[:space:]'
    echo
}

# bounded COMMAND...: runs COMMAND with 1.5 GB of memory, and stops it if it seems to hang.
# The sanitizers reserve terabytes of addresses, so under them only the second holds.
bounded() (
    [ -n "${LUAM_SANITIZED:-}" ] || ulimit -v 1500000
    exec timeout 120 "$@"
)
