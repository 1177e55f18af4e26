#!/bin/sh
# Tries the committed tree as a new user would, in fresh roots of this machine's Debian release.
# Usage, as root: check-fresh.sh [PACKAGE.deb]
# Without an argument it runs the README's commands in a clone and makes the package there.
set -eu

top=$(cd "$(dirname "$0")/.." && pwd)
suite=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
if [ "$(id -u)" != 0 ]; then
    echo "$0: making and entering a root takes root" >&2
    exit 1
fi
work=$(mktemp -d "${TMPDIR:-/var/tmp}/eccwire-fresh.XXXXXX")
trap 'rm -rf --one-file-system "$work"' EXIT
trap 'exit 1' HUP INT TERM

# Runs a command line in a root. The mounts are private to it, and end with it.
inside() {
    # shellcheck disable=SC2016 # the inner shell expands these
    unshare --mount sh -ec '
        mount --rbind /dev "$1/dev"
        mount --rbind /proc "$1/proc"
        exec env -i HOME=/root PATH=/usr/sbin:/usr/bin:/sbin:/bin DEBIAN_FRONTEND=noninteractive \
            chroot "$1" sh -exc "$2"' sh "$work/$1" "$2"
}

try_clone() {
    cp -a "$work/clean" "$work/builder"
    git clone --quiet "$top" "$work/builder/root/eccwire"
    inside builder 'cd /root/eccwire; make deps demo; make deps test; make deb'
    cp "$work"/builder/root/eccwire/build/eccwire_*.deb "$work/clean/root/eccwire.deb"
    rm -rf --one-file-system "$work/builder"
}

# The command runs on the package's dependencies alone, before openssl is there.
try_package() {
    cp "$top"/samples/dotnet-key.xml "$top"/samples/message.* "$work/clean/root"
    inside clean '
        cd /root
        apt-get update -q
        apt-get install -qy --no-install-recommends ./eccwire.deb
        eccwire convert dotnet-key.xml --to pem --out key.pem
        apt-get install -qy --no-install-recommends openssl
        export OPENSSL_CONF=/usr/share/eccwire/provider.cnf
        openssl pkey -pubin -in dotnet-key.xml | cmp - key.pem
        openssl dgst -sha256 -verify dotnet-key.xml -sigopt format:raw \
            -signature message.sig message.txt
        unset OPENSSL_CONF
        apt-get purge -qy eccwire
        ! find /usr /etc -name "*eccwire*" | grep .'
}

"$top/scripts/debian-root.sh" "$suite" "$work/clean" make
cp /etc/hosts "$work/clean/etc/hosts"
if [ $# -gt 0 ]; then
    cp "$1" "$work/clean/root/eccwire.deb"
else
    try_clone
fi
try_package
echo "$0: passed"
