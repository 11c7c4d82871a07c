# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Runs dynamic-check as plan.txt says, and sees that it did try something."""
import subprocess
from pathlib import Path

import pytest

LINES = Path(__file__).with_name("plan.txt").read_text().splitlines()


@pytest.mark.parametrize("line", [each for each in LINES if each[:1].isalpha()])
def test_dynamic(build, line):
    program = "dynamic-check-fast" if line.startswith("fast ") else "dynamic-check"
    args = line.removeprefix("fast ").split()
    command = [build / "tests" / program, *args]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    if args[0] == "random":
        # The count is that of the calls that found the graph full.
        assert int(done.stdout) > int(args[3]) / 4
    else:
        assert int(done.stdout) > (0 if args[0] == "shapes" else 10_000)


def test_the_benchmark_runs_and_its_contenders_agree(build):
    command = [build / "dynamic-bench", "--quick"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert done.stdout.count("\n|---") == 5
    assert "| bytes | 512 | 16.64 | 12.00 |" in done.stdout
