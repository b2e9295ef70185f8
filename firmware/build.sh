#!/bin/sh
# Builds the firmware, and prints the path of the .hex to flash and then that of the ELF.
#
# Usage: build.sh [FEATURES]
#
# FEATURES is a comma-separated choice of the dialects and CPUs below, all of them by default. Adding `log` gives an
# image for QEMU or a debugger only. BAS_FLASH, BAS_RAM and BAS_STACK override the sizes, in bytes.
set -eu

all=bas,bbae,retronym,whitespace,gold,aarch64,arm,thumb,x86_64,z80,sm83,mos6502
target=thumbv6m-none-eabi
root=$(cd "$(dirname "$0")/.." && pwd)

fail() {
    echo "build.sh: $1" >&2
    exit 2
}

[ $# -le 1 ] || fail "separate the features with commas"
choice=${1:-$all}
features=microbit
for feature in $(echo "$choice" | tr , ' '); do
    case ,$all, in
        *,"$feature",*) features=$features,bas-core/$feature ;;
        *)
            [ "$feature" = log ] || fail "there is no feature \`$feature\`; choose from $all"
            features=$features,log
            export DEFMT_LOG="${DEFMT_LOG:-info}"
            ;;
    esac
done

case $choice in
    bas,thumb | thumb,bas) features=$features,small ;;
esac

# Each of these saves flash or stack: no inlining for a workstation's speed, no merging of large frames, blocks laid out
# for size, and none of the passes that keep more values alive than a Cortex-M0 has registers. The test of the stack's
# depth needs the fuller names of the newer mangling.
flags=-Csymbol-mangling-version=v0
for option in force-remove-attribute=alwaysinline inline-max-stacksize=320 apply-ext-tsp-for-size \
    min-jump-table-entries=8 split-spill-mode=size greedy-reverse-local-assignment pre-RA-sched=list-ilp \
    disable-machine-licm disable-machine-cse licm-mssa-max-acc-promotion=0 disable-lsr disable-constant-hoisting \
    phi-node-folding-threshold=0; do
    flags="$flags -Cllvm-args=-$option -Clink-arg=-mllvm=-$option"
done
export CARGO_TARGET_THUMBV6M_NONE_EABI_RUSTFLAGS="$flags"
unset RUSTFLAGS CARGO_ENCODED_RUSTFLAGS

sysroot=$(rustc --print sysroot)
if [ -d "$sysroot/lib/rustlib/$target" ]; then
    set -- cargo rustc
elif [ -x /usr/bin/cargo ] && [ -d /usr/lib/rustlib/src/rust/library ]; then
    # Debian's compiler comes with the source of `core`, but with no linker for this target.
    PATH=$PATH:$sysroot/lib/rustlib/$(rustc --print host-tuple)/bin
    export RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1
    set -- /usr/bin/cargo rustc -Zbuild-std=core
else
    fail "run \`rustup target add $target\`, or on Debian install rustc-web, cargo-web and rust-web-src"
fi

folder=${CARGO_TARGET_DIR:-$root/target}/firmware
mkdir -p "$folder"
folder=$(cd "$folder" && pwd)
[ "$choice" != $all ] || choice=all
image=$folder/bas-$(echo "$choice" | tr , -)

"$@" --manifest-path "$root/firmware/Cargo.toml" --target-dir "$folder" --target $target --profile firmware \
    --bin bas-microbit --features "$features" \
    -- -Clinker="$root/firmware/ld.sh" -Clinker-plugin-lto --emit=llvm-ir >&2
cp "$folder/$target/firmware/bas-microbit" "$image.elf"

# Any objcopy can convert an ELF of the right class and byte order.
objcopy=$(command -v arm-none-eabi-objcopy || command -v llvm-objcopy || command -v objcopy) ||
    fail "the .hex needs objcopy, from binutils or LLVM"
case $objcopy in
    */objcopy) "$objcopy" -I elf32-little -O ihex "$image.elf" "$image.hex" ;;
    *) "$objcopy" -O ihex "$image.elf" "$image.hex" ;;
esac
echo "$image.hex"
echo "$image.elf"
