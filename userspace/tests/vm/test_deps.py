# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The script that installs packages, with mocks for the package managers."""
import re
import shutil
import subprocess

import pytest

TOOLS = "awk dirname env flock id sed sort xargs".split()
APT = {"apt-get": 'echo "apt-get $*" >&2', "sudo": 'exec "$@"', "dpkg-query": None}


@pytest.fixture
def deps(top, tmp_path):
    """Run deps on a list of packages. A tool is a script, or None for the real one."""
    scripts = shutil.copytree(top / "userspace/scripts", tmp_path / "scripts")

    def run(packages, group="group", tools=APT):
        for name, body in (dict.fromkeys(TOOLS) | tools).items():
            if body is None:
                (tmp_path / name).symlink_to(shutil.which(name))
            else:
                (tmp_path / name).write_text(f"#!/bin/sh\n{body}\n")
                (tmp_path / name).chmod(0o755)
        (scripts / "packages/group").write_text(packages)
        command = ["env", f"PATH={tmp_path}", scripts / "deps", group]
        (tmp_path / "echo").symlink_to("/bin/echo")  # for xargs
        return subprocess.run(command, capture_output=True, text=True)

    return run


# Every Debian has an awk, and no package has that name.
@pytest.mark.parametrize("packages", ["# a comment\n\ndpkg\nsed # another\n", "awk"])
def test_silent_when_all_is_installed_or_provided(deps, packages):
    result = deps(packages)
    assert (result.returncode, result.stdout, result.stderr) == (0, "", "")


@pytest.mark.parametrize("packages", ["dpkg\nswmark-absent\n", "swmark-absent\n"])
def test_installs_only_what_is_missing(deps, packages):
    result = deps(packages)
    assert (result.returncode, result.stdout) == (0, "")
    assert result.stderr.endswith("--no-remove swmark-absent\n")


def test_a_removed_package_provides_nothing(deps):
    table = "echo 'installed a b (= 1), c'; echo 'config-files d e'"
    result = deps("a b c d e", tools=APT | {"dpkg-query": table})
    assert result.stderr.endswith("--no-remove d e\n")


def test_refuses_an_unknown_group(deps):
    result = deps("", group="unheard-of")
    assert result.returncode == 1 and "no group 'unheard-of'" in result.stderr


@pytest.mark.parametrize(
    "tools, advice",
    [
        (["dnf"], "dnf install zlib-devel\n  what Debian calls other"),
        (["dnf", "dpkg-query"], "dnf install zlib-devel\n  what Debian calls other"),
        (["pacman"], "pacman -S --needed zlib\n  what Debian calls other"),
        ([], "what Debian calls zlib1g-dev other"),
    ],
)
def test_elsewhere_it_names_what_to_install(deps, tools, advice):
    result = deps("zlib1g-dev other zlib1g-dev", tools=dict.fromkeys(tools, "exit 1"))
    assert result.returncode == 0 and result.stderr.endswith(f":\n  {advice}\n")


def test_all_that_a_user_needs_has_its_names_elsewhere(top):
    def names(file):
        text = (top / "userspace/scripts/packages" / file).read_text()
        return set(re.findall(r"^\w\S*", text, re.MULTILINE))

    assert names("build") | names("client") <= names("elsewhere.txt")
