#!/usr/bin/env bash
# Compares leaves with a binding by hand, with the same functions unmarked, and with bare FFI calls.
#
#   tests/bench/leaf.sh LUAM
#
# All is compiled with -O2, and calls one shared library. Each figure is the best of several
# interleaved runs. On LuaJIT a run is a million calls, so the path in cairo has a million segments.
set -euo pipefail

LUAM=$(realpath "${1:?usage: $0 LUAM}")
SOURCES=$(cd "$(dirname "${BASH_SOURCE[0]}")/leaf" && pwd)

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cp "$SOURCES"/* .

# compile_for LUA: builds the three C modules.
compile_for() {
    local module flags
    read -ra flags <<< "$(pkg-config --cflags "$1") $(pkg-config --cflags --libs cairo)"
    for module in by_hand with_leaf without_leaf; do
        "${CC:-cc}" -O2 -shared -fPIC "$module.c" ./library.so "${flags[@]}" -o "$module.so"
    done
}

"${CC:-cc}" -O2 -shared -fPIC library.c -o library.so
sed 's/with_luam/with_leaf/' with_luam.lc > with_leaf.lc
sed 's/with_luam/without_leaf/; s/ leaf\([; ]\)/\1/' with_luam.lc > without_leaf.lc
"$LUAM" -C with_leaf.lc -o with_leaf.c
"$LUAM" -C without_leaf.lc -o without_leaf.c

compile_for luajit
luajit calls.lua "LuaJIT" 1000000 by_hand without_leaf with_leaf raw_ffi
luajit -joff calls.lua "LuaJIT -joff" 200000 without_leaf with_leaf
luajit -e 'require "with_leaf" jit.off()' calls.lua "LuaJIT, in code not compiled" 100000 \
    without_leaf with_leaf
compile_for lua5.4
lua5.4 calls.lua "Lua 5.4" 200000 without_leaf with_leaf
