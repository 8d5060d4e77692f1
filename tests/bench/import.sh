#!/usr/bin/env bash
# import.sh LUAM: how much of eight libraries `import` and SWIG bind, and what that costs.
set -euo pipefail
export LC_ALL=C

LUAM=$(realpath "${1:?usage: $0 LUAM}")
BENCH=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
ROUNDS=${ROUNDS:-9}
read -ra LUA_FLAGS <<< "$(pkg-config --cflags lua5.4)"
# shellcheck source=tests/import/libraries.sh
source "$BENCH/../import/libraries.sh"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# headers_of HEADER PACKAGE: the library's own files, in the order in which the compiler ends them.
# SWIG follows no #include, so it must be given each.
headers_of() {
    local flags own
    read -ra flags <<< "$(pkg-config --cflags "$2")"
    case $1 in
        SDL.h) own='/SDL2/(SDL|begin_code)' ;;
        zlib.h) own='/z(lib|conf)\.h' ;;
        cairo.h) own='/cairo' ;;
        *) own="/${1%.h}" ;;
    esac
    echo "#include <$1>" | gcc "${flags[@]}" -E -x c - |
        awk -F'"' '/^# [0-9]+ "/ { if ($3 ~ /^ 2/) print previous; previous = $2 }' |
        grep -E "$own" | awk '!seen[$0]++'
}

# write_interface HEADER PACKAGE: the headers, and the few lines without which SWIG stops on them.
write_interface() {
    printf '%%module s\n%%{\n#include <%s>\n%%}\n' "$1"
    printf '#define __attribute__(x)\n#define __inline__ inline\n%%include <stdint.i>\n'
    printf '#define SDL_COMPILE_TIME_ASSERT(name, test)\n%%ignore SDL_Event::padding;\n'
    headers_of "$1" "$2" | sed 's/.*/%include "&"/'
}

# compile NAME PACKAGE CC_ARG...: makes NAME.so from NAME.c.
compile() {
    local flags
    read -ra flags <<< "$(pkg-config --cflags --libs "$2")"
    gcc -shared -fPIC -s "${LUA_FLAGS[@]}" "$1.c" -o "$1.so" "${flags[@]}" "${@:3}"
}

# count_offered MODULE: how many of the functions in names.txt the loaded module has.
count_offered() {
    lua5.4 - "$1" << 'END'
local module, count = require(...), 0
for name in io.lines("names.txt") do
  count = count + (type(module[name]) == "function" and 1 or 0)
end
print(count)
END
}

# try_swig HEADER PACKAGE: how many functions SWIG wraps, and the step at which its module fails.
try_swig() {
    write_interface "$1" "$2" > s.i
    swig -lua -o s.c s.i &> swig.log
    sed -En 's/^static int _wrap_(\w+)\(.*/\1/p' s.c | sort -u | comm -12 - names.txt | wc -l | tr -d '\n'
    if ! compile s "$2" -w &> swig.log; then
        echo ", but it does not compile"
    elif ! lua5.4 -e 'require "s"' &> swig.log; then
        echo ", but it does not load"
    fi
}

report_reach() {
    local library header package clauses declared bound all_declared=0 all_bound=0
    printf '%-12s %9s %9s  %s\n' Header Declared luam SWIG
    for library in "${LIBRARIES[@]}"; do
        read -r header package clauses <<< "$library"
        declared_functions "$header" "$package" > names.txt
        write_import "$header" "$package" "$clauses" > m.lc
        "$LUAM" m.lc -o m.c
        compile m "$package" -Wall -Wextra -Werror
        declared=$(wc -l < names.txt) bound=$(count_offered m)
        printf '%-12s %9d %9d  %s\n' "$header" "$declared" "$bound" "$(try_swig "$header" "$package")"
        all_declared=$((all_declared + declared)) all_bound=$((all_bound + bound))
    done
    printf '%-12s %9d %9d  (%.1f%%)\n\n' All "$all_declared" "$all_bound" \
        "$((10000 * all_bound / all_declared))e-2"
}

# processor_time COMMAND...: in milliseconds, with that of the programs it runs.
processor_time() {
    local TIMEFORMAT='%3U %3S'
    { time "$@" &> /dev/null; } 2>&1 | awk '{ print 1000 * ($1 + $2) }'
}

# best_of_both 'COMMAND' 'OTHER': the least time of each. They take turns, since the machine's speed drifts.
best_of_both() {
    local first second
    read -ra first <<< "$1"
    read -ra second <<< "$2"
    for _ in $(seq "$ROUNDS"); do
        echo "$(processor_time "${first[@]}") $(processor_time "${second[@]}")"
    done | awk 'NR == 1 || $1 < first { first = $1 }
                NR == 1 || $2 < second { second = $2 }
                END { print first, second }'
}

generate() {
    "$LUAM" "$1.lc" -o "$1.c"
}

# compare TITLE UNIT LUAM SWIG [LUAM_DIVISOR SWIG_DIVISOR]
compare() {
    awk -v title="$1" -v unit="$2" -v luam="$3" -v swig="$4" -v ours="${5:-1}" -v theirs="${6:-1}" \
        'BEGIN {
            luam /= ours; swig /= theirs
            printf "%-40s %8.1f %-2s %8.1f %-2s %6.2fx\n", title, luam, unit, swig, unit, luam / swig
        }'
}

report_cairo() {
    local ours theirs generating compiling
    declared_functions cairo.h cairo > names.txt
    write_import cairo.h cairo "" > m.lc
    write_interface cairo.h cairo > s.i
    printf '%-40s %11s %11s\n' cairo.h luam SWIG
    read -ra generating < <(best_of_both 'generate m' 'swig -lua -o s.c s.i')
    compare "Generating" ms "${generating[@]}"
    read -ra compiling < <(best_of_both 'compile m cairo -O2' 'compile s cairo -O2')
    ours=$(count_offered m) theirs=$(count_offered s)
    compare "Compiling with -O2, for each function" ms "${compiling[@]}" "$ours" "$theirs"
    compare "Stripped size, for each function" B "$(wc -c < m.so)" "$(wc -c < s.so)" "$ours" "$theirs"
    echo
}

# write_header COUNT: a header with that many handles, each with ten functions and three constants.
write_header() {
    seq "$1" | sed 's/.*/typedef struct thing& thing&;\
enum { THING&_A, THING&_B };\
#define THING&_MASK (1 << 3)\
thing& *thing&_new(const char *name);\
void thing&_free(thing& *t);\
int thing&_read(thing& *t, void *buffer, unsigned long size);\
int thing&_write(thing& *t, const void *data, unsigned long size);\
void thing&_get_size(const thing& *t, int *width, int *height);\
void thing&_set_size(thing& *t, int width, int height);\
const char *thing&_get_name(const thing& *t);\
double thing&_scale(thing& *t, double factor);\
int thing&_each(thing& *t, int (*visit)(void *data, int n), void *data);\
void *thing&_address(thing& *t);/'
}

report_growth() {
    local count times
    write_import SDL.h sdl2 'only(SDL_*)' > m.lc
    /usr/bin/time -f %M -o peak.txt "$LUAM" m.lc -o m.c
    printf '%-40s %8d MB\n' "SDL.h, peak memory with the compiler's" $(($(cat peak.txt) / 1000))
    for count in 100 1000; do
        write_header $count > things$count.h
        echo "local module \"m\" { import \"things$count.h\"; }" > things$count.lc
    done
    read -ra times < <(best_of_both 'generate things100' 'generate things1000')
    awk -v small="${times[0]}" -v large="${times[1]}" 'BEGIN {
        printf "%-40s %8.1f ms %8.1f ms %6.2fx\n", "1,000 and 10,000 functions", small, large, large / small
    }'
}

report_reach
report_cairo
report_growth
