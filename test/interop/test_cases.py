"""The cases in test/cases: keys, signatures and zones as people have them.

Each line of a case's `cmd` must print `expected`, which another implementation made. With
`or-refusal`, a refusal that matches that pattern is right too. With `or-note`, so is other output
with such a message beside it.
"""

import os
import re

import pytest

from harness import BUILD, TOP, provider_env, run

CASES = sorted(path.parent for path in (TOP / "test" / "cases").glob("*/cmd"))


def says(pattern, message):
    return pattern.exists() and re.search(pattern.read_text().strip(), message) is not None


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_case(case):
    env = provider_env(PATH=f"{BUILD}:{os.environ['PATH']}")
    runtime = env.pop("LD_PRELOAD", None)  # for openssl alone: the shell's own leaks are not ours
    for line in (case / "cmd").read_text().splitlines():
        if runtime:
            line = line.replace("openssl ", f"LD_PRELOAD={runtime} openssl ")
        done = run("bash", "-o", "pipefail", "-c", line, cwd=case, env=env, status=None)
        status, message = done.returncode, done.stderr.decode(errors="replace")
        exact = status == 0 and done.stdout == (case / "expected").read_bytes()
        refused = status in (1, 2) and not done.stdout and says(case / "or-refusal", message)
        noted = status in (0, 1) and done.stdout and says(case / "or-note", message)
        assert exact or refused or noted, (line, status, done.stdout, message)
