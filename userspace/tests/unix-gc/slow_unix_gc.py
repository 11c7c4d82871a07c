# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Kernels that were built with swmark in their tree, and their AF_UNIX collector."""
import os
import re
import subprocess

import pytest

SEED = int(os.environ.get("SEED") or 1)
CAPACITY = 1024
SELFTESTS = "tools/testing/selftests/net/af_unix"
# Emulated and under KASAN, a guest gets through fewer calls.
SCALES = {"uml-unix-gc": 20, "unix-gc": 1}


def trials(scale):
    """At one step a slice, calls land between any two steps of a collection."""
    slices = "/sys/module/unix/parameters/gc_slice"
    return {
        "selftest": "./scm_rights",
        "model": f"./unix-gc-trials model {SEED} {3000 * scale}",
        "single steps": f"echo 1 >{slices}",
        "model in single steps": f"./unix-gc-trials model {SEED + 1} {5000 * scale}",
        "relay": f"./unix-gc-trials relay {SEED} {2000 * scale}",
        "storm": f"./unix-gc-trials storm {SEED} {10000 * scale}",
        "full": f"./unix-gc-trials full 0 {CAPACITY}",
    }


@pytest.fixture(scope="module")
def selftest(top, tmp_path_factory):
    source = subprocess.check_output([top / "userspace/vm/kernel", "source"], text=True)
    program = tmp_path_factory.mktemp("selftest") / "scm_rights"
    file = f"{source.strip()}/{SELFTESTS}/scm_rights.c"
    subprocess.run(["cc", "-O2", "-o", program, file], check=True)
    return program


@pytest.fixture(scope="module", params=SCALES)
def guest(request, vm, selftest):
    script = "".join(
        f"echo '== {name}'; {shell} 2>&1; echo status=$?\n"
        for name, shell in trials(SCALES[request.param]).items()
    )
    options = ["--no-client", "--build", "unix-gc-trials", "--timeout", "1800"]
    options += ["--append", f"unix.gc_capacity={CAPACITY}"]
    return vm("sh", "-c", script, kernel=request.param, add=[selftest], options=options)


def output(guest, name):
    found = re.search(rf"^== {name}\n(.*?)^status=(\d+)", guest.stdout, re.M | re.S)
    assert found and found[2] == "0", found[1] if found else guest.stderr
    return found[1]


def test_the_log_is_clean(guest):
    assert guest.returncode == 0, guest.stderr


def test_the_kernels_selftest_passes(guest):
    totals = re.search(r"Totals: pass:(\d+) (.*)", output(guest, "selftest"))
    assert int(totals[1]) >= 20 and not re.search("[1-9]", totals[2])


@pytest.mark.parametrize("name", ["model", "model in single steps"])
def test_random_calls_agree_with_the_model(guest, name):
    output(guest, "single steps")
    counts = dict(re.findall(r"(\w+)=(\d+)", output(guest, name)))
    assert len(counts) == 5 and min(map(int, counts.values())) >= 5, counts


def test_a_ring_that_is_held_by_one_socket_after_another_survives(guest):
    output(guest, "relay")


def test_racing_threads_leave_nothing_behind(guest):
    output(guest, "storm")


def test_a_full_graph_refuses_a_send_and_loses_nothing(guest):
    output(guest, "full")


def test_without_memory_for_the_graph_sends_are_refused(vm):
    options = ["--no-client", "--build", "unix-gc-trials"]
    options += ["--append", "unix.gc_capacity=4000000000"]
    script = "dmesg; ./unix-gc-trials relay 1 1"
    done = vm("sh", "-c", script, kernel="uml-unix-gc", options=options)
    assert "unix: no memory for gc_capacity=4000000000" in done.stdout
    assert done.returncode == 1 and "cannot make the ring" in done.stderr


@pytest.mark.parametrize(
    "kernel, module, device",
    [("uml-unix", True, True), ("unix-gc", False, True), ("uml-unix-gc", False, False)],
)
def test_swmark_as_its_tree_built_it(vm, kernel, module, device):
    script = """
        grep -c '^swmark ' /proc/modules
        cat /sys/module/swmark/parameters/nodes
        dmesg | grep -o 'pool of .*' | cut -d ' ' -f 6-
        printf 'a b\\nc a\\n' | swmark mark - --root a
    """
    options = ["--module-args", "nodes=1234 edges=5678"]
    done = vm("sh", "-c", script, kernel=kernel, options=options)
    expected = [str(int(module)), "1234", "nodes=1234", "edges=5678"]
    assert done.stdout.split() == expected + ["a", "b"] * device, done.stderr
    assert (done.returncode == 0) == device
