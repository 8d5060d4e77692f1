#!/usr/bin/env bash
# preprocess.sh LUAM: times luam against its peers, as docs/performance.md describes.
set -euo pipefail
export LC_ALL=C

LUAM=$(realpath "$1")
ROUNDS=${ROUNDS:-5}
DUKTAPE=/usr/share/duktape

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# statements COUNT: lines that use the two macros SQR and K.
statements() {
    seq "$1" | sed 's/.*/int v& = SQR(a+1) + K;/'
}

# module COUNT: a module of that many functions.
module() {
    echo 'module "m" {'
    seq "$1" | sed 's/.*/  def f&(Int a, Number b, Str c) {\
    lua_pushnumber(L, a + b + c[0]);\
    return 1;\
  }/'
    echo '}'
}

# typed_module COUNT: the same in the typed forms.
typed_module() {
    echo 'local module "m" {'
    seq "$1" | sed 's/.*/  def f&(int a, double b, const char *c) -> double { return a + b + c[0]; }/'
    echo '}'
}

# varied_module COUNT: the same again, but no two signatures are alike, so none can be copied.
varied_module() {
    echo 'local module "m" {'
    seq "$1" | sed 's/.*/  def f&(int a&, double b, const char *c) -> double { return a& + b + c[0]; }/'
    echo '}'
}

make_inputs() {
    cp "$DUKTAPE"/{duktape.c,duktape.h,duk_config.h} .
    for _ in $(seq 10); do cat duktape.c; done > duktape10.c
    printf 'def_ SQR(x) ((x) * (x))\ndef_ K 42\n' | tee macros10.lc > macros.lc
    printf '#define SQR(x) ((x) * (x))\n#define K 42\n' > defines.c
    statements 200000 | tee -a defines.c >> macros.lc
    statements 2000000 >> macros10.lc
    module 3 > small.lc
    module 5000 > large.lc
    module 50000 > large10.lc
    typed_module 5000 > typed.lc
    typed_module 50000 > typed10.lc
    varied_module 5000 > varied.lc
    "$LUAM" -C varied.lc -o varied.c
    "$LUAM" -C large.lc -o large.c
    "$LUAM" -C typed.lc -o typed.c
}

# best RUNS COMMAND...: each command's shortest time in milliseconds. The commands take turns,
# so that a busy moment cannot fall on one alone. The output is removed before each run.
best() {
    for _ in $(seq "$ROUNDS"); do
        hyperfine -N --runs "$1" --prepare 'rm -f out.c' --export-csv round.csv "${@:2}" &> /dev/null
        tail -n +2 round.csv | awk -F, '{ print NR, $(NF - 1) * 1000 }'
    done | sort -k1,1n -k2,2g | awk '!seen[$1]++ { printf "%s ", $2 } END { print "" }'
}

peak_megabytes() {
    rm -f out.c
    command time -f %M "$LUAM" -C "$1" -o out.c 2>&1 | awk '{ print $1 / 1024 }'
}

# row WORK OURS THEIRS UNIT PEER
row() {
    awk -v work="$1" -v ours="$2" -v theirs="$3" -v unit="$4" -v peer="$5" 'BEGIN {
        printf "%-26s %8.1f %s %7.2fx of %8.1f %s  %s\n", work, ours, unit, ours / theirs, theirs, unit, peer
    }'
}

luam_on() {
    echo "'$LUAM' -C $1 -o out.c"
}

# compare WORK RUNS INPUT PEER_NAME PEER_COMMAND
compare() {
    local ours theirs
    read -r ours theirs <<< "$(best "$2" "$(luam_on "$3")" "$5")"
    row "$1" "$ours" "$theirs" ms "$4"
}

# scale WORK INPUT INPUT_TIMES_TEN
scale() {
    compare "$1 x 10" 1 "$3" "the input itself" "$(luam_on "$2")"
    row "" "$(peak_megabytes "$3")" "$(peak_megabytes "$2")" MB "the input itself"
}

make_inputs
compare duktape.c 5 duktape.c "tcc -E" "tcc -E duktape.c -o out.c"
compare duktape.c 5 duktape.c cat "sh -c 'exec cat duktape.c > out.c'"
compare "200,000 lines of macros" 3 macros.lc "tcc -E" "tcc -E defines.c -o out.c"
check_syntax="gcc -fsyntax-only $(pkg-config --cflags lua5.4)"
compare "5,000 defs" 2 large.lc "gcc -fsyntax-only" "$check_syntax large.c"
compare "5,000 typed defs" 2 typed.lc "gcc -fsyntax-only" "$check_syntax typed.c"
compare "5,000 distinct signatures" 2 varied.lc "gcc -fsyntax-only" "$check_syntax varied.c"
compare "3 defs" 50 small.lc "lua5.4 -e x=1" "lua5.4 -e x=1"
scale duktape.c duktape.c duktape10.c
scale "200,000 lines" macros.lc macros10.lc
scale "5,000 defs" large.lc large10.lc
scale "5,000 typed defs" typed.lc typed10.lc
