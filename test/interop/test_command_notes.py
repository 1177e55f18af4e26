"""What the command says beside a result, and its budget of work."""

import re

import pytest

from command import BIND_KEY, DNSKEY, PUBLIC, VALID, eccwire, refusal, shown, unarmour
from harness import VECTORS, provider_env, run

TO_DS = ["convert", "--to", "ds"]
P256_PRIME = 2**256 - 2**224 + 2**192 + 2**96 - 1
P256_ORDER = 0xffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551


def with_flags(flags):
    return DNSKEY.replace(b" 257 ", b" %d " % flags)


def ldns_ds(record, tmp_path):
    (tmp_path / "record").write_bytes(record)
    return run("ldns-key2ds", "-f", "-n", "-2", tmp_path / "record").stdout.lower().split()


def test_a_key_signing_keys_ds_needs_no_note():
    assert eccwire(*TO_DS, BIND_KEY).stderr == b""
    assert eccwire(*TO_DS, PUBLIC, "--owner", "example.org", "--flags", "257").stderr == b""


def test_assumed_flags_are_noted_once():
    said = eccwire(*TO_DS, "--owner", "example.org", stdin=PUBLIC.read_bytes() * 3).stderr
    assert b"--flags 257" in said and said.count(b"\n") == 1


@pytest.mark.parametrize("flags, word", [(256, "zone-signing"), (385, "revoked")])
def test_a_ds_that_is_seldom_wanted_is_named_by_its_tag(flags, word, tmp_path):
    done = eccwire(*TO_DS, stdin=DNSKEY + with_flags(flags))
    expected = ldns_ds(with_flags(flags), tmp_path)
    assert done.stdout.splitlines()[1].lower().split()[-4:] == expected[-4:]
    assert f"{word} key (key tag {int(expected[-4])})" in done.stderr.decode()


@pytest.mark.parametrize("before, after, line", [(b"$INCLUDE new.key\n", b"", 1),
                                                 (b"", b"$include new.key\n", 2)])
def test_an_include_is_noted(before, after, line):
    for words in TO_DS, ["convert", "--to", "der"], ["show"]:
        assert b"line %d: $INCLUDE" % line in eccwire(*words, stdin=before + DNSKEY + after).stderr


def test_origin_completes_a_relative_owner(tmp_path):
    relative = DNSKEY.replace(b"example.org.", b"example")
    assert "--origin" in refusal(*TO_DS, stdin=relative)
    assert b"--origin" in eccwire("convert", "--to", "dnssec", stdin=relative).stderr
    done = eccwire(*TO_DS, "--origin", "org", stdin=relative)
    assert done.stdout.lower().split()[-4:] == ldns_ds(DNSKEY, tmp_path)[-4:]
    assert "owner_doubt" in shown(stdin=relative)[0]["record"]
    assert shown("--origin", "org", stdin=relative)[0]["record"]["owner"] == "example.org."


def test_match_record_gives_both_signs_of_a_key_the_one_of_its_record():
    secret = int.from_bytes(bytes(range(1, 33)), "big")
    head, curve = bytes.fromhex("30310201010420"), bytes.fromhex("a00a06082a8648ce3d030107")
    keys = [head + x.to_bytes(32, "big") + curve for x in (secret, P256_ORDER - secret)]
    runs = [eccwire("convert", "--to", "pem", "--private", "--match-record", stdin=key)
            for key in keys]
    assert runs[0].stdout == runs[1].stdout
    assert sorted(b"negated 1 key" in done.stderr for done in runs) == [False, True]
    public = run("openssl", "pkey", "-pubout", stdin=runs[0].stdout).stdout
    for key in keys:
        record = eccwire("convert", "--to", "dns-ecc", stdin=key).stdout
        assert run("openssl", "pkey", "-pubin", stdin=record, env=provider_env()).stdout == public
    # The draft's section 4, with P-256's generator, whose y is below P / 2.
    assert int.from_bytes(unarmour(public)[-32:], "big") < P256_PRIME // 2


@pytest.fixture(scope="module")
def costly():
    """3,000 records of more keys than are remembered, on a field of characteristic 3."""
    model = VECTORS / "p3-explicit" / "key.zone"
    keys = b"".join(eccwire("keygen", "--like", model).stdout for _ in range(10))
    return eccwire("convert", "--to", "dns-ecc", stdin=keys).stdout.splitlines(keepends=True) * 300


@pytest.mark.parametrize("words", [["convert", "--to", "pem"], ["show"]], ids=["convert", "show"])
def test_costly_keys_stop_the_run_and_name_the_flag(costly, words):
    said = refusal(*words, "--max-work", "1", stdin=b"".join(costly))
    assert "--max-work" in said and said.endswith("[budget]\n") and said.count("\n") == 1


def test_the_flag_raises_the_budget(costly):
    said = refusal("convert", "--to", "pem", "--max-work", "1", stdin=b"".join(costly))
    count = int(re.search(r"key (\d+):", said)[1])
    assert eccwire("convert", "--to", "pem", "--max-work", "2",
                   stdin=b"".join(costly[:count])).stdout.count(b"BEGIN") == count


def test_no_work_goes_to_keys_that_are_not_used_or_were_just_validated(costly):
    words = ["convert", "--to", "pem", "--max-work", "1"]
    last = eccwire(*words, "--index", "3000", stdin=b"".join(costly)).stdout
    assert eccwire(*words, stdin=costly[-1] * 3000).stdout == last * 3000
    assert "private key is needed" in refusal(*words, "--private", stdin=b"".join(costly))


def test_real_input_never_meets_the_budget():
    vectors = b"".join((VECTORS / name / "key.zone").read_bytes() for name in VALID)
    assert eccwire("convert", "--to", "pem", stdin=vectors).stdout.count(b"BEGIN") == len(VALID)
    assert len(shown(stdin=vectors)) == len(VALID)
    named = (VECTORS / "sect163k1" / "key.xml").read_bytes().partition(b"\n")[2] * 2000
    assert eccwire("convert", "--to", "pem", "--max-work", "1",
                   stdin=named).stdout.count(b"BEGIN") == 2000
