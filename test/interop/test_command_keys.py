"""eccwire convert, keygen, show and sig."""

import base64
import json

import pytest

from command import (BIND_KEY, BIND_PRIVATE, DNSKEY, PUBLIC, SAMPLES, VALID, eccwire, help_rows,
                     refusal, shown, unarmour)
from harness import VECTORS, provider_env, run

ZONES = [VECTORS / name / "key.zone" for name in ("p256", "p384", "sect163k1")]
THREE_KEYS = b"".join(zone.read_bytes() for zone in ZONES)
INVALID = [line.split("\t")[:2]
           for line in (VECTORS / "invalid" / "REASONS.tsv").read_text().splitlines()]


def case_of(name):
    return json.loads((VECTORS / name / "case.json").read_text())


def pem_of(zone):
    return (zone.parent / "key.pem").read_bytes()


def stock_key(curve):
    return run("openssl", "genpkey", "-algorithm", "EC", "-pkeyopt", f"group:{curve}").stdout


def test_all_vectors_are_here():
    assert (len(VALID), len(INVALID)) == (68, 62)


def test_every_readable_format_gives_the_key_back():
    for name in set(help_rows("show", "Formats")) - {"bind", "scalar"}:
        written = eccwire("convert", PUBLIC, "--to", name)
        back = eccwire("convert", "--from", name, "--to", "pem", "--curve", "P-256",
                       stdin=written.stdout).stdout
        assert (back != PUBLIC.read_bytes()) == (b"negated" in written.stderr), name
        assert unarmour(back)[:-32] == unarmour(PUBLIC.read_bytes())[:-32]


@pytest.mark.parametrize("name", ["dns-ecc", "dns-ecc-key", "tls-compact"])
def test_negation_is_noted_exactly_when_it_happens(name):
    prime = int(case_of("p256")["field"]["p"], 16)
    der = unarmour(PUBLIC.read_bytes())
    negated = der[:-32] + (prime - int.from_bytes(der[-32:], "big")).to_bytes(32, "big")
    notes = []
    for key in der, negated:
        written = eccwire("convert", "--to", name, stdin=key)
        notes.append(b"negated" in written.stderr)
        back = eccwire("convert", "--from", name, "--to", "der", stdin=written.stdout).stdout
        assert (back != key) == notes[-1]
    assert sorted(notes) == [False, True]


def test_only_private_writes_the_secret():
    key = stock_key("P-521")
    public = run("openssl", "pkey", "-pubout", stdin=key).stdout
    assert eccwire("convert", "--to", "pem", stdin=key).stdout == public
    assert eccwire("convert", "--to", "der", stdin=key).stdout == unarmour(public)
    assert eccwire("convert", "--to", "pem", "--private", stdin=key).stdout == key
    assert "private key is needed" in refusal("convert", "--to", "pem", "--private", stdin=public)
    assert "private key is needed" in refusal("convert", PUBLIC, "--to", "bind")


def test_a_certificate_beside_its_key_is_one_key(tmp_path):
    key = stock_key("P-256")
    (tmp_path / "key").write_bytes(key)
    certificate = run("openssl", "req", "-x509", "-key", tmp_path / "key", "-subj", "/CN=a").stdout
    public = run("openssl", "pkey", "-pubout", "-outform", "der", stdin=key).stdout
    assert eccwire("convert", "--to", "der", stdin=certificate).stdout == public
    assert eccwire("convert", "--to", "der", stdin=certificate + key).stdout == public
    assert eccwire("convert", "--to", "pem", "--private", stdin=certificate + key).stdout == key


def test_settings_reach_the_codecs():
    record = eccwire("convert", PUBLIC, "--to", "dnssec", "--owner", "a b;c.test", "--ttl", "2h",
                     "--flags", "257").stdout
    fields = run("ldns-read-zone", stdin=record).stdout.split()
    assert fields[:7] == rb"a\032b\;c.test. 7200 IN DNSKEY 257 3 13".split()
    assert "owner" in refusal("convert", PUBLIC, "--to", "ds", "--owner", "a\nb", status=2)
    explicit = run("openssl", "ec", "-pubin", "-in", PUBLIC, "-param_enc", "explicit").stdout
    assert eccwire("convert", PUBLIC, "--to", "pem", "--params", "explicit").stdout == explicit
    lines = (SAMPLES / "dotnet-key.xml").read_bytes().splitlines()
    bare = b"\n".join(lines[:1] + lines[4:])
    assert "curve" in refusal("convert", "--to", "pem", stdin=bare)
    assert eccwire("convert", "--to", "pem", "--curve", "P-256",
                   stdin=bare).stdout == PUBLIC.read_bytes()


def test_max_field_bits():
    zone = VECTORS / "prime-1024" / "key.zone"
    assert "[limit]" in refusal("convert", zone, "--to", "pem", "--max-field-bits", "1023")
    eccwire("convert", zone, "--to", "pem", "--max-field-bits", "1024")


def test_several_keys_are_all_converted():
    done = eccwire("convert", "--to", "pem", stdin=THREE_KEYS)
    assert done.stdout == b"".join(map(pem_of, ZONES))
    said = refusal("convert", "--to", "dnssec", stdin=THREE_KEYS + DNSKEY)
    assert "key 3: " in said and "holds 4 keys" in said and "--index 4" in said


def test_several_keys_become_a_jwk_set():
    four = (ZONES[0].read_bytes() + ZONES[1].read_bytes()) * 2
    written = eccwire("convert", "--to", "jwk", stdin=four).stdout
    assert [key["crv"] for key in json.loads(written)["keys"]] == ["P-256", "P-384"] * 2
    assert eccwire("convert", "--to", "pem", stdin=written).stdout == \
        (pem_of(ZONES[0]) + pem_of(ZONES[1])) * 2
    assert json.loads(eccwire("convert", "--to", "jwk", ZONES[1]).stdout)["crv"] == "P-384"
    assert "key 3: " in refusal("convert", "--to", "jwk", stdin=THREE_KEYS)


def test_a_request_and_pkcs12_give_their_keys(tmp_path):
    key, container = tmp_path / "key", tmp_path / "key.p12"
    key.write_bytes(stock_key("P-384"))
    public = run("openssl", "pkey", "-in", key, "-pubout").stdout
    request = run("openssl", "req", "-new", "-key", key, "-subj", "/CN=a").stdout
    assert eccwire("convert", "--to", "pem", stdin=request).stdout == public
    certificate = run("openssl", "req", "-x509", "-key", key, "-subj", "/CN=a").stdout
    run("openssl", "pkcs12", "-export", "-inkey", key, "-passout", "pass:x", "-out", container,
        stdin=certificate)
    words = ["convert", container, "--passin", "pass:x", "--to"]
    assert eccwire(*words, "der").stdout == unarmour(public)
    assert eccwire(*words, "pem", "--private").stdout == key.read_bytes()
    assert "would be lost" in refusal(*words, "pem", "--out", container)
    assert "[passphrase]" in refusal("show", container, "--passin", "pass:wrong")


def test_copies_of_a_key_are_one_key_until_they_get_costly():
    expected = eccwire("convert", "--to", "der", stdin=DNSKEY).stdout
    copies = DNSKEY + DNSKEY.replace(b"example", b"other")
    assert eccwire("convert", "--to", "der", stdin=copies).stdout == expected
    assert "holds 100 keys" in refusal("convert", "--to", "der", stdin=copies * 50)


def test_one_of_several_keys():
    listing = refusal("convert", "--to", "der", stdin=THREE_KEYS)
    for index, zone in enumerate(ZONES, 1):
        tag = case_of(zone.parent.name)["key_tag"]
        assert f"--index {index} " in listing and f"--key-tag {tag}\n" in listing
        for choice in ["--index", index], ["--key-tag", tag]:
            done = eccwire("convert", "--to", "pem", *choice, stdin=THREE_KEYS)
            assert done.stdout == pem_of(zone)
    assert "no key 4" in refusal("convert", "--to", "pem", "--index", "4", stdin=THREE_KEYS)
    assert "key tag 1 " in refusal("convert", "--to", "pem", "--key-tag", "1", stdin=THREE_KEYS)


def test_a_broken_key_does_not_hide_its_neighbour():
    keys = (VECTORS / "invalid" / "truncated.zone").read_bytes() + ZONES[1].read_bytes()
    assert eccwire("convert", "--to", "pem", "--index", "2", stdin=keys).stdout == pem_of(ZONES[1])
    assert ["fault" in key for key in shown(stdin=keys, status=1)] == [True, False]


@pytest.mark.parametrize("curve", ["P-224", "P-256", "P-521", "brainpoolP256r1", "K-233"])
def test_new_keys_are_valid_and_survive_the_dns(curve):
    keys = [eccwire("keygen", "--curve", curve).stdout for _ in range(8)]
    assert len(set(keys)) == len(keys) and keys[0].startswith(b"-----BEGIN PRIVATE KEY-----\n")
    public = run("openssl", "pkey", "-check", "-pubout", stdin=keys[0]).stdout
    records = eccwire("convert", "--to", "dns-ecc", stdin=b"".join(keys))
    back = eccwire("convert", "--to", "pem", stdin=records.stdout).stdout
    assert records.stderr == b"" and back.startswith(public[public.index(b"-----"):])
    assert back == eccwire("convert", "--to", "pem", stdin=b"".join(keys)).stdout


def test_keygen_like():
    model = run("openssl", "ecparam", "-name", "secp256k1", "-genkey").stdout
    key = eccwire("keygen", "--like", "-", stdin=model).stdout
    assert b"secp256k1" in run("openssl", "pkey", "-text", stdin=key).stdout
    assert "not on secp384r1" in refusal("keygen", "--like", PUBLIC, "--curve", "P-384")
    assert b"supersingular" in eccwire("keygen", "--like", VECTORS / "bin-alt-eq/key.bin").stderr


@pytest.mark.parametrize("name", VALID)
def test_a_new_key_on_each_domain_signs_for_its_own_record(name, tmp_path):
    key, record, case = tmp_path / "key.pem", tmp_path / "key.zone", case_of(name)
    eccwire("keygen", "--like", VECTORS / name / "key.zone", "--out", key)
    assert eccwire("convert", key, "--to", "dns-ecc", "--out", record).stderr == b""
    octets = base64.b64decode(record.read_text().split()[-1]).hex()
    assert case["q"] in octets and case["wire"]["Y"] not in octets

    digest = ["openssl", "dgst", "-sha1", "-sigopt", "format:dns-ecc"]
    run(*digest, "-sign", key, "-out", tmp_path / "sig", env=provider_env(), stdin=b"text")
    run(*digest, "-verify", record, "-signature", tmp_path / "sig", env=provider_env(),
        stdin=b"text")


@pytest.mark.parametrize("name", VALID)
def test_show_gives_the_vectors_values(name):
    case = case_of(name)
    key, = shown(VECTORS / name / "key.zone")
    points = case["standard"] or case
    assert key["format"] == "dns-ecc" and key["key_tag"] == case["key_tag"]
    assert key["curve"] == (case["standard"] and case["standard"]["name"])
    assert (key["p"], key["degree"]) == (case["field"]["p"], case["field"]["degree"])
    assert [key.get(part) for part in ("a", "b", "c", "order", "cofactor")] == \
        [case[part] for part in ("a", "b", "c", "q", "cofactor")]
    assert key["generator"] == {"x": points["g"]["w"], "y": points["g"]["z"]}
    assert key["point"] == {"x": points["y"]["w"], "y": points["y"]["z"]}
    assert ("supersingular" in key["weaknesses"]) == ("supersingular" in case["weak"])
    assert ("xml" in key["formats"]) == (VECTORS / name / "key.xml").exists()
    assert ("xml" in key["formats"]) != ("xml" in key["not_held_by"])
    assert [(row["name"], row["octets"]) for row in key["layout"]] == list(case["wire"].items())


@pytest.mark.parametrize("name, rule", INVALID)
def test_show_lays_out_a_refused_key(name, rule):
    path = VECTORS / "invalid" / f"{name}.bin"
    key, = shown(path, "--from", "dns-ecc-key", status=1)
    assert key["fault"]["rule"] == rule
    assert "".join(row["octets"] for row in key["layout"]) == path.read_bytes().hex()


def test_show_as_text():
    lines = [line.split() for line in eccwire("show", ZONES[2]).stdout.decode().splitlines()]
    for line in ("curve: sect163k1", "field: GF(2^163)", "polynomial: X^163 + X^7 + X^6 + X^3 + 1",
                 "cofactor: 2", "1 DEG 00a3 163", f"key tag: {case_of('sect163k1')['key_tag']}"):
        assert line.split() in lines
    refused = eccwire("show", VECTORS / "invalid" / "truncated-no-y.zone", status=1)
    assert b"  G " in refused.stdout and b"  Y " not in refused.stdout
    assert b"[truncated]" in refused.stderr


def test_show_keeps_the_secret():
    secret = BIND_PRIVATE.read_text().partition("PrivateKey: ")[2].split()[0]
    for flags in [], ["--json"]:
        text = eccwire("show", BIND_PRIVATE, *flags).stdout.decode()
        assert secret not in text and base64.b64decode(secret).hex() not in text
    key, = shown(BIND_PRIVATE, "--flags", "257")
    assert key["private"] and f"keyid {key['key_tag']}," in BIND_KEY.read_text()


def test_show_escapes_what_it_quotes():
    key, = shown(stdin=DNSKEY.replace(b"example.org.", b'a\\"b.'))
    assert key["record"]["owner"] in (r'a\"b.', r"a\034b.")
    document = (SAMPLES / "dotnet-key.xml").read_text().replace("3.1.7", "3&quot;\\")
    assert '3"\\' in shown(stdin=document.encode(), status=1)[0]["fault"]["text"]


def test_sig_between_all_formats():
    raw = (SAMPLES / "message.sig").read_bytes()
    forms = {"der": (SAMPLES / "message.der").read_bytes(), "xml": base64.b64encode(raw) + b"\n",
             "raw": raw, "dnssec": raw, "tls-compact": raw}
    for source, given in forms.items():
        for target, expected in forms.items():
            done = eccwire("sig", "--from", source, "--to", target, "--curve", "P-256", stdin=given)
            assert (done.stdout, done.stderr) == (expected, b"")


@pytest.mark.parametrize("name", ["p256", "p521", "prime-padded", "p7-binomial"])
def test_sig_takes_the_width_and_the_low_s_of_algorithm_4(name):
    folder, case = VECTORS / name, case_of(name)
    order = int(case["q"], 16)
    width = (order.bit_length() + 7) // 8
    r, s = int(case["r"], 16).to_bytes(width, "big"), int(case["s"], 16)
    words = ["sig", "--key", folder / "key.zone"]
    assert eccwire(*words, folder / "sig.bin", "--from", "dns-ecc",
                   "--to", "raw").stdout == r + s.to_bytes(width, "big")
    assert eccwire(*words, "--from", "raw", "--to", "dns-ecc",
                   stdin=r + (order - s).to_bytes(width, "big")).stdout == \
        (folder / "sig.bin").read_bytes()


@pytest.mark.parametrize("negate", [False, True])
def test_sig_says_when_a_signature_cannot_carry_over(negate, tmp_path):
    key, signature = tmp_path / "key", tmp_path / "sig"
    while True:
        key.write_bytes(stock_key("P-256"))
        if (b"negated" in eccwire("convert", key, "--to", "dns-ecc").stderr) == negate:
            break
    der = run("openssl", "dgst", "-sha1", "-sign", key).stdout
    done = eccwire("sig", "--from", "der", "--to", "dns-ecc", "--key", key, "--out", signature,
                   stdin=der)
    assert (b"negated" in done.stderr) == negate
    run("openssl", "dgst", "-sha1", "-prverify", key, "-sigopt", "format:dns-ecc", "-signature",
        signature, env=provider_env(), status=int(negate))


def test_sig_refusals():
    words = ["sig", SAMPLES / "message.sig", "--from", "raw"]
    assert "[length]" in refusal(*words, "--to", "der", "--curve", "P-384")
    assert "dnssec" in refusal(*words, "--to", "dnssec", "--curve", "secp256k1")
    assert "[limit]" in refusal("sig", "--from", "raw", "--to", "der", "--curve", "P-256",
                                stdin=bytes(100000))
    for name in help_rows("sig", "Formats"):
        assert "standard input" in refusal("sig", "--from", name, "--to", "der", "--curve", "P-256")


def sig_from_xml(text, *flags, status=0):
    return eccwire("sig", "--from", "xml", "--to", "raw", "--curve", "P-256", *flags, stdin=text,
                   status=status)


def test_sig_finds_the_signature_in_xml():
    raw, order = (SAMPLES / "order.sig").read_bytes(), (SAMPLES / "order.xml").read_text()
    value = base64.encodebytes(raw).decode()
    texts = [order, value.replace("\n", "&#13;\n").replace("=", "&#x3D;"),
             f"<ds:SignatureValue Id='a'>\u00a0{value}</ds:SignatureValue>$ ",
             f"<a><!-- {'x' * 100000} --><SignatureValue><![CDATA[{value}]]></SignatureValue></a>"]
    for text in texts:
        for encoding in "utf-8", "utf-16":
            assert sig_from_xml(text.encode(encoding)).stdout == raw
    assert sig_from_xml(base64.encodebytes(texts[-1].encode())).stdout == raw
    # A signature whose octets happen to be text is no document.
    lookalike = b"<a>".ljust(64, b"x")
    assert sig_from_xml(base64.b64encode(lookalike)).stdout == lookalike


def test_sig_never_guesses_which_of_a_documents_signatures_is_meant():
    raws = [(SAMPLES / name).read_bytes() for name in ("order.sig", "message.sig")]
    values = [b"<SignatureValue>%s</SignatureValue>" % base64.b64encode(raw) for raw in raws]
    both = b"<a>%s</a>" % b"\n".join(values)
    assert b"lines 1 and 2; choose one with --signature" in sig_from_xml(both, status=1).stderr
    assert [sig_from_xml(both, "--signature", n).stdout for n in (1, 2)] == raws
    assert b"holds 2" in sig_from_xml(both, "--signature", 3, status=1).stderr
    for text, words in ((b"<a/>", b"no SignatureValue"), (b"<SignatureValue/>", b"is empty"),
                        (b"<SignatureValue xmlns='urn:other'>AA</SignatureValue>", b"namespace")):
        assert words in sig_from_xml(text, status=1).stderr


@pytest.mark.parametrize("encoding, wrap", [
    ("hex", lambda octets: octets.hex().encode()), ("base64", base64.b64encode),
    ("base64url", lambda octets: base64.urlsafe_b64encode(octets).rstrip(b"="))])
def test_encoding_goes_on_and_comes_off(encoding, wrap):
    raw, der = (SAMPLES / "message.sig").read_bytes(), (SAMPLES / "message.der").read_bytes()
    assert eccwire("sig", "--from", "raw", "--to", "der", "--curve", "P-256",
                   "--encoding", encoding, stdin=wrap(raw)).stdout == wrap(der) + b"\n"
    assert eccwire("convert", PUBLIC, "--to", "der", "--encoding", encoding).stdout == \
        wrap(unarmour(PUBLIC.read_bytes())) + b"\n"
