# SPDX-License-Identifier: GPL-2.0 OR MIT
"""A pool that the kernel has no room for is refused, and nothing is killed."""
import pytest

# The kernel, its options, and pools in thousandths of the available memory.
MACHINES = {
    "plain": ("uml", [], {"too large": 999, "fits": 800}),
    "half movable": (
        "stock",
        ["--memory", "512", "--append", "kernelcore=50%"],
        {"too large": 600, "fits": 300},
    ),
    "half CMA": (
        "stock",
        ["--memory", "512", "--append", "cma=224M"],
        {"too large": 600, "fits": 200},
    ),
}


def load(share):
    return f"""
        available=$(awk '/^MemAvailable/ {{ print $2 }}' /proc/meminfo)
        insmod /swmark.ko nodes=1 edges=$((available * 256 * {share} / 1000))
        rmmod swmark
    """


@pytest.fixture(scope="module", params=MACHINES)
def results(request, guest):
    kernel, options, shares = MACHINES[request.param]
    cases = {name: load(share) for name, share in shares.items()} | {"log": "dmesg"}
    done = guest(cases, options=["--no-module", "--no-client", *options], kernel=kernel)
    if "CMA" in request.param and "cma: Reserved" not in done["log"].out:
        pytest.skip("this kernel has no CMA; sid's has, in make test-matrix")
    return done


def test_a_pool_that_fits_is_taken(results):
    assert results["fits"].status == 0, results["log"].out


def test_a_larger_one_is_refused_without_the_oom_killer(results):
    assert "oom-killer" not in results["log"].out
    assert results["too large"].status != 0
    assert "swmark: cannot allocate a pool" in results["log"].out
