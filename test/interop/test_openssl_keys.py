"""Keys in every format through `openssl pkey`, `openssl dgst` and `openssl storeutl`."""

import base64
import functools
import subprocess

import pytest

from harness import VECTORS, provider_env, run
from key_forms import CASES, Case, element, integer, oid, pem, sequence
from versions import openssl_command

REASONS = [line.split("\t")[:2]
           for line in (VECTORS / "invalid" / "REASONS.tsv").read_text().splitlines()]
P256, K163 = Case("p256"), Case("sect163k1")


def on_both(cases):
    """All cases on 3.0 and every tenth on 3.5: the versions differ in routing, not in keys."""
    return [("3.0", case) for case in cases] + [("3.5", case) for case in cases[::10]]


def pkey(openssl, *words, stdin=b"", status=0, **settings):
    return run(openssl, "pkey", *words, stdin=stdin, status=status, env=provider_env(**settings))


def verify(openssl, key, folder, signature):
    done = run(openssl, "dgst", "-sha1", "-verify", key, "-sigopt", "format:dns-ecc",
               "-signature", signature, folder / "msg", env=provider_env(), status=None)
    assert done.returncode in (0, 1) and (b"OK" in done.stdout) == (done.returncode == 0)
    return done.returncode == 0


def saved(path, content):
    path.write_bytes(content)
    return path


@pytest.mark.parametrize("version, name", on_both(CASES))
def test_a_vector_gives_its_key_and_its_verdicts(version, name, tmp_path):
    openssl, case = openssl_command(version), Case(name)
    folder = case.folder
    for path in [folder / "key.bin", *folder.glob("*.xml")]:
        expected = Case(name, as_in_xml=path.name == "key.xml").public()
        assert pkey(openssl, "-pubin", "-in", path).stdout == expected, path
    assert verify(openssl, folder / "key.zone", folder, folder / "sig.bin")
    for wrong in ("sig-high-s.bin", "sig-wrong.bin", "sig-wrong-sign.bin"):
        assert not verify(openssl, folder / "key.bin", folder, folder / wrong), wrong

    public = saved(tmp_path / "public.pem", case.public())
    assert verify(openssl, public, folder, folder / "sig.bin")
    assert pkey(openssl, stdin=case.private()).stdout == case.private()


@pytest.mark.parametrize("version, reason", on_both(REASONS), ids=str)
def test_an_invalid_vector_is_refused_by_its_rule(version, reason):
    name, rule = reason
    done = pkey(openssl_command(version), "-pubin", "-in", VECTORS / "invalid" / f"{name}.zone",
                status=1)
    assert done.stdout == b"" and f":{rule}:".encode() in done.stderr, done.stderr


@pytest.mark.parametrize("name", ["dns-ecc", "dns-ecc-rdata", "dns-ecc-key", "dnssec", "xml",
                                  "xml11", "tls-compact", "der"])
def test_a_public_format_is_written_and_read_from_a_pipe(openssl, name):
    even = Case("p384")
    written = pkey(openssl, "-pubin", stdin=even.public(), ECCWIRE_OUTPUT=name).stdout
    assert not written.startswith(b"-----")
    read = pkey(openssl, "-pubin", "-outform", "DER", stdin=written,
                ECCWIRE_INPUT=name if name == "tls-compact" else "").stdout
    assert read[-96:-48] == even.octets(even.facts["y"]["w"])
    assert name == "tls-compact" or pem("PUBLIC KEY", read) == even.public()


def test_only_a_private_format_replaces_a_private_key(openssl, tmp_path):
    private = P256.private()
    assert pkey(openssl, stdin=private, ECCWIRE_OUTPUT="xml").stdout == private
    bind = pkey(openssl, stdin=private, ECCWIRE_OUTPUT="bind").stdout
    assert base64.b64encode(bytes.fromhex(P256.facts["x"].zfill(64))) in bind
    assert pkey(openssl, stdin=bind).stdout == private
    assert pkey(openssl, "-pubin", stdin=bind).stdout == P256.public()
    done = pkey(openssl, "-aes128", "-passout", "pass:word", stdin=private, status=1,
                ECCWIRE_OUTPUT="bind")
    assert done.stdout == b"" and b"encrypted" in done.stderr


def test_a_key_that_a_format_cannot_hold_gives_no_output(openssl):
    done = pkey(openssl, "-pubin", stdin=Case("bin-alt-eq").public(), status=1,
                ECCWIRE_OUTPUT="xml")
    assert done.stdout == b"" and b":cannot-hold:" in done.stderr


def test_the_record_travels_with_its_key(openssl):
    zone = (VECTORS / "prime-padded" / "key.zone").read_bytes()
    zone = zone.replace(b"example. 3600", b"a\\.b.example.org. 77")
    ds = pkey(openssl, "-pubin", stdin=zone, ECCWIRE_OUTPUT="ds").stdout.split()
    assert ds[:2] in ([b"a\\.b.example.org.", b"77"], [b"a\\046b.example.org.", b"77"])
    assert int(ds[4]) == Case("prime-padded").facts["key_tag"]


def test_a_padded_key_demands_its_own_width(openssl, tmp_path):
    case = Case("prime-padded")
    least = tmp_path / "least"
    run(openssl, "dgst", "-sha1", "-sign", saved(tmp_path / "key", case.private()), "-sigopt",
        "format:dns-ecc", "-out", least, case.folder / "msg", env=provider_env())
    assert verify(openssl, saved(tmp_path / "public", case.public()), case.folder, least)
    assert not verify(openssl, case.folder / "key.zone", case.folder, least)


def test_settings_reach_the_codecs(openssl, tmp_path):
    y = {name: int(digits, 16) for name, digits in P256.facts["y"].items()}
    bare = ('<ECDSAKeyValue xmlns="http://www.w3.org/2001/04/xmldsig-more#"><PublicKey>'
            f'<X Value="{y["w"]}"/><Y Value="{y["z"]}"/></PublicKey></ECDSAKeyValue>').encode()
    assert b"curve" in pkey(openssl, "-pubin", "-in", saved(tmp_path / "k", bare), status=1).stderr
    assert pkey(openssl, "-pubin", stdin=bare, ECCWIRE_CURVE="P-256").stdout == P256.public()
    explicit = run(openssl, "pkey", "-pubin", "-ec_param_enc", "explicit", stdin=P256.public())
    assert pkey(openssl, "-pubin", stdin=P256.public(),
                ECCWIRE_PARAMS="explicit").stdout == explicit.stdout
    assert pkey(openssl, "-pubin", stdin=explicit.stdout,
                ECCWIRE_PARAMS="named").stdout == P256.public()


def test_a_named_input_format_leaves_pem_and_der_alone(openssl, tmp_path):
    """An Ed25519 private key is as long as a compact P-384 point."""
    ed25519 = run(openssl, "genpkey", "-algorithm", "ed25519").stdout
    for key in (ed25519, P256.private()):
        der = run(openssl, "pkey", "-outform", "DER", stdin=key).stdout
        for content in (key, der):
            assert pkey(openssl, stdin=content, ECCWIRE_INPUT="tls-compact").stdout == key
    share = saved(tmp_path / "share", P256.octets(P256.facts["y"]["w"]))
    pkey(openssl, "-pubin", "-in", share, status=1)
    saved(share, b"\xff" * 32)
    done = pkey(openssl, "-pubin", "-in", share, status=1, ECCWIRE_INPUT="tls-compact")
    assert b"the compact point" in done.stderr


SAVINGS = {
    "mark": lambda text: b"\xef\xbb\xbf" + text,
    "utf-16": lambda text: text.decode().replace("\n", "\r\n").encode("utf-16"),
    "utf-16-be": lambda text: text.decode().encode("utf-16-be"),
    "cr": lambda text: text.replace(b"\n", b"\r"),
    "indented": lambda text: b"key: |\n    " + text.replace(b"\n", b"\n    "),
    "indented but the first line": lambda text: text.replace(b"\n", b"\n\t"),
    "double spaced": lambda text: b"\n" + text.replace(b"\n", b"\n\n"),
    "one line": lambda text: text.replace(b"\n", b" "),
    "no final newline": lambda text: text.rstrip(),
    "long preamble": lambda text: b"caf\xe9 (\"\n" * 9000 + text,
}


@pytest.mark.parametrize("saving", SAVINGS)
def test_pem_as_people_save_it(openssl, saving, tmp_path):
    save = SAVINGS[saving]
    assert pkey(openssl, "-pubin", stdin=save(K163.public())).stdout == K163.public()
    before = b"" if "line" in saving else P256.public()
    path = saved(tmp_path / "key", save(before + K163.private()))
    assert pkey(openssl, "-in", path).stdout == K163.private()


def test_our_own_form_is_encrypted_like_any_other(openssl, tmp_path):
    case = Case("p7-binomial")
    for command in (["pkey", "-aes256"], ["pkcs8", "-topk8"]):
        sealed = run(openssl, *command, "-passout", "pass:word", stdin=case.private(),
                     env=provider_env()).stdout
        assert sealed.startswith(b"-----BEGIN ENCRYPTED PRIVATE KEY-----")
        assert pkey(openssl, "-passin", "pass:word", stdin=sealed).stdout == case.private()
    pkey(openssl, "-passin", "pass:other", stdin=sealed, status=1)
    wide = SAVINGS["utf-16"](sealed)
    assert pkey(openssl, "-passin", "pass:word", stdin=wide).stdout == case.private()
    der = pkey(openssl, "-outform", "DER", stdin=case.private()).stdout
    assert pem("PRIVATE KEY", der) == pkey(openssl, stdin=der).stdout == case.private()
    run(openssl, "pkey", stdin=case.private(), status=1)


@pytest.mark.parametrize("name, words", [
    ("p3-alt-eq", ["GF(3^107)", "Equation: y^2 = x^3 + A*x^2 + B"]),
    ("bin-alt-eq", ["Polynomial: X^167 + X^6 + 1", "y^2 + C*y", "\nC:", "Weakness: supersingular",
                    "Weakness: embedding degree 2"]),
    ("bin-all-ones", ["GF(2^178)", "Weakness: composite extension degree"]),
])
def test_text_shows_the_field_the_equation_and_weaknesses(openssl, name, words):
    text = pkey(openssl, "-pubin", "-in", VECTORS / name / "key.zone", "-text", "-noout").stdout
    for word in words:
        assert word.encode() in text
    assert (b"Weakness" in text) == bool(Case(name).facts["weak"])


def broken_keys():
    algorithm, secret = P256.algorithm(), bytes.fromhex(P256.facts["x"].zfill(64))

    def private(secret, *point):
        inner = sequence(integer(1), element(4, secret), *point)
        return sequence(integer(0), algorithm, element(4, inner))

    off_curve = P256.bits()[:-1] + bytes([P256.bits()[-1] ^ 1])
    unknown = sequence(oid("1.2.840.10045.2.1"), oid("1.2.3.4"))
    return [("PUBLIC KEY", sequence(algorithm, off_curve), "y-off-curve"),
            ("PUBLIC KEY", sequence(algorithm, element(3, b"\0\0")), "infinity"),
            ("PUBLIC KEY", sequence(unknown, P256.bits()), "unknown-curve"),
            ("PRIVATE KEY", private(b"\xff" * 32), "private-range"),
            ("PRIVATE KEY", private(secret[::-1], element(0xa1, P256.bits())), "mismatch")]


@pytest.mark.parametrize("label, der, rule", broken_keys(), ids=[k[2] for k in broken_keys()])
def test_a_refusal_of_pem_or_der_names_its_rule(openssl, label, der, rule, tmp_path):
    words = ["-pubin"] if label == "PUBLIC KEY" else []
    sound = P256.public() if words else P256.private()
    for content in (der, pem(label, der), pem(label, der) + sound):
        done = pkey(openssl, *words, "-in", saved(tmp_path / "key", content), status=1)
        assert done.stdout == b"" and f":{rule}:".encode() in done.stderr
        assert b"offset" in done.stderr


@functools.cache
def several(ending):
    cases = [Case(name, as_in_xml=ending == "xml")
             for name in ("p256", "sect163k1", "p7-binomial", "p224")]
    parts = [(case.folder / f"key.{ending}").read_bytes() for case in cases]
    if ending == "zone":
        return cases, parts, b"".join
    parts = [part[part.index(b"<ECDSAKeyValue"):] for part in parts]
    return cases, parts, lambda parts: b"<keys>" + b"".join(parts) + b"</keys>"


@pytest.mark.parametrize("filler", [0, 3000])
@pytest.mark.parametrize("ending", ["zone", "xml"])
def test_storeutl_lists_all_keys_and_pkey_takes_the_first(openssl, ending, filler, tmp_path):
    cases, parts, join = several(ending)
    gap = (b"www.example. A 192.0.2.1\n" if ending == "zone" else b"<other>text</other>") * filler
    path = saved(tmp_path / "keys", join([part + gap for part in parts]))
    listing = run(openssl, "storeutl", path, env=provider_env())
    expected = b"".join(b"%d: Public key\n" % i + case.public() for i, case in enumerate(cases))
    assert (listing.stdout, listing.stderr) == (expected + b"Total found: 4\n", b"")
    assert pkey(openssl, "-pubin", "-in", path).stdout == cases[0].public()
    assert b"not what was asked for" in pkey(openssl, "-in", path, status=1).stderr


def test_a_bad_key_stops_pkey_only_if_it_is_the_first(openssl, tmp_path):
    good = (P256.folder / "key.zone").read_bytes()
    bad = (VECTORS / "invalid" / "trailing.zone").read_bytes()
    done = pkey(openssl, "-pubin", "-in", saved(tmp_path / "zone", bad + good), status=1)
    assert done.stdout == b"" and b":trailing:" in done.stderr
    path = saved(tmp_path / "zone", good + bad + good)
    assert pkey(openssl, "-pubin", "-in", path).stdout == P256.public()
    listing = run(openssl, "storeutl", path, env=provider_env(), status=None)
    assert listing.stdout.count(P256.public()) == 2 and b"line 2" in listing.stderr


@pytest.mark.parametrize("text, words", [
    (b"example. IN DNSKEY 256 3 8 AwEAAQ==\n", b"algorithm 8"),
    (b"www.example. 300 IN A 192.0.2.1\n" * 100000, b"no DNSKEY"),
    (b"<a>" + b"<b/>\n" * 100000 + b"</a>", b"the XML holds no")], ids=["rsa", "zone", "xml"])
def test_a_document_without_a_key_is_refused_with_the_cause(openssl, text, words, tmp_path):
    assert words in pkey(openssl, "-pubin", "-in", saved(tmp_path / "file", text), status=1).stderr


def test_pkey_does_not_wait_for_the_rest_of_a_zone(openssl):
    """The pipe stays open, so the command ends only if it stops reading."""
    with subprocess.Popen([openssl, "pkey", "-pubin"], env=provider_env(), bufsize=0,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdin.write((P256.folder / "key.zone").read_bytes() * 300)
        assert process.wait(timeout=60) == 0 and process.stdout.read() == P256.public()


def test_index_and_key_tag_choose_a_key_and_leave_a_lone_one_alone(openssl, tmp_path):
    cases, parts, join = several("zone")
    zone = saved(tmp_path / "zone", join(parts))
    keys = saved(tmp_path / "keys", b"".join(case.public() for case in cases))
    for path in zone, keys:
        assert pkey(openssl, "-pubin", "-in", path, ECCWIRE_INDEX="3").stdout == cases[2].public()
        assert b"4" in pkey(openssl, "-pubin", "-in", path, status=1, ECCWIRE_INDEX="5").stderr
    piped = pkey(openssl, "-pubin", stdin=keys.read_bytes(), ECCWIRE_INDEX="2")
    assert piped.stdout == K163.public()
    tag = str(cases[1].facts["key_tag"])
    assert pkey(openssl, "-pubin", "-in", zone, ECCWIRE_KEY_TAG=tag).stdout == cases[1].public()
    pkey(openssl, "-pubin", "-in", zone, status=1, ECCWIRE_KEY_TAG="1")
    assert pkey(openssl, stdin=P256.private(), ECCWIRE_INDEX="2",
                ECCWIRE_KEY_TAG=tag).stdout == P256.private()


def test_index_leaves_the_certificates_beside_the_keys_alone(openssl, tmp_path):
    key = saved(tmp_path / "key", P256.private())
    certificate = run(openssl, "req", "-x509", "-key", key, "-subj", "/CN=a").stdout
    keys = P256.private() + K163.private()
    for text, index in (keys + certificate, "2"), (certificate + keys + certificate, "3"):
        path, env = saved(tmp_path / "all", text), provider_env(ECCWIRE_INDEX=index)
        assert run(openssl, "x509", "-in", path, env=env).stdout == certificate
        assert pkey(openssl, "-in", path, "-pubout", ECCWIRE_INDEX=index).stdout == K163.public()
        listing = run(openssl, "storeutl", "-noout", path, env=env).stdout
        assert listing.count(b"Pkey") == 1
        assert listing.count(b"Certificate") == text.count(certificate)
    # A public key was chosen, so no private one may take its place.
    assert pkey(openssl, "-in", path, status=1, ECCWIRE_INDEX="4").stdout == b""
    assert pkey(openssl, stdin=text, status=1, ECCWIRE_INDEX="3").stdout == b""
    assert pkey(openssl, stdin=certificate + P256.private(),
                ECCWIRE_INDEX="3").stdout == P256.private()


def test_a_ds_needs_an_owner_that_is_known(openssl, tmp_path):
    record = (P256.folder / "key.zone").read_bytes()
    whole = pkey(openssl, "-pubin", stdin=record.replace(b"example.", b"a.example.org."),
                 ECCWIRE_OUTPUT="ds").stdout
    relative = saved(tmp_path / "zone", record.replace(b"example.", b"a"))
    for path, flag in (relative, b"origin"), (P256.folder / "key.pem", b"owner"):
        done = pkey(openssl, "-pubin", "-in", path, status=1, ECCWIRE_OUTPUT="ds")
        assert done.stdout == b"" and flag in done.stderr
    assert pkey(openssl, "-pubin", "-in", relative, ECCWIRE_OUTPUT="ds",
                ECCWIRE_ORIGIN="example.org").stdout == whole


def test_encoding_wraps_what_stands_in_for_pem_and_nothing_else(openssl):
    der = run(openssl, "pkey", "-pubin", "-outform", "DER", stdin=P256.public()).stdout

    def written(*words, **settings):
        return pkey(openssl, "-pubin", *words, stdin=der, ECCWIRE_ENCODING="hex", **settings).stdout

    assert bytes.fromhex(written(ECCWIRE_OUTPUT="der").decode()) == der
    assert bytes.fromhex(written(ECCWIRE_OUTPUT="point").decode()) == der[-65:]
    assert (written(), written("-outform", "DER")) == (P256.public(), der)


def test_a_certificate_from_a_key_of_our_own_type_verifies_with_always_ec(openssl, tmp_path):
    key, root = saved(tmp_path / "key", Case("p7-binomial").private()), tmp_path / "root"
    run(openssl, "req", "-x509", "-key", key, "-subj", "/CN=a", "-out", root, env=provider_env())
    for answer, status in ("yes", 0), ("no", 2):
        run(openssl, "verify", "-auth_level", "0", "-check_ss_sig", "-CAfile", root, root,
            env=provider_env(ECCWIRE_ALWAYS_EC=answer), status=status)


def test_microsofts_formats_stay_libcryptos_whatever_input_says(openssl):
    key = run(openssl, "genpkey", "-algorithm", "RSA", "-pkeyopt", "bits:512").stdout
    for form in ["MSBLOB"], ["PVK", "-pvk-none"]:
        blob = run(openssl, "rsa", "-outform", *form, stdin=key).stdout
        assert pkey(openssl, stdin=blob, ECCWIRE_INPUT="dns-ecc-key").stdout == key


def test_der_that_libcrypto_forgives_stays_its_own(openssl):
    key = run(openssl, "genpkey", "-algorithm", "ed25519").stdout
    der = run(openssl, "pkey", "-outform", "DER", stdin=key).stdout
    for content in der + b"\n", der + bytes(40), b"\x30\x82\0" + der[1:] + bytes(40):
        assert pkey(openssl, stdin=content).stdout == key


def test_der_is_not_read_where_pem_was_asked_for(openssl, tmp_path):
    der = run(openssl, "pkey", "-outform", "DER", stdin=P256.private()).stdout
    pkey(openssl, "-inform", "PEM", "-in", saved(tmp_path / "key", der), status=1)


def test_hex_that_begins_like_der_is_read(openssl, tmp_path):
    der = run(openssl, "pkey", "-pubin", "-outform", "DER", stdin=P256.public()).stdout
    assert pkey(openssl, "-pubin", stdin=der.hex().encode()).stdout == P256.public()
    # X = 0 is on P-256, so this is "020000...": a SEQUENCE of 50 octets that begins with another.
    path = saved(tmp_path / "point", b"02" + b"00" * 32)
    read = pkey(openssl, "-pubin", "-in", path, "-outform", "DER", ECCWIRE_CURVE="P-256").stdout
    assert read[-65:-32] == b"\4" + bytes(32) and read[-1] % 2 == 0
    assert b"curve" in pkey(openssl, "-pubin", "-in", path, status=1).stderr


def test_the_der_between_our_decoders_is_checked_like_any_input(openssl, tmp_path):
    """A file may hold it too: see provider/decoder/parcel.h."""
    def parcel(bits, owner, flags=257):
        numbers = map(integer, [0, 1, 60, 48, flags, 3, 13, 0])
        return saved(tmp_path / "parcel", sequence(
            integer(0), oid("2.25.88951719588706360590003345533897633018.3"),
            sequence(P256.algorithm(), bits), sequence(element(4, owner), *numbers)))

    record = pkey(openssl, "-pubin", "-in", parcel(P256.bits(), b"a\nb;."), ECCWIRE_OUTPUT="dnssec")
    assert record.stdout.startswith(b"a\\010b\\059. 60 IN DNSKEY 257 3 13 ")
    off_curve = P256.bits()[:-1] + bytes([P256.bits()[-1] ^ 1])
    pkey(openssl, "-pubin", "-in", parcel(off_curve, b"a."), status=1)
    pkey(openssl, "-pubin", "-in", parcel(P256.bits(), b"a.", flags=65536), status=1)
    pkey(openssl, "-pubin", "-in", parcel(P256.bits(), b"a" * 2000), status=1)
