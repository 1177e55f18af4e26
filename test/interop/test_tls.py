"""Real handshakes: the standard groups, the compact groups and the compact signature schemes."""

import socket
import time
from shutil import which

import pytest

from harness import ECCWIRE, provider_env, require, run, stock_env
from tls_peers import (ALERT, CERTIFICATE, CLIENT_HELLO, HANDSHAKE, SERVER_HELLO,
                       SIGNATURE_ALGORITHMS, SUPPORTED_GROUPS, Peer, extensions, hello, listening,
                       read_record, shake_hands, started, take)
from versions import openssl_command

# Name, code point, octets.
GROUPS = [("secp256r1_compact", 0xFEC1, 32), ("secp384r1_compact", 0xFEC2, 48),
          ("secp521r1_compact", 0xFEC3, 66)]
SCHEMES = [("ecdsa_secp256r1_sha256_compact", 0xFFC4, 64),
           ("ecdsa_secp384r1_sha384_compact", 0xFFC5, 96),
           ("ecdsa_secp521r1_sha512_compact", 0xFFC6, 132)]
SECP256R1, ECDSA_SECP256R1_SHA256, ILLEGAL_PARAMETER = 23, 0x0403, 47
P256_PRIME = 2**256 - 2**224 + 2**192 + 2**96 - 1


class Authority:
    """An ordinary P-256 CA."""

    def __init__(self, folder):
        self.folder, self.certificate, self.key = folder, folder / "ca.pem", folder / "ca.key"
        run("openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "group:P-256", "-nodes",
            "-subj", "/CN=CA", "-addext", "basicConstraints=critical,CA:TRUE",
            "-keyout", self.key, "-out", self.certificate)
        self.trust = ("-CAfile", self.certificate)
        self.leaf = self.issue(self.new_key("P-256"), "openssl", stock_env())

    def new_key(self, curve):
        key = self.folder / f"{curve}.key"
        if not key.exists():
            run("openssl", "genpkey", "-algorithm", "EC", "-pkeyopt", f"group:{curve}", "-out", key)
        return key

    def issue(self, key, openssl, env):
        """The options that make a peer use the key and its new certificate."""
        certificate = key.with_suffix(".pem")
        request = run(openssl, "req", "-new", "-key", key, "-subj", "/CN=localhost", env=env).stdout
        run(openssl, "x509", "-req", "-CA", self.certificate, "-CAkey", self.key, "-set_serial", 1,
            "-out", certificate, stdin=request, env=env)
        return ("-key", key, "-cert", certificate)

    def issue_for_scheme(self, curve):
        key = self.folder / f"{curve}-scheme.key"
        run(ECCWIRE, "convert", self.new_key(curve), "--to", "tls-scheme", "--private",
            "--out", key)
        return self.issue(key, openssl_command("3.5"), provider_env())


@pytest.fixture(scope="module")
def ca(tmp_path_factory):
    return Authority(tmp_path_factory.mktemp("ca"))


def ours(openssl, *options, **settings):
    return Peer(openssl, provider_env(**settings), options)


def stock(openssl, *options):
    return Peer(openssl, stock_env(), options)


def succeed(client, server):
    handshake = shake_hands(client, server)
    assert handshake.succeeded, handshake.output
    return handshake


def lengths(pairs):
    return [(code, len(octets)) for code, octets in pairs]


def mutual(ca, identity):
    return (*identity, *ca.trust), (*identity, *ca.trust, "-Verify", 1, "-verify_return_error")


@pytest.mark.parametrize("client, server", [(ours, stock), (stock, ours)])
@pytest.mark.parametrize("protocol, groups", [
    ("-tls1_3", "P-256"), ("-tls1_3", "secp384r1"), ("-tls1_3", "P-521"), ("-tls1_3", "X25519"),
    ("-tls1_2", "prime256v1"), ("-tls1_2", "P-521:P-256"), ("-tls1_2", "brainpoolP256r1:P-256"),
    ("-tls1_2", "K-283:P-256")])
def test_standard_groups_against_stock_openssl(openssl, ca, client, server, protocol, groups):
    as_client, as_server = mutual(ca, ca.leaf)
    succeed(client(openssl, protocol, "-groups", groups, *as_client),
            server(openssl, "-groups", groups, *as_server))


@pytest.mark.parametrize("client, server", [(ours, stock), (stock, ours)])
@pytest.mark.parametrize("group", ["SecP256r1MLKEM768", "brainpoolP256r1tls13"])
def test_newer_groups_that_use_ec_keys(ca, client, server, group):
    openssl = openssl_command("3.5")
    succeed(client(openssl, "-groups", group, *ca.trust),
            server(openssl, "-groups", group, *ca.leaf))


@pytest.mark.every_version
def test_the_client_hello_lists_the_same_groups(openssl, ca):
    hellos = [succeed(client(openssl, *ca.trust), stock(openssl, *ca.leaf)).of(CLIENT_HELLO)[0]
              for client in (ours, stock)]
    assert extensions(hellos[0])[SUPPORTED_GROUPS] == extensions(hellos[1])[SUPPORTED_GROUPS]


@pytest.mark.every_version
def test_the_client_hello_gains_the_schemes_last(openssl, version, ca):
    mine, theirs = (extensions(succeed(client(openssl, *ca.trust), stock(openssl, *ca.leaf))
                               .of(CLIENT_HELLO)[0])[SIGNATURE_ALGORITHMS][2:]
                    for client in (ours, stock))
    assert mine == theirs + (b"" if version == "3.0" else bytes.fromhex("ffc4ffc5ffc6"))


@pytest.mark.parametrize("other", ["3.0", "3.5"])
@pytest.mark.parametrize("group, code, octets", GROUPS)
def test_compact_shares(openssl, ca, other, group, code, octets):
    handshake = succeed(ours(openssl, "-groups", group, *ca.trust),
                        ours(openssl_command(other), "-groups", group, *ca.leaf))
    assert lengths(handshake.shares()) == [(code, octets)] * 2


@pytest.mark.every_version
@pytest.mark.parametrize("offered, first", [("P-256", (SECP256R1, 65)),
                                            ("secp256r1_compact", (0xFEC1, 32))])
def test_hello_retry_request(openssl, ca, offered, first):
    handshake = succeed(ours(openssl, "-groups", f"{offered}:secp384r1_compact", *ca.trust),
                        ours(openssl, "-groups", "secp384r1_compact", *ca.leaf))
    assert lengths(handshake.shares()) == [first, (0xFEC2, 0), (0xFEC2, 48), (0xFEC2, 48)]


@pytest.mark.parametrize("client, server", [(ours, stock), (stock, ours)])
def test_falling_back_to_a_peer_without_compact_groups(openssl, ca, client, server):
    groups = {ours: "secp256r1_compact:P-256", stock: "P-256"}
    handshake = succeed(client(openssl, "-groups", groups[client], *ca.trust),
                        server(openssl, "-groups", groups[server], *ca.leaf))
    assert lengths(handshake.shares())[-2:] == [(SECP256R1, 65)] * 2


def test_tls_12_never_uses_a_compact_group(openssl, ca):
    groups = ("-groups", "secp384r1_compact:P-256")
    handshake = succeed(ours(openssl, *groups, *ca.trust),
                        ours(openssl, "-tls1_2", *groups, *ca.leaf))
    server_key_exchange = handshake.of(12)[0]
    assert server_key_exchange[4:8] == bytes([3, 0, SECP256R1, 65])


@pytest.mark.every_version
def test_dtls_12_never_offers_what_is_announced_for_dtls_13(openssl):
    def offered(env, *options):
        with socket.socket(type=socket.SOCK_DGRAM) as peer:
            peer.bind(("127.0.0.1", 0))
            peer.settimeout(60)
            with started(openssl, "s_client", "-dtls", "-mtu", 1400, "-connect",
                         "127.0.0.1:%d" % peer.getsockname()[1], *options, env=env):
                body = peer.recv(2000)[13 + 12:]
        # As a TLS ClientHello, which has no cookie.
        found = extensions(bytes([CLIENT_HELLO, 0, 0, 0]) + body[:35] + body[36:])
        return found[SUPPORTED_GROUPS], found[SIGNATURE_ALGORITHMS]

    assert offered(provider_env()) == offered(stock_env())
    assert (offered(provider_env(), "-groups", "secp256r1_compact:P-256")
            == offered(stock_env(), "-groups", "P-256"))


def test_code_points_are_settings(ca):
    openssl = openssl_command("3.5")
    codes = {"ECCWIRE_GROUP_CODE_POINTS": "0xFE01, 0xFE02, 65027",
             "ECCWIRE_SIGALG_CODE_POINTS": "0xFE11 0xFE12 0xFE13"}
    groups = ("-groups", "secp521r1_compact")
    server = ours(openssl, *groups, *ca.issue_for_scheme("P-384"), **codes)
    handshake = succeed(ours(openssl, *groups, *ca.trust, **codes), server)
    assert lengths(handshake.shares() + handshake.signatures()) == [
        (0xFE03, 66), (0xFE03, 66), (0xFE12, 96)]
    assert not shake_hands(ours(openssl, *groups, *ca.trust), server).succeeded


# x^3 - 3x + b is a square modulo P for x = 5, and is none for x = 1.
GOOD_SHARE = (5).to_bytes(32, "big")
BAD_SHARES = {"short": GOOD_SHARE[1:], "long": b"\0" + GOOD_SHARE, "compressed": b"\2" + GOOD_SHARE,
              "beyond P": (P256_PRIME + 5).to_bytes(32, "big"), "P": P256_PRIME.to_bytes(32, "big"),
              "off the curve": (1).to_bytes(32, "big")}
FATAL_ALERT = (ALERT, bytes([2, ILLEGAL_PARAMETER]))


def answer_of_server(openssl, ca, share):
    with listening(ours(openssl, "-groups", "secp256r1_compact", *ca.leaf)) as port:
        with socket.create_connection(("127.0.0.1", port), timeout=60) as connection:
            connection.sendall(hello(CLIENT_HELLO, b"", 0xFEC1, share))
            return read_record(connection.makefile("rb"))


def answer_of_client(openssl, share):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(60)
        with started(openssl, "s_client", "-connect", "127.0.0.1:%d" % listener.getsockname()[1],
                     "-groups", "secp256r1_compact", env=provider_env()):
            with listener.accept()[0] as connection, connection.makefile("rb") as stream:
                connection.settimeout(60)
                session, _ = take(1, read_record(stream)[1][4 + 2 + 32:])
                connection.sendall(hello(SERVER_HELLO, session, 0xFEC1, share))
                connection.shutdown(socket.SHUT_WR)
                return read_record(stream)


def test_a_good_share_gets_no_alert(openssl, ca):
    kind, content = answer_of_server(openssl, ca, GOOD_SHARE)
    assert (kind, content[0]) == (HANDSHAKE, SERVER_HELLO)
    assert answer_of_client(openssl, GOOD_SHARE) != FATAL_ALERT


@pytest.mark.parametrize("fault", BAD_SHARES)
def test_a_bad_share_ends_in_an_alert(openssl, ca, fault):
    assert answer_of_server(openssl, ca, BAD_SHARES[fault]) == FATAL_ALERT
    assert answer_of_client(openssl, BAD_SHARES[fault]) == FATAL_ALERT


@pytest.mark.parametrize("scheme, code, octets", SCHEMES)
def test_compact_signatures_with_a_self_signed_certificate(tmp_path, scheme, code, octets):
    openssl, key, certificate = openssl_command("3.5"), tmp_path / "key", tmp_path / "certificate"
    run(openssl, "req", "-x509", "-newkey", scheme, "-nodes", "-subj", "/CN=localhost",
        "-keyout", key, "-out", certificate, env=provider_env())
    run(openssl, "verify", "-check_ss_sig", "-CAfile", certificate, certificate, env=provider_env())
    both = ("-key", key, "-cert", certificate, "-CAfile", certificate, "-sigalgs", scheme)
    handshake = succeed(ours(openssl, *both),
                        ours(openssl, *both, "-Verify", 1, "-verify_return_error"))
    assert lengths(handshake.signatures()) == [(code, octets)] * 2

    point = run(ECCWIRE, "convert", certificate, "--to", "der").stdout[-1 - octets:]
    assert point[0] == 4 and point in handshake.of(CERTIFICATE)[0]


@pytest.mark.parametrize("curve, expected", zip(["P-256", "P-384", "P-521"], SCHEMES))
def test_an_ordinary_ca_certifies_an_existing_key_for_a_scheme(ca, curve, expected):
    openssl = openssl_command("3.5")
    as_client, as_server = mutual(ca, ca.issue_for_scheme(curve))
    handshake = succeed(ours(openssl, *as_client), ours(openssl, *as_server))
    assert lengths(handshake.signatures()) == [expected[1:]] * 2


@pytest.mark.parametrize("client, options, code", [
    (stock, (), ECDSA_SECP256R1_SHA256), (ours, ("-tls1_2",), None),
    (ours, ("-sigalgs", f"{SCHEMES[0][0]}:ecdsa_secp256r1_sha256"), SCHEMES[0][1])])
def test_a_server_with_both_certificates_serves_every_client(ca, client, options, code):
    openssl = openssl_command("3.5")
    _, key, _, certificate = ca.issue_for_scheme("P-256")
    handshake = succeed(client(openssl, *options, *ca.trust),
                        ours(openssl, *ca.leaf, "-dkey", key, "-dcert", certificate))
    assert [used for used, _ in handshake.signatures()] == ([code] if code else [])


def test_libssl_refuses_a_scheme_with_an_ordinary_certificate(ca):
    """Without compact:FILE or the example's calls."""
    openssl = openssl_command("3.5")
    handshake = shake_hands(ours(openssl, "-sigalgs", SCHEMES[0][0], *ca.trust),
                            ours(openssl, *ca.leaf))
    assert not handshake.succeeded and "handshake failure" in handshake.output


def test_octets_saved_in_a_mutually_authenticated_handshake(ca):
    """The figures of docs/tls.md. DER signatures vary in length, and certificates hold them too."""
    openssl = openssl_command("3.5")

    def measure(group, scheme, identity):
        as_client, as_server = mutual(ca, identity)
        choice = ("-tls1_3", "-groups", group, "-sigalgs", scheme, "-no_tx_cert_comp")
        handshake = succeed(ours(openssl, *choice, *as_client), ours(openssl, *choice, *as_server))
        certificates = sum(map(len, handshake.of(CERTIFICATE)))
        public_key = run(openssl, "pkey", "-in", identity[1], "-pubout", "-outform", "DER",
                         env=provider_env()).stdout
        return handshake, sum(map(len, handshake.messages)) - certificates, len(public_key)

    standard, before, key_before = measure("P-256", "ecdsa_secp256r1_sha256", ca.leaf)
    _, after, key_after = measure(GROUPS[0][0], SCHEMES[0][0], ca.issue_for_scheme("P-256"))
    der_overhead = sum(len(signature) - 64 for _, signature in standard.signatures())
    point_formats = 4 + len(extensions(standard.of(CLIENT_HELLO)[0])[11])
    assert before - after == 2 * 33 + der_overhead + point_formats
    assert key_after - key_before == 5


def fetch(ca, port):
    env = provider_env()
    if "SANITIZER_RUNTIME" in env:  # Debian's curl hangs under ASan, with or without the provider
        return run("openssl", "s_client", "-connect", f"127.0.0.1:{port}", "-quiet", *ca.trust,
                   "-groups", "secp256r1_compact", stdin=b"GET / HTTP/1.0\r\n\r\n",
                   env=env).stdout.split(b"\r\n\r\n")[1]
    return run("curl", "-q", "-sS", "--noproxy", "*", "--curves", "secp256r1_compact",
               "--cacert", ca.certificate, "--resolve", f"localhost:{port}:127.0.0.1",
               f"https://localhost:{port}/", env=env).stdout


def test_nginx_and_curl_need_only_the_configuration(ca, tmp_path):
    nginx = which("nginx") or which("nginx", path="/usr/sbin")
    require(nginx and which("curl"), "nginx or curl")
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    folders = "".join(f"{name}_temp_path {tmp_path};"
                      for name in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    config = tmp_path / "nginx.conf"
    config.write_text(f"""
        daemon off; master_process off; pid {tmp_path}/pid; events {{}}
        http {{ access_log off; {folders} server {{
            listen 127.0.0.1:{port} ssl; ssl_protocols TLSv1.3; ssl_ecdh_curve secp256r1_compact;
            ssl_certificate_key {ca.leaf[1]}; ssl_certificate {ca.leaf[3]};
            return 200 $ssl_curve; }} }}""")
    with started(nginx, "-e", "stderr", "-c", config, env=provider_env()) as server:
        while not (tmp_path / "pid").exists():  # written once the port is open
            assert server.poll() is None, server.stdout.read()
            time.sleep(0.02)
        assert fetch(ca, port) == b"0xfec1"
