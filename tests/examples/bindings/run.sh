# shellcheck shell=bash
# Builds the example bindings and runs their tests.

BINDINGS="$LUAM_SOURCE/tests/examples/bindings"

# generate_bindings: writes the C of each example to the current folder.
generate_bindings() {
    local name
    for name in expat posix sqlite zlib; do
        luam "$LUAM_SOURCE/examples/$name/$name.lc" -o "$name.c"
    done
    cp "$LUAM_SOURCE"/examples/sqlite/value.[ch] .
}

# test_bindings LUA: runs every script on that Lua, under the sanitizers.
test_bindings() {
    local wraps script
    mapfile -t wraps < <(sed -En 's/^WRAP\([^,]*, (\w+),.*/-Wl,--wrap=\1/p' "$BINDINGS/census.c")
    generate_bindings
    build_host "$1" ./*.c "$BINDINGS/census.c" "${wraps[@]}" -lexpat -lsqlite3 -lz
    for script in posix sqlite expat zlib random; do
        mkdir "$script"
        (cd "$script" && TZ=UTC-2 ../host "$BINDINGS/$script-test.lua")
    done
    echo passed
}
