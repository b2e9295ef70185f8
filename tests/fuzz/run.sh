#!/bin/sh
# Fuzzes one target for some seconds, ten minutes by default: tests/fuzz/run.sh TARGET [SECONDS]
#
# It needs cargo-fuzz and a C++ compiler. The core has no unsafe code, so overflow checks stand in for a sanitizer.
# Inputs that fail are kept in tests/fuzz/target/faults/.
set -eu
cd "$(dirname "$0")"
[ -d target/corpus ] || { cargo build --manifest-path ../../Cargo.toml && ./seed.sh; }
mkdir -p target/faults
RUSTC_BOOTSTRAP=1 exec cargo fuzz run --fuzz-dir . --sanitizer none --debug-assertions -O --codegen-units 16 \
    "$1" "target/corpus/$1" -- -dict="target/$1.dict" -artifact_prefix="target/faults/$1-" \
    -max_len=2048 -len_control=0 -timeout=10 -max_total_time="${2:-600}"
