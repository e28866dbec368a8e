#!/bin/sh
# Tests the core on an emulated ARM processor, and type-checks it for Windows and macOS.
# CONTRIBUTING.md says what to install first.
set -eu
cd "$(dirname "$0")/.."

arm=aarch64-unknown-linux-gnu
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER="qemu-aarch64 -L /usr/aarch64-linux-gnu"

here=$(cargo run --quiet --locked --release -p cartonx-core --example fingerprint)
there=$(cargo run --quiet --locked --release -p cartonx-core --example fingerprint --target $arm)
printf 'Here:\n%s\nOn ARM:\n%s\n' "$here" "$there"
[ "$here" = "$there" ] || { echo "The searches differ." >&2; exit 1; }

cargo test --locked -p cartonx-core --lib --target $arm

for target in x86_64-pc-windows-msvc x86_64-apple-darwin aarch64-apple-darwin; do
    PYO3_NO_PYTHON=1 cargo check --locked --target $target
done
