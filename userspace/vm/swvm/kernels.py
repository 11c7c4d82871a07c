# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The kernels that guests boot: Debian's own, and those built from source."""

import re
import shutil
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from . import apt, cache, stock
from .host import JOBS, TOP, Error, call, heartbeat, install, say

_OPTION = re.compile(r"^(?:CONFIG_\w+=.*|# CONFIG_\w+ is not set)$", re.MULTILINE)

# Emulated and instrumented, the kernel takes seconds to make 512 old-style
# terminals, and may run into ACPI's time limit while it routes interrupts. It
# boots faster on one CPU, too; init starts the other.
_DEBUG_ARGUMENTS = "pty.legacy_count=0 pci=noacpi maxcpus=1"


@dataclass(frozen=True)
class Kernel:
    kdir: Path
    image: Path
    arch: str = "amd64"
    uml: bool = False
    drivers: tuple[Path, ...] = ()  # in loading order
    arguments: str = ""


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


def _tree(
    name: str, series: str, kind: str, compiler: str = "CC=gcc", goal: str = "all"
) -> Path:
    """Return a build tree, configured from kunit/configs, with a goal made."""
    uml = kind == "uml"
    options = [
        option
        for fragment in ("common.config", f"{kind}.config")
        for option in _OPTION.findall((TOP / "kunit/configs" / fragment).read_text())
    ]
    tree = source(series)

    def fill(path: Path) -> None:
        install("kernel")
        say(f"building the {name} kernel in {path}; this takes minutes, once")
        arch = "um" if uml else "x86_64"
        variables = (f"O={path}", f"ARCH={arch}", compiler)
        make = partial(call, "make", "-s", JOBS, f"-C{tree}", *variables)
        make("allnoconfig" if uml else "tinyconfig")
        with open(path / ".config", "a") as config:
            config.writelines(f"{option}\n" for option in options)
        make("olddefconfig")
        if lost := lost_options(options, (path / ".config").read_text()):
            raise Error(f"Kconfig did not take these for {name}: {', '.join(lost)}")
        with heartbeat(lambda: f"{name}: {len([*path.rglob('*.o')])} objects built"):
            make(goal)

    version = tree.name.removeprefix("source-")
    return cache.entry(f"{name}-{version}-{cache.digest(options)}", fill)


def _debug(name: str) -> Kernel:
    path = _tree(name, "6.12", "debug")
    return Kernel(path, path / "arch/x86/boot/bzImage", arguments=_DEBUG_ARGUMENTS)


def _uml(name: str, series: str = "6.12") -> Kernel:
    path = _tree(name, series, "uml")
    return Kernel(path, path / "linux", uml=True)


def _uml_clang(name: str) -> Kernel:
    """The uml kernel, with a tree that has Clang build the modules for it."""
    booted = _uml("uml")
    path = _tree(name, "6.12", "uml", "CC=clang", "modules_prepare")
    with suppress(FileExistsError):
        (path / "Module.symvers").symlink_to(booted.kdir / "Module.symvers")
    return replace(booted, kdir=path)


def _cfi(name: str) -> Kernel:
    """This release's own Linux, built by its LLVM. Debian 12's are too old."""
    package = apt.Archive("amd64").package("linux-source")
    series = package.dependency("linux-source-").removeprefix("linux-source-")
    path = _tree(name, series, "cfi", "LLVM=1")
    return Kernel(path, path / "arch/x86/boot/bzImage")


def _stock(name: str, flavour: str, arch: str = "amd64") -> Kernel:
    path = stock.fetch(name, f"{flavour}-{arch}", arch)
    drivers = tuple(sorted((path / "drivers").iterdir()))
    return Kernel((path / "headers").resolve(), path / "vmlinuz", arch, False, drivers)


KERNELS: dict[str, Callable[[str], Kernel]] = {
    "stock": partial(_stock, flavour="cloud"),
    "stock-6.12": partial(_stock, flavour="6.12-cloud"),
    "rt": partial(_stock, flavour="6.12-rt"),
    "arm64": partial(_stock, flavour="cloud", arch="arm64"),
    "debug": _debug,
    "cfi": _cfi,
    "uml": _uml,
    "uml-6.1": partial(_uml, series="6.1"),
    "uml-clang": _uml_clang,
}


def prepare(name: str) -> Kernel:
    """Return the named kernel, fetching or building it if the cache lacks it."""
    if name in ("arm64", "uml-clang"):
        install("matrix")
    elif name == "cfi":
        install("llvm")
    return apt.retrying(lambda: KERNELS[name](name))
