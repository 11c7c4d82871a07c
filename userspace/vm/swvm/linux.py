# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Debian's source of Linux: fetching, configuring and building it."""

import re
import shutil
from functools import partial
from pathlib import Path

from . import apt, cache
from .host import JOBS, TOP, Error, call, heartbeat, install, say

_OPTION = re.compile(r"^(?:CONFIG_\w+=.*|# CONFIG_\w+ is not set)$", re.MULTILINE)


def source(series: str = "6.12") -> Path:
    """Return an unpacked, unconfigured source tree."""
    archive = apt.Archive("amd64")
    package = archive.package(f"linux-source-{series}")

    def fill(path: Path) -> None:
        install("kernel")
        say(f"fetching {package.name} {package.version}")
        deb = path / "deb"
        deb.mkdir()
        archive.unpack([package.name], deb)
        tarball = deb / f"usr/src/{package.name}.tar.xz"
        call("tar", "-C", path, "--strip-components=1", "-Ixz -T0", "-xf", tarball)
        shutil.rmtree(deb)

    return cache.entry(f"source-{package.version}", fill)


def lost_options(options: list[str], config: str) -> list[str]:
    """Return the options that Kconfig dropped or overrode, as it does silently."""
    lines = set(config.splitlines())
    enabled = {line.partition("=")[0] for line in lines}
    return [
        option
        for option in options
        if (option.split()[1] in enabled if option[0] == "#" else option not in lines)
    ]


def options(fragments: str) -> list[str]:
    """Return the options of common.config and of other files in kunit/configs."""
    files = [TOP / f"kunit/configs/{f}.config" for f in ["common", *fragments.split()]]
    return [option for file in files for option in _OPTION.findall(file.read_text())]


def build(
    tree: Path, out: Path, arch: str, wanted: list[str], variables: list[str], goal: str
) -> None:
    """Make a goal in `out`, with the smallest configuration that has the options."""
    install("kernel")
    words = ["make", "-s", JOBS, f"-C{tree}", f"O={out}", f"ARCH={arch}", *variables]
    make = partial(call, *words)
    make("allnoconfig" if arch == "um" else "tinyconfig")
    with open(out / ".config", "a") as config:
        config.writelines(f"{option}\n" for option in wanted)
    make("olddefconfig")
    if lost := lost_options(wanted, (out / ".config").read_text()):
        raise Error(f"Kconfig did not take these in {out}: {', '.join(lost)}")
    with heartbeat(lambda: f"{len([*out.rglob('*.o')])} objects are built"):
        make(goal)
