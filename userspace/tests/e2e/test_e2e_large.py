# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The shapes that overflow a stack: five million deep, and five million wide."""
import json

import pytest

SIZE = 5_000_000
ANY_DEGREE = ["tagged", "counter", "hybrid", "lanes"]
BINARY = ["rotate", "classic", "acyclic"]


@pytest.fixture(scope="module")
def results(guest):
    files = {"chain": "".join(f"{n} {n + 1}\n" for n in range(SIZE))}
    cases = {
        "client": "swmark mark chain --root 0 --json",
        **{shape: f"./readback {shape} {SIZE + 1}" for shape in ["chain", "wide"]},
    }
    options = ["--build", "readback", "--timeout", "1800"]
    return guest(cases, files, options=options, kernel="uml")


def test_client(results):
    result = results["client"]
    assert result.status == 0, result.err
    got = json.loads(result.out)
    assert (got["marked"], got["edges"], got["backend"]) == (SIZE + 1, SIZE, "kernel")
    assert got["slices"] > 1


@pytest.mark.parametrize(
    "shape, marker",
    [("chain", m) for m in ANY_DEGREE + BINARY] + [("wide", m) for m in ANY_DEGREE],
)
def test_marked_and_read_back_unchanged(results, shape, marker):
    result = results[shape]
    assert result.status == 0, result.err
    assert f"{marker} {SIZE + 1} {SIZE + 1} unchanged" in result.out.splitlines()
