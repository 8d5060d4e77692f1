# shellcheck shell=bash
# Changes the project beside this file step by step, and checks what each build generates and
# compiles. The caller defines build_project, and sets OUT to the folder of its outputs.

# enter_project: copies the project to a folder with a space in its name, and goes there.
enter_project() {
    export GENERATED="$PWD/generated.log" COMPILED="$PWD/compiled.log"
    cp -r "$LUAM_SOURCE/tests/build/project" "my project"
    ln -s "$PWD/my project/logging-cc" "$PREFIX/bin/logging-cc"
    export CC=logging-cc
    cd "my project" || return 1
}

# logged FILE: the stems of the files named in the log, in order.
logged() {
    sed -E 's|.*/||; s|\..*||' "$1" | sort | xargs
}

# expect_build WHY GENERATED COMPILED: builds, and then finds nothing more to do.
expect_build() {
    local expected="generated '$2', compiled '$3'" actual
    for _ in first again; do
        : > "$GENERATED"
        : > "$COMPILED"
        quietly build_project
        actual="generated '$(logged "$GENERATED")', compiled '$(logged "$COMPILED")'"
        if [ "$actual" != "$expected" ]; then
            echo "$1 ($_): $actual; expected $expected" >&2
            return 1
        fi
        expected="generated '', compiled ''"
    done
    sleep 0.05 # so that the next change is newer, whatever the clock's resolution
}

# expect_output TEXT: what the program and the module print.
expect_output() {
    diff <(echo "$1") <(echo "$("$OUT/app") $(LUA_CPATH="$OUT/?.so" lua5.4 -e 'print(require("greet").answer())')")
}

# delete NAME: removes the one generated file of that name.
delete() {
    DELETED=$(find "$OUT" -name "$1")
    rm "$DELETED"
}

check_edits() {
    sed -i 's/side \* side/side * side + 1/' shape.lc
    expect_build "a body" "shape" "shape"
    sed -i 's/int area(int side)/int area(short side)/' shape.lc
    expect_build "an exported signature" "shape" "main report shape"
    touch shape.lc
    expect_build "a source saved unchanged" "shape" ""
    sed -i 's/SCALE 2/SCALE 3/' macros/scale.lua
    expect_build "a macro module" "greet report" "greet report"
    echo '-- a comment' >> macros/scale.lua
    expect_build "a macro module, to no effect" "greet report" ""
    echo 'def_ BASE 20' > "base value.inc"
    expect_build "an included file" "greet" "greet"
    sed -i 's/OFFSET 1/OFFSET 2/' greet.h
    expect_build "a header written by hand" "" "greet"
    expect_output "10 30 62"
}

check_deletions() {
    delete shape.c
    expect_build "a deleted C file" "shape" "shape"
    test -f "$DELETED"
    delete shape.h
    expect_build "a deleted header" "shape" "main report shape"
    test -f "$DELETED"
    delete greet.lua
    expect_build "deleted stubs" "greet" ""
    grep -q answer "$DELETED"
}

check_failures() {
    cp shape.lc shape.good
    echo 'require_ "absent"' >> shape.lc
    for _ in first again; do
        if build_project > failure.log 2>&1; then
            return 1
        fi
        grep -q 'shape\.lc:.*absent' failure.log
    done
    cp shape.good shape.lc
    expect_build "a mended source" "shape" ""
}

check_new_export() {
    test -z "$(find "$OUT" -name late.h)"
    sed -i 's/^int late/export int late/' late.lc
    sed -i 's/^#include "shape.h"/#include "late.h"\n&/' main.c
    expect_build "a first export" "late" "late main"
    sed -i 's/int late/long late/' late.lc
    expect_build "that export's signature" "late" "late main"
}

check_removed_dependency() {
    sed -i 's/^include_.*/def_ BASE 30/' greet.lc
    rm "base value.inc"
    quietly build_project
    expect_output "10 30 92"
}

check_rebuilds() {
    echo 'def_ BASE 10' > "base value.inc"
    expect_build "a first build" "greet late report shape" "greet late main report shape"
    expect_output "9 18 21"
    check_edits
    check_deletions
    check_failures
    check_new_export
    check_removed_dependency
    echo "every rebuild did what it had to"
}
