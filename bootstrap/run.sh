#!/bin/sh
# Builds the assembler and the linker from hexadecimal text, has them rebuild themselves twice, and checks that nothing
# changes. Beside the shell it needs only mkdir, chmod and cmp.
#
# HEX0 may name another translator, such as stage0's seed, to use in place of hex0.hex0.

set -eu
LC_ALL=C # objects are linked in the order of their names
export LC_ALL

if [ $# -ne 1 ] || [ "${1#-}" != "$1" ]; then
    echo "usage: $0 DIR" >&2
    exit 2
fi
case $0 in
*/*) here=${0%/*} ;;
*) here=. ;;
esac
case $1 in
/*) out=$1 ;;
*) out=./$1 ;;
esac

# Writes the bytes that the hex0 text on standard input spells.
translate() {
    while read -r line; do
        for pair in ${line%%#*}; do
            byte=$((0x$pair))
            # shellcheck disable=SC2059 # an octal escape is portable only in the format
            printf "\\$((byte / 64))$((byte / 8 % 8))$((byte % 8))"
        done
    done
}

# build TOOLS PROGRAM OBJECTS SOURCE...: makes PROGRAM with the asm and link in the folder TOOLS.
build() {
    tools=$1 program=$2 objects=$3
    shift 3
    mkdir -p "$objects"
    for source; do
        name=${source##*/}
        object=$objects/${name%.bas}.tab
        "$tools/asm" "$source" "$object"
        shift
        set -- "$@" "$object"
    done
    "$tools/link" "$program" "$@"
}

# rebuild FROM TO: has the programs in the folder FROM make those in TO, which must be the same.
rebuild() {
    for tool in asm link; do
        build "$1" "$2/$tool" "$2/$tool.objects" "$here/$tool"/*.bas "$here"/lib/*.bas
        cmp "$1/$tool" "$2/$tool"
    done
}

mkdir -p "$out/0"
translate <"$here/hex0.hex0" >"$out/0/hex0"
chmod +x "$out/0/hex0"
for tool in asm link; do
    "${HEX0:-$out/0/hex0}" "$here/$tool.hex0" "$out/0/$tool"
    chmod +x "$out/0/$tool"
done

rebuild "$out/0" "$out/1"
rebuild "$out/1" "$out"
build "$out" "$out/hex0" "$out/hex0.objects" "$here/hex0.bas"
cmp "$out/0/hex0" "$out/hex0"
echo "$1/asm and $1/link rebuild themselves: all three generations are identical"
