"""Loading the module: provider.cnf, the settings, and a system's own openssl.cnf."""

import re
from pathlib import Path

import pytest

from harness import BUILD, TOP, VECTORS, provider_env, run, stock_env
from key_forms import Case, element, integer, pem, sequence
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
    assert len(mapped) >= 19
    for name, variable in mapped:
        assert variable == "ECCWIRE_" + name.upper().replace("-", "_")
        assert f"| `{name}` |" in page and f"\n.B {name}\n" in manual


@pytest.mark.parametrize("name, value", [
    ("output", "dns"), ("input", "ds"), ("curve", "P-257"), ("params", "both"), ("ttl", "soon"),
    ("named-decoders", "few"), ("always-ec", "2"), ("index", "0x"), ("encoding", "rot13"),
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


def system_file(version):
    return (Path("/") if version == "3.0" else trixie_root()) / "etc/ssl/openssl.cnf"


def one_line_env(**extra):
    """As the README has it: no OPENSSL_MODULES."""
    env = provider_env(OPENSSL_CONF=str(BUILD / "provider.cnf"), **extra)
    del env["OPENSSL_MODULES"]
    return env


def new_root(openssl, env, key, certificate):
    run(openssl, "req", "-x509", "-newkey", "ec", "-pkeyopt", "group:P-384", "-nodes",
        "-subj", "/CN=localhost", "-keyout", key, "-out", certificate, env=env)
    assert len(run(openssl, "dgst", "-sign", key, "-sigopt", "format:raw", env=env).stdout) == 96
    assert b"CA:TRUE" in run(openssl, "x509", "-in", certificate, "-text").stdout


@pytest.mark.parametrize("way", ["appended", "one line", "each including the other"])
def test_a_systems_policy_stays(openssl, version, way, tmp_path):
    page = (TOP / "docs" / "configuration.md").read_text()
    addition = {"appended": re.search(r"```ini\n(\[openssl_init\].*?)```", page, re.S).group(1),
                "one line": "", "each including the other": f".include {BUILD}/provider.cnf\n"}[way]
    config, key, certificate = tmp_path / "openssl.cnf", tmp_path / "key", tmp_path / "certificate"
    config.write_text(system_file(version).read_text() + POLICY + addition)
    env = (provider_env(OPENSSL_CONF=str(config)) if way == "appended"
           else one_line_env(ECCWIRE_SYSTEM_CONF=str(config)))

    new_root(openssl, env, key, certificate)
    handshake = shake_hands(Peer(openssl, env, ("-CAfile", certificate)),
                            Peer(openssl, stock_env(), ("-key", key, "-cert", certificate)))
    assert handshake.succeeded, handshake.output
    offered = extensions(handshake.of(CLIENT_HELLO)[0])[SUPPORTED_GROUPS]
    assert offered == bytes([0, 4, 0, 25, 0, 24])


@pytest.mark.parametrize("make_env", [one_line_env, provider_env])
def test_a_root_is_a_ca_as_the_systems_file_says(make_env, tmp_path):
    env = make_env()
    del env["ECCWIRE_SYSTEM_CONF"]
    new_root("openssl", env, tmp_path / "key", tmp_path / "certificate")


def test_a_systems_providers_and_default_query_stay(tmp_path):
    config = tmp_path / "openssl.cnf"
    config.write_text("openssl_conf = default_conf\n"
                      "[default_conf]\nproviders = p\nalg_section = a\n"
                      "[p]\nlegacy = l\n[l]\nactivate = 1\n"
                      "[a]\ndefault_properties = provider=legacy\n")
    env = one_line_env(ECCWIRE_SYSTEM_CONF=str(config))
    listed = run("openssl", "list", "-providers", env=env).stdout.split()
    assert {b"default", b"eccwire", b"legacy"} <= set(listed)
    assert b"31d6cfe0d16ae931b73c59d7e0c089c0" in run("openssl", "md4", env=env).stdout  # RFC 1320
    run("openssl", "sha256", env=env, status=1)


@pytest.mark.every_version
def test_a_stored_copy_of_the_first_releases_file_still_works(openssl):
    stored = TOP / "test" / "provider" / "core" / "samples" / "provider-0.1.0.cnf"
    env = provider_env(OPENSSL_CONF=str(stored))
    xml = run(openssl, "pkey", "-pubin", "-in", VECTORS / "p256" / "key.zone",
              env={**env, "ECCWIRE_OUTPUT": "xml"}).stdout
    assert b"<ECDSAKeyValue" in xml
    assert run(openssl, "pkey", "-pubin", stdin=xml, env=env).stdout == KEY.read_bytes()


@pytest.mark.every_version
def test_params_changes_no_key_inside_another_structure(openssl, tmp_path):
    def ours(line):
        return run(openssl, *line.split(), cwd=tmp_path,
                   env=provider_env(ECCWIRE_PARAMS="explicit")).stdout

    def stock(line):
        return run(openssl, *line.split(), cwd=tmp_path).stdout

    stock("req -x509 -newkey ed25519 -nodes -keyout ca.key -subj /CN=ca -out ca.pem")
    stock("genpkey -algorithm EC -pkeyopt group:P-256 -out key")
    ours("req -new -key key -subj /CN=leaf -out request")
    ours("x509 -req -in request -CA ca.pem -CAkey ca.key -out leaf")
    ours("pkcs12 -export -inkey key -in leaf -passout pass: -out bundle")
    public, private = stock("pkey -in key -pubout"), (tmp_path / "key").read_bytes()
    assert stock("req -in request -noout -pubkey") == public
    assert stock("x509 -in leaf -noout -pubkey") == public
    assert private in stock("pkcs12 -in bundle -passin pass: -nodes")
    assert ours("x509 -in leaf -text") == stock("x509 -in leaf -text")
    assert ours("pkey -in key -pubout") != public
    assert ours("pkey -in key -pubout -ec_param_enc named_curve") == public


def test_without_named_decoders_every_format_is_still_read(openssl, tmp_path):
    def count(**settings):
        listed = run(openssl, "list", "-decoders", env=provider_env(**settings)).stdout
        return listed.count(b"provider=eccwire"), b"input=xml" in listed

    lean, full = count(ECCWIRE_NAMED_DECODERS="no"), count()
    assert lean[0] < full[0] and (lean[1], full[1]) == (False, True)
    for name in "key.zone", "key-named.xml", "key.bin", "key.pem":
        assert run(openssl, "pkey", "-pubin", "-in", VECTORS / "p256" / name,
                   env=provider_env(ECCWIRE_NAMED_DECODERS="no")).stdout == KEY.read_bytes()

    # Only our decoders read a SEC 1 key without a curve, and parameters in our own form.
    env = provider_env(ECCWIRE_NAMED_DECODERS="no", ECCWIRE_CURVE="P-256")
    sec1 = sequence(integer(1), element(4, bytes.fromhex(Case("p256").facts["x"].zfill(64))))
    bind = run(openssl, "pkey", stdin=sec1, env={**env, "ECCWIRE_OUTPUT": "bind"}).stdout
    for key in sec1, pem("EC PRIVATE KEY", sec1), bind:
        assert run(openssl, "pkey", "-pubout", stdin=key, env=env).stdout == KEY.read_bytes()
    (tmp_path / "domain").write_bytes(pem("EC PARAMETERS", Case("p7-binomial").algorithm()))
    assert b"GF(7^" in run(openssl, "genpkey", "-paramfile", tmp_path / "domain", "-text",
                           env=env).stdout


def test_openssl_3_0_has_no_more_decoders_to_compare_than_at_first():
    """Each one adds about 3% to the loading of every key and certificate."""
    listed = run("openssl", "list", "-decoders", env=provider_env()).stdout
    assert 0 < listed.count(b"provider=eccwire") <= 13


FLAGS = ("-provider", "default", "-provider-path", BUILD, "-provider", "eccwire",
         "-propquery", "?provider=eccwire")


@pytest.mark.every_version
def test_flags_load_us_with_no_configuration(openssl):
    env = provider_env(OPENSSL_CONF="/dev/null", OPENSSL_MODULES="/nowhere")
    zone = VECTORS / "p256" / "key.zone"
    assert run(openssl, "pkey", *FLAGS, "-pubin", "-in", zone, env=env).stdout == KEY.read_bytes()


@pytest.mark.every_version
def test_provparam_gives_the_settings_of_one_call(openssl, version, tmp_path):
    def pkey(path, *settings, status=0, flags=(), **variables):
        words = [word for setting in settings for word in ("-provparam", f"eccwire:{setting}")]
        return run(openssl, "pkey", *flags, *words, "-pubin", "-in", path, status=status,
                   env=provider_env(**variables))

    if version == "3.0":
        assert pkey(KEY, "output=xml", status=1).stdout == b""  # it has no such flag
        return
    record = pkey(KEY, "output=dnssec", "owner=a.example", "ttl=1m", "flags=257", ECCWIRE_TTL="5")
    assert record.stdout.startswith(b"a.example. 60 IN DNSKEY 257 3 13 ")
    unconfigured = pkey(KEY, "output=xml", flags=FLAGS, OPENSSL_CONF="/dev/null")
    assert b"<ECDSAKeyValue" in unconfigured.stdout

    zone = tmp_path / "zone"
    zone.write_bytes((VECTORS / "p384" / "key.zone").read_bytes() + record.stdout)
    assert pkey(zone, "index=2").stdout == KEY.read_bytes()
    for wrong in "output=dns", "ttl=soon", "index=x", "input=ds", "backend=portable":
        for path in KEY, zone:
            done = pkey(path, wrong, status=1)
            assert done.stdout == b"" and f"settings: {wrong.split('=')[0]}".encode() in done.stderr


@pytest.mark.every_version
def test_encopt_reaches_the_encoder_from_4_0(openssl, version):
    key = run(openssl, "genpkey", "-algorithm", "EC", "-pkeyopt", "group:P-256").stdout
    done = run(openssl, "pkey", "-encopt", "output:bind", stdin=key, env=provider_env(),
               status=None)
    assert done.stdout.startswith(b"Private-key-format:") == (version == "4.0")


SECOND_LIBCRYPTO = r"""
#include <dlfcn.h>
#include <openssl/evp.h>
#include <openssl/provider.h>
#include <stdio.h>
int main(int argc, char **argv)
{
    OPENSSL_init_crypto(0, NULL);
    if (argc > 1) { /* another library has started the module's libcrypto already */
        int (*start)(uint64_t, void *) = dlsym(dlopen(argv[1], RTLD_NOW), "OPENSSL_init_crypto");
        start(0, NULL);
    }
    EVP_PKEY *key = EVP_PKEY_Q_keygen(NULL, NULL, "EC", "P-256");
    printf("%s", OSSL_PROVIDER_get0_name(EVP_PKEY_get0_provider(key)));
    EVP_PKEY_free(key);
}
"""


def test_a_program_with_its_own_libcrypto_ends_well_and_keeps_its_output(tmp_path):
    run("cc", "-x", "c", "-", "-o", tmp_path / "static", "-l:libcrypto.a",
        stdin=SECOND_LIBCRYPTO.encode())
    env = provider_env(LSAN_OPTIONS="detect_leaks=0")  # what has cleaned up cannot free the child
    for words in [], ["libcrypto.so.3"]:
        assert run(tmp_path / "static", *words, env=env).stdout == b"eccwire"
