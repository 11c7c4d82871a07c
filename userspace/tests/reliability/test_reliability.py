# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The trials at their default sizes, in one boot of the debug kernel."""
import re

import pytest

# kmemleak comes last, to judge all the others. "large" is for make stress.
TRIALS = """
    calls churn fragments parameters failed-copies failed-allocations shared-file
    scribbler rmmod descriptors changed-lists stalls kill-held kill-mark kill-load
    kill-anywhere signals leftovers traces outputs shapes leaks
""".split()


@pytest.fixture(scope="module")
def run(vm):
    options = ["--no-client", "--no-module", "--build", "swmark-trials"]
    options += ["--memory", "512", "--timeout", "1800"]
    return vm("./swmark-trials", *TRIALS, kernel="debug", options=options)


@pytest.mark.parametrize("name", TRIALS)
def test_trial(run, name):
    found = re.search(rf"^((?:# .*\n)*)(ok|not ok) \d+ {name} #", run.stdout, re.M)
    assert found, f"it never ended:\n{run.stderr}"
    assert found[2] == "ok", found[1]


def test_the_kernel_does_not_complain(run):
    # Status 1 is a failed trial, which has a test of its own.
    assert run.returncode in (0, 1), run.stderr
