#!/bin/sh
# Shows the stock openssl command at work on the samples. Usage: demo.sh BUILD_FOLDER
set -eu

top=$(cd "$(dirname "$0")/.." && pwd)
export OPENSSL_CONF="$1/provider.cnf"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
ln -s "$top/samples" "$work/samples"
cd "$work"

step() {
    printf '\n# %s\n' "$1"
    shift
    for command; do
        printf '$ %s\n' "$command"
        sh -ec "$command"
    done
}

printf '$ export OPENSSL_CONF=%s\n' "$OPENSSL_CONF"

step 'Read the RFC 4050 key inside a signed XML document.' \
    'openssl pkey -pubin -in samples/order.xml'

step "Verify the document's R||S signature on its canonical SignedInfo." \
    'openssl dgst -sha256 -verify samples/order.xml -sigopt format:raw \
    -signature samples/order.sig samples/order.signedinfo'

step 'Write the same key as DNSKEY records of algorithms 4 and 13.' \
    'ECCWIRE_OUTPUT=dns-ecc openssl pkey -pubin -in samples/order.xml' \
    'ECCWIRE_OUTPUT=dnssec openssl pkey -pubin -in samples/order.xml'

step "Sign with BIND's private key file, and verify with the key in the zone." \
    'openssl dgst -sha256 -sign samples/example.org.private -sigopt format:dnssec \
    -out message.sig samples/message.txt' \
    'openssl dgst -sha256 -verify samples/example.org.zone -sigopt format:dnssec \
    -signature message.sig samples/message.txt'

step 'Write that key as a compact TLS share: 32 octets in place of 65.' \
    'ECCWIRE_OUTPUT=tls-compact openssl pkey -pubin -in samples/example.org.zone | od -An -tx1'
