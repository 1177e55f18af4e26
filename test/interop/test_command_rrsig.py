"""eccwire rrsig, crossed with ldns, BIND and stock OpenSSL."""

import base64
import calendar
import shutil
import struct
import time

import pytest

from command import BIND_KEY, BIND_PRIVATE, DNSKEY, PUBLIC, SIGNER, eccwire, refusal, shown
from harness import VECTORS, require, run

ZONE = rb"""$ORIGIN example.org.
$TTL 2h
@        IN SOA Ns HostMaster ( 1 2h 30m 2w 1h ) ; the apex
         NS     ns
         MX     20 Mail
         MX     10 ZZ.Example.NET.
         CAA    0 issue "ca.example.net"
ns       IN 300 A 192.0.2.53
Mail     300 IN A 192.0.2.26
text     TXT    "a;b (c" "" "\"\255" plain
text     TXT    "B"
text     TXT    "b"
MAIL     300 A  192.0.2.25
*.wild   AAAA   2001:db8::1
a\.b\032c CNAME q\"q
_s._tcp  SRV    0 5 443 Text
web      HTTPS  1 Web alpn="h2,h3" port=8443
here     LOC    52 22 23.000 N 4 53 32.000 E -2.00m
tel      NAPTR  100 10 "S" "SIP+D2U" "" _Sip._udp
odd      TYPE65280 \# 3 abcdef
odd      TYPE65281 \# 0
child    NS     ns.child
child    DS     1 13 2 0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef
ns.child A      192.0.2.54
alias    DNAME  Example.NET.
"""
HOST = b"www.example.org. 300 IN A 192.0.2.1\n"


def sign(zone, *words, signer=SIGNER):
    return eccwire("rrsig", "sign", *signer, *words, stdin=zone).stdout


def verified(zone, *words):
    return eccwire("rrsig", "verify", *words, stdin=zone).stdout.decode()


def failure(zone, *words):
    return refusal("rrsig", "verify", *words, stdin=zone)


def rrsigs(zone):
    return [fields for fields in map(str.split, zone.decode().splitlines()) if fields[3] == "RRSIG"]


def tool(*words, **keywords):
    require(shutil.which(words[0]), words[0])
    return run(*words, **keywords)


@pytest.fixture(params=["13", "14"])
def bind_key(request, tmp_path):
    """The path of a new key pair without its suffix, beside the file `zone` with that key."""
    made = tool("dnssec-keygen", "-qa", request.param, "-f", "KSK", "example.org", cwd=tmp_path)
    base = made.stdout.decode().strip()
    (tmp_path / "zone").write_bytes(ZONE + (tmp_path / f"{base}.key").read_bytes())
    return tmp_path / base


def test_ldns_and_bind_accept_our_signatures(bind_key, tmp_path):
    tool("dnssec-signzone", "-z", "-O", "full", "-o", "example.org", "zone", bind_key, cwd=tmp_path)
    theirs = [line for line in (tmp_path / "zone.signed").read_bytes().splitlines(keepends=True)
              if not line.startswith(b";")]
    chain = b"".join(line for line in theirs if line.split()[3] == b"NSEC")
    ours = sign((tmp_path / "zone").read_bytes() + chain,
                signer=["--key", f"{bind_key}.private", "--dnskey", tmp_path / "zone"])
    assert len(rrsigs(ours)) == len(rrsigs(b"".join(theirs)))
    for zone, good in (ours, True), (ours.replace(b"192.0.2.53", b"192.0.2.52"), False):
        (tmp_path / "ours").write_bytes(zone)
        for words in ["dnssec-verify", "-z", "-o", "example.org"], ["ldns-verify-zone"]:
            done = tool(*words, tmp_path / "ours", status=None)
            assert (done.returncode == 0) == good, done.stderr


@pytest.mark.parametrize("signer", [
    ["dnssec-signzone", "-z", "-o", "example.org"],
    ["dnssec-signzone", "-z", "-3", "ab", "-o", "example.org"],
    ["ldns-signzone"],
])
def test_we_accept_theirs(signer, bind_key, tmp_path):
    plain = tool("named-compilezone", "-q", "-i", "none", "-k", "ignore", "-o", "-", "example.org",
                 tmp_path / "zone").stdout
    (tmp_path / "zone").write_bytes(plain.replace(b'q\\"q', b"q"))  # ldns prints that unescaped
    tool(*signer, "zone", bind_key, cwd=tmp_path)
    signed = (tmp_path / "zone.signed").read_bytes()
    count = len(rrsigs(tool("ldns-read-zone", stdin=signed).stdout))
    assert verified(signed) == f"{count} signatures verified; 2 RRsets without one\n"
    said = failure(signed.replace(b"192.0.2.25", b"192.0.2.24"))
    assert "RRSIG on mail.example.org. A by key" in said and f"1 of {count} signatures" in said


def der_signature(r, s):
    integers = [value.to_bytes(value.bit_length() // 8 + 1, "big") for value in (r, s)]
    body = b"".join(bytes([2, len(integer)]) + integer for integer in integers)
    return b"\x30" + (b"\x81" if len(body) > 127 else b"") + bytes([len(body)]) + body


@pytest.mark.parametrize("curve, width", [("P-256", 32), ("P-521", 80), ("sect163k1", 21)])
def test_algorithm_4_by_stock_openssl(curve, width, tmp_path):
    """Half of all keys have a record that stands for the negated point."""
    key, record, signs = tmp_path / "key", tmp_path / "record", set()
    while len(signs) < 2:
        run("openssl", "genpkey", "-algorithm", "EC", "-pkeyopt", f"group:{curve}", "-out", key)
        note = eccwire("convert", key, "--to", "dns-ecc", "--owner", "example.org", "--out", record)
        signs.add(b"negated" in note.stderr)
        signed = sign(HOST, "--inception", "1000000000", "--expiration", "1100000000",
                      signer=["--key", key, "--dnskey", record])
        facts, = shown(record)
        data = (struct.pack(">HBBIIIH", 1, 4, 3, 300, 1100000000, 1000000000, facts["key_tag"])
                + b"\7example\3org\0" + b"\3www\7example\3org\0"
                + struct.pack(">HHIH4B", 1, 1, 300, 4, 192, 0, 2, 1))
        signature = base64.b64decode(rrsigs(signed)[0][-1])
        r, s = int.from_bytes(signature[:width], "big"), int.from_bytes(signature[width:], "big")
        order = int(facts["order"], 16)
        assert len(signature) == 2 * width and 2 * s < order
        (tmp_path / "sig").write_bytes(der_signature(r, s))
        eccwire("convert", record, "--to", "pem", "--out", tmp_path / "public")
        run("openssl", "dgst", "-sha1", "-verify", tmp_path / "public", "-signature",
            tmp_path / "sig", stdin=data)

        checking = ["--dnskey", record, "--time", "1050000000"]
        assert verified(signed, *checking) == "1 signature verified\n"
        high = signature[:width] + (order - s).to_bytes(width, "big")
        assert "Q/2" in failure(signed.replace(base64.b64encode(signature), base64.b64encode(high)),
                                *checking)


@pytest.mark.parametrize("name", ["prime-other-base", "bin-alt-eq", "p3-alt-eq", "m61-explicit"])
def test_algorithm_4_on_unnamed_domains(name, tmp_path):
    key, record = tmp_path / "key", tmp_path / "record"
    eccwire("keygen", "--like", VECTORS / name / "key.zone", "--out", key)
    eccwire("convert", key, "--to", "dns-ecc", "--owner", "example.org", "--out", record)
    signed = sign(HOST + record.read_bytes(), signer=["--key", key, "--dnskey", record])
    assert "1 of 2 signatures" in failure(signed.replace(b"192.0.2.1", b"192.0.2.2"))


def test_a_padded_record_sets_the_width(tmp_path):
    """A P-256 record whose Q has two octets of padding."""
    eccwire("keygen", "--curve", "P-256", "--out", tmp_path / "key")
    plain = eccwire("convert", tmp_path / "key", "--to", "dns-ecc-key").stdout
    padded = plain[:34] + b"\x22\0\0" + plain[35:]
    record = b"example.org. DNSKEY 256 3 4 " + base64.b64encode(padded)
    signed = sign(HOST, signer=["--key", tmp_path / "key", "--dnskey", record.decode()])
    assert len(base64.b64decode(rrsigs(signed)[0][-1])) == 68
    assert verified(signed + record).startswith("1 signature verified")


def test_delegations_and_glue_stay_unsigned():
    hidden = b"child A 192.0.2.9\nx.alias A 192.0.2.9\nchild NSEC z NS DS RRSIG NSEC\n"
    done = eccwire("rrsig", "sign", *SIGNER, stdin=ZONE + hidden)
    covered = {(fields[0], fields[4]) for fields in rrsigs(done.stdout)
               if "child" in fields[0] or "alias" in fields[0]}
    assert covered == {("child.example.org.", "DS"), ("child.example.org.", "NSEC"),
                       ("alias.example.org.", "DNAME")}
    assert b"192.0.2.54" in done.stdout and b"left 4 RRsets unsigned" in done.stderr


def test_an_answer_from_a_wildcard_and_a_cache():
    signed = sign(b"*.example.org. 300 A 192.0.2.1\n")
    assert rrsigs(signed)[0][6] == "2"
    answer = signed.replace(b"*.example.org.\t300", b"A.b.EXAMPLE.org.\t17")
    assert verified(answer, "--dnskey", BIND_KEY) == "1 signature verified\n"
    assert "outside the signer's zone" in failure(signed.replace(b"*.example.org", b"a.example"))
    assert "labels" in failure(signed.replace(b"A 13 2", b"A 13 4"))
    assert "[mismatch]" in failure(DNSKEY + signed.replace(b"13 2 300", b"13 2 301"))


def test_duplicates_and_unequal_ttls():
    done = eccwire("rrsig", "sign", *SIGNER, stdin=HOST + HOST + b"www 60 A 192.0.2.2\n")
    assert [line.split()[1] for line in done.stdout.splitlines()] == [b"60"] * 3
    assert b"TTLs differ" in done.stderr
    assert verified(done.stdout + HOST, "--dnskey", BIND_KEY) == "1 signature verified\n"


@pytest.mark.parametrize("inception, expiration, moment, verdict", [
    ("20300101000000", "20300201000000", "2030-01-01", None),
    ("20300101", "2030-02-01T00:00:00Z", "20300201000000", None),
    ("20300101", "20300201", "2029-12-31 23:59:59", "inception is 20300101000000"),
    ("20300101", "20300201", "1896134401", "expired at 20300201000000"),
    ("20380101", "20380301", "20380201", None),
    ("21060101", "21060401", "21060301", None),
    ("21060101", "21060401", "21060402", "expired at 21060401000000"),
    ("-2d", "now+1w", "+6d", None),
    ("-2d", "-1d", "now", "expired"),
])
def test_the_period(inception, expiration, moment, verdict):
    signed = DNSKEY + sign(HOST, "--inception", inception, "--expiration", expiration)
    if verdict is None:
        assert verified(signed, "--time", moment).startswith("1 signature verified")
    else:
        assert verdict in failure(signed, "--time", moment)


def test_the_default_period():
    expiration, inception = (calendar.timegm(time.strptime(field, "%Y%m%d%H%M%S"))
                             for field in rrsigs(sign(HOST))[0][8:10])
    assert expiration - inception == 30 * 86400 + 3600 and inception < time.time() < expiration


def key_tag(rdata):
    total = sum(word for word, in struct.iter_unpack(">H", rdata + bytes(len(rdata) % 2)))
    return (total + (total >> 16)) & 0xffff


def colliding_key(tmp_path):
    """Another key whose flags give it the key tag of the sample."""
    wanted = shown(BIND_KEY)[0]["key_tag"]
    while True:
        eccwire("keygen", "--curve", "P-256", "--out", tmp_path / "other")
        point = eccwire("convert", tmp_path / "other", "--to", "der").stdout[-64:]
        guess = (wanted - key_tag(b"\0\0\3\15" + point)) % 65536
        if guess & 256 and key_tag(struct.pack(">HBB", guess, 3, 13) + point) == wanted:
            return f"example.org. 3600 IN DNSKEY {guess} 3 13 {base64.b64encode(point).decode()}\n"


def test_keys_that_share_a_tag(tmp_path):
    other = colliding_key(tmp_path)
    zone = DNSKEY + other.encode() + HOST
    twice = sign(sign(zone), signer=["--key", tmp_path / "other", "--dnskey", other])
    assert verified(twice) == "4 signatures verified\n"
    assert "2 of 4" in failure(twice, "--dnskey", other)
    assert verified(twice, "--dnskey", other, "--dnskey", BIND_KEY) == "4 signatures verified\n"
    assert "share the key tag" in refusal("convert", "--to", "pem", "--key-tag",
                                          rrsigs(twice)[0][10], stdin=zone)


def test_signing_again_replaces_only_the_same_keys_signatures(bind_key):
    once = sign(HOST + DNSKEY, "--inception", "-9d", "--expiration", "-8d")
    twice = sign(once, signer=["--key", f"{bind_key}.private", "--dnskey", f"{bind_key}.key"])
    assert verified(sign(twice), "--dnskey", BIND_KEY,
                    "--dnskey", f"{bind_key}.key") == "4 signatures verified\n"


def test_given_keys_exclude_the_files_own():
    stranger = VECTORS / "p256" / "key.zone"
    assert "--dnskey has no key" in failure(sign(HOST + DNSKEY), "--dnskey", stranger)
    assert "the file has no key of example.org." in failure(sign(HOST))
    short = DNSKEY.partition(b"DNSKEY ")[2].decode()
    assert "--origin" in failure(sign(HOST), "--dnskey", short)
    assert verified(sign(HOST), "--dnskey", short, "--origin", "Example.org").startswith("1 ")


def test_nothing_checked_is_a_failure():
    foreign = b"www.example.org. RRSIG A 8 3 300 2000000000 1000000000 1 example.org. AAAA\n"
    for zone in b"", HOST + DNSKEY, HOST + foreign:
        assert "nothing was checked" in failure(zone)
    assert "; 1 of other algorithms not checked" in verified(sign(HOST + DNSKEY + foreign))
    assert "are missing" in failure(DNSKEY + sign(HOST).splitlines()[1])


@pytest.mark.parametrize("resave", [
    lambda text: b"\xef\xbb\xbf" + text.encode(),
    lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    lambda text: ("\n; caf\xe9 (\n" + text.rstrip()).encode("cp1252"),
    lambda text: "".join("    " + line for line in text.splitlines(keepends=True)).encode(),
    lambda text: text.replace("\tIN\t", " in ").replace("RRSIG", "rrsig").encode(),
    lambda text: (text + "key. 0 ANY TSIG hmac-sha256. 1 300 0 1 NOERROR 0\n").encode(),
    lambda text: "\n".join(reversed(text.splitlines())).encode(),
])
def test_files_as_people_save_them(resave):
    signed = sign(ZONE + DNSKEY)
    assert verified(resave(signed.decode())) == verified(signed)


@pytest.mark.parametrize("line, message", [
    (rb"a A 192.0.2", "line 2: A: '192.0.2' is not data"),
    (rb"a MX 65536 b", "line 2: MX: '65536' is not a number"),
    (rb"a SOA b\ c d 4294967296 2 3 4 5", "'4294967296' is not a number"),
    (rb"a NSEC b A FOO", "NSEC: 'FOO' is not a type"),
    (rb"a DS 1 13 2 ab c", "digits is odd"),
    (rb"a FOO \# 1 00", "line 2: 'FOO' is not a type"),
    (rb"a TYPE65536 \# 1 00", "is not a type"),
    (rb"a A \# 5 0102030405", "do not fit"),
    (rb"a A \# 4 010203zz", "do not fit"),
    (rb"a RRSIG \# 3 000100", "ends before its signature"),
    (rb"a TXT ( b", "never closed"),
    (rb"a 1x A 192.0.2.1", "TTL"),
    (rb"a.example.com. A 192.0.2.1", "line 2: a.example.com. is outside"),
    (rb"a DS 1 13 2 abcd", "the digest has 2 octets"),
    (rb"a SVCB 1 . colour=red", "as TYPE64 \\# LENGTH HEX (RFC 3597)"),
    (rb"a TXT " + b"x" * 256, "must be split"),
    (rb"a TYPE255 \# 0", "is not a type"),
    (b'a TXT "b\nc TXT d"', "line 2: TXT: a line ends within quotes"),
    (b"a TXT b\xc2\xa0c", "no-break space"),
    (b"#a TXT b", "BIND reads a record"),
    (b"user@host:~$ cat zone", "line 2: this is not a record"),
    (rb"$GENERATE 1-2 $ A 192.0.2.$", "line 2: $GENERATE"),
    (rb"$INCLUDE other", "line 2: $INCLUDE"),
    (b"www A 192.0.2.1\n" * 20000, "[limit]"),
], ids=lambda value: str(value)[:24])
def test_records_that_cannot_be_signed(line, message):
    assert message in refusal("rrsig", "sign", *SIGNER, stdin=HOST + line + b"\n" + HOST)


@pytest.mark.parametrize("key, record, message", [
    (BIND_PRIVATE, VECTORS / "p256" / "key.zone", "no record there belongs"),
    (BIND_PRIVATE, PUBLIC, "no DNSKEY record"),
    (BIND_KEY, BIND_KEY, "private key is needed"),
    (BIND_PRIVATE, DNSKEY.decode().replace("257", "0"), "no zone key"),
    (BIND_PRIVATE, (DNSKEY + DNSKEY.replace(b"257", b"256")).decode(), "choose with --key-tag"),
])
def test_keys_that_cannot_sign(key, record, message):
    assert message in refusal("rrsig", "sign", "--key", key, "--dnskey", record, stdin=HOST)


def test_nothing_to_sign_is_a_failure():
    assert "no RRset" in refusal("rrsig", "sign", *SIGNER, stdin=b"; empty\n")


def test_a_ttl_that_nothing_gives_is_noted():
    done = eccwire("rrsig", "sign", *SIGNER, stdin=b"# a host (\nwww A 192.0.2.1\n")
    assert b"\t3600\t" in done.stdout and b"nothing gives line 2 a TTL" in done.stderr


def test_verify_names_what_it_cannot_read_and_checks_the_rest():
    signed = sign(HOST + DNSKEY + b"new TYPE69 \\# 1 00\nnew NSEC @ TYPE69\n")
    newer = signed.replace(b"TYPE69", b"NEWER").replace(b"\\# 1 00", b"( some\n text )")
    done = eccwire("rrsig", "verify", stdin=newer, status=1)
    assert done.stdout == b"2 signatures verified; 3 unreadable records not checked\n"
    assert b"not checked: line 5: 'NEWER'" in done.stderr
    assert b"RRSIG on new.example.org. NSEC" in done.stderr and b"failed" not in done.stderr
    assert "1 of 2 signatures failed" in failure(newer.replace(b"192.0.2.1", b"192.0.2.2"))


@pytest.mark.parametrize("line", [b"www.example.org. A 192.0.2", b"$INCLUDE more", b"some words"])
def test_verify_reports_no_success_beside_a_line_that_may_hide_a_record(line):
    zone = sign(DNSKEY) + line + b"\n" + sign(HOST)
    assert b"not checked: line 3" in eccwire("rrsig", "verify", stdin=zone, status=1).stderr


def test_verify_passes_over_a_prompt_and_names_the_raw_format(tmp_path):
    signed = sign(ZONE + DNSKEY)
    assert verified(b"me@host (main)$ cat 'zone\n" + signed + b"me@host$ \n") == verified(signed)
    (tmp_path / "zone").write_bytes(signed)
    tool("named-compilezone", "-i", "none", "-k", "ignore", "-F", "raw", "-o", "raw",
         "example.org", "zone", cwd=tmp_path)
    assert "named-compilezone -f raw" in refusal("rrsig", "verify", tmp_path / "raw")


def signed_by(field, signature, number=0, expiration=2000000000):
    """A key of algorithm 4, and a signature on it that claims to be its own."""
    rdata = struct.pack(">HBB", 256, 3, 4) + field
    return (f"k{number}. 1 DNSKEY \\# {len(rdata)} {rdata.hex()}\n"
            f"k{number}. 1 RRSIG DNSKEY 4 1 1 {expiration} 1 {key_tag(rdata)} k{number}. "
            f"{base64.b64encode(signature).decode()}\n").encode()


def test_a_key_is_validated_only_for_a_signature_that_could_hold():
    field = (VECTORS / "p256" / "key.bin").read_bytes()
    composite = field[:33] + bytes([field[33] ^ 2]) + field[34:]
    for signature, expiration, verdict in [(bytes(64), 2000000000, "the key of line 1"),
                                           (bytes(64), 1000, "expired"),
                                           (bytes(62), 2000000000, "62 octets")]:
        zone = signed_by(composite, signature, expiration=expiration)
        assert verdict in failure(zone, "--time", "1500000000")
    keys = ["--dnskey", (signed_by(composite, b"0") + DNSKEY).decode()]
    signed = sign(HOST, signer=["--key", BIND_PRIVATE, *keys])
    assert verified(signed, *keys) == "1 signature verified\n"


def test_verify_stops_at_the_end_of_its_budget():
    field = (VECTORS / "prime-1024" / "key.bin").read_bytes()
    order = int(shown(VECTORS / "prime-1024" / "key.bin")[0]["order"], 16)
    width = (order.bit_length() + 7) // 8
    half = (order // 3).to_bytes(width if width <= 64 else (width + 15) // 16 * 16, "big")
    zone = b"".join(signed_by(field, half + half, number) for number in range(5000))
    *mismatches, last = failure(zone, "--time", "1500000000", "--max-work", "1").splitlines()
    assert "--max-work" in last and 0 < len(mismatches) < 5000
    assert all("[mismatch]" in line for line in mismatches)


KEY = DNSKEY.replace(b"DNSKEY", b"KEY")


def test_sig_records_go_with_key_records():
    signed = sign(HOST + KEY, "--sig")
    assert [line.split()[3] for line in signed.splitlines()] == [b"A", b"SIG", b"KEY", b"SIG"]
    assert verified(signed) == verified(sign(signed, "--sig")) == "2 signatures verified\n"
    assert "SIG on www.example.org. A" in failure(signed.replace(b"192.0.2.1", b"192.0.2.2"))
    assert "no KEY record" in failure(sign(HOST + DNSKEY, "--sig"))
    assert "no key of" in failure(sign(HOST + KEY))
    assert verified(sign(HOST, "--sig"), "--dnskey", KEY.decode()) == "1 signature verified\n"
    assert verified(sign(signed), "--dnskey", BIND_KEY) == "6 signatures verified\n"
    on_message = b". 0 ANY SIG TYPE0 13 0 0 20300101000000 20200101000000 1 example.org. AAAA\n"
    assert verified(signed + on_message) == "2 signatures verified; 1 SIG(0) not checked\n"


def test_a_sig_signs_what_an_rrsig_of_ldns_does(bind_key, tmp_path):
    """RFC 4034 took the signed data over from RFC 2535, and no type of the signature is in it."""
    record = bind_key.with_name(bind_key.name + ".key").read_bytes().replace(b"DNSKEY", b"KEY")
    signer = ["--key", f"{bind_key}.private", "--dnskey", f"{bind_key}.key"]
    (tmp_path / "zone").write_bytes(b"example.org. 300 SOA a. b. 1 2 3 4 5\n" + HOST)
    tool("ldns-signzone", "zone", bind_key, cwd=tmp_path)
    theirs = (tmp_path / "zone.signed").read_bytes()
    assert verified(theirs.replace(b"\tRRSIG\t", b"\tSIG\t") + record).startswith("5 signatures")
    data = b"".join(line for line in theirs.splitlines(keepends=True) if b"\tRRSIG\t" not in line)
    tool("ldns-verify-zone", stdin=sign(data, "--sig", signer=signer).replace(b"\tSIG", b"\tRRSIG"))


@pytest.mark.parametrize("header, message", [
    ("512 3", "no zone key"), ("33024 3", "forbid"), ("256 2", "protocol 2")])
def test_key_records_that_may_not_sign(header, message):
    assert message in refusal("rrsig", "sign", "--sig", "--key", BIND_PRIVATE, "--dnskey",
                              KEY.decode().replace("257 3", header), stdin=HOST)
