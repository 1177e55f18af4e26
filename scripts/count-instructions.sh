#!/bin/bash
# Counts the instructions of one derivation on aarch64, as qemu-user executes them one at a time.
# Usage: count-instructions.sh PROGRAM
set -euo pipefail

count() {
    qemu-aarch64 -singlestep -d exec,nochain -D /dev/stdout "$@" | grep -c ^Trace
}

echo 'Thousands of instructions for one scalar multiplication.'
echo
echo "| curve | ours | s2n-bignum's | ratio |"
echo '|---|---|---|---|'
for row in P-256:434 P-384:1440 P-521:2196; do
    curve=${row%:*} theirs=${row#*:}
    once=$(count "$1" "$curve" 1)
    never=$(count "$1" "$curve" 0)
    awk -v curve="$curve" -v ours=$(((once - never) / 1000)) -v theirs="$theirs" \
        'BEGIN { printf "| %s | %d | %d | %.2f |\n", curve, ours, theirs, ours / theirs }'
done
