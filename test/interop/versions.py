"""The OpenSSL versions: this machine's 3.0, Debian trixie's 3.5, and conda-forge's 3.6 and 4.0."""

import functools
import os
import subprocess
from pathlib import Path

from harness import TOP, require

# One module serves 3.0 and 3.5. `make test-openssl36` and `make test-openssl40` build their own,
# name their version here, and run the tests that are marked `every_version`.
VERSIONS = tuple(os.environ.get("ECCWIRE_OPENSSL", "3.0 3.5").split())


@functools.cache
def installed(script, *arguments):
    """The folder that a script makes on first use, outside the tree. None if that fails."""
    done = subprocess.run([TOP / "scripts" / script, *arguments], stdout=subprocess.PIPE, text=True)
    return Path(done.stdout.strip()) if done.returncode == 0 else None


def trixie_root():
    return installed("openssl35.sh")


def openssl_command(version):
    if version == "3.0":
        return "openssl"
    root = trixie_root() if version == "3.5" else installed("openssl-conda.sh", version)
    require(root is not None, f"OpenSSL {version}")
    return root / ("openssl" if version == "3.5" else "bin/openssl")
