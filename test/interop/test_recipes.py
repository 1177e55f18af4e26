"""The recipes and the README as they are printed, the demo and the bash completion."""

import os
import re
import shutil

import pytest

from command import BIND_KEY, BIND_PRIVATE, PUBLIC, SAMPLES, help_rows
from harness import BUILD, ECCWIRE, TOP, provider_env, require, run

SECTIONS = (TOP / "docs" / "recipes.md").read_text().split("\n## ")[1:]
RECIPES = {section.partition("\n")[0]: "".join(re.findall(r"```sh\n(.*?)```", section, re.DOTALL))
           for section in SECTIONS}


def same(folder, *pairs):
    for ours, theirs in pairs:
        assert (folder / ours).read_bytes() == (folder / theirs).read_bytes()


def check_dotnet(folder, done):
    assert done.stdout == b"Verified OK\n"
    same(folder, ("dotnet-key.pem", PUBLIC))


def check_xmlsec(folder, done):
    assert b"OK\n" in done.stderr
    order = folder / "order.xml"
    order.write_text(order.read_text().replace('"40"', '"400"'))
    follow("Verify an RFC 4050 document with xmlsec1", folder, status=1)


def check_ds(folder, done):
    for ours, digest, key in ("ksk.ds", "-2", "ksk.key"), ("example.org.ds", "-4", BIND_KEY):
        theirs = run("ldns-key2ds", "-n", digest, folder / key).stdout
        assert (folder / ours).read_bytes().lower().split() == theirs.lower().split()


def check_pkcs8(folder, done):
    secret = re.compile("PrivateKey: .*")
    assert secret.search((folder / "again.private").read_text())[0] == \
        secret.search(BIND_PRIVATE.read_text())[0]
    assert run("openssl", "pkey", "-in", folder / "encrypted.pem", "-passin",
               "pass:choose a better one").stdout == (folder / "private.pem").read_bytes()


def check_raw(folder, done):
    same(folder, ("raw.sig", "message.sig"), ("again.der", "message.der"))


def check_records(folder, done):
    assert done.stdout == b"7 signatures verified\n" * 2


def check_verified(folder, done):
    assert done.stdout == b"Verified OK\n"


def check_script(folder, done):
    assert done.stdout == PUBLIC.read_bytes()


def check_jws(folder, done):
    check_verified(folder, done)
    token = folder / "token.jws"
    token.write_text(token.read_text().replace(".eyJp", ".eyJq"))
    follow("Check a JWS against a JWK", folder, status=1)


def check_point(folder, done):
    same(folder, ("point.pem", PUBLIC), ("again.hex", "point.hex"))


def check_new_domain(folder, done):
    assert (done.stdout, done.stderr) == (b"7 signatures verified\n", b"")
    run("openssl", "ecparam", "-in", folder / "domain.pem", "-check")


def check_certificate(folder, done):
    certified = run("openssl", "x509", "-in", folder / "certificate.pem", "-noout", "-pubkey")
    assert certified.stdout == run("openssl", "pkey", "-in", folder / "matched.pem",
                                   "-pubout").stdout


CHECKS = {
    "Load any key in Ruby": check_script,
    "Load any key in PHP": check_script,
    "Load any key in Python": check_script,
    "Take the signature out of a document": check_verified,
    "Check a JWS against a JWK": check_jws,
    "A bare point to PEM and JWK": check_point,
    "A new domain, from field to signed record": check_new_domain,
    "Certify the key of an algorithm 4 record": check_certificate,
    "Check a .NET key's signature": check_dotnet,
    "Verify an RFC 4050 document with xmlsec1": check_xmlsec,
    "PEM to DNSKEY and DS": check_ds,
    "BIND key to PKCS#8": check_pkcs8,
    "DER to raw and back": check_raw,
    "Sign and check DNS records": check_records,
}


def programs_of(title):
    """Those that may be absent."""
    return re.findall(r"^(xmlsec1|gp|ruby|php|/usr/bin/python3) ", RECIPES[title], re.MULTILINE)


def follow(title, folder, status=0):
    env = provider_env(PATH=f"{BUILD}:{os.environ['PATH']}", OPENSSL_CONF=f"{BUILD}/provider.cnf")
    del env["OPENSSL_MODULES"]  # the recipes' one line needs none, and it would hide legacy.so
    if programs_of(title):
        env["LSAN_OPTIONS"] = "detect_leaks=0"  # they do not free all that they take
    return run("bash", "-eo", "pipefail", "-c", RECIPES[title], env=env, cwd=folder, status=status)


@pytest.mark.parametrize("title", RECIPES)
def test_recipe(title, tmp_path):
    for program in programs_of(title):
        require(shutil.which(program), program)
    shutil.copytree(SAMPLES, tmp_path, dirs_exist_ok=True)
    CHECKS[title](tmp_path, follow(title, tmp_path))


def test_the_examples_in_the_readme(tmp_path):
    blocks = re.findall(r"```sh\n(.*?)```", (TOP / "README.md").read_text(), re.DOTALL)
    script = "".join(block for block in blocks if not block.startswith("make "))
    links = {"build": BUILD, "samples": SAMPLES, "provider.cnf": TOP / "provider.cnf"}
    for name, target in links.items():
        (tmp_path / name).symlink_to(target)
    # The script must load the provider itself. bash frees nothing.
    env = provider_env(OPENSSL_CONF=os.devnull, OPENSSL_MODULES="", LSAN_OPTIONS="detect_leaks=0")
    shown = run("bash", "-e", "-c", script, env=env, cwd=tmp_path).stdout
    assert PUBLIC.read_bytes() in shown and b"Verified OK" in shown and b"\tRRSIG\t" in shown


def test_demo():
    env = provider_env(LSAN_OPTIONS="detect_leaks=0")  # mktemp and its kin free nothing
    shown = run(TOP / "scripts" / "demo.sh", BUILD, env=env).stdout
    assert PUBLIC.read_bytes() in shown and shown.count(b"Verified OK") == 2
    assert b" DNSKEY 256 3 4 " in shown and b" DNSKEY 256 3 13 " in shown


def complete(line):
    script = '. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _eccwire; echo "${COMPREPLY[*]}"'
    return sorted(run("bash", "-c", script, TOP / "tool" / "completion.bash", ECCWIRE,
                      *line.split(" "), cwd=SAMPLES).stdout.decode().split())


@pytest.mark.parametrize("line, expected", [
    ("s", "show sig"),
    ("rrsig ", "sign verify"),
    ("d", "domain"),
    ("domain --po", "--polynomial"),
    ("convert --encoding b", "base64 base64url"),
    ("convert --to j", "jwk"),
    ("sig --to j", "jose"),
    ("help c", "convert curves"),
    ("rrsig verify --t", "--time"),
    ("convert --to dns-ecc-", "dns-ecc-key dns-ecc-rdata"),
    ("convert --to = x", "xml xml11"),
    ("convert --from d", "der dns-ecc dns-ecc-key dns-ecc-rdata dnssec"),
    ("convert --params ", "explicit named"),
    ("convert --private mess", "message.der message.sig message.txt"),
    ("convert --ttl ", ""),
    ("keygen --curve P-2", "P-224 P-256"),
    ("keygen --from xml1", "xml11"),
    ("sig --from r", "raw"),
    ("rrsig sign --key example.org.p", "example.org.private"),
])
def test_completion(line, expected):
    assert complete(line) == expected.split()


def test_completion_offers_every_flag():
    assert complete("convert --") == sorted(help_rows("convert", "Flags") + ["--help"])
