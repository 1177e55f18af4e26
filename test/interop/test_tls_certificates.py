"""Compact signatures under ordinary certificates: the URI compact:FILE, and docs/tls-example.c."""

import ssl

import pytest

from harness import TOP, provider_env, run, stock_env
from tls_peers import CERTIFICATE, Peer, shake_hands, started
from versions import VERSIONS, openssl_command

# Code point, octets and name of the compact scheme.
CURVES = {"P-256": (0xFFC4, 64, "ecdsa_secp256r1_sha256_compact"),
          "P-384": (0xFFC5, 96, "ecdsa_secp384r1_sha384_compact"),
          "P-521": (0xFFC6, 132, "ecdsa_secp521r1_sha512_compact")}
COMPACT, STANDARD = "ecdsa_secp256r1_sha256_compact", "ecdsa_secp256r1_sha256"


@pytest.fixture(scope="module")
def pki(tmp_path_factory):
    """Made by stock OpenSSL: a root, an issuer, and NAME.key, NAME.crt and NAME.chain below it."""
    folder = tmp_path_factory.mktemp("pki")
    authority = "-addext basicConstraints=critical,CA:true"
    leaf = "-subj /CN=localhost -CA issuer.crt -CAkey issuer.key"
    for name, curve, more in [
            ("root", "P-256", f"-subj /CN=root {authority}"),
            ("stranger", "P-256", f"-subj /CN=root {authority}"),
            ("issuer", "P-256", f"-subj /CN=issuer {authority} -CA root.crt -CAkey root.key"),
            *((curve, curve, leaf) for curve in (*CURVES, "secp256k1"))]:
        run("openssl", *f"req -x509 -newkey ec -pkeyopt group:{curve} -nodes -keyout {name}.key "
            f"-out {name}.crt {more}".split(), cwd=folder)
    for curve in CURVES:
        (folder / f"{curve}.chain").write_bytes(
            (folder / f"{curve}.crt").read_bytes() + (folder / "issuer.crt").read_bytes())
    return folder


@pytest.fixture(scope="module")
def newer():
    """The newest under test, whose libssl takes schemes from providers."""
    return openssl_command(VERSIONS[-1])


def identity(pki, curve, prefix=""):
    return ("-key", f"{prefix}{pki}/{curve}.key", "-cert", f"{prefix}{pki}/{curve}.crt",
            "-cert_chain", pki / "issuer.crt", "-CAfile", pki / "root.crt")


def twin_server(openssl, pki, curve, *options):
    return Peer(openssl, provider_env(), (
        *identity(pki, curve), "-dkey", f"compact:{pki}/{curve}.key",
        "-dcert", f"compact:{pki}/{curve}.chain", "-dcert_chain", pki / "issuer.crt", *options))


@pytest.mark.every_version
@pytest.mark.parametrize("curve", CURVES)
def test_the_server_signs_compactly_under_its_unchanged_certificate(newer, pki, curve):
    code, octets, scheme = CURVES[curve]
    client = Peer(newer, provider_env(), ("-sigalgs", scheme, "-CAfile", pki / "root.crt"))
    handshake = shake_hands(client, twin_server(newer, pki, curve))
    assert [(used, len(value)) for used, value in handshake.signatures()] == [(code, octets)]
    for name in (curve, "issuer"):
        der = ssl.PEM_cert_to_DER_cert((pki / f"{name}.crt").read_text())
        assert der in handshake.of(CERTIFICATE)[0]


@pytest.mark.parametrize("env", [stock_env, provider_env])
@pytest.mark.parametrize("client, server", [((), ()), ((), ("-serverpref",)), (("-tls1_2",), ())])
def test_a_client_that_did_not_ask_still_connects(newer, pki, env, client, server):
    handshake = shake_hands(Peer(newer, env(), ("-CAfile", pki / "root.crt", *client)),
                            twin_server(newer, pki, "P-256", *server))
    assert handshake.succeeded, handshake.output
    assert [used for used, _ in handshake.signatures()] == ([] if client else [0x0403])


def test_a_server_that_insists_loses_the_clients_that_merely_have_us_loaded(newer, pki):
    """docs/tls.md says so."""
    server = twin_server(newer, pki, "P-256", "-serverpref", "-sigalgs", f"{COMPACT}:{STANDARD}")
    loaded, plain = (shake_hands(Peer(newer, env, ("-CAfile", pki / "root.crt")), server)
                     for env in (provider_env(), stock_env()))
    assert plain.succeeded and not loaded.succeeded and "wrong signature type" in loaded.output


@pytest.mark.every_version
def test_only_the_key_and_the_first_certificate_change_their_type(openssl, version, pki, tmp_path):
    sealed = run("openssl", "pkey", "-in", pki / "P-384.key", "-aes128", "-passout", "pass:word")
    bundle = (pki / "P-384.chain").read_bytes() + sealed.stdout
    for encoding in ("utf-8", "utf-16"):
        (tmp_path / "all").write_bytes(bundle.decode().replace("\n", "\r\n").encode(encoding))
        out = run(openssl, "storeutl", "-passin", "pass:word", f"compact:{tmp_path}/all",
                  env=provider_env()).stdout
        assert b"Total found: 3" in out and (pki / "P-384.crt").read_bytes() in out
        assert (pki / "issuer.crt").read_bytes() in out
    if version == "3.0":  # whose command cannot write a scheme's key
        return
    typed = run(openssl, "pkey", "-in", f"compact:{tmp_path}/all", "-passin", "pass:word",
                "-pubout", env=provider_env()).stdout
    for prefix in ("compact:", ""):
        key = run(openssl, "x509", "-in", f"{prefix}{pki}/P-384.chain", "-pubkey", "-noout",
                  env=provider_env()).stdout
        assert (key == typed) == (prefix != "")
    # One process reads the same certificate both ways. The second is an ordinary key's.
    run(openssl, "x509", "-in", f"compact:{pki}/issuer.crt", "-CA", pki / "issuer.crt",
        "-CAkey", pki / "issuer.key", env=provider_env())


@pytest.mark.parametrize("command, name, cause", [
    ("pkey", "secp256k1.key", b"P-256, P-384 or P-521"), ("x509", "secp256k1.crt", b"P-256, P-384"),
    ("pkey", "absent", b"No such file"), ("pkey", "P-256.crt", b"holds no private EC key"),
    ("x509", "P-256.key", b"holds no certificate")])
def test_a_refusal_names_the_file_and_the_cause(newer, pki, command, name, cause):
    error = run(newer, command, "-in", f"compact:{pki}/{name}", env=provider_env(), status=1).stderr
    assert any(cause in line and f"compact:{pki}/{name}".encode() in line
               for line in error.splitlines()), error


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    """Built against OpenSSL 3.6, and beside it as `spoilt`, whose signatures are wrong."""
    root, folder = openssl_command("3.6").parents[1], tmp_path_factory.mktemp("example")
    run("cc", "-Wall", "-Wextra", "-Werror", "-c", "-o", folder / "peer.o", "docs/tls-example.c",
        "-Iinclude", f"-I{root}/include", cwd=TOP)
    for name, more in [("peer", []), ("spoilt", [TOP / "test/interop/spoil_signature.c"])]:
        run("cc", "-o", folder / name, folder / "peer.o", *more, f"-I{root}/include",
            f"-L{root}/lib", f"-Wl,-rpath,{root}/lib", "-lssl", "-lcrypto")
    return folder / "peer"


def peer(program, role, port, pki, curve="P-256", root="root"):
    return (program, role, f"127.0.0.1:{port}", pki / f"{curve}.key", pki / f"{curve}.chain",
            pki / f"{root}.crt")


def serve(command, *clients):
    """Runs clients, each a function of the port, against the example. Gives all that was said."""
    with started(*command, env=provider_env()) as server:
        port = int(server.stdout.readline().split()[-1])
        results = [client(port) for client in clients]
        return server.communicate(timeout=120)[0].decode(), *results


def said(own, peers, version="TLSv1.3"):
    return (f"{version}, new: signed {own}, verified {peers}, peer's key EC\n"
            f"{version}, resumed: signed none, verified none, peer's key EC\n")


@pytest.mark.parametrize("ours, theirs", [("P-256", "P-384"), ("P-384", "P-521"),
                                          ("P-521", "P-256")])
def test_the_example_authenticates_both_ways_and_resumes(example, pki, ours, theirs):
    server, client = serve(peer(example, "server", 0, pki, ours), lambda port: run(
        *peer(example, "client", port, pki, theirs), env=provider_env()))
    assert server == said(CURVES[ours][2], CURVES[theirs][2])
    assert client.stdout.decode() == said(CURVES[theirs][2], CURVES[ours][2])


@pytest.mark.parametrize("env, prefix, options, expected", [
    (stock_env, "", (), said(STANDARD, STANDARD)),
    (provider_env, "", ("-tls1_2",), said(STANDARD, STANDARD, "TLSv1.2")),
    (provider_env, "compact:", (), said(STANDARD, COMPACT))])
def test_the_example_serves_s_client(example, newer, pki, tmp_path, env, prefix, options, expected):
    """The last is an unmodified client that signs compactly, with an encrypted key."""
    run("openssl", "pkey", "-in", pki / "P-256.key", "-aes128", "-passout", "pass:word",
        "-out", tmp_path / "key")

    def client(session):
        return lambda port: run(
            newer, "s_client", "-connect", f"127.0.0.1:{port}", "-ign_eof", "-verify_return_error",
            *identity(pki, "P-256", prefix), "-key", f"{prefix}{tmp_path}/key", "-pass",
            "pass:word", session, tmp_path / "session", *options, env=env(), stdin=b"hi\n")

    assert serve(peer(example, "server", 0, pki), client("-sess_out"),
                 client("-sess_in"))[0] == expected


@pytest.mark.parametrize("loaded, options, version, verified", [
    (False, (), "TLSv1.3", STANDARD), (True, ("-tls1_2",), "TLSv1.2", STANDARD),
    (True, (), "TLSv1.3", COMPACT)])
def test_the_example_calls_s_server(example, newer, pki, loaded, options, version, verified):
    """A server that merely has us loaded cannot verify compactly, and prefers a standard scheme."""
    server = (twin_server(newer, pki, "P-256") if loaded
              else Peer(newer, stock_env(), identity(pki, "P-256")))
    with started(newer, "s_server", "-accept", "127.0.0.1:0", "-naccept", 2, "-Verify", 2,
                 "-rev", "-verify_return_error", *server.options, *options,
                 env=server.env) as process:
        line = next(line for line in process.stdout if line.startswith(b"ACCEPT"))
        command = peer(example, "client", int(line.split(b":")[-1]), pki)
        output = run(*command, env=provider_env()).stdout.decode()
    assert output == said(STANDARD, verified, version)


@pytest.mark.parametrize("victim", ["server", "client"])
@pytest.mark.parametrize("fault, cause", [("signature", "bad signature"),
                                          ("root", "certificate verify failed")])
def test_the_example_refuses(example, pki, victim, fault, cause):
    def command(role, port):
        spoils = fault == "signature" and role != victim
        return peer(example.with_name("spoilt") if spoils else example, role, port, pki,
                    root="stranger" if fault == "root" and role == victim else "root")

    server, client = serve(command("server", 0), lambda port: run(
        *command("client", port), env=provider_env(), status=None))
    assert client.returncode != 0 and client.stdout == b"" and "verified" not in server
    assert cause in (server if victim == "server" else client.stderr.decode())
