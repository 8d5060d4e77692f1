# shellcheck shell=bash
# Builds the example bindings and runs their tests.

BINDINGS="$LUAM_SOURCE/tests/examples/bindings"

# generate_bindings: writes the C of each example to the current folder.
generate_bindings() {
    local name
    for name in expat lmdb posix sqlite zlib; do
        luam "$LUAM_SOURCE/examples/$name/$name.lc" -o "$name.c"
    done
}

# run_scripts LUA NAME...: runs each NAME-test.lua against the C files here, under the sanitizers.
run_scripts() {
    local wraps script
    mapfile -t wraps < <(sed -En 's/^WRAP\([^,]*, (\w+),.*/-Wl,--wrap=\1/p' "$BINDINGS/census.c")
    build_host "$1" ./*.c "$BINDINGS/census.c" "${wraps[@]}" -lexpat -llmdb -lsqlite3 -lz
    for script in "${@:2}"; do
        mkdir "$script"
        (cd "$script" && TZ=UTC-2 ../host "$BINDINGS/$script-test.lua")
    done
    echo passed
}

# test_bindings LUA: runs every script on that Lua.
test_bindings() {
    generate_bindings
    run_scripts "$1" posix sqlite expat zlib lmdb random memory
}

# test_released LUA: the same for the examples as they were in the first release.
test_released() {
    local name
    for name in expat posix sqlite zlib; do
        luam "$BINDINGS/released/$name.lc" -o "$name.c"
    done
    cp "$BINDINGS"/released/value.[ch] .
    run_scripts "$1" posix sqlite expat zlib random
}
