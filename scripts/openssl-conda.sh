#!/bin/sh
# Prints the folder of the given version of OpenSSL, such as 3.6 or 4.0, after installing it from
# conda-forge if need be. FOLDER/bin/openssl runs as it is.
set -eu

version=${1:?usage: $0 VERSION}
root=${XDG_CACHE_HOME:-$HOME/.cache}/eccwire/openssl-$version

# The files name their own folder, so they cannot be installed elsewhere and moved into place.
install() {
    if ! command -v micromamba >/dev/null; then
        echo "$0: OpenSSL $version comes from conda-forge, and micromamba is not installed" >&2
        exit 1
    fi
    rm -rf "$root"
    micromamba create --yes --quiet --prefix "$root" --override-channels --channel conda-forge \
        "openssl=$version" >&2
    touch "$root/complete"
}

if [ ! -e "$root/complete" ]; then
    mkdir -p "$(dirname "$root")"
    exec 9>"$root.lock"
    flock 9
    [ -e "$root/complete" ] || install
fi
echo "$root"
