# shellcheck shell=bash
# Completion for isilab. The program works out the matches from its own tables.

_isilab() {
    local line=${COMP_LINE:0:COMP_POINT}
    local typed=${line##* }
    # Bash ends a word at '=', ':' or '@', and replaces only what follows.
    local kept=${typed%"$2"}
    local match
    COMPREPLY=()
    while IFS= read -r match; do
        COMPREPLY+=("${match#"$kept"}")
    done < <("$1" --complete="$line" 2>/dev/null)
    if [[ ${#COMPREPLY[@]} -eq 1 && ${COMPREPLY[0]} == *[/=] ]]; then
        compopt -o nospace 2>/dev/null
    fi
}

complete -F _isilab isilab
