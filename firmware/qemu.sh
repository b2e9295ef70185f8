#!/bin/sh
# Starts the firmware on QEMU's micro:bit.
#
# Usage: qemu.sh [--pty] [ELF]
#
# The serial port is this terminal, which Ctrl-A X leaves. With --pty it is a new pseudo-terminal for `bas device`, whose
# path QEMU prints. With no ELF, this builds the default image. The logs of a `log` image follow on the output.
set -eu

serial=mon:stdio
if [ "${1:-}" = --pty ]; then
    serial=pty
    shift
fi
if [ $# -eq 0 ]; then
    built=$("$(dirname "$0")/build.sh")
    set -- "$(echo "$built" | tail -n 1)"
fi
exec qemu-system-arm -M microbit -display none -monitor none -semihosting -serial $serial -kernel "$@"
