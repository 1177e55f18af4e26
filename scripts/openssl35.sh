#!/bin/sh
# Prints the folder of a minimal Debian trixie, which has OpenSSL 3.5, after making it if need be.
# Making it takes root, once. FOLDER/openssl runs its openssl command on this machine's files.
set -eu

root=${OPENSSL35_ROOT:-${XDG_CACHE_HOME:-$HOME/.cache}/eccwire/trixie}

# Trixie's libraries need trixie's C library, so its own loader starts them. That takes no chroot.
link_into_place() {
    libraries=$(dirname "$(find "$root/usr/lib" -name libcrypto.so.3)")
    loader=$(find "$libraries" -maxdepth 1 -name 'ld*.so.*' | head -n 1)
    ln -sfn "$libraries" "$root/libraries"
    ln -sfn "$loader" "$root/loader"
    cat >"$root/openssl.new" <<END
#!/bin/sh
exec "$loader" --library-path "$libraries" "$root/usr/bin/openssl" "\$@"
END
    chmod +x "$root/openssl.new"
    mv "$root/openssl.new" "$root/openssl"
}

# In a folder of its own, so that an interrupted run is not in the way of the next.
make_root() {
    if ! PATH=$PATH:/usr/sbin command -v debootstrap >/dev/null; then
        echo "$0: debootstrap is not installed; run make deps-all" >&2
        exit 1
    fi
    as_root=
    [ "$(id -u)" = 0 ] || as_root=sudo
    fresh=$(mktemp -d "$root.XXXXXX")
    trap '$as_root rm -rf --one-file-system "$fresh"' EXIT
    $as_root "$(dirname "$0")/debian-root.sh" trixie "$fresh" openssl,libssl-dev
    $as_root chown "$(id -u)" "$fresh"
    mv -T "$fresh" "$root"
    link_into_place
}

if [ ! -x "$root/openssl" ]; then
    mkdir -p "$(dirname "$root")"
    exec 9>"$root.lock"
    flock 9
    [ -x "$root/openssl" ] || make_root
fi
echo "$root"
