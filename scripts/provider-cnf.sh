#!/bin/sh
# Prints the copy of provider.cnf that needs no other variable.
# Usage: provider-cnf.sh MODULE [SYSTEM_CONF], where MODULE is absolute or in libcrypto's own folder.
set -eu

folder=$(openssl version -d 2>/dev/null | sed -n 's/^OPENSSLDIR: "\(.*\)"$/\1/p')
system=${2:-${folder:-/usr/lib/ssl}/openssl.cnf}

# Escaped for a quoted value of config(5), and that again for sed.
escaped() {
    printf '%s\n' "$1" | sed 's/[\\"]/\\&/g; s/[\\&|]/\\&/g'
}

sed -e "s|^module = .*|module = \"$(escaped "$1")\"|" \
    -e "s|^ECCWIRE_SYSTEM_CONF = .*|ECCWIRE_SYSTEM_CONF = \"$(escaped "$system")\"|" \
    -e '/^# The copies end here/,$d' "$(dirname "$0")/../provider.cnf"
