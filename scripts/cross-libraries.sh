#!/bin/sh
# Prints a folder that holds libcrypto and Expat for a foreign Debian architecture, after fetching
# them if need be. apt works in that folder alone, so the machine's own architectures stay the same.
# Usage: cross-libraries.sh ARCHITECTURE
set -eu

architecture=$1
root=${XDG_CACHE_HOME:-$HOME/.cache}/eccwire/$architecture

foreign_apt() {
    apt-get -qq -o "APT::Architecture=$architecture" -o "APT::Architectures=$architecture" \
        -o "Dir::State::Lists=$root/apt" -o "Dir::Cache=$root/apt" -o Dir::State::Status=/dev/null \
        -o "APT::Sandbox::User=$(id -un)" -o Acquire::Languages=none "$@" >&2
}

fetch() {
    rm -rf "$root"
    mkdir -p "$root/apt/partial"
    foreign_apt update
    (cd "$root/apt" && foreign_apt download libssl-dev libexpat1-dev)
    for package in "$root"/apt/*.deb; do
        dpkg-deb --extract "$package" "$root"
    done
    rm -r "$root/apt" "$root"/usr/lib/*/*.so # which leaves the static libraries
    touch "$root/complete"
}

if [ ! -e "$root/complete" ]; then
    mkdir -p "$(dirname "$root")"
    exec 9>"$root.lock"
    flock 9
    [ -e "$root/complete" ] || fetch
fi
echo "$root"
