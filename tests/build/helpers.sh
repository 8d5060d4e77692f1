# shellcheck shell=bash
# What the cases of this folder and the examples' build tests share.

# quietly COMMAND...: shows the command's output only if it fails.
quietly() {
    local output
    if ! output=$("$@" 2>&1); then
        printf '%s failed:\n%s\n' "$*" "$output" >&2
        return 1
    fi
}

# use_prefix FOLDER: makes the luam installed there the only one in reach.
use_prefix() {
    rm -f "$(type -P luam | grep -F "$(dirname "$PWD")/bin/")"
    export PATH="$1/bin:$PATH" PKG_CONFIG_PATH="$1/lib/pkgconfig"
    hash -r
}

# install_luam: installs luam, and then moves it to a prefix with a space in its name, $PREFIX.
install_luam() {
    PREFIX="$PWD/the prefix"
    quietly cmake --install "$LUAM_BUILD" --prefix "$PWD/first"
    mv first "$PREFIX"
    use_prefix "$PREFIX"
}

# copy_checkout FOLDER: the files of the checkout, without anything that was built.
copy_checkout() {
    mkdir -p "$1"
    tar -C "$LUAM_SOURCE" --anchored --exclude=./.git --exclude=./build --exclude='./build[-.]*' \
        -cf - . | tar -C "$1" -xf -
}

# free_of_checkout FILE...: fails if a file names the checkout or its build folder.
free_of_checkout() {
    if grep -rIlF -e "$LUAM_SOURCE/" -e "$LUAM_BUILD/" "$@" >&2; then
        return 1
    fi
}

# main_job: turns a source into a module with the luam on the PATH, and calls it.
main_job() {
    echo 'local module "job" { def twice(int n) -> int { return 2 * n; } }' > job.lc
    build job
    lua5.4 -e 'print(require("job").twice(21))'
}

# with_each_generator FUNCTION: builds a copy of the current folder in $OUT and calls FUNCTION
# there, for Ninja and for Makefiles. Both calls must print the same, which is then printed once.
with_each_generator() {
    local generator
    for generator in Ninja "Unix Makefiles"; do
        rm -rf "../$generator"
        cp -r . "../$generator"
        OUT="$(dirname "$PWD")/$generator/out"
        (
            cd "../$generator" || exit
            quietly cmake -B "$OUT" -G "$generator" -DCMAKE_PREFIX_PATH="$LUAM_BUILD"
            rebuild
            "$1"
        ) > "../$generator.log"
    done
    diff ../Ninja.log "../Unix Makefiles.log" >&2
    cat ../Ninja.log
}

# rebuild: builds $OUT, and lets enough time pass that the next change is newer.
rebuild() {
    quietly cmake --build "$OUT" -j 4
    sleep 0.05
}

# use_build_folder: lets pkg-config find the make rules of the luam under test.
use_build_folder() {
    export PKG_CONFIG_PATH="$LUAM_BUILD/lib/pkgconfig:$PKG_CONFIG_PATH"
}
