# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The sample modules, built outside the tree against the public headers."""
import re
import shutil
import subprocess

import pytest


@pytest.fixture(scope="module")
def said(top, vm, tmp_path_factory):
    folder = shutil.copytree(top / "module/sample", tmp_path_factory.mktemp("s") / "m")
    kdir = subprocess.check_output([top / "userspace/vm/kernel", "uml"], text=True)
    # Without swmark's Module.symvers, its symbols are looked for at the load.
    make = ["make", "-C", kdir.strip(), "ARCH=um", f"M={folder}", "W=1"]
    make += [f"SWMARK_INCLUDE={top}/module", "KBUILD_MODPOST_WARN=1", "KCFLAGS=-Werror"]
    subprocess.run(["env", "-u", "MAKEFLAGS", *make], check=True)
    script = "for ko in *.ko; do insmod $ko && rmmod ${ko%.ko} || exit; done; dmesg"
    done = vm("sh", "-c", script, add=folder.glob("*.ko"), options=["--no-client"])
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
