# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The sample modules, built outside the tree against the public headers."""
import re
import shutil
import subprocess

import pytest


# The debug kernel has two CPUs, KASAN and lockdep.
@pytest.fixture(scope="module", params=["uml", "debug"])
def said(request, top, vm, tmp_path_factory):
    kernel = request.param
    folder = shutil.copytree(top / "module/sample", tmp_path_factory.mktemp("s") / "m")
    kdir = subprocess.check_output([top / "userspace/vm/kernel", kernel], text=True)
    # Without swmark's Module.symvers, its symbols are looked for at the load.
    make = ["make", "-C", kdir.strip(), f"M={folder}", "W=1"]
    make += ["ARCH=um"] if kernel == "uml" else []
    make += [f"SWMARK_INCLUDE={top}/module", "KBUILD_MODPOST_WARN=1", "KCFLAGS=-Werror"]
    subprocess.run(["env", "-u", "MAKEFLAGS", *make], check=True)
    script = "for ko in *.ko; do insmod $ko && rmmod ${ko%.ko} || exit; done; dmesg"
    modules = folder.glob("*.ko")
    done = vm("sh", "-c", script, kernel=kernel, add=modules, options=["--no-client"])
    assert done.returncode == 0, done.stderr
    return lambda module: re.findall(rf"\b{module}: (.*)", done.stdout)


def test_sample_finds_the_garbage(said):
    assert said("swmark_sample")[-3:] == [
        "3 of 5 nodes are reachable",
        "node 3 is garbage",
        "node 4 is garbage",
    ]


def test_collector_frees_its_rings_from_a_timer(said):
    # Each round uses up the free cells, and drops them in rings of 50.
    assert said("swmark_collector")[-3:] == [
        "collection 1: 0 cells live, 256 freed",
        "collection 2: 6 cells live, 250 freed",
        "collection 3: 6 cells live, 250 freed",
    ]


def test_cycles_are_freed_while_the_objects_change(said):
    pattern = r"5000 objects made and 5000 freed, (\d+) of them found by the collector"
    assert 0 < int(re.fullmatch(pattern, said("swmark_cycles")[-1])[1]) < 5000


def test_a_lock_order_with_a_cycle_is_refused(said):
    assert said("swmark_lock_order")[-4:] == [
        "cannot take inode while holding journal, since:",
        "  journal is taken after page",
        "  page is taken after inode",
        "4 of 5 orders accepted",
    ]
