# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The trials at their default sizes. "make stress" runs all on the debug kernel."""
import functools
import re

import pytest

# kmemleak comes last, to judge all that ran before it.
TRIALS = {
    "debug": """
        calls failed-copies shared-file shared-dynamic scribbler descriptors leaks
    """.split(),
    "stock": """
        churn fragments parameters rmmod changed-lists stalls kill-held kill-mark
        kill-load kill-anywhere signals leftovers traces outputs shapes
        stalls-dynamic kill-search kill-dynamic fdinfo
    """.split(),
}


@pytest.fixture(scope="module")
def boot(vm):
    options = ["--no-client", "--no-module", "--build", "swmark-trials"]
    options += ["--memory", "512", "--timeout", "1800"]

    @functools.cache
    def run(kernel):
        return vm("./swmark-trials", *TRIALS[kernel], kernel=kernel, options=options)

    return run


@pytest.mark.parametrize(
    "kernel, name", [(kernel, name) for kernel in TRIALS for name in TRIALS[kernel]]
)
def test_trial(boot, kernel, name):
    run = boot(kernel)
    found = re.search(rf"^((?:# .*\n)*)(ok|not ok) \d+ {name} #", run.stdout, re.M)
    assert found, f"it never ended:\n{run.stderr}"
    assert found[2] == "ok", found[1]


@pytest.mark.parametrize("kernel", TRIALS)
def test_the_kernel_does_not_complain(boot, kernel):
    # Status 1 is a failed trial, which has a test of its own.
    assert boot(kernel).returncode in (0, 1), boot(kernel).stderr
