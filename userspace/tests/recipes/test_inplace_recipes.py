# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The recipes for weak references, finalisers and ephemerons."""
import re
import subprocess

import pytest


def numbers(*command):
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return [int(word) for word in re.findall(r"\d+", done.stdout)]


def test_each_collection_agrees_with_the_model(build):
    cleared, broken, kept, finalised = numbers(build / "tests/recipes-model")
    assert min(cleared, broken, kept, finalised) > 1000


@pytest.mark.parametrize("order", ["forwards", "backwards", "scattered", "star"])
def test_ephemerons_take_linear_work(build, order):
    short = numbers(build / "tests/recipes-chain", order, "2000")
    long = numbers(build / "tests/recipes-chain", order, "20000")
    assert (short[::2], long[::2]) == ([2000, 0], [20000, 0])
    for few, many in zip(short[1::2], long[1::2]):
        assert 9.5 < many / few < 10.5


def test_the_manual_quotes_the_code(top):
    folder = top / "userspace/examples/recipes"
    code = "".join(path.read_text() for path in folder.glob("*.h"))
    manual = (top / "docs/inplace-recipes.md").read_text()
    quotes = re.findall(r"```c\n(.*?)```", manual, re.S)
    assert quotes and [quote for quote in quotes if quote not in code] == []
