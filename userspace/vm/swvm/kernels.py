# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The kernels that guests boot: Debian's own, and those built from source."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from . import apt, cache, linux, scratch, stock
from .host import TOP, install, say

# Emulated and instrumented, the kernel takes seconds to make 512 old-style
# terminals, and may run into ACPI's time limit while it routes interrupts. It
# boots faster on one CPU, too; init starts the other.
_DEBUG_ARGUMENTS = "pty.legacy_count=0 pci=noacpi maxcpus=1"

# This times either collector of AF_UNIX sockets.
_PROBE = TOP / "userspace/bench/unix-gc/probe.h"


@dataclass(frozen=True)
class Kernel:
    kdir: Path
    image: Path
    arch: str = "amd64"
    uml: bool = False
    drivers: tuple[Path, ...] = ()  # in loading order
    arguments: str = ""
    built_in: bool = False  # whether swmark is part of the image
    module: Path | None = None  # swmark.ko, if the kernel's own build makes it


def _tree(
    name: str, series: str, fragments: str, compiler: str = "CC=gcc", goal: str = "all"
) -> Path:
    """Return a build tree, configured from kunit/configs, with a goal made."""
    options = linux.options(fragments)
    tree = linux.source(series)

    def fill(path: Path) -> None:
        say(f"building the {name} kernel in {path}; this takes minutes, once")
        arch = "um" if fragments == "uml" else "x86_64"
        linux.build(tree, path, arch, options, [compiler], goal)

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
    path = _tree(name, series, "qemu cfi", "LLVM=1")
    return Kernel(path, path / "arch/x86/boot/bzImage")


def _unix_gc(name: str) -> Kernel:
    options = linux.options("qemu kasan unix")
    options += ["CONFIG_SWMARK=y", "CONFIG_SWMARK_DEVICE=y", "CONFIG_UNIX_GC_SWMARK=y"]
    kdir, [image] = scratch.build(name, "x86_64", options, ["arch/x86/boot/bzImage"])
    return Kernel(kdir, image, built_in=True)


def _uml_unix_gc(name: str) -> Kernel:
    options = linux.options("uml unix")
    options += ["CONFIG_SWMARK=y", "CONFIG_UNIX_GC_SWMARK=y"]
    options += ["# CONFIG_SWMARK_DEVICE is not set"]
    kdir, [image] = scratch.build(name, "um", options, ["linux"], _PROBE)
    return Kernel(kdir, image, uml=True, built_in=True)


def _uml_unix(name: str) -> Kernel:
    options = [*linux.options("uml unix"), "CONFIG_SWMARK=m", "CONFIG_SWMARK_DEVICE=y"]
    files = ["linux", "lib/swmark/swmark.ko"]
    kdir, [image, module] = scratch.build(name, "um", options, files, _PROBE)
    return Kernel(kdir, image, uml=True, module=module)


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
    "unix-gc": _unix_gc,
    "uml-unix-gc": _uml_unix_gc,
    "uml-unix": _uml_unix,
}


def prepare(name: str) -> Kernel:
    """Return the named kernel, fetching or building it if the cache lacks it."""
    if name in ("arm64", "uml-clang"):
        install("matrix")
    elif name == "cfi":
        install("llvm")
    return apt.retrying(lambda: KERNELS[name](name))
