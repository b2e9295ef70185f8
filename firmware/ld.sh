#!/bin/sh
# The linker that build.sh gives to rustc. It generates the code too, from LLVM bitcode, so that it can free r7.
#
# The target keeps a frame pointer in r7, one of only eight low registers, and rustc has no flag to drop it. LLVM can be
# told to, but only function by function, so this lists them from the LLVM text that rustc left beside the image.
set -eu

previous=
for argument; do
    [ "$previous" != -o ] || image=$argument
    previous=$argument
done
sed -n 's/^define [^@]*@"\{0,1\}\([^"(]*\).*/\1,frame-pointer=none/p' "$image.ll" >"$image.csv"

# The relocations take no flash. They tell the test of the stack's depth which functions have their addresses taken.
exec rust-lld -flavor gnu "$@" --icf=all -O2 --emit-relocs '--lto-newpm-passes=forceattrs,default<Oz>' \
    -mllvm -forceattrs-csv-path="$image.csv"
