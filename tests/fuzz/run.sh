#!/usr/bin/env bash
# run.sh BUILD_FOLDER SECONDS [TARGET...]: fuzzes each target, starting from the sources in the
# test cases. A finding is left in BUILD_FOLDER/findings; once fixed, it belongs in a case.
set -euo pipefail

TESTS=$(realpath "$(dirname "${BASH_SOURCE[0]}")/..")
cd "$1"
seconds=$2
shift 2
[ $# -gt 0 ] || set -- c-lexer lua-lexer expander lc export

# seed TARGET FOLDER...: the first inputs for TARGET are the sources in the cases of these folders.
seed() {
    local case
    mkdir -p "seeds/$1" "corpus/$1" findings
    while IFS= read -r case; do
        "$TESTS/support/unpack-case" "$case" "seeds/$1/${case##*/}"
    done < <(find "${@:2}" -name '*.case')
    find "seeds/$1" -type f ! -name '*.lc' ! -name '*.c' ! -name 'main.lua' -delete
}

for target in "$@"; do
    case $target in
        *-lexer) program=fuzz_lexers folders=("$TESTS"/{macro,input}) ;;
        expander) program=fuzz_expander folders=("$TESTS"/{macro,braces}) ;;
        lc) program=fuzz_expander folders=("$TESTS"/lc-*) ;;
        export) program=fuzz_expander folders=("$TESTS"/export) ;;
        *)
            echo "unknown target '$target'" >&2
            exit 2
            ;;
    esac
    seed "$target" "${folders[@]}"
    FUZZ_TARGET=$target "tests/fuzz/$program" -max_total_time="$seconds" -max_len=2000 -timeout=120 \
        -rss_limit_mb=4000 -print_final_stats=1 -verbosity=0 -artifact_prefix="findings/$target-" \
        "corpus/$target" "seeds/$target"
done
