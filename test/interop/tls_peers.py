"""TLS peers on loopback, and the handshake messages that pass between them."""

import contextlib
import re
import subprocess
from dataclasses import dataclass

from harness import run

CLIENT_HELLO, SERVER_HELLO, CERTIFICATE, CERTIFICATE_VERIFY = 1, 2, 11, 15
SUPPORTED_GROUPS, SIGNATURE_ALGORITHMS, SUPPORTED_VERSIONS, KEY_SHARE = 10, 13, 43, 51
HANDSHAKE, ALERT = 22, 21


def number(octets):
    return int.from_bytes(octets, "big")


def two(value):
    return value.to_bytes(2, "big")


def vector(width, octets):
    """RFC 8446 section 3.4."""
    return len(octets).to_bytes(width, "big") + octets


def take(width, octets):
    """The vector at the front, and what follows it."""
    end = width + number(octets[:width])
    return octets[width:end], octets[end:]


def extensions(hello):
    _, rest = take(1, hello[4 + 2 + 32:])
    rest = take(1, take(2, rest)[1])[1] if hello[0] == CLIENT_HELLO else rest[3:]
    rest, _ = take(2, rest)
    found = {}
    while rest:
        kind = number(rest[:2])
        found[kind], rest = take(2, rest[2:])
    return found


def first_share(hello):
    """The group and the key_exchange field, which is empty in a HelloRetryRequest."""
    entry = extensions(hello)[KEY_SHARE][2 if hello[0] == CLIENT_HELLO else 0:]
    return number(entry[:2]), take(2, entry[2:])[0]


@dataclass
class Peer:
    openssl: object
    env: dict
    options: tuple = ()


@dataclass
class Handshake:
    succeeded: bool
    output: str
    messages: list  # as the client saw them, both ways, in order

    def of(self, kind):
        return [message for message in self.messages if message[0] == kind]

    def shares(self):
        return [first_share(m) for m in self.messages if m[0] in (CLIENT_HELLO, SERVER_HELLO)]

    def signatures(self):
        return [(number(m[4:6]), take(2, m[6:])[0]) for m in self.of(CERTIFICATE_VERIFY)]


@contextlib.contextmanager
def started(*command, env):
    process = subprocess.Popen([str(word) for word in command], env=env, stdin=subprocess.PIPE,
                               stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    with process:
        try:
            yield process
        finally:
            process.kill()


@contextlib.contextmanager
def serving(server):
    """Gives an s_server that answers one request, and its port."""
    with started(server.openssl, "s_server", "-accept", "127.0.0.1:0", "-naccept", "1", "-www",
                 "-num_tickets", "0", *server.options, env=server.env) as process:
        said = []
        for line in process.stdout:
            said.append(line)
            if line.startswith(b"ACCEPT"):
                break
        assert said[-1].startswith(b"ACCEPT"), said
        yield process, int(said[-1].split(b":")[-1])


@contextlib.contextmanager
def listening(server):
    with serving(server) as (_, port):
        yield port


def shake_hands(client, server):
    """However it ends, neither side may crash."""
    with serving(server) as (process, port):
        done = run(client.openssl, "s_client", "-connect", f"127.0.0.1:{port}", "-msg", "-ign_eof",
                   "-verify_return_error", *client.options, env=client.env,
                   stdin=b"GET / HTTP/1.0\r\n\r\n", status=None)
        assert done.returncode >= 0, done.stderr
        if b"CONNECTED" in done.stdout:
            said, _ = process.communicate(timeout=120)
            assert process.returncode >= 0, said
    text = done.stdout.decode()
    dumps = re.findall(r"^(?:>>>|<<<) .*, Handshake .*\n((?:    [0-9a-f ]+\n)+)", text, re.M)
    return Handshake(done.returncode == 0 and "HTTP/1.0 200" in text, text + done.stderr.decode(),
                     [bytes.fromhex(dump) for dump in dumps])


def hello(kind, session, group, share):
    """A TLS 1.3 ClientHello or ServerHello as a record, with any octets as its share."""
    entry = two(group) + vector(2, share)
    if kind == CLIENT_HELLO:
        middle = vector(2, two(0x1301)) + vector(1, b"\0")
        listed = {SUPPORTED_VERSIONS: vector(1, two(0x0304)), KEY_SHARE: vector(2, entry),
                  SUPPORTED_GROUPS: vector(2, two(group)),
                  SIGNATURE_ALGORITHMS: vector(2, two(0x0403))}
    else:
        middle = two(0x1301) + b"\0"
        listed = {SUPPORTED_VERSIONS: two(0x0304), KEY_SHARE: entry}
    body = (two(0x0303) + bytes(range(32)) + vector(1, session) + middle
            + vector(2, b"".join(two(name) + vector(2, data) for name, data in listed.items())))
    return bytes([HANDSHAKE]) + two(0x0303) + vector(2, bytes([kind]) + vector(3, body))


def read_record(stream):
    """Its type and its content, or None and nothing at the end of the stream."""
    head = stream.read(5)
    return (head[0], stream.read(number(head[3:]))) if head else (None, b"")
