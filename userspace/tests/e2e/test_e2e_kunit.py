# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The KUnit suites, with a result for each case that their sources name."""
import os
import re
from pathlib import Path

import pytest

KERNELS = os.environ.get("SWMARK_KERNEL", "").split() or ["uml", "debug"]
CASES = sorted(
    {
        name
        for source in (Path(__file__).resolve().parents[3] / "kunit").rglob("*.c")
        for name in re.findall(r"\bKUNIT_CASE\w*\(\s*(\w+)", source.read_text())
    }
)


@pytest.fixture(scope="module", params=KERNELS)
def report(request, vm):
    return vm(kernel=request.param, options=["--kunit"])


def test_all_ran_and_the_kernel_did_not_complain(report):
    assert report.returncode == 0, report.stderr
    assert CASES


@pytest.mark.parametrize("case", CASES)
def test_case(report, case):
    # Linux 6.1 puts a dash before the name.
    pattern = rf"^ {{4}}(ok|not ok) \d+ (?:- )?{case}(?: # SKIP *(.*))?$"
    results = list(re.finditer(pattern, report.stdout, re.MULTILINE))
    assert {result[1] for result in results} == {"ok"}, report.stdout
    if all(result[2] is not None for result in results):
        pytest.skip(results[0][2])
