"""The DNS formats against other people's files, and crossed with BIND and ldns."""

import csv
import re
import shutil

import pytest

from harness import CORPUS, ECCWIRE, VECTORS, provider_env, require, require_corpus, run

ZONE = """\
$ORIGIN example.org.
$TTL 3600
@ SOA ns admin 1 7200 3600 1209600 3600
@ NS ns
ns A 192.0.2.1
"""
CURVES = [("P-256", 13), ("P-384", 14)]


def convert(*arguments, **options):
    return run(ECCWIRE, "convert", *arguments, **options).stdout.decode()


def tool(name, *arguments, **options):
    require(shutil.which(name), name)
    return run(name, *arguments, **options).stdout.decode()


def ds_fields(text):
    """Key tag, algorithm, digest type and digest."""
    tag, algorithm, kind, *digest = text.split(";")[0].upper().split("DS", 1)[1].split()
    return int(tag), int(algorithm), int(kind), "".join(digest)


def corpus_keys():
    """The manifest's rows for each DNS file that holds keys."""
    require_corpus()
    files = {}
    with open(CORPUS / "MANIFEST.tsv", newline="") as manifest:
        for row in csv.DictReader(manifest, delimiter="\t", quoting=csv.QUOTE_NONE):
            if row["path"].startswith("dns/") and row["expect"] == "accept":
                files.setdefault(CORPUS / row["path"], []).append(row)
    assert len(files) > 50
    return files


def test_corpus_files_give_their_keys_and_no_others():
    for path, rows in corpus_keys().items():
        expected = "".join((CORPUS / row["pub_pem"]).read_text() for row in rows)
        assert convert(path, "--to", "pem") == expected, path


def test_corpus_records_keep_their_owner_flags_and_key_tag():
    for path, rows in corpus_keys().items():
        if rows[0]["kind"] == "dns-private":
            continue
        records = convert(path, "--to", "dnssec").splitlines()
        digests = convert(path, "--to", "ds").splitlines()
        for row, record, ds in zip(rows, records, digests, strict=True):
            owner, _, _, _, flags, _, algorithm, _ = record.split()
            found = f"owner={owner} flags={flags} alg={algorithm} keytag={ds_fields(ds)[0]}"
            assert re.search(re.escape(found) + r"\b", row["notes"]), path


def test_openssl_takes_the_first_key_of_each_corpus_file():
    for path, rows in corpus_keys().items():
        part = "-pubout" if rows[0]["kind"] == "dns-private" else "-pubin"
        done = run("openssl", "pkey", part, "-in", path, env=provider_env())
        assert done.stdout == (CORPUS / rows[0]["pub_pem"]).read_bytes(), path


def test_corpus_ds_records_are_reproduced():
    require_corpus()
    paths = sorted((CORPUS / "dns").glob("*/*.ds"))
    assert paths
    for path in paths:
        ours = convert(path.with_suffix(".key"), "--to", "ds")
        assert ds_fields(ours) == ds_fields(path.read_text())


def test_a_coordinate_keeps_its_leading_zero():
    require_corpus()
    report = CORPUS / "reports" / "dnskey-one-octet-short"
    refusal = run(ECCWIRE, "convert", report / "input.key", "--to", "pem", status=1)
    assert b"95 octets" in refusal.stderr and b"96" in refusal.stderr
    record = convert(report / "expected.pub.pem", "--to", "dnssec", "--owner", "example.test",
                     "--flags", "257")
    assert record == (report / "expected.key").read_text()
    assert ds_fields(convert("--to", "ds", stdin=record.encode()))[0] == 52720


@pytest.fixture(params=CURVES, ids=lambda case: case[0])
def our_files(request, tmp_path):
    """A K*.key and K*.private pair of ours, from a key that stock OpenSSL made."""
    curve, algorithm = request.param
    pem = run("openssl", "genpkey", "-algorithm", "EC", "-pkeyopt", f"group:{curve}").stdout
    record = ["--owner", "example.org", "--flags", "257"]
    tag = ds_fields(convert("--to", "ds", *record, stdin=pem))[0]
    base = tmp_path / f"Kexample.org.+{algorithm:03}+{tag:05}"
    convert("--to", "dnssec", *record, "--out", f"{base}.key", stdin=pem)
    convert("--to", "bind", "--out", f"{base}.private", stdin=pem)
    (tmp_path / "zone").write_text(ZONE)
    return base


def test_bind_signs_a_zone_with_our_files(our_files, tmp_path):
    tool("dnssec-signzone", "-S", "-z", "-o", "example.org", "zone", cwd=tmp_path)
    tool("ldns-verify-zone", "-k", f"{our_files}.key", "zone.signed", cwd=tmp_path)
    assert convert(tmp_path / "zone.signed", "--to", "dnssec") == open(f"{our_files}.key").read()


def test_ldns_signs_a_zone_with_our_files(our_files, tmp_path):
    tool("ldns-signzone", "zone", our_files, cwd=tmp_path)
    tool("dnssec-verify", "-z", "-o", "example.org", "zone.signed", cwd=tmp_path)
    assert convert(tmp_path / "zone.signed", "--to", "dnssec") == open(f"{our_files}.key").read()


@pytest.mark.parametrize("digest, ldns_flag", [("sha256", "-2"), ("sha384", "-4")])
def test_bind_and_ldns_agree_with_our_ds(our_files, digest, ldns_flag):
    key = f"{our_files}.key"
    ours = ds_fields(convert(key, "--to", "ds", "--ds-digest", digest))
    assert ours == ds_fields(tool("dnssec-dsfromkey", "-a", digest.replace("a", "a-"), key))
    assert ours == ds_fields(tool("ldns-key2ds", "-n", ldns_flag, key))


def test_a_zone_without_its_origin_gives_binds_ds_or_none(our_files, tmp_path):
    zone = tmp_path / "zone"
    record = open(f"{our_files}.key").read().replace("example.org.", "@")
    zone.write_text(ZONE.partition("\n")[2] + record)
    theirs = ds_fields(tool("dnssec-dsfromkey", "-2", "-f", zone, "example.org"))
    assert ds_fields(convert(zone, "--to", "ds", "--ds-digest", "sha256", "--origin",
                             "example.org")) == theirs
    through_openssl = ["openssl", "pkey", "-pubin", "-in", zone]
    settings = {"ECCWIRE_OUTPUT": "ds", "ECCWIRE_DS_DIGEST": "sha256"}
    done = run(*through_openssl, env=provider_env(**settings, ECCWIRE_ORIGIN="example.org"))
    assert ds_fields(done.stdout.decode()) == theirs

    for owner in "@", "lab":
        zone.write_text(ZONE.partition("\n")[2] + record.replace("@", owner))
        for done in (run(ECCWIRE, "convert", zone, "--to", "ds", status=1),
                     run(*through_openssl, env=provider_env(**settings), status=1)):
            assert done.stdout == b"" and b"--origin" in done.stderr


@pytest.mark.parametrize("command", [["dnssec-keygen", "-q"], ["ldns-keygen"]], ids=lambda c: c[0])
@pytest.mark.parametrize("algorithm", ["ECDSAP256SHA256", "ECDSAP384SHA384"])
def test_their_private_files_belong_to_their_records(command, algorithm, tmp_path):
    base = tmp_path / tool(*command, "-a", algorithm, "example.org", cwd=tmp_path).strip()
    pkcs8 = convert(f"{base}.private", "--to", "pem", "--private").encode()
    run("openssl", "pkey", "-check", "-noout", stdin=pkcs8)
    public = run("openssl", "pkey", "-pubout", stdin=pkcs8).stdout.decode()
    assert public == convert(f"{base}.key", "--to", "pem")


@pytest.mark.parametrize("case", ["p256", "prime-padded", "bin-explicit"])
def test_the_ds_of_an_algorithm_4_key_is_of_its_published_octets(case):
    key = VECTORS / case / "key.zone"
    theirs = ds_fields(tool("ldns-key2ds", "-n", "-f", "-2", key))
    assert ds_fields(convert(key, "--to", "ds")) == theirs
    done = run("openssl", "pkey", "-pubin", "-in", key, env=provider_env(ECCWIRE_OUTPUT="ds"))
    assert ds_fields(done.stdout.decode()) == theirs


def test_bind_and_ldns_carry_our_algorithm_4_record_under_any_owner(tmp_path):
    owner = 'a b;"($@\\.'
    record = convert(VECTORS / "p521" / "key.pem", "--to", "dns-ecc", "--owner",
                     owner + ".example.org")
    zone = tmp_path / "zone"
    zone.write_text(ZONE + record)
    rewritten = [
        tool("named-checkzone", "-q", "-D", "-s", "relative", "-o", "-", "example.org", zone),
        tool("ldns-read-zone", zone),
        tool("ldns-read-zone", "-u", "DNSKEY", zone),
    ]
    for text in rewritten:
        assert convert("--to", "dns-ecc", stdin=text.encode()) == record


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("name", ["key.zone", "key.pem", "key.xml"])
def test_text_saved_on_windows_gives_the_same_key(name, encoding):
    text = (VECTORS / "p256" / name).read_text()
    if name != "key.xml":
        text = "\n; clé publique\n" + text.rstrip()
    saved = text.replace("\n", "\r\n").encode(encoding)
    assert convert("--to", "dns-ecc", stdin=saved) == (VECTORS / "p256" / "key.zone").read_text()
