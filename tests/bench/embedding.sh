#!/usr/bin/env bash
# Compares the calls of a host program with the same calls written by hand.
#
#   tests/bench/embedding.sh LUAM
#
# The host is compiled with -O2 for Lua 5.4. Each figure is the best of several interleaved runs.
set -euo pipefail

LUAM=$(realpath "${1:?usage: $0 LUAM}")
SOURCES=$(cd "$(dirname "${BASH_SOURCE[0]}")/embedding" && pwd)
read -ra LUA_FLAGS <<< "$(pkg-config --cflags --libs lua5.4)"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cp "$SOURCES"/* .

"$LUAM" world.lc -o world.c
"$LUAM" combat.lc -o combat.c
"${CC:-cc}" -O2 host.c world.c combat.c "${LUA_FLAGS[@]}" -o host
./host
