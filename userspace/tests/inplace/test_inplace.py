# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Runs inplace-check as plan.txt says, and the trials of the layout check."""
import os
import re
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).parent
QUICK, USUAL, LONG = (
    re.findall(r"^\w.*", paragraph, re.M)
    for paragraph in (HERE / "plan.txt").read_text().split("\n\n")
)
WORDS = re.findall(r'"(.*)" },\n', (HERE / "mistakes.c").read_text())


def graphs(nodes, degree, queries):
    """How many samples "every" must make, worked out apart from it."""
    return sum(
        sum((n + 1) ** slots for slots in range(degree + 1)) ** n
        * (2**n if queries else 1)
        for n in range(1, nodes + 1)
    )


def check(build, line):
    program = "inplace-check-small" if line.startswith("small ") else "inplace-check"
    mode, *args = line.removeprefix("small ").split()
    done = subprocess.run(
        [build / "tests" / program, mode, *args],
        env={**os.environ, "ASAN_OPTIONS": "malloc_context_size=0"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    cells, objects, blocks, lists = map(int, done.stdout.split()[1::2])
    assert objects == blocks == lists > 0
    if mode in ("every", "queries"):
        nodes, degree = map(int, [*args, 2][:2])
        assert objects == graphs(nodes, degree, mode == "queries")
        assert cells == graphs(nodes, 2, mode == "queries")
    else:
        assert cells > 0 or mode == "wide"


@pytest.mark.parametrize("line", QUICK + USUAL)
def test_layouts(build, line):
    check(build, line)


def test_the_check_names_each_mistake(build):
    done = subprocess.run(
        [build / "tests/inplace-mistakes"], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert int(done.stdout) == len(WORDS) > 0


def test_each_complaint_of_the_check_is_tried(top):
    header = (top / "module/swmark_inplace.h").read_text()
    complaints = re.findall(r'return "(.*)";', header)
    assert complaints
    assert [c for c in complaints if not any(part in c for part in WORDS)] == []
