# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The runs of "make test-duktape-long"."""
import pytest
from test_duktape import KINDS, run


@pytest.mark.parametrize("limit", [0, 4])
def test_a_collection_at_every_allocation(build, limit):
    code = "exercise(1); print(comparisons())"
    output = run(build / "duktape/torture/probe", KINDS, "-e", code, limit=limit)
    assert int(output) > 5000


@pytest.mark.parametrize("limit", [0, 4])
def test_on_32_bits(build, limit):
    """There Duktape packs a value's tag and pointer into a double."""
    program = build / "duktape/arm/duktape/asserting/probe"
    code = "exercise(3); print(Duktape.env.split(' ')[1], comparisons())"
    output = run("qemu-arm", program, KINDS, "-e", code, limit=limit).split()
    assert output[0] == "p" and int(output[1]) > 50
