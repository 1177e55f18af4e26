#!/bin/sh
# Makes keys and signs on emulated x86-64 CPUs that lack what the tuned back ends need.
# Usage: check-old-cpu.sh BUILD
set -eu

build=$1
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
export OPENSSL_CONF="$PWD/provider.cnf" OPENSSL_MODULES="$build"

# The first has nothing past SSE3. The second has BMI2 and AVX2, but no ADX.
for cpu in qemu64 max,-adx; do
    for vector in p256 sect233k1 p17-explicit; do
        qemu-x86_64 -cpu "$cpu" "$build/eccwire" keygen --like "test/vectors/$vector/key.zone" \
            >"$work/key.pem"
        # Only our ECDSA knows `format`.
        qemu-x86_64 -cpu "$cpu" "$(command -v openssl)" dgst -sha256 -sign "$work/key.pem" \
            -sigopt format:raw -out "$work/signature" "$0"
        printf '%s on %s: ' "$vector" "$cpu"
        openssl dgst -sha256 -prverify "$work/key.pem" -sigopt format:raw \
            -signature "$work/signature" "$0"
    done
done
