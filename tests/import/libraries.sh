# shellcheck shell=bash
# The libraries by which the reach of `import` is measured, in its test and in the benchmark.

# The header, the package, and any further clauses.
# shellcheck disable=SC2034
LIBRARIES=(
    "zlib.h zlib"
    "sqlite3.h sqlite3"
    "cairo.h cairo"
    "lmdb.h lmdb"
    "zstd.h libzstd"
    "SDL.h sdl2 only(SDL_*)"
    "expat.h expat"
    "yaml.h yaml-0.1"
)

# write_import HEADER PACKAGE CLAUSES: prints the source of a module "m".
write_import() {
    echo "local module \"m\" { import <$1> package(\"$2\") $3; }"
}

# declared_functions HEADER PACKAGE: the names of the library's functions, as gcc lists them.
# SDL.h declares hardly any itself, so there all count that start with SDL_.
declared_functions() {
    local flags wanted="^/\* [^ ]*/$1:"
    read -ra flags <<< "$(pkg-config --cflags "$2")"
    [ "$1" != SDL.h ] || wanted='^[^(]*[ *]SDL_\w+ \('
    echo "#include <$1>" | gcc "${flags[@]}" -fsyntax-only -aux-info declared.txt -x c -
    grep -E "$wanted" declared.txt | sed -E 's/^[^(]*[ *](\w+) \(.*/\1/' | sort -u
}
