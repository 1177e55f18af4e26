"""Loading the module: provider.cnf, the settings, and a system's own openssl.cnf."""

import re
from pathlib import Path

import pytest

from harness import BUILD, TOP, VECTORS, provider_env, run, stock_env
from tls_peers import CLIENT_HELLO, SUPPORTED_GROUPS, Peer, extensions, shake_hands
from versions import trixie_root

KEY = VECTORS / "p256" / "key.pem"


def test_the_module_exports_one_symbol():
    symbols = run("nm", "-D", "--defined-only", "-j", BUILD / "eccwire.so").stdout.split()
    assert symbols == [b"OSSL_provider_init"]


def test_the_module_neither_prints_nor_exits_nor_calls_back_into_ec():
    needed = run("nm", "-D", "--undefined-only", "-j", BUILD / "eccwire.so").stdout.decode().split()
    banned = (r"(EC_|ECDSA_|EVP_PKEY_).*|(secure_)?getenv|_?exit|abort|(__cxa_)?atexit"
              r"|__assert_fail|(__)?v?f?printf(_chk)?|f?puts|perror")
    assert "RAND_priv_bytes_ex@OPENSSL_3.0.0" in needed
    assert [name for name in needed if re.fullmatch(banned, name.split("@")[0])] == []


def test_a_user_can_tell_that_we_are_loaded(openssl):
    listed = run(openssl, "list", "-providers", env=provider_env()).stdout.decode()
    assert re.search(r"name: eccwire\s+version: \S+\s+status: active", listed)


def test_each_setting_is_mapped_and_documented():
    mapped = re.findall(r"^([a-z-]+) = \$\{ENV::(\w+)\}$", (TOP / "provider.cnf").read_text(), re.M)
    page = (TOP / "docs" / "configuration.md").read_text()
    manual = (TOP / "docs" / "man" / "provider-eccwire.7").read_text().replace("\\-", "-")
    assert len(mapped) >= 13
    for name, variable in mapped:
        assert variable == "ECCWIRE_" + name.upper().replace("-", "_")
        assert f"| `{name}` |" in page and f"\n.B {name}\n" in manual


@pytest.mark.parametrize("name, value", [
    ("output", "dns"), ("input", "ds"), ("curve", "P-257"), ("params", "both"), ("ttl", "soon"),
    ("max-field-bits", "6401"), ("backend", "abacus"), ("group-code-points", "0xFE01 0xFE02"),
    ("group-code-points", "23 24 25"), ("group-code-points", "0xFE01 0xFE01 0xFE02"),
    ("sigalg-code-points", "0xFE01 0xFE02 0x10000"), ("sigalg-code-points", "0xFE01 0xFE02 x")])
def test_a_wrong_setting_is_named(openssl, name, value):
    env = provider_env(**{"ECCWIRE_" + name.upper().replace("-", "_"): value})
    done = run(openssl, "pkey", "-pubin", "-in", KEY, env=env, status=1)
    assert done.stdout == b"" and f"settings: {name}".encode() in done.stderr


def test_a_wrong_setting_stops_ec_alone(openssl):
    env = provider_env(ECCWIRE_OUTPUT="dns")
    listed = run(openssl, "list", "-providers", "-verbose", env=env).stdout
    assert b"status: inactive" in listed and b"settings: output" in listed
    run(openssl, "genpkey", "-algorithm", "EC", "-pkeyopt", "group:P-256", env=env, status=1)
    other = run(openssl, "genpkey", "-algorithm", "ED25519", env=env).stdout
    assert run(openssl, "pkey", stdin=other, env=env).stdout == other


def test_the_module_reads_no_environment(openssl, tmp_path):
    plain = tmp_path / "plain.cnf"
    plain.write_text(re.sub(r".*ENV::.*\n", "", (TOP / "provider.cnf").read_text()))
    env = provider_env(OPENSSL_CONF=str(plain), ECCWIRE_OUTPUT="xml")
    zone = VECTORS / "p256" / "key.zone"
    assert run(openssl, "pkey", "-pubin", "-in", zone, env=env).stdout == KEY.read_bytes()


POLICY = """
[openssl_init]
ssl_conf = site_ssl
[site_ssl]
system_default = site_policy
[site_policy]
Groups = P-521:P-384
"""


def test_the_documented_addition_keeps_a_systems_policy(openssl, version, tmp_path):
    page = (TOP / "docs" / "configuration.md").read_text()
    addition = re.search(r"```ini\n(\[openssl_init\].*?)```", page, re.S).group(1)
    system = (Path("/") if version == "3.0" else trixie_root()) / "etc/ssl/openssl.cnf"
    config, key, certificate = tmp_path / "openssl.cnf", tmp_path / "key", tmp_path / "certificate"
    config.write_text(system.read_text() + POLICY + addition)
    env = provider_env(OPENSSL_CONF=str(config))

    run(openssl, "req", "-x509", "-newkey", "ec", "-pkeyopt", "group:P-384", "-nodes",
        "-subj", "/CN=localhost", "-keyout", key, "-out", certificate, env=env)
    assert len(run(openssl, "dgst", "-sign", key, "-sigopt", "format:raw", env=env).stdout) == 96
    handshake = shake_hands(Peer(openssl, env, ("-CAfile", certificate)),
                            Peer(openssl, stock_env(), ("-key", key, "-cert", certificate)))
    assert handshake.succeeded, handshake.output
    offered = extensions(handshake.of(CLIENT_HELLO)[0])[SUPPORTED_GROUPS]
    assert offered == bytes([0, 4, 0, 25, 0, 24])
