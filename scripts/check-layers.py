#!/usr/bin/env python3
"""Checks that includes run the way that docs/architecture.md says. Run it from the tree's top."""

import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

# For the files that match the first pattern, all that they may include. The first row counts.
ALLOWED = [
    (r"arith/integer/", r"arith/(integer/|fault\.h)"),
    (r"arith/(x86|arm|tuned)/", r"arith/"),
    (r"arith/field/", r"arith/(integer/|field/|kernels\.h|budget\.h)"),
    (r"arith/", r"arith/(?!x86/|arm/|tuned/)"),
    (r"codecs/", r"codecs/|PUBLIC"),
    (r"provider/core/", r"provider/core/|codecs/|PUBLIC"),
    (r"provider/ecdsa/", r"provider/ecdsa/|codecs/|PUBLIC"),
    (r"provider/", r"provider/|codecs/|PUBLIC"),
    (r"tool/", r"tool/|provider/ecdsa/|codecs/|PUBLIC"),
]
PUBLIC = r"arith/(backend|domain|ecdsa|fault|named|point|secret|strength|taint)\.h"


def includes() -> Iterator[tuple[str, str]]:
    for floor in ("arith", "codecs", "provider", "tool"):
        for path in sorted(Path(floor).rglob("*.[ch]")):
            for included in re.findall(r'^#include "(.*)"', path.read_text(), re.MULTILINE):
                yield str(path), included


def forbidden() -> Iterator[str]:
    for source, included in includes():
        allowed = next(allowed for files, allowed in ALLOWED if re.match(files, source))
        if not re.match(allowed.replace("PUBLIC", PUBLIC), included):
            yield f"{source} must not include {included}"


def circles() -> Iterator[str]:
    """Among provider/'s folders, and among its files, where a header goes with its source."""
    for part in (r"provider/\w+(?=/)|.*", r"[^.]*"):
        uses: dict[str, set[str]] = defaultdict(set)
        for pair in includes():
            user, used = (re.findall(part, path)[0] for path in pair)
            if user.startswith("provider/") and user != used:
                uses[user].add(used)
        try:
            TopologicalSorter(uses).prepare()
        except CycleError as error:
            yield "a circle: " + " <- ".join(error.args[1])


if __name__ == "__main__":
    sys.exit("\n".join([*forbidden(), *circles()]) or None)
