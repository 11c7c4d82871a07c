# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The runs of "make test-inplace-long"."""
import pytest

from test_inplace import LONG, check
from test_sigscheme import KINDS, SMALL_HEAP, VARIANTS, check_nest, check_suite


@pytest.mark.parametrize("line", LONG)
def test_layouts(build, line):
    check(build, line)


@pytest.mark.parametrize("cyclic", [False, True])
@pytest.mark.parametrize("kind", KINDS)
def test_five_million_levels(build, tmp_path, kind, cyclic):
    check_nest(build, tmp_path, kind, 5_000_000, cyclic)


@pytest.mark.parametrize("heap", [None, SMALL_HEAP])
@pytest.mark.parametrize("variant", VARIANTS)
def test_all_of_its_suite(build, tmp_path, variant, heap):
    counts = check_suite(build, tmp_path, f"probe-{variant}", "*.scm", heap)
    print(f"{variant}, heap {heap}: %d assertions, %d collections" % counts)
    assert counts[0] > 17_000 and counts[1] > (100_000 if heap else 100)
