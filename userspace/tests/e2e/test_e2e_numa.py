# SPDX-License-Identifier: GPL-2.0 OR MIT
"""A pool that does not fit on the nodes that insmod may use kills nothing."""
import re

import pytest

# A hardwall cpuset confines the kernel's own allocations, which no estimate of
# ours foresees. Newer kernels are built without it.
HARDWALL = """
    mkdir /tmp/cpuset
    mount -t cgroup -o cpuset none /tmp/cpuset || exit 77
    mkdir /tmp/cpuset/one
    cd /tmp/cpuset/one
    echo 1 | tee cpuset.cpus cpuset.mems cpuset.mem_hardwall
    echo $$ >tasks
"""


def load(percent, before=""):
    """Load a pool of that share of the available memory, of which a node has half."""
    return f"""
        dmesg -c >/dev/null
        available=$(awk '/^MemAvailable/ {{ print $2 }}' /proc/meminfo)
        {before} insmod /swmark.ko nodes=1 edges=$((available * 256 * {percent} / 100))
        rmmod swmark
    """


CASES = {
    "unbound": load(70),
    "bound, fits": load(30, "./bind-node"),
    "bound": load(70, "./bind-node"),
    "hardwall": load(70, HARDWALL),
}


@pytest.fixture(scope="module")
def results(guest):
    cases = {}
    for name, script in CASES.items():
        cases |= {name: script, f"{name} log": "dmesg"}
    options = ["--numa", "--memory", "512", "--build", "bind-node"]
    return guest(cases, options=["--no-module", "--no-client", *options])


@pytest.mark.parametrize("case", ["unbound", "bound, fits"])
def test_a_pool_that_fits_is_taken(results, case):
    assert results[case].status == 0, results[f"{case} log"].out


@pytest.mark.parametrize("case", ["bound", "hardwall"])
def test_a_larger_one_is_refused_without_the_oom_killer(results, case):
    if results[case].status == 77:
        pytest.skip("this kernel has no hardwall cpusets")
    assert "oom-killer" not in results[f"{case} log"].out
    assert re.search("(?i)cannot allocate memory|out of memory", results[case].err)
    assert "swmark: cannot allocate a pool" in results[f"{case} log"].out


def test_the_estimate_counts_only_the_node_that_insmod_is_bound_to(results):
    """Or a pool that only just fits would leave nothing to others on that node."""
    said = re.search(r"pool of (\d+) bytes.* spare (\d+)", results["bound log"].out)
    assert said, results["bound log"].out
    assert 30 / 70 < int(said[2]) / int(said[1]) < 55 / 70
