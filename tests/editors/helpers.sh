# shellcheck shell=bash
# Runs the installed editor files in the real tools. Each shows its highlighting as marks on words:
#
#   «word»    one of lc's words                ⟨short⟩   this C type, highlighted as C
#   ‹Type›    one of lc's types                ⟦local⟧   this Lua keyword, highlighted as Lua
#
# What a tool takes for an error, and the word "unclosed", stand between exclamation marks.

HERE=$LUAM_SOURCE/tests/editors
EDITORS=$PWD/prefix/share/luam/editors
cmake --install "$LUAM_BUILD" --prefix prefix > /dev/null

# in_vim PROGRAM ARG...: runs vim or nvim without a screen, with no settings but luam's package.
in_vim() {
    mkdir -p home/pack/luam/start
    ln -sfn "$EDITORS/vim" home/pack/luam/start/luam
    echo "set nocompatible encoding=utf-8 packpath=$PWD/home | syntax on" > home/vimrc
    echo "filetype plugin indent on" >> home/vimrc
    HOME=$PWD/home "$1" -u home/vimrc -i NONE -n -es "${@:2}"
}

# mark_with vim|nvim|textmate FILE...: writes each FILE.marked.
mark_with() {
    if [ "$1" = textmate ]; then
        NODE_PATH=$LUAM_TOOLS/node_modules node "$HERE/mark.js" "$EDITORS/vscode" "${@:2}"
    else
        in_vim "$1" -S "$HERE/mark.vim" "${@:2}"
    fi
}

# check_highlighting TOOL: the tool must put back the marks of the samples beside this file, and
# find nothing wrong in the examples.
check_highlighting() {
    local name
    mkdir "$1"
    for name in forms.lc plain-c.l.c; do
        sed -E 's/«|»|‹|›|⟨|⟩|⟦|⟧//g' "$HERE/${name%%.*}.txt" > "$1/$name"
    done
    cp "$LUAM_SOURCE"/examples/{expat/expat,classic/bitset,library/words}.lc "$1"
    mark_with "$1" "$1"/*
    diff "$HERE/forms.txt" "$1/forms.lc.marked"
    diff "$HERE/plain-c.txt" "$1/plain-c.l.c.marked"
    if grep -E '!(unclosed|[][(){}]|[a-z]+)!' "$1"/*.marked; then
        return 1
    fi
    echo "$1 marks $(grep -o '«[a-z_]*»' "$1/forms.lc.marked" | sort -u | wc -l) words"
}
