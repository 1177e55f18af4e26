# Completion for eccwire(1). Flags, formats and curves come from the command's own help.

# The first word of each row under a heading of a help text.
_eccwire_rows() {
    local heading=$1
    shift
    "$@" --help 2>/dev/null | sed -n "/^$heading:/,/^\$/s/^  \([^ ][^ ]*\).*/\1/p"
}

# The name that the help gives to a flag's argument, such as FILE. Nothing for a switch.
_eccwire_argument() {
    local flag=$1
    shift
    [[ $flag =~ ^--[a-z-]+$ ]] &&
        "$@" --help 2>/dev/null | sed -n "/^Flags:/,/^\$/s/^  $flag \([^ ]*\).*/\1/p"
}

# Prints the words that can follow. Fails where a file's name can.
_eccwire_words() {
    local current=$1 previous=$2 argument
    shift 2
    argument=$(_eccwire_argument "$previous" "$@")
    if [[ -z $argument ]]; then
        [[ $current == -* ]] && _eccwire_rows Flags "$@" && echo --help
    elif [[ $previous == --curve ]]; then
        "$1" help curves
    elif [[ $previous == --from && $2 != sig ]]; then
        _eccwire_rows Formats "$1" show
    elif [[ $argument == FORMAT ]]; then
        _eccwire_rows Formats "$@"
    elif [[ $argument == *\|* ]]; then
        echo "${argument//|/ }"
    else
        [[ $argument != FILE && $argument != PRIVATE && $argument != RECORD ]]
    fi
}

_eccwire() {
    local program=${COMP_WORDS[0]} current=${COMP_WORDS[COMP_CWORD]}
    local previous=${COMP_WORDS[COMP_CWORD - 1]} command=("${COMP_WORDS[1]}") words
    # Bash makes three words of --flag=value.
    if [[ $current == = ]]; then
        current=
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    [[ ${command[0]} != rrsig ]] || command+=("${COMP_WORDS[2]-}")

    if ((COMP_CWORD == 1)); then
        words=$(_eccwire_rows Commands "$program" | uniq)" --help"
    elif [[ $previous == rrsig ]]; then
        words="sign verify"
    elif [[ ${command[0]} == help ]]; then
        words=$(_eccwire_rows Commands "$program" | uniq | grep -v '^help\|^-')" curves"
    elif ! words=$(_eccwire_words "$current" "$previous" "$program" "${command[@]}"); then
        compopt -o filenames 2>/dev/null
        mapfile -t COMPREPLY < <(compgen -f -- "$current")
        return
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -F _eccwire eccwire
