"""`eccwire rrsig` signs the octets that BIND reads, for every type that BIND knows.

ECCWIRE_SEED and ECCWIRE_SPELLINGS, the count for each type, choose a larger comparison.
"""

import os
import re
import shutil
import struct

import pytest

from command import BIND_KEY, DNSKEY, SIGNER, eccwire
from harness import require, run
from record_spellings import TYPES, Speller

SEED = int(os.environ.get("ECCWIRE_SEED", 1))
SPELLINGS = int(os.environ.get("ECCWIRE_SPELLINGS", 8))
HEAD = "$ORIGIN example.org.\n$TTL 300\n@ SOA ns.other. hm 1 1 1 1 1\n@ NS ns.other.\n"
HEAD_LINES = HEAD.count("\n")
# A zone cannot hold these, or leaves them unsigned, below its top.
APART = ["SOA", "NS", "MD", "MF"]
IN_ZONES = [kind for kind in TYPES if kind not in APART]
# dnssec-signzone makes these itself, or refuses them where they mean nothing.
OF_THE_SIGNER = ["RRSIG", "NSEC", "NSEC3", "NSEC3PARAM", "DNSKEY", "DS", "SIG"]


def tool(*words, **keywords):
    require(shutil.which(words[0]), words[0])
    return run(*words, **keywords)


def owned(records):
    """Each under a name of its own, which an NSEC3 may have too."""
    return [f"{number:032} {record}\n" for number, record in enumerate(records)]


def zone_of(lines):
    return (HEAD + "".join(lines)).encode("latin-1")


def compile_zone(zone, folder, status=0):
    (folder / "in").write_bytes(zone)
    return tool("named-compilezone", "-i", "none", "-k", "ignore", "-m", "ignore", "-n", "ignore",
                "-r", "ignore", "-F", "raw", "-o", folder / "raw", "example.org", folder / "in",
                status=status)


def bind_reads(zone, folder):
    """The set of owner, TTL, type and RDATA, out of BIND's raw format."""
    compile_zone(zone, folder)
    raw, at, records = (folder / "raw").read_bytes(), 24, set()
    while at < len(raw):
        _, _, kind, _, ttl, count, length = struct.unpack_from(">IHHHIIH", raw, at)
        owner, at = raw[at + 20:at + 20 + length], at + 20 + length
        for _ in range(count):
            length, = struct.unpack_from(">H", raw, at)
            records.add((owner, ttl, kind, raw[at + 2:at + 2 + length]))
            at += 2 + length
    return records


def generic(owner, ttl, kind, rdata):
    name = ""
    while owner[0] > 0:
        name += "".join(f"\\{octet:03}" for octet in owner[1:1 + owner[0]]) + "."
        owner = owner[1 + owner[0]:]
    return f"{name} {ttl} TYPE{kind} \\# {len(rdata)} {rdata.hex()}\n".encode()


def sign(zone, status=0):
    return eccwire("rrsig", "sign", *SIGNER, stdin=zone, status=status)


def is_ours(line):
    return re.search(rb"\tRRSIG\t\S+ 13 \d+ \d+ \d+ \d+ \d+ example\.org\. \S{86}==$", line)


def assert_all_verify(data, signatures):
    done = eccwire("rrsig", "verify", "--dnskey", BIND_KEY, stdin=data + b"".join(signatures),
                   status=None)
    failed = re.findall(rb"on (\d{32})", done.stderr)
    assert done.returncode == 0, [line for line in data.split(b"\n") if line[:32] in failed[:9]]
    assert done.stdout.startswith(b"%d signature" % len(signatures))


def assert_signed_as_bind_reads(zone, folder):
    """BIND reads our output as it reads the input, and our signatures hold for its octets."""
    lines = sign(zone).stdout.splitlines(keepends=True)
    theirs = bind_reads(zone, folder)
    assert bind_reads(b"".join(line for line in lines if not is_ours(line)), folder) == theirs
    signatures = list(filter(is_ours, lines))
    assert len(signatures) == len({(owner, kind) for owner, _, kind, _ in theirs if kind != 46})
    assert_all_verify(b"".join(generic(*record) for record in theirs if record[2] not in (24, 46)),
                      [line for line in signatures if b"RRSIG\tSIG " not in line])


def spelled(kinds):
    speller = Speller(SEED)
    return speller, [speller.record(kind) for kind in kinds for _ in range(SPELLINGS)]


def test_every_type_of_bind_is_spelled():
    assert set(tool("named-rrchecker", "-T").stdout.decode().split()) <= set(TYPES)


def test_valid_records_are_signed_as_bind_reads_them(tmp_path):
    assert_signed_as_bind_reads(zone_of(owned(spelled(IN_ZONES)[1])), tmp_path)


@pytest.mark.parametrize("kind", APART)
def test_types_that_no_zone_holds_many_of(kind):
    text, octets = b"", b""
    for record in spelled([kind])[1]:
        line = f"IN {record}\n".encode("latin-1")
        text += b"@ 300 " + line
        octets += b"example.org. 300 " + tool("named-rrchecker", "-o", "example.org", "-u",
                                              stdin=line).stdout
    assert_all_verify(octets, list(filter(is_ours, sign(text).stdout.splitlines(keepends=True))))


def test_binds_signatures_hold_for_our_reading(tmp_path):
    """Only a signature shows which names BIND puts in lower case."""
    zone = zone_of(owned(spelled([kind for kind in IN_ZONES if kind not in OF_THE_SIGNER])[1]))
    (tmp_path / "zone").write_bytes(zone + DNSKEY)
    tag = eccwire("convert", BIND_KEY, "--to", "ds").stdout.split()[4].decode()
    for suffix in ".key", ".private":
        shutil.copy(BIND_KEY.with_suffix(suffix), tmp_path / f"Kexample.org.+013+{tag:0>5}{suffix}")
    tool("dnssec-signzone", "-zPq", "-O", "full", "-o", "example.org", "zone", cwd=tmp_path)
    signed = (tmp_path / "zone.signed").read_bytes()
    signatures = re.findall(rb"^\d{32}\S+\s+\d+ IN RRSIG\s(?!NSEC ).*\n", signed, re.MULTILINE)
    assert len(signatures) == zone.count(b"\n") - HEAD_LINES
    assert_all_verify(zone, signatures)
    assert_all_verify(b"".join(generic(*record) for record in bind_reads(zone, tmp_path)),
                      signatures)
    eccwire("rrsig", "verify", stdin=signed)


def loaded_by_bind(lines, folder):
    while (done := compile_zone(zone_of(lines), folder, status=None)).returncode != 0:
        refused = {int(number) - HEAD_LINES - 1
                   for number in re.findall(rb"/in:(\d+): (?!warning)", done.stdout)}
        assert refused, done.stdout
        lines = [line for number, line in enumerate(lines) if number not in refused]
    return lines


def signed_by_us(lines):
    """Those lines, and the refusals of the others."""
    kept, refusals = [], {}
    while lines:
        done = sign(zone_of(lines[:500]), status=None)
        count = 500
        if done.returncode != 0:
            count = int(re.search(rb"line (\d+)", done.stderr)[1]) - HEAD_LINES
            refusals[lines[count - 1]] = done.stderr
        kept, lines = kept + [line for line in lines[:count] if line not in refusals], lines[count:]
    return kept, refusals


def test_spoilt_records_that_bind_loads_are_signed_alike_or_refused(tmp_path):
    speller, records = spelled(IN_ZONES)
    loaded = loaded_by_bind(owned(map(speller.spoil, records + records)), tmp_path)
    kept, refusals = signed_by_us(loaded)
    assert len(kept) > len(records) // 4 and len(refusals) < len(kept) // 10
    for line, message in refusals.items():
        assert b"RFC 3597" in message, line
    assert_signed_as_bind_reads(zone_of(kept), tmp_path)


@pytest.mark.parametrize("zone", [
    "@ SOA ns.other. hm 1 2 3 4 300\n NS ns.other.\na 60 A 192.0.2.1\nb A 192.0.2.1\n",
    "@ 50 SOA ns.other. hm 1 2 3 4 300\n NS ns.other.\na 60 A 192.0.2.1\nb A 192.0.2.1\n",
    "@ SOA \\# 22 0000 00000001 00000002 00000003 00000004 00000005\n NS ns.other.\n",
    HEAD + "a 2147483648 A 192.0.2.1\n$TTL 4294967295\nb A 192.0.2.1\n",
    HEAD + '\\@ TXT a\n"@" TXT b\n"c d" TXT c\nab:cd:ef:gh TXT d\n\\$TTL TXT e\n\\035 TXT f\n',
    HEAD + "key MX 3 mail\nin TXT a\n300 TXT b\nb\xc3\xbccher TXT \xc3\xbc\n> TXT c\n",
    HEAD + '$ORIGIN sub\n@ PTR @\n$ORIGIN @\na TXT "\xc2\xa0" "b\\\nc" ( d ; e\n f )\n',
], ids=range(7))
def test_owners_and_ttls(zone, tmp_path):
    assert_signed_as_bind_reads(zone.encode("latin-1"), tmp_path)
