# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Runs marker-check as plan.txt says, and sees that it left nothing out."""
import os
import subprocess
from pathlib import Path

import pytest

GENERAL = {"tagged", "counter", "hybrid", "lanes"}
BINARY = {"rotate", "classic", "acyclic"}
PLAN = [
    line
    for line in Path(__file__).with_name("plan.txt").read_text().splitlines()
    if line and not line.startswith("#")
]


def option(args, name, default=None):
    return args[args.index(name) + 1] if name in args else default


def questions(args, degree):
    """How many samples "every" must make, worked out apart from it."""
    total = 0
    for nodes in range(1, int(option(args, "--nodes")) + 1):
        rows = sum((nodes + 1) ** slots for slots in range(degree + 1))
        total += rows**nodes * (4**nodes if "--queries" in args else 1)
    return len(range(0, total, int(option(args, "--shard", "0/1")[2:])))


@pytest.mark.parametrize("line", PLAN)
def test_markers(build, line):
    program = "marker-check-fast" if line.startswith("fast ") else "marker-check"
    args = line.removeprefix("fast ").split()
    done = subprocess.run(
        [build / "tests" / program, *args],
        # The rig's millions of small allocations need no history.
        env={**os.environ, "ASAN_OPTIONS": "malloc_context_size=0"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    passed = {row.split()[0]: int(row.split()[1]) for row in done.stdout.splitlines()}
    marker = option(args, "--marker")
    assert set(passed) == ({marker} if marker else GENERAL | BINARY)
    for name, count in passed.items():
        if "--shard" in args and "--degree" in args and name in BINARY:
            assert count > 0, name
        elif args[0] == "every":
            degree = 2 if name in BINARY else int(option(args, "--degree", 2))
            assert count == questions(args, degree), name
        elif args[0] == "random" and name in GENERAL:
            assert count == int(option(args, "--count")), name
        else:
            assert count > 0, name
