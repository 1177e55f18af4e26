#!/bin/sh
# Installs the Debian packages that are missing. Each level includes those before it:
#   build   for `make`, `make demo` and `make install`
#   test    for `make test`; the tests that need a server, Java or OpenSSL 3.5 then skip
#   all     for those too, and for the linters, the checks and the benchmark
set -eu

packages='gcc libc6-dev make pkg-config openssl libssl-dev libexpat1-dev libldns-dev
    libjsmn-dev'
case ${1:-} in
test | all)
    packages="$packages libcriterion-dev pari-gp python3-pytest ldnsutils bind9-utils xmlsec1
        binutils dpkg-dev git groff-base man-db time jose ruby php-cli python3-cryptography
        openssh-client"
    ;;
build) ;;
*)
    echo "usage: $0 build|test|all" >&2
    exit 2
    ;;
esac
if [ "$1" = all ]; then
    packages="$packages default-jdk-headless nginx-light curl debootstrap libsecp256k1-dev libsimde-dev
        clang clang-format clang-tidy libclang-rt-dev llvm shellcheck flake8 mypy valgrind
        qemu-user gcc-aarch64-linux-gnu libc6-dev-arm64-cross gcc-arm-linux-gnueabihf
        libc6-dev-armhf-cross gcc-s390x-linux-gnu libc6-dev-s390x-cross"
fi

missing=
for package in $packages; do
    dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
        missing="$missing $package"
done

as_root=
[ "$(id -u)" = 0 ] || as_root=sudo

if [ -n "$missing" ]; then
    echo "installing$missing"
    $as_root apt-get update -qq
    # shellcheck disable=SC2086 # a list of words
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends $missing
fi

# Debian ships this checker with the name server, which would start if its package were installed.
if [ "$1" = all ] && ! command -v named-rrchecker >/dev/null; then
    echo "installing named-rrchecker in /usr/local/bin"
    folder=$(mktemp -d)
    trap 'rm -r "$folder"' EXIT
    $as_root apt-get update -qq
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y bind9-utils
    (cd "$folder" && apt-get download -qq bind9 && dpkg-deb -x ./*.deb .)
    $as_root install "$folder/usr/bin/named-rrchecker" /usr/local/bin
fi
