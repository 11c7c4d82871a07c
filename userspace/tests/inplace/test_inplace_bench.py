# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The benchmark of the in-place marker runs, and its contenders agree."""
import subprocess


def test_a_quick_run_fills_each_table(top, build):
    command = [top / "userspace/bench/inplace/run", "--quick", build]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    tables = done.stdout.split("### ")[1:]
    assert [table.count("\n| ") - 1 for table in tables] == [28, 9, 2, 4, 1, 2]


def test_an_unknown_shape_is_named(build):
    command = [build / "inplace-bench", "cells", "blob", "16", "1", "stack"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 1
    assert done.stderr == "inplace-bench: unknown shape 'blob'\n"
