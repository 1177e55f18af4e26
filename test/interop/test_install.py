"""make install, make uninstall, make deb, and the hardening of what they ship."""

import os
import re
import shutil
import stat

import pytest

from command import PUBLIC, SAMPLES, eccwire
from harness import BUILD, TOP, require, run, stock_env


def make(*words, **variables):
    """Ships what is under test: the outer make's flags and any rebuilding are kept out."""
    env = {k: v for k, v in stock_env(**variables).items() if k not in ("MAKEFLAGS", "MFLAGS")}
    return run("make", "-C", TOP, "--old-file=all", f"BUILD={BUILD}", *words, env=env)


def modules_folder():
    return run("pkg-config", "--variable=modulesdir", "libcrypto").stdout.decode().strip()


def files_under(root):
    return {"/" + str(path.relative_to(root)): stat.S_IMODE(path.stat().st_mode)
            for path in root.rglob("*") if path.is_file()}


def shipped(prefix, pages=""):
    names = ["include/eccwire.h", "share/eccwire/provider.cnf", f"share/man/man1/eccwire.1{pages}",
             f"share/man/man7/provider-eccwire.7{pages}",
             "share/bash-completion/completions/eccwire"]
    return {f"{prefix}/bin/eccwire": 0o755, f"{modules_folder()}/eccwire.so": 0o644,
            **{f"{prefix}/{name}": 0o644 for name in names}}


def check_works(prefix, modules):
    document = SAMPLES / "order.xml"
    assert run(f"{prefix}/bin/eccwire", "convert", document,
               "--to", "pem").stdout == PUBLIC.read_bytes()
    env = stock_env(OPENSSL_CONF=f"{prefix}/share/eccwire/provider.cnf", OPENSSL_MODULES=modules)
    assert run("openssl", "pkey", "-pubin", "-in", document, env=env).stdout == PUBLIC.read_bytes()


@pytest.mark.parametrize("words, prefix", [([], "/usr/local"), (["PREFIX=/opt/ecc"], "/opt/ecc")])
def test_install_and_uninstall(words, prefix, tmp_path):
    root = tmp_path / "a root"
    neighbour = root / prefix[1:] / "bin" / "other"
    make("install", f"DESTDIR={root}", *words)
    assert files_under(root) == shipped(prefix)
    check_works(f"{root}{prefix}", f"{root}{modules_folder()}")
    neighbour.touch()
    make("uninstall", f"DESTDIR={root}", *words)
    assert list(files_under(root)) == [f"{prefix}/bin/other"] and not list(root.rglob("eccwire*"))


def test_package(tmp_path):
    require(shutil.which("dpkg-shlibdeps"), "dpkg-dev")
    for name in "eccwire", "eccwire.so":
        shutil.copy(BUILD / name, tmp_path)
    make("deb", f"BUILD={tmp_path}", DEBFULLNAME="Package Test", DEBEMAIL="test@example.org")
    version = eccwire("--version").stdout.decode().split()[1]
    architecture = run("dpkg", "--print-architecture").stdout.decode().strip()
    package, root = tmp_path / f"eccwire_{version}_{architecture}.deb", tmp_path / "root"

    fields = run("dpkg-deb", "-f", package).stdout.decode()
    control = dict(re.findall(r"^(\S+): (.*)", fields, re.MULTILINE))
    assert control["Maintainer"] == "Package Test <test@example.org>"
    libraries = set(re.findall(r"lib[a-z]+", control["Depends"]))
    assert {"libc", "libssl", "libexpat", "libldns"} <= libraries
    owners = {line.split()[1] for line in run("dpkg-deb", "-c", package).stdout.splitlines()}
    assert owners == {b"root/root"}
    run("dpkg-deb", "-x", package, root)
    assert files_under(root) == shipped("/usr", ".gz")
    check_works(f"{root}/usr", f"{root}{modules_folder()}")


@pytest.mark.parametrize("name", ["eccwire", "eccwire.so"])
def test_hardening(name):
    elf = run("readelf", "--wide", "--file-header", "--segments", "--dynamic", "--dyn-syms",
              BUILD / name, env=stock_env(LC_ALL="C")).stdout.decode()
    assert re.search(r"Type: +DYN", elf) and "GNU_RELRO" in elf and "BIND_NOW" in elf
    assert re.search(r"GNU_STACK.* RW  ", elf) and not re.search("TEXTREL|RPATH|RUNPATH", elf)
    assert "__stack_chk_fail" in elf and re.search(r"__\w+printf_chk|san_init", elf)
    assert ("libldns" in elf) == (name == "eccwire")


@pytest.mark.parametrize("page", ["eccwire.1", "provider-eccwire.7"])
def test_manual_page_renders(page):
    require(shutil.which("groff"), "groff")
    done = run("groff", "-t", "-man", "-ww", "-Tascii", TOP / "docs" / "man" / page)
    assert done.stderr == b"" and os.path.splitext(page)[0].encode() in done.stdout
