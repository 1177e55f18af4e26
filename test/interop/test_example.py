"""The example program of docs/api.md builds, and runs with no configuration."""

import base64

from harness import BUILD, TOP, VECTORS, provider_env, run, stock_env
from key_forms import Case, integer, sequence


def test_the_example_converts_and_signs(tmp_path):
    example = tmp_path / "example"
    run("cc", "-Wall", "-Werror", "-o", example, "docs/example.c", "-Iinclude", "-lcrypto", cwd=TOP)
    lines = run(example, VECTORS / "p256" / "key.xml",
                env=stock_env(OPENSSL_MODULES=str(BUILD))).stdout.splitlines(keepends=True)

    def as_pem(key):
        return run("openssl", "pkey", "-pubin", stdin=key, env=provider_env()).stdout

    assert lines[0].startswith(b"example.org. ") and as_pem(lines[0]) == Case("p256").public()
    raw = base64.b64decode(lines[-1])
    halves = [integer(int.from_bytes(half, "big")) for half in (raw[:32], raw[32:])]
    (tmp_path / "sig").write_bytes(sequence(*halves))
    (tmp_path / "key").write_bytes(as_pem(b"".join(lines[1:-1])))
    run("openssl", "dgst", "-sha256", "-verify", "key", "-signature", "sig", stdin=b"a message",
        cwd=tmp_path)

    # The example asks for the type EC, which a key on such a field does not get.
    record = run(example, VECTORS / "p7-binomial" / "key.zone",
                 env=stock_env(OPENSSL_MODULES=str(BUILD))).stdout.splitlines()[0]
    assert as_pem(record) == Case("p7-binomial").public()
