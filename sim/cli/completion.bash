# Bash completion for z8wave.

_z8wave_options() {
    case $1 in
    run) echo --clock --grade --romless --board --parts --load --for --until-pc \
        --stop-on-violation --output --view --from --from-pc --signals --timescale --corner \
        --stimulus --map --serial-in --serial-out --baud --terminal --pty --log --dump --json \
        --strict ;;
    timing) echo --clock --grade --romless --board --parts --extended --waits --svg --json \
        --strict ;;
    check) echo --clock --grade --output --view --timescale --map --handshake --resolution \
        --address-mask --baud --frame --log --json --strict ;;
    asm) echo --output --listing --define --include ;;
    disasm) echo --output ;;
    list) echo --board --parts ;;
    esac
    echo --chip --help --version
}

_z8wave_values() {
    case $1 in
    --chip) echo z8601 z8603 z8611 z8612 z8613 z8671 z8681 z08617 z8800 z8801 z8820 z8822 ;;
    --clock) echo 4MHz 7.3728MHz 8MHz 12MHz 20MHz ;;
    --grade) echo 8 12 20 ;;
    --corner) echo worst nominal ;;
    --timescale) echo 1ps 10ps 100ps 1ns 10ns 100ns 1us ;;
    --signals) echo clock bus ports bits decode board regs all ;;
    --baud) echo 110 300 1200 2400 4800 9600 19200 ;;
    list) echo chips parts signals ;;
    esac
}

# With nothing to offer, bash completes file names.
_z8wave() {
    local typed=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} words
    if [[ $typed == = ]]; then
        typed=
    elif [[ $before == = ]]; then
        before=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    if ((COMP_CWORD == 1)) || [[ $before == help ]]; then
        words="run timing check asm disasm list help --help --version"
    elif [[ $typed == -* ]]; then
        words=$(_z8wave_options "${COMP_WORDS[1]}")
    else
        words=$(_z8wave_values "$before")
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$typed")
}

complete -o default -F _z8wave z8wave
