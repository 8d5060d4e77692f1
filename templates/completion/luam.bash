# shellcheck shell=bash
# Bash completion for luam. The options are read from `luam --help`.

_luam_options() {
    "$1" --help 2> /dev/null | grep -Eo '(^ +|, )--?[A-Za-z][-A-Za-z]*' | tr -d ' ,' | sort -u
}

_luam() {
    local command=$1 word=$2 previous=$3
    local libraries="all assert defer do forall lambda luma module try with"
    COMPREPLY=()
    case $previous in
        -e | -V | -c | -MT | --new | --cflags | --package)
            return
            ;;
        --cc)
            mapfile -t COMPREPLY < <(compgen -c -- "$word")
            return
            ;;
        -I)
            mapfile -t COMPREPLY < <(compgen -d -- "$word")
            ;;
        -l)
            mapfile -t COMPREPLY < <(
                compgen -W "$libraries" -- "$word" || true
                compgen -f -X '!*.lua' -- "$word" | sed -E 's/(\.m)?\.lua$//'
            )
            return
            ;;
        *)
            if [[ $word == -* ]]; then
                mapfile -t COMPREPLY < <(compgen -W "$(_luam_options "$command")" -- "$word")
                return
            fi
            mapfile -t COMPREPLY < <(compgen -f -- "$word")
            ;;
    esac
    compopt -o filenames 2> /dev/null || true # it fails when called outside a completion
}

complete -F _luam luam
