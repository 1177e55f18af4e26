"""Helpers for the tests of the eccwire command."""

import base64
import json
import os
import pty
import re
import select
import termios
import time

from harness import ECCWIRE, TOP, VECTORS, run, stock_env

SAMPLES = TOP / "samples"
PUBLIC = SAMPLES / "public.pem"
BIND_KEY = SAMPLES / "example.org.key"
BIND_PRIVATE = SAMPLES / "example.org.private"
DNSKEY = BIND_KEY.read_bytes().splitlines(keepends=True)[-1]
SIGNER = ["--key", BIND_PRIVATE, "--dnskey", BIND_KEY]
COMMANDS = ["convert", "keygen", "domain", "show", "sig", "rrsig sign", "rrsig verify"]
VALID = sorted(path.parent.name for path in VECTORS.glob("*/case.json"))


def eccwire(*words, **keywords):
    return run(ECCWIRE, *words, **keywords)


def refusal(*words, status=1, **keywords):
    """The message of a run that must fail without any output."""
    done = eccwire(*words, status=status, **keywords)
    assert done.stdout == b""
    return done.stderr.decode()


def shown(*words, **keywords):
    return json.loads(eccwire("show", "--json", *words, **keywords).stdout)["keys"]


def help_rows(command, heading):
    """The first word of each row under a heading of a command's help."""
    text = eccwire(*command.split(), "--help").stdout.decode()
    section = text.partition(f"\n{heading}:\n")[2].partition("\n\n")[0]
    return re.findall(r"^  (\S+)", section, re.MULTILINE)


def unarmour(pem):
    return base64.b64decode(b"".join(line for line in pem.splitlines() if b"-----" not in line))


def is_sanitized():
    return re.search(b"__[atm]san_init", ECCWIRE.read_bytes()) is not None


def on_terminal(*words, answers=(), stdin=None):
    """Runs on a terminal of its own. Types each answer after its prompt, once echo is off."""
    child, terminal = pty.fork()
    if child == 0:
        if stdin is not None:
            os.dup2(stdin, 0)
        os.execve(ECCWIRE, ["eccwire", *map(str, words)], stock_env())
    screen, answers, deadline = b"", list(answers), time.monotonic() + 60
    while select.select([terminal], [], [], max(0, deadline - time.monotonic()))[0]:
        try:
            screen += os.read(terminal, 4096)
        except OSError:
            break
        if answers and answers[0][0] in screen:
            while termios.tcgetattr(terminal)[3] & termios.ECHO and time.monotonic() < deadline:
                time.sleep(0.01)
            os.write(terminal, answers.pop(0)[1])
    os.close(terminal)
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), screen
