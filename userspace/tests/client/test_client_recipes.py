# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The README's recipes, run as they are printed there."""
import os
import re
import subprocess

import pytest


@pytest.fixture
def shell(client, tmp_path):
    (tmp_path / "bin").mkdir()
    # There is no module here, so the recipes get the local backend.
    client.write(f'#!/bin/sh\nexec "{client.program}" "$@" --local\n', "bin/swmark")
    (tmp_path / "bin/swmark").chmod(0o755)
    env = {k: v for k, v in client.env.items() if not k.startswith("GIT_")}
    env.update(PATH=f"{tmp_path}/bin:{env['PATH']}", GIT_CONFIG_GLOBAL=os.devnull)

    def run(script):
        command = ["bash", "-eo", "pipefail", "-c", script]
        done = subprocess.run(
            command, cwd=tmp_path, env=env, capture_output=True, text=True
        )
        assert done.returncode == 0 and "warning" not in done.stderr, done.stderr
        return set(done.stdout.splitlines())

    return run


@pytest.fixture
def recipe(top):
    readme = (top / "README.md").read_text()
    section = re.search(r"^## Recipes\n(.*?)(?=^## |\Z)", readme, re.M | re.S)[1]
    blocks = re.findall(r"^```\w*\n(.*?)^```", section, re.M | re.S)
    assert len(blocks) == 3
    return lambda word: next(block for block in blocks if word in block)


def test_packages(shell, recipe):
    needs = {}
    for row in shell("dpkg-query -Wf '${Package},${Pre-Depends},${Depends}\\n'"):
        package, *others = re.findall(r"(?:^|[,|]) *([\w.+-]+)", row)
        needs.setdefault(package, set()).update(others)
    want = {"zlib1g"}
    while more := {package for package in needs if needs[package] & want} - want:
        want |= more
    assert "dpkg" in want and "libc6" not in want
    assert shell(recipe("dpkg-query")) == want


def test_kernel_modules(shell, recipe, tmp_path):
    """A container has no /lib/modules, so that one folder is moved."""
    folder = tmp_path / "modules" / os.uname().release
    folder.mkdir(parents=True)
    (folder / "modules.dep").write_text(
        "kernel/lib/crc.ko.xz:\n"
        "kernel/net/nf_conntrack.ko.xz: kernel/lib/crc.ko.xz\n"
        "kernel/net/nf_nat.ko: kernel/net/nf_conntrack.ko.xz kernel/lib/crc.ko.xz\n"
        "updates/dkms/my-nat.ko.zst: kernel/net/nf_nat.ko\n"
        "kernel/fs/xfs.ko.xz: kernel/lib/crc.ko.xz\n"
    )
    script = recipe("modules.dep").replace("/lib/modules", "modules")
    assert shell(script) == {"nf_conntrack", "nf_nat", "my-nat"}


def test_git_history(shell, recipe):
    lost = shell("""
        git init -qb main
        git config user.name test
        git config user.email test@example.org
        commit() { git commit -q --allow-empty -m "$1"; }
        commit first
        git tag -am tag v1
        git checkout -qb side
        commit side
        git checkout -q main
        commit second
        git merge -q --no-edit side
        commit lost
        commit 'lost too'
        git rev-parse HEAD HEAD~
        git reset -q --hard HEAD~2
    """)
    assert len(lost) == 2 and shell(recipe("git rev-list")) == lost
