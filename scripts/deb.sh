#!/bin/sh
# Turns an installed tree into a Debian package, whose dependencies come from its two binaries.
# Usage: deb.sh VERSION STAGE FOLDER, where STAGE/debian/eccwire is the tree and FOLDER gets the
# package.
set -eu
umask 022

version=$1
folder=$(cd "$3" && pwd)
architecture=$(dpkg --print-architecture)

# Whoever builds the package answers for it.
name=${DEBFULLNAME:-$(git config user.name 2>/dev/null || id -un)}
email=${DEBEMAIL:-${EMAIL:-$(git config user.email 2>/dev/null || echo "$(id -un)@$(uname -n)")}}
case $email in
*\<*) maintainer=$email ;;
*) maintainer="$name <$email>" ;;
esac

cd "$2"
tree=debian/eccwire
module=$(find $tree -name eccwire.so)
strip --strip-unneeded --remove-section=.comment $tree/usr/bin/eccwire "$module"
gzip -9n $tree/usr/share/man/man*/*
size=$(du -sk --apparent-size $tree | cut -f 1)

mkdir $tree/DEBIAN
printf 'Source: eccwire\n\nPackage: eccwire\nArchitecture: any\n' >debian/control
depends=$(dpkg-shlibdeps -O $tree/usr/bin/eccwire "$module")
cat >$tree/DEBIAN/control <<END
Package: eccwire
Version: $version
Architecture: $architecture
Maintainer: $maintainer
Installed-Size: $size
Depends: ${depends#shlibs:Depends=}
Recommends: openssl
Section: utils
Priority: optional
Description: OpenSSL provider for elliptic-curve keys in DNS, XML and compact TLS
 Lets OpenSSL read, write, sign and verify elliptic-curve keys and signatures
 as the DNS, XML Signature and compact TLS encode them. The eccwire command
 converts and explains such keys, and signs and verifies DNS records.
 .
 The provider stays unloaded until OpenSSL's configuration names it.
END
(cd $tree && find usr -type f | LC_ALL=C sort | xargs md5sum >DEBIAN/md5sums)
dpkg-deb --root-owner-group --build $tree "$folder/eccwire_${version}_$architecture.deb"
