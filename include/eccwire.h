/* Names for programs that use the eccwire provider: see provider-eccwire(7). Nothing to link. */
#ifndef ECCWIRE_H
#define ECCWIRE_H

#define ECCWIRE_PROVIDER "eccwire"
/* A property query that prefers this provider, and one that insists on it. */
#define ECCWIRE_PREFER "?provider=eccwire"
#define ECCWIRE_REQUIRE "provider=eccwire"

/* Key formats: OSSL_DECODER input types and OSSL_ENCODER output types. */
#define ECCWIRE_KEY_PEM "pem"
#define ECCWIRE_KEY_DER "der"
#define ECCWIRE_KEY_DNS_ECC "dns-ecc"
#define ECCWIRE_KEY_DNS_ECC_RDATA "dns-ecc-rdata"
#define ECCWIRE_KEY_DNS_ECC_KEY "dns-ecc-key"
#define ECCWIRE_KEY_XML "xml"
#define ECCWIRE_KEY_XML11 "xml11"
#define ECCWIRE_KEY_TLS_COMPACT "tls-compact"
#define ECCWIRE_KEY_TLS_SCHEME "tls-scheme"
#define ECCWIRE_KEY_DNSSEC "dnssec"
#define ECCWIRE_KEY_BIND "bind"
#define ECCWIRE_KEY_DS "ds"
#define ECCWIRE_KEY_POINT "point"
#define ECCWIRE_KEY_SCALAR "scalar"
#define ECCWIRE_KEY_JWK "jwk"

/* Parameters of decoders and encoders. Each takes the text of the setting of the same name. */
#define ECCWIRE_PARAM_CURVE "curve"
#define ECCWIRE_PARAM_PARAMS "params"
#define ECCWIRE_PARAM_OWNER "owner"
#define ECCWIRE_PARAM_TTL "ttl"
#define ECCWIRE_PARAM_FLAGS "flags"
#define ECCWIRE_PARAM_DS_DIGEST "ds-digest"
#define ECCWIRE_PARAM_PREDEFINED "predefined"
#define ECCWIRE_PARAM_ORIGIN "origin"
#define ECCWIRE_PARAM_INDEX "index"
#define ECCWIRE_PARAM_KEY_TAG "key-tag"
#define ECCWIRE_PARAM_ENCODING "encoding"   /* of ECDSA too */
#define ECCWIRE_PARAM_ALWAYS_EC "always-ec" /* of decoders: see ECCWIRE_KEY_TYPE */
#define ECCWIRE_PARAM_INPUT "input"         /* of the decoders that recognise a format unasked */
#define ECCWIRE_PARAM_OUTPUT "output"       /* of the PEM encoders */

/* Parameters of ECDSA. OpenSSL names the second only from 3.2. */
#define ECCWIRE_PARAM_FORMAT "format"         /* UTF-8 string: a signature format */
#define ECCWIRE_PARAM_NONCE_TYPE "nonce-type" /* unsigned integer: 1 for RFC 6979 */

#define ECCWIRE_SIGNATURE_DER "der"
#define ECCWIRE_SIGNATURE_RAW "raw"
#define ECCWIRE_SIGNATURE_XML "xml"
#define ECCWIRE_SIGNATURE_DNS_ECC "dns-ecc"
#define ECCWIRE_SIGNATURE_DNSSEC "dnssec"
#define ECCWIRE_SIGNATURE_TLS_COMPACT "tls-compact"
#define ECCWIRE_SIGNATURE_JOSE "jose"

/* The type of a decoded key that libcrypto could not hold as "EC". It signs and derives alike. */
#define ECCWIRE_KEY_TYPE "eccwire-ec"

/*
 * Parameters of keys, for what OpenSSL's own cannot say. With the extension field type, `p` is the
 * characteristic, and the polynomial and all elements are radix-P integers.
 */
#define ECCWIRE_FIELD_EXTENSION "odd-extension-field"     /* a value of `field-type` */
#define ECCWIRE_PARAM_POLYNOMIAL "polynomial"             /* unsigned integer */
#define ECCWIRE_PARAM_C "c"                               /* unsigned integer */
#define ECCWIRE_PARAM_DNS_ORDER_OCTETS "dns-order-octets" /* the width of Q in a DNS key */
/* Values of `field-type` for the DNS draft's alternate equations. */
#define ECCWIRE_FIELD_BINARY_ALTERNATE "characteristic-two-field-alternate"
#define ECCWIRE_FIELD_TERNARY_ALTERNATE "characteristic-three-field-alternate"

/* TLS groups, and the types of their ephemeral keys. */
#define ECCWIRE_GROUP_P256 "secp256r1_compact"
#define ECCWIRE_GROUP_P384 "secp384r1_compact"
#define ECCWIRE_GROUP_P521 "secp521r1_compact"

/* TLS signature schemes. Each name and OID stands for a signature algorithm and for a key type. */
#define ECCWIRE_SCHEME_P256 "ecdsa_secp256r1_sha256_compact"
#define ECCWIRE_SCHEME_P384 "ecdsa_secp384r1_sha384_compact"
#define ECCWIRE_SCHEME_P521 "ecdsa_secp521r1_sha512_compact"

#define ECCWIRE_OID_ARC "2.25.88951719588706360590003345533897633018"
#define ECCWIRE_SCHEME_P256_OID ECCWIRE_OID_ARC ".2.1"
#define ECCWIRE_SCHEME_P384_OID ECCWIRE_OID_ARC ".2.2"
#define ECCWIRE_SCHEME_P521_OID ECCWIRE_OID_ARC ".2.3"

#endif
