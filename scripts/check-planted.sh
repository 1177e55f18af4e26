#!/bin/bash
# Plants each fault of test/trust/planted.tsv in a copy of the tree. Its check must then fail, and
# with the message that the table gives.
# Usage: check-planted.sh BUILD [NAME...]
set -euo pipefail

build=$1
shift
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
# With their dates, so that what has been built is not built again.
cp -a Makefile provider.cnf arith codecs docs include mk provider samples scripts test tool "$copy"
[ ! -d "$build" ] || cp -a "$build" "$copy/build"
rm -rf "$copy/build/avx512" # its objects would write their coverage into the original
unset MAKEFLAGS CI

passed=0 failed=0
while IFS=$'\t' read -r name file edit arguments message; do
    [[ $name != \#* && ($# == 0 || " $* " == *" $name "*) ]] || continue
    sed -E -i "$edit" "$copy/$file"
    if cmp -s "$file" "$copy/$file"; then
        outcome="FAILED: the edit no longer fits $file"
    elif (cd "$copy" && xargs make FORM=short <<<"$arguments" >log 2>&1); then
        outcome="FAILED: the check passes"
    elif ! outcome="caught: $(grep -E -m 1 "$message" "$copy/log")"; then
        outcome="FAILED: for another reason: $(tail -n 20 "$copy/log")"
    fi
    echo "$name $outcome"
    if [[ $outcome == caught* ]]; then passed=$((passed + 1)); else failed=$((failed + 1)); fi
    cp "$file" "$copy/$file"
done <test/trust/planted.tsv

echo "planted: $passed passed, $failed failed"
[ "$passed" -gt 0 ] && [ "$failed" = 0 ]
