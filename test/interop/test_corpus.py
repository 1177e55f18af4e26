"""Other people's files get the results that their manifest and the reports state."""

import base64
import csv
import re

import pytest

from command import eccwire, refusal, shown, unarmour
from harness import CORPUS, provider_env, require_corpus, run

REPORTS = CORPUS / "reports"


def table(name):
    if not CORPUS.is_dir():
        return []
    with open(CORPUS / name, newline="") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


MANIFEST = table("MANIFEST.tsv")
RRSIGS = table("dns/rrsig-vectors.tsv")
KEYS = [row for row in MANIFEST if row["pub_pem"]]
REFUSED = [row for row in MANIFEST if row["expect"].startswith("reject")
           and not row["path"].endswith((".sig", ".zone"))]
SIGNED = [row for row in MANIFEST if "openssl verify OK" in row["notes"]]


def each(rows):
    """Without the corpus, one case that skips."""
    return pytest.mark.parametrize("row", rows or [None], ids=lambda row: row and row["path"])


@pytest.fixture(autouse=True)
def corpus_is_here():
    require_corpus()


def read_both_ways(row, tmp_path, status):
    """Runs the command and `openssl pkey` on a row's file."""
    path, flags, settings = CORPUS / row["path"], [], {}
    if row["kind"].startswith("tls-point"):  # no format takes a bare point: it goes in an SPKI
        header = unarmour((CORPUS / "tls/fig2-compact.pub.pem").read_bytes())[:-65]
        (tmp_path / "key.der").write_bytes(header + path.read_bytes())
        path = tmp_path / "key.der"
    if row["kind"] == "tls-compact-point" or path.suffix == ".x":
        flags, settings = ["--from", "tls-compact"], {"ECCWIRE_INPUT": "tls-compact"}
    words = ["pkey", "-pubout"] if row["kind"] == "dns-private" else ["pkey", "-pubin"]
    if row["kind"] == "x509-certificate":
        words = ["x509", "-inform", "der", "-noout", "-pubkey"]
    return (eccwire("convert", path, "--to", "pem", *flags, status=status),
            run("openssl", *words, "-in", path, env=provider_env(**settings), status=status))


def test_the_tables_are_whole():
    assert len(RRSIGS) == 113 and len(KEYS) > 150 and len(REFUSED) >= 9 and len(SIGNED) >= 57


@each(KEYS)
def test_key(row, tmp_path):
    expected = (CORPUS / row["pub_pem"]).read_bytes()
    assert unarmour(expected).hex().endswith(row["point_hex"])
    may_refuse = row["kind"].endswith("dialect-explicit") or row["kind"] == "x509-signed"
    command, openssl = read_both_ways(row, tmp_path, None if may_refuse else 0)
    assert command.returncode == openssl.returncode
    if command.returncode != 0:
        assert command.returncode == 1 and re.search(rb"line \d+|\[no-key\]", command.stderr)
        return
    assert command.stdout.startswith(openssl.stdout) and openssl.stdout
    tag = re.search(r"keytag=(\d+)", row["notes"])
    if tag is None:
        assert openssl.stdout == expected
    else:
        assert expected in command.stdout
        assert eccwire("convert", CORPUS / row["path"], "--key-tag", tag[1],
                       "--to", "pem").stdout == expected
        record = shown(CORPUS / row["path"], "--key-tag", tag[1])[0]["record"]
        assert "owner={owner} flags={flags} alg={algorithm} ".format(**record) in row["notes"]


@each(REFUSED)
def test_refused_key(row, tmp_path):
    command, openssl = read_both_ways(row, tmp_path, 1)
    assert command.stdout == openssl.stdout == b""
    assert re.search(rb"\[[a-z-]+\]\n$", command.stderr)


@each(SIGNED)
def test_signature_value(row, tmp_path):
    """From the document's own text to DER, which stock OpenSSL verifies."""
    document, key = CORPUS / row["path"], CORPUS / row["pub_pem"]
    value = re.search(rb"SignatureValue[^>]*>([^<]+)<", document.read_bytes())[1]
    done = eccwire("sig", "--from", "xml", "--to", "der", "--key", key, "--out", tmp_path / "sig",
                   stdin=value.replace(b"&#13;", b""))
    assert (b"repaired" in done.stderr) == (row["kind"] == "x509-signed")
    run("openssl", "dgst", "-" + re.search(r"digest=(\w+)", row["notes"])[1], "-verify", key,
        "-signature", tmp_path / "sig", document.with_suffix(".signedinfo"))


@each([row for row in MANIFEST if row["kind"] == "dns-ds"])
def test_ds(row):
    path = CORPUS / row["path"]
    expected = path.read_text().lower().partition("ds")[2].split()
    ours = eccwire("convert", path.with_suffix(".key"), "--to", "ds", "--ds-digest",
                   {"2": "sha256", "4": "sha384"}[expected[2]]).stdout.decode().lower().split()
    assert ours[4:] == [*expected[:3], "".join(expected[3:])]


@each([{"path": path} for path in sorted({row["file"] for row in RRSIGS})])
def test_rrsig_verdicts(row):
    vectors = [vector for vector in RRSIGS if vector["file"] == row["path"]]
    inception = max(int(vector["signed_data_hex"][24:32], 16) for vector in vectors)
    invalid = sorted((vector["owner"].lower(), vector["type"]) for vector in vectors
                     if vector["openssl_result"] != "valid")
    done = eccwire("rrsig", "verify", CORPUS / row["path"], "--time", inception,
                   status=1 if invalid else 0)
    said = (done.stdout + done.stderr).decode()
    assert sorted(re.findall(r"RRSIG on (\S+) (\S+) by key", said)) == invalid
    assert re.search(rf"\b{len(vectors)} signatures? (verified|failed)", said)


def test_the_tls_drafts_signature():
    der, raw = CORPUS / "tls/fig3-signature.der", CORPUS / "tls/fig4-signature.sig"
    for given, source, target, expected in [(der, "der", "tls-compact", raw),
                                            (raw, "tls-compact", "der", der)]:
        assert eccwire("sig", given, "--from", source, "--to", target,
                       "--curve", "P-256").stdout == expected.read_bytes()


def verify_strictly(folder, signature, form, digest, status):
    return run("openssl", "dgst", f"-{digest}", "-verify", folder / "signer.pub.pem", "-sigopt",
               f"format:{form}", "-signature", folder / signature, folder / "message.bin",
               env=provider_env(), status=status).stderr.decode()


@pytest.mark.parametrize("report, name, form, digest, lengths, repaired", [
    ("raw-given-to-der-verifier", "input.sig", "raw", "sha256", None, False),
    ("der-to-raw-without-padding", "input.der", "der", "sha512", None, False),
    ("both-halves-shortened", "input.sig", "raw", "sha512", ("130", "132"), True),
    ("sign-octet-kept", "input.sig", "raw", "sha256", ("66", "64"), True),
    ("sign-octet-kept", "input-nonzero-pad.sig", "raw", "sha256", ("66", "64"), None),
    ("rrsig-one-octet-short", "input.sig", "dnssec", "sha256", ("63", "64"), None),
])
def test_reported_signature(report, name, form, digest, lengths, repaired):
    folder = REPORTS / report
    said = verify_strictly(folder, name, form, digest, 1 if lengths else 0)
    assert all(re.search(rf"\b{length}\b", said) for length in lengths or [])
    words = ["sig", folder / name, "--from", form, "--key", folder / "signer.pub.pem"]
    for target, expected in ("raw", "expected.sig"), ("der", "expected.der"):
        verify_strictly(folder, expected, target, digest, 0)
        if repaired is None:
            assert f"{lengths[0]} octets" in refusal(*words, "--to", target)
        else:
            done = eccwire(*words, "--to", target)
            assert done.stdout == (folder / expected).read_bytes()
            assert (b"repaired" in done.stderr) == repaired


def test_raw_is_never_taken_for_der():
    assert "raw" in verify_strictly(REPORTS / "raw-given-to-der-verifier", "input.sig", "der",
                                    "sha256", 1)


def test_another_generator_is_not_p256():
    path = REPORTS / "explicit-parameters" / "input-other-base.xml"
    assert shown(path)[0]["curve"] is None
    text = run("openssl", "pkey", "-pubin", "-in", path, "-text", env=provider_env()).stdout
    assert b"Generator" in text and b"P-256" not in text and b"prime256v1" not in text


def test_a_dnskey_keeps_its_leading_zero():
    folder = REPORTS / "dnskey-one-octet-short"
    assert re.search(r"95.*96|96.*95", refusal("convert", folder / "input.key", "--to", "pem"))
    expected = (folder / "expected.key").read_text().partition("DNSKEY")[2].split()
    record = eccwire("convert", folder / "expected.pub.pem", "--to", "dnssec",
                     "--flags", expected[0]).stdout
    assert base64.b64decode(record.split()[-1]) == base64.b64decode("".join(expected[3:]))
    assert shown(stdin=record)[0]["key_tag"] == 52720


def test_an_rrsig_that_lost_its_leading_zero():
    words = ["rrsig", "verify", "--time", "20300101"]
    eccwire(*words, REPORTS / "rrsig-one-octet-short" / "expected.zone")
    said = refusal(*words, REPORTS / "rrsig-one-octet-short" / "input.zone")
    assert re.search(r"www.example.test. A .*\b63\b.*\b64\b", said)


def test_x_alone_serves_ecdh_but_not_signatures(tmp_path):
    folder, peer = REPORTS / "x-only-point", tmp_path / "peer.pem"
    share = eccwire("convert", folder / "true-peer.pem", "--to", "tls-compact")
    assert share.stdout == (folder / "input.x").read_bytes() and b"negated" in share.stderr
    eccwire("convert", "--from", "tls-compact", "--to", "pem", "--out", peer, stdin=share.stdout)
    for key, status in (peer, 1), (folder / "true-peer.pem", 0):
        assert run("openssl", "pkeyutl", "-derive", "-inkey", folder / "own.pkcs8.pem", "-peerkey",
                   key, env=provider_env()).stdout == (folder / "expected.secret").read_bytes()
        run("openssl", "dgst", "-sha256", "-verify", key, "-signature",
            folder / "peer-signature.der", folder / "message.bin", env=provider_env(),
            status=status)
