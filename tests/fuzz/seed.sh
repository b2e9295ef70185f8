#!/bin/bash
# Makes a first corpus and a dictionary for each target, in target/, from the test cases, the examples and the tables.
set -eu
shopt -s nullglob
cd "$(dirname "$0")"
root=../..
bas=${BAS:-$root/target/debug/bas}
cpus=(aarch64 arm thumb x86_64 z80 sm83 6502)

# sources TARGET EXTENSION: each case and example, after the digit of its CPU.
sources() {
    mkdir -p "target/corpus/$1"
    for file in "$root"/tests/cases/*."$2"; do
        awk -v out="target/corpus/$1/${file##*/}-" -v cpus="${cpus[*]}" '
            BEGIN { count = split(cpus, names); digit = 7 }
            /^--/ { digit = 7; for (i = 1; i <= count; i++) if ($2 == names[i]) digit = i - 1; next }
            sub(/==> .*/, "") { print digit source $0 > (out NR); close(out NR); source = ""; next }
            { source = $0 == "" ? "" : source $0 "\n" }' "$file"
    done
    for file in "$root"/{examples/*,tests/benches/*,host/src/gold,host/src/runtime/*}/*."$2"; do
        { printf 7; cat "$file"; } > "target/corpus/$1/$(cksum < "$file" | tr ' ' -)"
    done
}

# dictionary TARGET [FILE…]: the edges, the short strings in the target's parser, and the files' mnemonics.
dictionary() {
    local target=$1
    shift
    {
        cat edges.dict
        grep -rhos '"[^ "\\]\{1,24\}"' "$root/core/src/dialect/$target" || true
        cat /dev/null "$@" | sed -n 's/^\([a-z][a-z0-9.]*\).*/"\1"/p'
    } | LC_ALL=C grep -v '[^ -~]' | sort -u > "target/$target.dict"
}

sources bas bas
sources bbae bbae
sources retronym rym
sources whitespace wsa
sources gold gold
dictionary bas "$root"/tables/sets/*/*
dictionary retronym "$root"/tables/sets/{z80,zilog,sm83,mos6502}/*
dictionary whitespace "$root"/tables/sets/whitespace/*
for target in bbae gold object linker protocol; do dictionary $target; done

mkdir -p target/corpus/{object,linker,protocol}
for file in target/corpus/{bas,retronym}/*-*0 target/corpus/{bbae,whitespace,gold}/*-*[05] target/corpus/*/[0-9]*-*; do
    dialect=$(basename "$(dirname "$file")")
    [[ $dialect =~ object|linker|protocol ]] && continue
    name=$dialect-${file##*/}
    digit=$(head -c 1 "$file")
    tail -c +2 "$file" | "$bas" asm - --dialect "$dialect" ${cpus[digit]:+--cpu "${cpus[digit]}"} \
        -o "target/corpus/object/$name" 2> /dev/null || continue
    { printf '\0'; cat "target/corpus/object/$name"; } > "target/corpus/linker/$name"
done
# Two objects, of which one needs the other.
for cpu in "${cpus[@]}"; do
    {
        printf '\0'
        printf '.import; :there\n.export :here\n:here .b4 %%.+@there\n' | "$bas" asm - --dialect bas --cpu "$cpu" -o -
        printf '.import; :here\n.export :there\n:there .b2 @here\n' | "$bas" asm - --dialect bas --cpu "$cpu" -o -
    } > "target/corpus/linker/pair-$cpu"
done

# Hello, Start, Define, Feed, Open, Feed, End, End, Finish and Bye; then a talk with the terminal.
printf 'i\0\377i\0\377f\1\0\1\2\377f\2\4%b\1n\377f\3nop\n.incbin "a"\n\377f\5\1\0\377f\3x\377f\4\377f\4\377f\7\377f\11' \
    '\0\0\0\0\0\0\0\0' \
    > target/corpus/protocol/transfer
printf 'i\0\377i\0\377f\1\2\1\4\377f\3 ld A, :far\n\377r\3\377ttt\377f\4\377l\377f\7\377f\11' \
    > target/corpus/protocol/errors
# shellcheck disable=SC2016
printf '/help\r:l adds r0, $1\rbne :l\rbx lr\r/run 0x2a\r/cpu z80\rnoq\bp\r/bytes\r\33[A\3/memory\r' \
    > target/corpus/protocol/terminal
