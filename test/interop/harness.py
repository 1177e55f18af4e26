"""What every interop test needs: paths, environments and a way to run a command."""

import os
import subprocess
from pathlib import Path

import pytest

TOP = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("ECCWIRE_BUILD", TOP / "build"))
ECCWIRE = BUILD / "eccwire"
VECTORS = TOP / "test" / "vectors"
CORPUS = Path(os.environ.get("ECCWIRE_CORPUS") or TOP.parent / "shared" / "corpus").absolute()


def require(present, what):
    """Skips with a notice when something is absent. In CI nothing skips."""
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is absent")


def require_corpus():
    require(CORPUS.is_dir(), f"the corpus in {CORPUS} (see ECCWIRE_CORPUS)")


def stock_env(**extra):
    """OpenSSL alone, whatever the machine's configuration and the caller's variables say."""
    env = {k: v for k, v in os.environ.items() if not k.startswith(("ECCWIRE_", "OPENSSL_"))}
    if "OPENSSL_MODULES" in extra and "SANITIZER_RUNTIME" in os.environ:
        env["LD_PRELOAD"] = os.environ["SANITIZER_RUNTIME"]  # ahead of a sanitized module
    return {**env, "OPENSSL_CONF": os.devnull, **extra}


def provider_env(**extra):
    """OpenSSL with provider.cnf. Keywords add variables, such as ECCWIRE_OUTPUT="xml"."""
    loaded = {"OPENSSL_CONF": str(TOP / "provider.cnf"), "OPENSSL_MODULES": str(BUILD),
              "ECCWIRE_SYSTEM_CONF": os.devnull}
    return stock_env(**{**loaded, **extra})


def run(*command, env=None, stdin=b"", status=0, cwd=None):
    """Runs a command and asserts its exit status, unless that is None. Output is bytes."""
    words = [str(word) for word in command]
    done = subprocess.run(words, input=stdin, env=env or stock_env(), cwd=cwd,
                          capture_output=True, timeout=120)
    if status is not None:
        assert done.returncode == status, (words, done.returncode, done.stdout, done.stderr)
    return done
