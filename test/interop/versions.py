"""The OpenSSL versions that one module must serve: this machine's 3.0, and Debian trixie's 3.5."""

import functools
import subprocess
from pathlib import Path

from harness import TOP, require

VERSIONS = ("3.0", "3.5")


@functools.cache
def trixie_root():
    """Made on first use, outside the tree. None if that fails."""
    done = subprocess.run([TOP / "scripts" / "openssl35.sh"], stdout=subprocess.PIPE, text=True)
    return Path(done.stdout.strip()) if done.returncode == 0 else None


def openssl_command(version):
    if version == "3.0":
        return "openssl"
    require(trixie_root() is not None, "the root with OpenSSL 3.5")
    return trixie_root() / "openssl"
