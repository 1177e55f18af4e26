"""Wrappings and containers through `openssl` and the command. Stock OpenSSL makes the input."""

import base64

import pytest

from command import eccwire, refusal, unarmour
from harness import provider_env, run

WRAPPINGS = {"hex": lambda octets: octets.hex().encode(), "base64": base64.b64encode,
             "base64url": lambda octets: base64.urlsafe_b64encode(octets).rstrip(b"=")}


def stock(*words, **keywords):
    return run("openssl", *words, **keywords).stdout


@pytest.fixture(scope="module", name="folder")
def make_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("input")
    for name in "key", "ca":
        stock("req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-384", "-noenc",
              "-subj", f"/CN={name}", "-keyout", f"{name}.pem", "-out", f"{name}.crt", cwd=folder)
    stock("pkey", "-in", "key.pem", "-pubout", "-out", "public.pem", cwd=folder)
    return folder


@pytest.mark.parametrize("name", WRAPPINGS)
def test_encoding_goes_on_and_comes_off(openssl, folder, name):
    public = (folder / "public.pem").read_bytes()
    text = WRAPPINGS[name](unarmour(public)[-97:]) + b"\n"
    assert eccwire("convert", "--to", "point", "--encoding", name, stdin=public).stdout == text
    env = provider_env(ECCWIRE_OUTPUT="point", ECCWIRE_ENCODING=name)
    assert run(openssl, "pkey", "-pubin", stdin=public, env=env).stdout == text
    env = provider_env(ECCWIRE_CURVE="P-384", ECCWIRE_ENCODING=name)
    assert run(openssl, "pkey", "-pubin", stdin=text, env=env).stdout == public


@pytest.mark.parametrize("name", WRAPPINGS)
def test_a_scalar_goes_both_ways(openssl, folder, name):
    private = (folder / "key.pem").read_bytes()
    sec1 = stock("ec", "-outform", "DER", "-no_public", stdin=private)
    text = WRAPPINGS[name](sec1[7:7 + 48]) + b"\n"
    assert eccwire("convert", "--to", "scalar", "--encoding", name, stdin=private).stdout == text
    env = provider_env(ECCWIRE_CURVE="P-384", ECCWIRE_INPUT="scalar")
    assert run(openssl, "pkey", stdin=text, env=env).stdout == private


@pytest.mark.parametrize("name", WRAPPINGS)
@pytest.mark.parametrize("start", ["a5a5", "0f22"], ids=["like nothing", "like a DNS key"])
def test_a_scalar_must_be_named(name, start):
    text = WRAPPINGS[name](bytes.fromhex(start + "ce" * 34 + "66" * 12)) + b"\n"
    assert "scalar" in refusal("convert", "--to", "pem", "--curve", "P-384", stdin=text)


@pytest.mark.parametrize("name", WRAPPINGS)
def test_verifying_takes_a_wrapping_only_when_told(openssl, folder, tmp_path, name):
    signature = tmp_path / "signature"
    signature.write_bytes(WRAPPINGS[name](stock("dgst", "-sign", folder / "key.pem")) + b"\n")
    words = openssl, "dgst", "-verify", folder / "public.pem", "-signature", signature
    run(*words, "-sigopt", f"encoding:{name}", env=provider_env())
    assert f"encoding:{name[:6]}".encode() in run(*words, env=provider_env(), status=1).stderr


@pytest.mark.parametrize("form", ["PEM", "DER"])
def test_a_request_gives_its_key(folder, form):
    request = stock("req", "-new", "-key", folder / "key.pem", "-subj", "/CN=a", "-outform", form)
    assert eccwire("convert", "--to", "pem", stdin=request).stdout == \
        (folder / "public.pem").read_bytes()


@pytest.mark.parametrize("flags, passphrase", [
    ([], "secret"), ([], ""), (["-legacy"], "secret"), (["-nomac"], "secret"),
    (["-keypbe", "NONE", "-certpbe", "NONE"], "secret")])
def test_pkcs12_gives_its_key_and_not_its_issuers(folder, flags, passphrase):
    file = stock("pkcs12", "-export", "-inkey", "key.pem", "-in", "key.crt", "-certfile", "ca.crt",
                 "-passout", f"pass:{passphrase}", *flags, cwd=folder)
    passin = ["--passin", f"pass:{passphrase}"] if passphrase else []
    for given in file, base64.encodebytes(file):
        done = eccwire("convert", "--to", "pem", "--private", *passin, stdin=given)
        assert done.stdout == (folder / "key.pem").read_bytes()
    if passphrase:
        assert "passphrase" in refusal("convert", "--to", "pem", "--passin", "pass:x", stdin=file)
    assert "cut short" in refusal("convert", "--to", "pem", *passin, stdin=file[:-9])


def test_pkcs12_gives_certificates_only_without_a_key(folder, tmp_path):
    export = "pkcs12", "-export", "-passout", "pass:"
    store = stock(*export, "-nokeys", "-in", folder / "key.crt")
    assert eccwire("convert", "--to", "pem", stdin=store).stdout == \
        (folder / "public.pem").read_bytes()
    stock("req", "-x509", "-newkey", "ed25519", "-noenc", "-subj", "/CN=other", "-keyout", "k",
          "-out", "c", cwd=tmp_path)
    other = stock(*export, "-inkey", "k", "-in", "c", "-certfile", folder / "ca.crt", cwd=tmp_path)
    assert "no elliptic-curve key" in refusal("convert", "--to", "pem", stdin=other)
