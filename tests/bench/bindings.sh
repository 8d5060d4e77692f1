#!/usr/bin/env bash
# Compares a module that luam generates with the same module written by hand and made by SWIG.
#
#   tests/bench/bindings.sh LUAM
#
# All three are compiled with -O2 for Lua 5.4. Each figure is the best of several interleaved runs.
set -euo pipefail

LUAM=$(realpath "${1:?usage: $0 LUAM}")
SOURCES=$(cd "$(dirname "${BASH_SOURCE[0]}")/bindings" && pwd)
MODULES=(by_hand with_luam with_swig)
read -ra LUA_FLAGS <<< "$(pkg-config --cflags lua5.4)"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cp "$SOURCES"/* .

# compile MODULE: builds MODULE.so, and prints the microseconds that took.
compile() {
    local start=${EPOCHREALTIME//[.,]/}
    "${CC:-cc}" -O2 -shared -fPIC -s "${LUA_FLAGS[@]}" "$1.c" library.o -o "$1.so"
    echo $((${EPOCHREALTIME//[.,]/} - start))
}

# report TITLE UNIT SCALE BY_HAND LUAM SWIG
report() {
    awk -v title="$1" -v unit="$2" -v scale="$3" -v hand="$4" -v luam="$5" -v swig="$6" 'BEGIN {
        printf "%-34s %7.1f %s %7.2fx %7.2fx\n", title, hand / scale, unit, luam / hand, swig / hand
    }'
}

"${CC:-cc}" -O2 -fPIC -c library.c
"$LUAM" -C with_luam.lc -o with_luam.c
swig -lua -o with_swig.c with_swig.i

times=()
for _ in 1 2 3; do
    for i in "${!MODULES[@]}"; do
        time=$(compile "${MODULES[i]}")
        times[i]=$((time < ${times[i]:-time + 1} ? time : times[i]))
    done
done
sizes=()
for module in "${MODULES[@]}"; do
    sizes+=("$(wc -c < "$module.so")")
done

head -c 65536 /dev/zero > data.bin
lua5.4 calls.lua
report "Compile time" ms 1000 "${times[@]}"
report "Stripped size" kB 1000 "${sizes[@]}"

echo
"$LUAM" -C many.lc -o many.c
compile many > /dev/null
for work in live children; do
    lua5.4 scale.lua "$work"
done
