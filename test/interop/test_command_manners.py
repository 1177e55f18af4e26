"""What all subcommands have in common: usage, help, output, passphrases and large input."""

import os
import resource
import shlex
import shutil
import stat
import subprocess

import pytest

from command import (BIND_KEY, BIND_PRIVATE, COMMANDS, PUBLIC, SAMPLES, SIGNER, eccwire, help_rows,
                     is_sanitized, on_terminal, refusal)
from harness import ECCWIRE, TOP, VECTORS, provider_env, require, run, stock_env

TO_PEM = ["convert", SAMPLES / "dotnet-key.xml", "--to", "pem"]
WRITERS = {
    "convert": TO_PEM,
    "keygen": ["keygen", "--curve", "P-256"],
    "domain": "domain --p 23 --a 1 --b 1 --order 7 --cofactor 4".split(),
    "show": ["show", PUBLIC],
    "sig": ["sig", SAMPLES / "message.der", "--from", "der", "--to", "xml", "--key", PUBLIC],
    "rrsig sign": ["rrsig", "sign", SAMPLES / "example.org.zone", *SIGNER],
}


def mode(path):
    return stat.S_IMODE(path.stat().st_mode)


def spawn(words, **keywords):
    return subprocess.run([ECCWIRE, *words], env=stock_env(), stderr=subprocess.PIPE, **keywords)


@pytest.mark.parametrize("command", ["", "rrsig", *COMMANDS])
def test_help_has_examples(command):
    text = eccwire(*command.split(), "--help").stdout.decode()
    assert f"eccwire {command}" in text.partition("\nExamples:\n")[2]
    assert max(map(len, text.splitlines())) <= 80
    assert eccwire("help", *command.split()).stdout.decode() == text


@pytest.mark.parametrize("command", COMMANDS)
def test_examples_are_right_usage(command, tmp_path):
    text = eccwire(*command.split(), "--help").stdout.decode().replace("\\\n", "")
    for example in text.partition("\nExamples:\n")[2].splitlines():
        words = shlex.split(example.partition("eccwire ")[2])
        assert eccwire(*words, status=None, cwd=tmp_path).returncode in (0, 1)


@pytest.mark.parametrize("command", COMMANDS)
def test_manual_page_has_each_flag_and_format(command):
    page = (TOP / "docs" / "man" / "eccwire.1").read_text().replace("\\-", "-")
    assert f".SS {command}\n" in page
    flags = help_rows(command, "Flags")
    assert flags
    assert [name for name in flags + help_rows(command, "Formats") if name not in page] == []


def test_version_is_the_makefiles():
    version = eccwire("--version").stdout.decode().split()[1]
    assert f"VERSION := {version}\n" in (TOP / "Makefile").read_text()


@pytest.mark.parametrize("line, message", [
    ("", "a command is missing"),
    ("rrsig", "rrsig verify"),
    ("covnert", "did you mean 'convert'"),
    ("verify", "did you mean 'rrsig verify'"),
    ("rrsig sing", "did you mean 'rrsig sign'"),
    ("--verison", "did you mean '--version'"),
    ("frobnicate", "'frobnicate' is not a command\n"),
    ("convert", "--to FORMAT is missing"),
    ("convert --to", "--to needs a value"),
    ("convert --out --to pem", "--out needs a value"),
    ("convert --to dnsec", "did you mean 'dnssec'"),
    ("convert --to pem --from ds", "not a key format that can be read"),
    ("convert --to pem --onwer x", "did you mean '--owner'"),
    ("convert --to pem -out x", "did you mean '--out'"),
    ("convert --to pem --to der", "given twice"),
    ("convert --to pem --index 1 --index 2", "--index is given twice"),
    ("convert --to pem --key-tag 0 --key-tag 2", "--key-tag is given twice"),
    ("convert --to pem --private=no", "takes no value"),
    ("convert a b --to pem", "'b' is one word too many"),
    ("convert --to xml --private", "xml cannot hold a private key"),
    ("convert --to pem --index 0", "--index: '0' is not a number"),
    ("convert --to pem --key-tag 65536", "--key-tag: '65536' is not a number"),
    ("convert --to pem --key-tag -1", "--key-tag: '-1' is not a number"),
    ("convert --to pem --max-work 0", "--max-work takes a number"),
    ("convert --to pem --encoding hex", "pem is text already"),
    ("convert --to der --encoding base32", "--encoding"),
    ("keygen --curve P-256 --encoding hex", "pem is text already"),
    ("sig --from der --to xml --curve P-256 --encoding hex", "xml"),
    ("sig --from der --to raw --curve P-256 --signature 2", "only with --from xml"),
    ("convert --to pem --passin hunter2", "--passin takes"),
    ("convert --to pem --max-field-bits 6401", "max-field-bits"),
    ("convert --to dnssec --ttl soon", "ttl"),
    ("convert --to dnssec --flags 65536", "flags"),
    ("convert --to dnssec --owner a..b", "owner"),
    ("keygen", "--curve NAME or --like FILE"),
    ("keygen --curve p256", "did you mean 'P-256'"),
    ("keygen --curve secp256k", "did you mean 'secp256k1'"),
    ("keygen --curve P-256 --to xml", "not a format for private keys"),
    ("sig --from der --to raw", "--curve NAME or --key FILE"),
    ("sig --from dre --to raw --curve P-256", "did you mean 'der'"),
    ("rrsig sign --key k", "--dnskey RECORD is missing"),
    ("rrsig sign --key k --dnskey d --expiration -2h", "must come after"),
    ("rrsig sign --key k --dnskey d --inception 20000101 --expiration 20700101", "68 years"),
    ("rrsig verify --time 20250230000000", "is not a time"),
    ("rrsig verify --time tomorrow", "is not a time"),
])
def test_wrong_usage(line, message):
    said = refusal(*line.split(), status=2)
    assert message in said and "hunter2" not in said


def test_spellings_of_a_command_line(tmp_path):
    shutil.copy(SAMPLES / "dotnet-key.xml", tmp_path / "--help")
    document = (tmp_path / "--help").read_bytes()
    for line in "--to=PEM", "- --to pem --out -", "--to pem -- --help":
        done = eccwire("convert", *line.split(), stdin=document, cwd=tmp_path)
        assert done.stdout == PUBLIC.read_bytes()


def test_unreadable_input_is_named(tmp_path):
    assert "absent?[2J: No such file" in refusal("show", tmp_path / "absent\x1b[2J")
    assert "Is a directory" in refusal("show", tmp_path)
    assert "No such file" in refusal("show", tmp_path / ("long/" * 200))
    assert "standard input" in refusal("show")
    assert "two files" in refusal("sig", "--from", "der", "--to", "raw", "--key", "-",
                                  stdin=PUBLIC.read_bytes())


def test_configuration_has_no_say(tmp_path):
    broken = tmp_path / "openssl.cnf"
    broken.write_text("openssl_conf=a\n[a]\nalg_section=b\n[b]\ndefault_properties = fips=yes\n")
    words = ["convert", BIND_KEY, "--to", "ds"]
    expected = eccwire(*words).stdout
    for env in stock_env(OPENSSL_CONF=str(broken)), provider_env(ECCWIRE_OWNER="other."):
        assert eccwire(*words, env=env).stdout == expected
        assert b"PRIVATE KEY" in eccwire(*WRITERS["keygen"], env=env).stdout


@pytest.mark.parametrize("words", [
    ["convert", PUBLIC, "--to", "der"],
    ["convert", PUBLIC, "--to", "tls-compact", "--out", "/dev/tty"],
    ["keygen", "--curve", "P-256", "--to", "der"],
    ["sig", SAMPLES / "message.der", "--from", "der", "--to", "raw", "--curve", "P-256"],
])
def test_no_binary_on_a_terminal(words):
    status, screen = on_terminal(*words)
    assert status == 1 and b"terminal" in screen and screen.isascii()


def test_text_on_a_terminal():
    assert on_terminal("keygen", "--curve", "P-256", "--to", "der", "--encoding", "hex")[0] == 0
    assert on_terminal(*TO_PEM) == (0, PUBLIC.read_bytes().replace(b"\n", b"\r\n"))


@pytest.mark.parametrize("words", [*WRITERS.values(), ["--help"]], ids=[*WRITERS, "help"])
def test_failed_output_is_an_error(words):
    with open("/dev/full", "wb") as full:
        done = spawn(words, stdout=full)
    assert done.returncode == 1 and b"No space left" in done.stderr
    reader, writer = os.pipe()
    os.close(reader)
    done = spawn(words, stdout=writer)
    os.close(writer)
    assert done.returncode == 1 and b"Broken pipe" in done.stderr
    assert spawn(words, preexec_fn=lambda: os.close(1)).returncode == 1


@pytest.mark.parametrize("command", WRITERS)
def test_a_failed_write_keeps_the_old_file(command, tmp_path):
    out = tmp_path / "out"
    out.write_text("old")
    done = spawn([*WRITERS[command], "--out", out],
                 preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10)))
    assert done.returncode == 1 and b"File too large" in done.stderr
    assert out.read_text() == "old" and list(tmp_path.iterdir()) == [out]
    assert eccwire(*WRITERS[command], "--out", out).stdout == b""
    assert out.stat().st_size > 10


@pytest.mark.parametrize("words", [["convert", "--to", "pem"], ["show"]])
def test_a_late_fault_leaves_no_file(words, tmp_path):
    keys = BIND_KEY.read_bytes() + (VECTORS / "invalid" / "truncated.zone").read_bytes()
    assert "key 2: line 6" in refusal(*words, "--out", tmp_path / "out", stdin=keys)
    assert list(tmp_path.iterdir()) == []


def test_a_late_fault_leaves_no_output():
    keys = BIND_KEY.read_bytes() * 15000 + b"x. DNSKEY 256 3 13 AAAA\n"
    assert "key 15001" in refusal("convert", "--to", "pem", stdin=keys)


def test_modes(tmp_path):
    out = tmp_path / "out"
    spawn([*TO_PEM, "--out", out], umask=0o027, check=True)
    assert mode(out) == 0o640
    out.chmod(0o664)
    eccwire(*TO_PEM, "--out", out)
    assert mode(out) == 0o664
    for words in (WRITERS["keygen"], ["convert", BIND_PRIVATE, "--to", "bind"],
                  ["convert", BIND_PRIVATE, "--to", "der", "--private"]):
        out.chmod(0o666)
        for path in out, tmp_path / "new":
            spawn([*words, "--out", path], umask=0, check=True)
            assert mode(path) == 0o600
        path.unlink()


def test_links_are_followed(tmp_path):
    (tmp_path / "folder").mkdir()
    (tmp_path / "link").symlink_to("folder/link")
    (tmp_path / "folder" / "link").symlink_to("target")
    for _ in "dangling", "existing":
        eccwire(*TO_PEM, "--out", "link", cwd=tmp_path)
        assert (tmp_path / "link").is_symlink()
        assert (tmp_path / "folder" / "target").read_bytes() == PUBLIC.read_bytes()
    (tmp_path / "loop").symlink_to("loop")
    assert "symbolic links" in refusal(*TO_PEM, "--out", tmp_path / "loop")
    assert "Is a directory" in refusal(*TO_PEM, "--out", tmp_path / "folder")
    assert "No such file" in refusal(*TO_PEM, "--out", tmp_path / "absent" / "out")


def test_pipes_and_descriptors_are_written_in_place(tmp_path):
    fifo, log = tmp_path / "fifo", tmp_path / "log"
    os.mkfifo(fifo)
    reader = os.open(fifo, os.O_RDONLY | os.O_NONBLOCK)
    eccwire(*TO_PEM, "--out", fifo)
    assert os.read(reader, 1000) == PUBLIC.read_bytes() and fifo.is_fifo()
    os.close(reader)
    (tmp_path / "stdout").symlink_to("/dev/fd/1")
    with open(log, "wb", buffering=0) as file:
        file.write(b"before\n")
        spawn([*TO_PEM, "--out", tmp_path / "stdout"], stdout=file, check=True)
        file.write(b"after\n")
    assert log.read_bytes() == b"before\n" + PUBLIC.read_bytes() + b"after\n"


def test_conversion_in_place_loses_no_private_key(tmp_path):
    key = tmp_path / "key"
    shutil.copyfile(BIND_PRIVATE, key)
    assert "would be lost" in refusal("convert", key, "--to", "pem", "--out", key)
    assert key.read_bytes() == BIND_PRIVATE.read_bytes()
    eccwire("convert", key, "--to", "pem", "--private", "--out", key)
    run("openssl", "pkey", "-in", key, "-check")


@pytest.fixture(scope="module")
def encrypted(tmp_path_factory):
    """An encrypted key's file, and its public key."""
    path = tmp_path_factory.mktemp("encrypted") / "key.pem"
    run("openssl", "genpkey", "-algorithm", "EC", "-pkeyopt", "group:P-384", "-aes128", "-pass",
        "pass:open sesame", "-out", path)
    public = run("openssl", "pkey", "-in", path, "-passin", "pass:open sesame", "-pubout")
    return path, public.stdout


def test_passin(encrypted, tmp_path):
    path, public = encrypted
    lines = b"open sesame\nnot this\n"
    (tmp_path / "phrase").write_bytes(lines)
    for source in "pass:open sesame", "env:PHRASE", f"file:{tmp_path}/phrase", "fd:0", "stdin":
        assert eccwire("convert", path, "--to", "pem", "--passin", source, stdin=lines,
                       env=stock_env(PHRASE="open sesame")).stdout == public
    assert eccwire("convert", "--to", "pem", "--passin", "stdin",
                   stdin=b"open sesame\n" + path.read_bytes()).stdout == public
    assert "[passphrase]" in refusal("show", path, "--passin", "pass:wrong")
    assert "UNSET is not set" in refusal("show", path, "--passin", "env:UNSET")
    assert "No such file" in refusal("show", path, "--passin", f"file:{tmp_path}/absent")


def test_passphrase_is_asked_for_once_and_not_echoed(encrypted, tmp_path):
    path, public = encrypted
    (tmp_path / "twice").write_bytes(path.read_bytes() * 2)
    status, screen = on_terminal("convert", tmp_path / "twice", "--to", "pem",
                                 answers=[(b"pass phrase", b"open sesame\n")])
    assert status == 0 and screen.count(b"pass phrase") == 1 and b"sesame" not in screen
    assert screen.replace(b"\r", b"").endswith(public * 2)


def test_passphrase_without_a_terminal(encrypted):
    done = spawn(["convert", encrypted[0], "--to", "pem"], start_new_session=True)
    assert done.returncode == 1 and b"give --passin" in done.stderr


def test_progress_shows_only_on_a_terminal():
    slow = f"sleep 1.5; cat '{BIND_KEY}'"
    words = ["convert", "--to", "pem", "--out", os.devnull]
    with subprocess.Popen(slow, shell=True, stdout=subprocess.PIPE) as feeder:
        assert spawn(words, stdin=feeder.stdout).stderr == b""
    with subprocess.Popen(slow, shell=True, stdout=subprocess.PIPE) as feeder:
        status, screen = on_terminal(*words, stdin=feeder.stdout.fileno())
    assert status == 0 and b"eccwire: reading" in screen and screen.endswith(b" \r")


def within_64_mib(words, tmp_path):
    require(shutil.which("time"), "time")
    done = run("time", "-f", "%M", "-o", tmp_path / "peak", ECCWIRE, *words)
    assert is_sanitized() or int((tmp_path / "peak").read_text()) < 64 * 1024
    return done.stdout


def write_large(path, head, piece, tail):
    """100 MB, or a tenth under a sanitizer, where memory is not measured."""
    with open(path, "wb") as file:
        file.write(head)
        for number in range((10**7 if is_sanitized() else 10**8) // len(piece % 0)):
            file.write(piece % number)
        file.write(tail)


def test_a_large_document(tmp_path):
    write_large(tmp_path / "large", b"<a>", b"<b c='%d'>" + b"text " * 100 + b"</b>\n",
                (SAMPLES / "dotnet-key.xml").read_bytes() + b"</a>")
    assert within_64_mib(["convert", tmp_path / "large", "--to", "pem"],
                         tmp_path) == PUBLIC.read_bytes()
    (tmp_path / "large").unlink()


def test_a_large_zone(tmp_path):
    zone, signed = tmp_path / "large", tmp_path / "signed"
    piece = b"h%d.example.org. 60 IN OPENPGPKEY " + b"abcd" * 4000 + b"\n"
    write_large(zone, b"", piece, BIND_KEY.read_bytes())
    assert BIND_KEY.read_bytes().split()[-1] in within_64_mib(["convert", zone, "--to", "dnssec"],
                                                              tmp_path)
    within_64_mib(["rrsig", "sign", zone, *SIGNER, "--out", signed], tmp_path)
    count = zone.stat().st_size // len(piece % 0)
    summary = within_64_mib(["rrsig", "verify", signed], tmp_path).split()
    assert abs(int(summary[0]) - count) <= 1 and summary[1:] == [b"signatures", b"verified"]
    assert "TMPDIR" in refusal("rrsig", "verify", signed, env=stock_env(TMPDIR=f"{zone}/absent"))
    zone.unlink()
    signed.unlink()
