"""JWK and JWS, crossed both ways with the `jose` command, and the examples of the RFCs."""

import base64
import json
import shutil

import pytest

from command import eccwire, refusal
from harness import provider_env, require, run

ALGORITHMS = [("ES256", "P-256", "-sha256"), ("ES384", "P-384", "-sha384"),
              ("ES512", "P-521", "-sha512")]

# RFC 7515 appendices A.3 and A.4.
RFC_7515 = [
    ({"kty": "EC", "crv": "P-256", "x": "f83OJ3D2xF1Bg8vub9tLe1gHMzV76e8Tus9uPHvRVEU",
      "y": "x_FEzRu9m36HLN_tue659LNpXW6pCyStikYjKIWI5a0",
      "d": "jpsQnnGQmL-YBIffH1136cspYG6-0iY7X1fCE9-E9LI"}, "-sha256",
     "eyJhbGciOiJFUzI1NiJ9.eyJpc3MiOiJqb2UiLA0KICJleHAiOjEzMDA4MTkzODAsDQogImh0dHA6Ly9leGFtcGxlLmNv"
     "bS9pc19yb290Ijp0cnVlfQ.DtEhU3ljbEg8L38VWAfUAqOyKAM6-Xx-F4GawxaepmXFCgfTjDxw5djxLa8ISlSApmWQxf"
     "KTUJqPP3-Kg6NU1Q"),
    ({"kty": "EC", "crv": "P-521",
      "x": "AekpBQ8ST8a8VcfVOTNl353vSrDCLLJXmPk06wTjxrrj"
           "cBpXp5EOnYG_NjFZ6OvLFV1jSfS9tsz4qUxcWceqwQGk",
      "y": "ADSmRA43Z1DSNx_RvcLI87cdL07l6jQyyBXMoxVg_l2T"
           "h-x3S1WDhjDly79ajL4Kkd0AZMaZmh9ubmf63e3kyMj2",
      "d": "AY5pb7A0UFiB3RELSD64fTLOSV_jazdF7fLYyuTw8lOf"
           "RhWg6Y6rUrPAxerEzgdRhajnu0ferB0d53vM9mE15j2C"}, "-sha512",
     "eyJhbGciOiJFUzUxMiJ9.UGF5bG9hZA.AdwMgeerwtHoh-l192l60hp9wAHZFVJbLfD_Ux"
     "Mi70cwnZOYaRI1bKPWROc-mZZqwqT2SI-KGDKB34XO0aw_7XdtAG8GaSwFKdCAPZgoXD2Y"
     "BJZCPEX3xKpRwcdOO8KpEHwJjyqOgzDO7iKvU8vcnwNrmxYbSW9ERBXukOXolLzeO_Jn")]

# RFC 7517 appendix A.2, with the RSA key cut short.
RFC_7517 = """{"keys":
  [
    {"kty":"EC",
     "crv":"P-256",
     "x":"MKBCTNIcKUSDii11ySs3526iDZ8AiTo7Tu6KPAqv7D4",
     "y":"4Etl6SRW2YiLUrN5vfvVHuhp7x8PxltmWWlbbM4IFyM",
     "d":"870MB6gfuTJ4HtUnUvYMyJpr5eUZNP4Bk43bVdj3eAE",
     "use":"enc",
     "kid":"1"},
    {"kty":"RSA", "n":"0vx7agoebGcQSuuPiLJXZptN9nndrQmbXEps2aiAFbWhM78LhWx4", "e":"AQAB",
     "alg":"RS256", "kid":"2011-04-29"}
  ]
}"""


def jose(*words, **keywords):
    require(shutil.which("jose"), "jose")
    return run("jose", *words, **keywords).stdout


def url(octets):
    return base64.urlsafe_b64encode(octets).rstrip(b"=")


def material(jwk):
    return {name: value for name, value in jwk.items() if name in ("kty", "crv", "x", "y", "d")}


def verify(openssl, folder, key, digest, token, status=0, **settings):
    signed, _, signature = token.rpartition(b".")
    (folder / "signature").write_bytes(signature)
    return run(openssl, "dgst", digest, "-verify", key, "-sigopt", "format:jose", "-signature",
               folder / "signature", stdin=signed, env=provider_env(**settings), status=status)


@pytest.mark.parametrize("jwk, digest, token", RFC_7515, ids=["ES256", "ES512"])
def test_the_signatures_of_rfc_7515_verify(openssl, tmp_path, jwk, digest, token):
    key = tmp_path / "key.jwk"
    key.write_text(json.dumps({**jwk, "d": None}).replace(', "d": null', ""))
    verify(openssl, tmp_path, key, digest, token.encode())
    verify(openssl, tmp_path, key, digest, b"f" + token.encode()[1:], status=1)
    assert b"base64url" in verify(openssl, tmp_path, key, digest, token.encode() + b"==", 1).stderr
    again = eccwire("convert", "--to", "jwk", "--private", stdin=json.dumps(jwk).encode())
    assert json.loads(again.stdout) == jwk


def test_the_set_of_rfc_7517_gives_its_ec_key():
    written = eccwire("convert", "--to", "jwk", "--private", stdin=RFC_7517.encode()).stdout
    assert json.loads(written) == material(json.loads(RFC_7517)["keys"][0])


@pytest.mark.parametrize("algorithm, curve, digest", ALGORITHMS)
def test_what_jose_makes_is_read_and_verified(openssl, tmp_path, algorithm, curve, digest):
    private, public = tmp_path / "private.jwk", tmp_path / "public.jwk"
    private.write_bytes(jose("jwk", "gen", "-i", json.dumps({"alg": algorithm})))
    public.write_bytes(jose("jwk", "pub", "-i", private))
    token = jose("jws", "sig", "-I", "-", "-k", private, "-c", stdin=b"a payload")
    verify(openssl, tmp_path, public, digest, token)

    pem = run(openssl, "pkey", "-in", private, env=provider_env()).stdout
    assert curve.encode() in run(openssl, "pkey", "-check", "-text", stdin=pem).stdout
    again = run(openssl, "pkey", stdin=pem, env=provider_env(ECCWIRE_OUTPUT="jwk")).stdout
    assert json.loads(again) == material(json.loads(private.read_bytes()))

    (tmp_path / "key.pem").write_bytes(pem)
    eccwire("sig", "--from", "jose", "--to", "der", "--key", public, "--out", tmp_path / "der",
            stdin=token)
    run(openssl, "dgst", digest, "-prverify", tmp_path / "key.pem", "-signature", tmp_path / "der",
        stdin=token.rpartition(b".")[0])


@pytest.mark.parametrize("algorithm, curve, digest", ALGORITHMS)
def test_jose_takes_what_we_make(openssl, tmp_path, algorithm, curve, digest):
    private, public = tmp_path / "private.jwk", tmp_path / "public.jwk"
    eccwire("keygen", "--curve", curve, "--to", "jwk", "--out", private)
    eccwire("convert", private, "--to", "jwk", "--out", public)
    assert json.loads(public.read_bytes()) == json.loads(jose("jwk", "pub", "-i", private))

    signed = url(json.dumps({"alg": algorithm}).encode()) + b"." + url(b"a payload")
    signature = run(openssl, "dgst", digest, "-sign", private, "-sigopt", "format:jose",
                    stdin=signed, env=provider_env()).stdout
    token = signed + b"." + signature
    assert jose("jws", "ver", "-i", "-", "-k", public, "-O", "-", stdin=token) == b"a payload"
    jose("jws", "ver", "-i", "-", "-k", public, stdin=jose("jws", "sig", "-I", "-", "-k", private))


def test_secp256k1_is_written_at_full_width():
    """The x of 153 G begins with a zero octet. Stock OpenSSL computes the point."""
    secret = (153).to_bytes(32, "big")
    sec1 = bytes.fromhex("302e0201010420") + secret + bytes.fromhex("a00706052b8104000a")
    point = run("openssl", "ec", "-inform", "DER", "-pubout", "-outform", "DER", stdin=sec1).stdout
    x, y = point[-64:-32], point[-32:]
    assert x[0] == 0
    jwk = {"kty": "EC", "crv": "secp256k1", "x": url(x).decode(), "y": url(y).decode(),
           "d": url(secret).decode()}
    assert json.loads(eccwire("convert", "--to", "jwk", "--private", stdin=sec1).stdout) == jwk
    short = json.dumps({**jwk, "x": url(x[1:]).decode(), "d": url(secret[-1:]).decode()})
    assert eccwire("convert", "--to", "der", stdin=short.encode()).stdout == point


def test_any_key_of_a_set_can_be_chosen(openssl, tmp_path):
    wanted = [{"alg": "ES256"}, {"alg": "HS256"}, {"alg": "ES256"}]
    keys = [json.loads(jose("jwk", "gen", "-i", json.dumps(one))) for one in wanted]
    (tmp_path / "last.jwk").write_text(json.dumps(keys[2]))
    token = jose("jws", "sig", "-I", "-", "-k", tmp_path / "last.jwk", "-c", stdin=b"a payload")
    public = [{name: value for name, value in key.items() if name != "d"} for key in keys]
    key_set = tmp_path / "set.json"
    key_set.write_text(json.dumps({"keys": public}, indent=2))

    verify(openssl, tmp_path, key_set, "-sha256", token, ECCWIRE_INDEX="2")
    verify(openssl, tmp_path, key_set, "-sha256", token, status=1)
    missing = verify(openssl, tmp_path, key_set, "-sha256", token, status=1, ECCWIRE_INDEX="3")
    assert b"there is no key 3" in missing.stderr
    assert "--index" in refusal("convert", key_set, "--to", "der", status=None)

    written = eccwire("convert", key_set, "--to", "jwk").stdout
    assert json.loads(written) == {"keys": [material(public[0]), material(public[2])]}
    (tmp_path / "written.json").write_bytes(written)
    jose("jws", "ver", "-i", "-", "-k", tmp_path / "written.json", stdin=token)
