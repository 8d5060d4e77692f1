# shellcheck shell=bash
# What the tests of the game and of the libuv binding share.

HOSTS="$LUAM_SOURCE/tests/examples/hosts"
SANITIZE=(-g1 "-fsanitize=address,undefined" -fno-sanitize-recover=all)

# three_luas: prints the oldest Lua, LuaJIT and the newest Lua.
three_luas() {
    echo lua5.1 luajit "$(has_tool lua5.5 && echo lua5.5 || echo lua5.4)"
}

# copy_example NAME: copies it to the current folder, and writes the C of its .lc files there.
copy_example() {
    local source
    cp -r "$LUAM_SOURCE/examples/$1"/. .
    for source in *.lc; do
        luam "$source" -o "${source%.lc}.c"
    done
}

# test_uv LUA: runs uv-test.lua under the sanitizers.
test_uv() {
    local lua_flags
    read -ra lua_flags <<< "$(pkg-config --cflags "$1")"
    strict_cc "${SANITIZE[@]}" -shared -fPIC "${lua_flags[@]}" uv.c tcp.c -luv -o uv.so
    build_host "$1"
    LUA_CPATH='./?.so' timeout 60 ./host "$HOSTS/uv-test.lua"
}
