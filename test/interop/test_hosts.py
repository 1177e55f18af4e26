"""Programs that we did not write: none crashes, and what works without us works with us."""

import os
import shutil
import socket
import ssl

import pytest

from harness import BUILD, TOP, VECTORS, require, run, stock_env
from key_forms import CASES, Case, element, integer, oid, pem, sequence
from tls_peers import Peer, serving, shake_hands, started

HOSTS = TOP / "test" / "interop" / "hosts"
ORDINARY = {"rsa": "RSA -pkeyopt bits:2048", "ed25519": "ED25519",
            "explicit": "EC -pkeyopt group:secp256k1 -pkeyopt ec_param_enc:explicit",
            **{name: f"EC -pkeyopt group:{name}" for name in ("P-256", "P-384", "P-521", "B-571")}}


def loaded_env():
    """The README's one line."""
    env = stock_env(OPENSSL_CONF=str(BUILD / "provider.cnf"), ECCWIRE_SYSTEM_CONF=os.devnull)
    if "SANITIZER_RUNTIME" in env:  # these programs leak by themselves
        env.update(LD_PRELOAD=env["SANITIZER_RUNTIME"],
                   ASAN_OPTIONS=env["ASAN_OPTIONS"] + ":detect_leaks=0")
    return env


def certificate(public_key):
    """A stranger's: nobody has signed it."""
    algorithm = sequence(oid("1.2.840.10045.4.3.2"))
    name = sequence(element(0x31, sequence(oid("2.5.4.3"), element(12, b"stranger"))))
    validity = sequence(element(23, b"200101000000Z"), element(23, b"490101000000Z"))
    return pem("CERTIFICATE", sequence(
        sequence(integer(1), algorithm, name, validity, name, public_key), algorithm,
        element(3, b"\0", sequence(integer(1), integer(1)))))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Private keys end in .key, public ones in .pub or .zone, and certificates in .crt."""
    folder = tmp_path_factory.mktemp("keys")
    for name, algorithm in ORDINARY.items():
        for line in [f"genpkey -algorithm {algorithm} -out {name}.key",
                     f"pkey -in {name}.key -pubout -out {name}.pub",
                     f"req -x509 -key {name}.key -subj /CN={name} -out {name}.crt"]:
            run("openssl", *line.split(), cwd=folder)
    for name in CASES:
        case = Case(name)
        der = sequence(case.algorithm(), case.bits())
        off_the_curve = der[:-1] + bytes([der[-1] ^ 1])
        files = {"key": case.private(), "pub": case.public(), "crt": certificate(der),
                 "spoilt.crt": certificate(off_the_curve),
                 "zone": (case.folder / "key.zone").read_bytes()}
        for suffix, content in files.items():
            (folder / f"vector-{name}.{suffix}").write_bytes(content)
    for path in VECTORS.glob("invalid/*.zone"):
        shutil.copy(path, folder / f"invalid-{path.name}")
    for path in folder.glob("*.key"):
        path.chmod(0o600)  # for ssh-keygen
    return folder


def samples(folder):
    """To be quick, each vector comes as a private key, in a certificate, and in one more form."""
    forms = ("pub", "zone", "spoilt.crt")
    left_out = {f"vector-{name}.{form}" for i, name in enumerate(CASES) for form in forms
                if form != forms[i % len(forms)] and name not in ("p256", "p3-explicit")}
    return [path for path in folder.iterdir() if path.name not in left_out]


def assert_no_worse(folder, *command):
    """The program prints a line for each step that succeeds. Gives the lines that we add."""
    def lines(env, paths):
        names = "\n".join(sorted(path.name for path in paths)).encode()
        return set(run(*command, stdin=names, env=env, cwd=folder).stdout.decode().splitlines())

    without = lines(stock_env(), (path for path in samples(folder) if path.suffix != ".zone"))
    with_us = lines(loaded_env(), samples(folder))
    assert "done" in without and any(line.startswith("P-384.key sign") for line in without)
    assert sorted(line[:80] for line in without - with_us) == []
    assert [line[:80] for line in with_us if "invalid-" in line] == []
    return with_us - without


def reads(lines, name):
    return any(line.startswith(f"{name} read") for line in lines)


def test_ruby(folder):
    require(shutil.which("ruby"), "ruby")
    assert reads(assert_no_worse(folder, "ruby", HOSTS / "host.rb"), "vector-p3-explicit.pub")


def test_php(folder):
    require(shutil.which("php"), "php")
    assert reads(assert_no_worse(folder, "php", HOSTS / "host.php"), "vector-p3-explicit.crt")


def test_python_cryptography(folder):
    python = "/usr/bin/python3"
    require(run(python, "-c", "import cryptography", status=None).returncode == 0,
            "python3-cryptography")
    assert reads(assert_no_worse(folder, python, HOSTS / "host.py"), "vector-p256.zone")


def test_a_static_program(folder, tmp_path):
    run("cc", "-o", tmp_path / "host", HOSTS / "host.c", "-l:libcrypto.a", "-pthread")
    assert reads(assert_no_worse(folder, tmp_path / "host"), "vector-p3-explicit.zone")


def test_ssh_keygen(folder):
    """It takes one key in a run, so it meets each vector in one form."""
    require(shutil.which("ssh-keygen"), "ssh-keygen")

    def convert(path, env):
        how = ["-y", "-P", ""] if path.suffix == ".key" else ["-i", "-m", "PKCS8"]
        done = run("ssh-keygen", *how, "-f", path, env=env, status=None)
        assert done.returncode in (0, 255), path.name
        return done.stdout

    ordinary = [folder / f"{name}.{suffix}" for name in ORDINARY for suffix in ("key", "pub")]
    vectors = [folder / f"vector-{name}.{('pub', 'key')[i % 2]}" for i, name in enumerate(CASES)]
    converted = 0
    for path in ordinary + vectors:
        without, with_us = convert(path, stock_env()), convert(path, loaded_env())
        assert without in (b"", with_us), path.name
        converted += without != b""
    assert converted >= 8  # both halves of the RSA key, and of the three on NIST's prime curves
    for path in folder.glob("invalid-*"):
        assert convert(path, loaded_env()) == b"", path.name


def on_a_fibre(openssl, env, own, *options):
    """A fibre has 32 KiB and no guard page."""
    return Peer(openssl, env, ("-async", "-key", own.with_suffix(".key"), "-cert", own,
                               "-CAfile", own, "-verify", 1, *options))


@pytest.mark.parametrize("key, options", [("P-384", "-groups P-384"), ("P-521", "-groups P-521"),
                                          ("B-571", "-tls1_2 -groups B-571")])
def test_a_handshake_on_fibres(openssl, folder, key, options):
    both = on_a_fibre(openssl, loaded_env(), folder / f"{key}.crt", *options.split(),
                      "-cert_chain", folder / "explicit.crt")
    handshake = shake_hands(both, both)
    assert handshake.succeeded, handshake.output


def sender(protocol, chain, own):
    """Python's, since stock s_client and s_server give up over keys that they cannot read."""
    context = ssl.SSLContext(protocol)
    context.check_hostname, context.verify_mode = False, ssl.CERT_NONE
    context.set_ciphers("ALL:@SECLEVEL=0")
    context.load_cert_chain(chain, own.with_suffix(".key"))
    return context


def show_to_s_server(host, chain, own):
    with serving(host) as (process, port):
        with socket.create_connection(("127.0.0.1", port), timeout=60) as connection:
            with sender(ssl.PROTOCOL_TLS_CLIENT, chain, own).wrap_socket(connection) as tls:
                tls.sendall(b"GET / HTTP/1.0\r\n\r\n")
                tls.shutdown(socket.SHUT_WR)
                answer = b"".join(iter(lambda: tls.recv(65536), b""))  # no longer decrypted
        process.communicate(timeout=60)
        return process.returncode, len(answer) > 2000  # its page, and not an alert


def show_to_s_client(host, chain, own):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(60)
        address = "127.0.0.1:%d" % listener.getsockname()[1]
        with started(host.openssl, "s_client", "-connect", address, "-quiet", *host.options,
                     env=host.env) as process:
            context = sender(ssl.PROTOCOL_TLS_SERVER, chain, own)
            with context.wrap_socket(listener.accept()[0], server_side=True) as tls:
                tls.sendall(b"the greeting\n")
                tls.unwrap()
            said, _ = process.communicate(timeout=60)
            return process.returncode, b"the greeting" in said


@pytest.mark.parametrize("show", [show_to_s_server, show_to_s_client])
def test_a_chain_of_every_vector_on_a_fibre(openssl, folder, tmp_path, show):
    own, chain = folder / "P-256.crt", tmp_path / "chain"
    chain.write_bytes(b"".join(path.read_bytes() for path in [own, *folder.glob("vector-*.crt")]))
    for env in (stock_env(), loaded_env()):
        assert show(on_a_fibre(openssl, env, own), chain, own) == (0, True)
