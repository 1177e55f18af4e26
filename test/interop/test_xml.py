"""XML keys and signatures against other people's files, xmlsec1 and Java's schema validator."""

import base64
import csv
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from harness import (CORPUS, ECCWIRE, VECTORS, provider_env, require, require_corpus, run,
                     stock_env)

P256 = VECTORS / "p256"
TEMPLATE = """\
<doc><item>hello</item><Signature xmlns="http://www.w3.org/2000/09/xmldsig#">{signed_info}
<SignatureValue>{value}</SignatureValue></Signature></doc>"""
# Already canonical, so these are the octets that are signed.
SIGNED_INFO = """\
<SignedInfo xmlns="http://www.w3.org/2000/09/xmldsig#">\
<CanonicalizationMethod Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#">\
</CanonicalizationMethod>\
<SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha256">\
</SignatureMethod><Reference URI=""><Transforms>\
<Transform Algorithm="http://www.w3.org/2000/09/xmldsig#enveloped-signature"></Transform>\
</Transforms><DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"></DigestMethod>\
<DigestValue>{digest}</DigestValue></Reference></SignedInfo>"""


def convert(*arguments, **options):
    return run(ECCWIRE, "convert", *arguments, **options)


def documents(kind=""):
    """The manifest's rows for XML documents, of the kinds that match."""
    require_corpus()
    with open(CORPUS / "MANIFEST.tsv", newline="") as manifest:
        rows = csv.DictReader(manifest, delimiter="\t", quoting=csv.QUOTE_NONE)
        return [(CORPUS / row["path"], row) for row in rows
                if row["path"].endswith(".xml") and re.search(kind, row["kind"])]


def verify(key, digest, form, signature, data, status=0):
    return run("openssl", "dgst", f"-{digest}", "-verify", key, "-sigopt", f"format:{form}",
               "-signature", signature, stdin=data, env=provider_env(), status=status)


def digest_of(row):
    return re.search(r"digest=(\w+)", row["notes"])[1]


def signature_value(document):
    return re.search(rb"SignatureValue>([^<]*)<", document.read_bytes())[1]


def test_documents_give_their_keys():
    cases = [(path, row) for path, row in documents() if row["pub_pem"]]
    assert len(cases) > 70
    for path, row in cases:
        expected = (CORPUS / row["pub_pem"]).read_bytes()
        written = convert(path, "--to", "pem").stdout
        assert written == expected or row["kind"] == "x509-signed" and written.startswith(expected)
        assert run("openssl", "pkey", "-pubin", "-in", path, env=provider_env()).stdout == expected


@pytest.mark.parametrize("name, words", [
    ("excerpts/dotnet-invalid-oid", "line 1, NamedCurve: \"urn:oid:INVALID\""),
    ("excerpts/dotnet-invalid-x", "line 1, X: the value is not a number"),
    ("excerpts/dotnet-missing-values", "line 1, DomainParameters: the curve is missing"),
    ("explicit/dsig11_ECKeyValue", "line 15, Base"),
])
def test_broken_keys_are_refused_with_their_place(openssl, name, words):
    require_corpus()
    path = CORPUS / "xml" / f"{name}.xml"
    assert words in convert(path, "--to", "pem", status=1).stderr.decode()
    refusal = run(openssl, "pkey", "-pubin", "-in", path, env=provider_env(), status=1)
    assert words in refusal.stderr.decode()


def test_a_document_without_a_key_says_so():
    require_corpus()
    path = CORPUS / "xml/explicit/dsig11_ECParameters.xml"
    assert b"no ECDSAKeyValue" in convert(path, "--to", "pem", status=1).stderr


def test_another_base_point_is_not_p256():
    require_corpus()
    path = CORPUS / "reports/explicit-parameters/input-other-base.xml"
    written = convert(path, "--to", "xml11").stdout.decode()
    assert re.search("<Base>.*</Base>", path.read_text())[0] in written
    assert b"no name" in convert(path, "--to", "xml", "--params", "named", status=1).stderr


@pytest.mark.parametrize("kind, count", [("rfc4050-signed", 36), ("dsig11.*-signed", 16),
                                         ("dialect-signed", 2)])
def test_signed_documents_verify_and_fail_on_changed_data(tmp_path, kind, count):
    cases = documents(kind)
    assert len(cases) == count
    for path, row in cases:
        data, raw = path.with_suffix(".signedinfo").read_bytes(), path.with_suffix(".sig")
        text = tmp_path / "value.txt"
        text.write_bytes(signature_value(path))
        verify(path, digest_of(row), "raw", raw, data)
        verify(path, digest_of(row), "xml", text, data)
        changed = verify(path, digest_of(row), "raw", raw, data + b" ", status=1)
        assert b"Verification failure" in changed.stdout


def test_odd_signatures_fail_until_they_are_repaired(tmp_path):
    cases = documents("x509-signed")
    assert len(cases) == 3
    for path, row in cases:
        key, data = CORPUS / row["pub_pem"], path.with_suffix(".signedinfo").read_bytes()
        odd, mended = tmp_path / "odd.txt", tmp_path / "mended.der"
        odd.write_bytes(signature_value(path))
        length = re.search(r"sig=(\d+ octets)", row["notes"])[1]
        assert length in verify(key, digest_of(row), "xml", odd, data, status=1).stderr.decode()
        assert run(ECCWIRE, "sig", path, "--from", "xml", "--to", "der", "--key", path,
                   "--out", mended).stderr
        run("openssl", "dgst", f"-{digest_of(row)}", "-verify", key, "-signature", mended,
            stdin=data)


@pytest.mark.parametrize("name", ["p256", "p521", "prime-padded", "prime-padded-long"])
def test_openssl_dgst_sees_a_whole_dns_signature_and_what_follows(tmp_path, name):
    case = VECTORS / name
    longer = tmp_path / "longer.bin"
    longer.write_bytes((case / "sig.bin").read_bytes() + bytes(4000))
    verify(case / "key.pem", "sha1", "dns-ecc", case / "sig.bin", (case / "msg").read_bytes())
    verify(case / "key.pem", "sha1", "dns-ecc", longer, (case / "msg").read_bytes(), status=1)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_a_resaved_document_gives_the_same_key(encoding, line_end):
    text = "\n" + (P256 / "key.xml").read_text().replace("?>", "?><!-- Zoë's, 5 € -->")
    saved = text.rstrip().replace("\n", line_end).encode(encoding)
    assert convert("--to", "pem", stdin=saved).stdout == (P256 / "key.pem").read_bytes()


@pytest.mark.parametrize("encoding", ["shift_jis", "cp932", "big5hkscs", "gbk", "gb18030", "cp949",
                                      "euc-jp", "koi8-r", "cp866", "cp1251", "iso8859-7", "utf-8"])
def test_every_letter_of_a_code_page_may_stand_in_a_name(encoding):
    every = "".join(map(chr, range(0xc0, 0xd7a4))).encode(encoding, "ignore").decode(encoding)
    body = "".join(f"<{c} {c}='{c}'><![CDATA[{c}]]></{c}>\n" for c in every
                   if c.isalpha() and not c.isascii())
    key = (P256 / "key-named.xml").read_text()
    saved = f"<?xml version='1.0' encoding='{encoding}'?><a>{body}{key}</a>".encode(encoding)
    assert convert("--to", "pem", stdin=saved).stdout == (P256 / "key.pem").read_bytes()


def test_a_line_may_begin_with_the_end_of_a_tag():
    text = re.sub("([^/?])>", "\\1\n> ", (P256 / "key-named.xml").read_text())
    for quote in "", "> ":
        saved = "".join(quote + line for line in text.splitlines(keepends=True)).encode()
        assert convert("--to", "pem", stdin=saved).stdout == (P256 / "key.pem").read_bytes()


@pytest.mark.parametrize("curve", ["P-256", "P-521"])
def test_signatures_cross_with_xmlsec(tmp_path, curve):
    require(shutil.which("xmlsec1"), "xmlsec1")
    private, key, public, value, theirs, ours = (tmp_path / name for name in (
        "private.pem", "key.xml", "public.pem", "value.txt", "theirs.xml", "ours.xml"))
    run("openssl", "genpkey", "-algorithm", "EC", "-pkeyopt", f"group:{curve}", "-out", private)
    convert(private, "--to", "xml", "--out", key)
    convert(key, "--to", "pem", "--out", public)
    digest = run("openssl", "dgst", "-sha256", "-binary", stdin=b"<doc><item>hello</item></doc>")
    signed_info = SIGNED_INFO.format(digest=base64.b64encode(digest.stdout).decode())

    theirs.write_text(TEMPLATE.format(signed_info=signed_info, value=""))
    run("xmlsec1", "--sign", "--privkey-pem", private, "--output", theirs, theirs)
    value.write_bytes(signature_value(theirs))
    verify(key, "sha256", "xml", value, signed_info.encode())

    signature = run("openssl", "dgst", "-sha256", "-sign", private, "-sigopt", "format:xml",
                    stdin=signed_info.encode(), env=provider_env()).stdout.decode()
    ours.write_text(TEMPLATE.format(signed_info=signed_info, value=signature))
    run("xmlsec1", "--verify", "--pubkey-pem", public, ours)


def test_output_is_valid_by_the_schemas(tmp_path):
    require_corpus()
    require(shutil.which("java"), "java")
    paths = []
    for name in ["p256", "secp256k1", "sect163k1", "sect233k1", "prime-cofactor", "m31-binomial"]:
        for form in ["xml"] if name == "m31-binomial" else ["xml", "xml11"]:
            for params in [[], ["--params", "explicit"]]:
                paths.append(tmp_path / f"{name}-{form}-{len(params)}.xml")
                convert(VECTORS / name / "key.bin", "--to", form, *params, "--out", paths[-1])
    untyped = CORPUS / "xml/excerpts/w3c-spec-rfc4050-example.xml"
    *verdicts, control = run("java", Path(__file__).with_name("Validate.java"),
                             *sorted(CORPUS.glob("xml/schemas/*.xsd")), "--", *paths,
                             untyped).stdout.decode().splitlines()
    assert verdicts == ["valid"] * len(paths)
    assert "abstract" in control


MEGABYTE = 1000 * 1000
FILLERS = {
    "comment": (b"<!--", lambda _: b"c" * MEGABYTE, b"-->"),
    "attribute": (b"<b c='", lambda _: b"c" * MEGABYTE, b"'/>"),
    "text": (b"", lambda _: b"c" * MEGABYTE, b""),
    "names": (b"", lambda i: b"".join(b"<n%03d%05d a%03d%05d='%s'/>" % (i, j, i, j, b"c" * 75)
                                      for j in range(10000)), b""),
}


def peak_kibibytes(process):
    return int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1])


@pytest.mark.parametrize("filler", FILLERS)
def test_100_megabytes_stream_through_64_mebibytes(filler):
    before, megabyte, after = FILLERS[filler]
    env = stock_env()
    env["ASAN_OPTIONS"] = os.environ.get("ASAN_OPTIONS", "") + ":quarantine_size_mb=1"
    with subprocess.Popen([ECCWIRE, "convert", "--to", "pem"], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, env=env) as process:
        process.stdin.write(b"<a>" + before)
        for i in range(100):
            process.stdin.write(megabyte(i))
        peak = peak_kibibytes(process)
        output, _ = process.communicate(after + (P256 / "key-named.xml").read_bytes() + b"</a>")
    assert output == (P256 / "key.pem").read_bytes()
    assert peak < 64 * 1024
