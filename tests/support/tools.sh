# shellcheck shell=bash
# The programs that Debian lacks, which `./dev tools` installs from conda-forge. A copy that the
# system has serves as well. This file is read by ./dev and by every case.

LUAM_TOOLS=$(realpath -m "${LUAM_TOOLS:-$(dirname "${BASH_SOURCE[0]}")/../../build/tools}")
export LUAM_TOOLS
export PATH="$LUAM_TOOLS/bin:$PATH"
export PKG_CONFIG_PATH="$LUAM_TOOLS/lib/pkgconfig${PKG_CONFIG_PATH:+:$PKG_CONFIG_PATH}"

# has_tool NAME: succeeds if lua5.5 (with its headers) or lua-language-server can be used.
has_tool() {
    command -v "$1" > /dev/null || return 1
    [ "$1" != lua5.5 ] || pkg-config --exists lua5.5
}

# run_type_checker FOLDER: prints what lua-language-server warns of in the folder's Lua files.
# The status is 0 if there is nothing, 1 if there are warnings, and 2 if the checker broke down.
run_type_checker() (
    local scratch status=0
    scratch=$(mktemp -d)
    trap 'rm -rf "$scratch"' EXIT
    cd "$1" || return 2
    NO_COLOR=1 lua-language-server --check=. --checklevel=Warning --locale=en-us \
        --logpath="$scratch/log" --metapath="$scratch/meta" > "$scratch/report" || status=1
    # It exits with 0 after an error of its own.
    if ! grep -q 'Diagnosis complete' "$scratch/report" ||
        grep -q '^stack traceback:' "$scratch/report"; then
        cat "$scratch/report" >&2
        return 2
    fi
    # What stands before a carriage return is its progress bar. It may print a warning twice.
    sed -e 's/.*\r//' -e '/^Diagnosis complete/d' "$scratch/report" |
        awk '/^[^ ].*:[0-9]+:[0-9]+ \[/ { repeated = seen[$0]++ } !repeated'
    return "$status"
)
