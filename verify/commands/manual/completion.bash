# shellcheck shell=bash
# Bash completion for cutdg. It asks the program for every word, so it cannot fall behind it.

_cutdg_commands() {
    "$1" --help 2>/dev/null | sed -n '/^Commands:/,/^$/s/^  \([a-z][a-z-]*\).*/\1/p'
}

# Each flag of a command on one line: the flag, its value's name and its help.
_cutdg_flags() {
    "$1" "$2" --help 2>/dev/null | awk '
        /^Options:/ { listing = 1 }
        listing && /^  -/ { sub(/^  (-., )?/, ""); printf "\n%s", $0 }
        listing && /^   / { sub(/^ +/, " "); printf "%s", $0 }'
}

_cutdg_list() {
    "$1" list "$2" 2>/dev/null | sed -n 's/^ *\([a-z0-9][a-z0-9_.+-]*\)\(  .*\)\?$/\1/p'
}

_cutdg_topics() {
    "$1" list --help | tr '\n' ' ' | sed 's/.*The topics are \([^.]*\).*/\1/; s/([^)]*)\|,\| and / /g'
}

# The words that may follow a flag. Fails if the word before is no flag that takes a value.
_cutdg_values() {
    local row
    row=$(_cutdg_flags "$1" "$2" | grep -e "^$3 [A-Z]") || return
    case $3 in
    --limiter) _cutdg_list "$1" limiters ;;
    --measure) _cutdg_list "$1" measures ;;
    --shard) echo auto ;;
    --vary) _cutdg_flags "$1" run | sed -n '1,/^--help/!s/^--\([a-z-]*\).*/\1=/p' ;;
    *) sed -n 's/ (default .*//; s/.*: \([a-z0-9-]*\(, [a-z0-9-]*\)*\)$/\1/p' <<<"$row" | tr -d , ;;
    esac
}

_cutdg_operands() {
    case $("$1" "$2" --help 2>/dev/null | head -n 1) in
    *CASE* | *PATTERN*) _cutdg_list "$1" cases ;;
    *"cutdg limiter"*) _cutdg_list "$1" limiters ;;
    *"cutdg list"*) _cutdg_topics "$1" ;;
    esac
}

_cutdg() {
    local program=${1/#\~\//$HOME/} word=$2 previous=$3 command=${COMP_WORDS[1]} words
    if ((COMP_CWORD == 1)); then
        words="$(_cutdg_commands "$program") --help --version"
    elif [[ $word == -* ]]; then
        words=$(_cutdg_flags "$program" "$command" | cut -d ' ' -f 1)
    elif [[ $previous != --* ]] || ! words=$(_cutdg_values "$program" "$command" "$previous"); then
        words=$(_cutdg_operands "$program" "$command")
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
    [[ ${COMPREPLY[0]-} != *= ]] || compopt -o nospace 2>/dev/null
    return 0
}

# Where no word fits, bash completes file names.
complete -o default -F _cutdg cutdg
