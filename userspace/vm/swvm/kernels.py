# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The kernels that guests boot: Debian's own, and those built from source."""

import lzma
import re
import shutil
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from . import apt, cache
from .host import JOBS, TOP, Error, call, heartbeat, install, say

_OPTION = re.compile(r"^(?:CONFIG_\w+=.*|# CONFIG_\w+ is not set)$", re.MULTILINE)

# What a guest needs to reach the host, if its kernel has them as modules.
_DRIVERS = ("virtio_pci", "virtio_console")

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


def _tree(name: str, series: str, uml: bool, cc: str, goal: str) -> Path:
    """Return a build tree, configured from kunit/configs, with a goal made."""
    fragments = ("common.config", "uml.config" if uml else "debug.config")
    options = [
        option
        for fragment in fragments
        for option in _OPTION.findall((TOP / "kunit/configs" / fragment).read_text())
    ]
    tree = source(series)

    def fill(path: Path) -> None:
        install("kernel")
        say(f"building the {name} kernel in {path}; this takes minutes, once")
        arch = "um" if uml else "x86_64"
        variables = (f"O={path}", f"ARCH={arch}", f"CC={cc}")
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
    path = _tree(name, "6.12", uml=False, cc="gcc", goal="all")
    return Kernel(path, path / "arch/x86/boot/bzImage", arguments=_DEBUG_ARGUMENTS)


def _uml(name: str, series: str = "6.12") -> Kernel:
    path = _tree(name, series, uml=True, cc="gcc", goal="all")
    return Kernel(path, path / "linux", uml=True)


def _uml_clang(name: str) -> Kernel:
    """The uml kernel, with a tree that has Clang build the modules for it."""
    booted = _uml("uml")
    path = _tree(name, "6.12", uml=True, cc="clang", goal="modules_prepare")
    with suppress(FileExistsError):
        (path / "Module.symvers").symlink_to(booted.kdir / "Module.symvers")
    return replace(booted, kdir=path)


def _keep_drivers(tree: Path, into: Path) -> None:
    """Copy _DRIVERS and what they depend on, numbered in loading order."""
    files = {
        file.name.partition(".")[0].replace("-", "_"): file
        for file in tree.rglob("*.ko*")
    }
    kept: list[str] = []

    def keep(name: str) -> None:
        if name in kept or name not in files:
            return
        data = files[name].read_bytes()
        if files[name].suffix == ".xz":
            data = lzma.decompress(data)
        for depends in re.findall(rb"\0depends=([\w,-]+)\0", data):
            for other in depends.decode().replace("-", "_").split(","):
                keep(other)
        (into / f"{len(kept):02}-{name}.ko").write_bytes(data)
        kept.append(name)

    into.mkdir()
    for name in _DRIVERS:
        keep(name)


def _unpack_headers(archive: apt.Archive, release: str, path: Path) -> None:
    name = f"linux-headers-{release}"
    depends = archive.package(name).depends
    archive.unpack([name, *(d for d in depends if "-common" in d)], path)
    # Kbuild's tools run on the host, whatever the kernel is for.
    apt.Archive("amd64").unpack([d for d in depends if "-kbuild-" in d], path)

    makefile = path / "usr/src" / name / "Makefile"
    makefile.write_text(makefile.read_text().replace(" /usr/", f" {path}/usr/"))
    (path / "headers").symlink_to(f"usr/src/{name}")


def _stock(name: str, flavour: str, arch: str = "amd64") -> Kernel:
    archive = apt.Archive(arch)
    metapackage = archive.package(f"linux-image-{flavour}-{arch}")
    release = metapackage.depends[0].removeprefix("linux-image-")

    def fill(path: Path) -> None:
        say(f"fetching Debian's kernel {release} and its headers")
        image = path / "image"
        image.mkdir()
        archive.unpack([f"linux-image-{release}"], image)
        (image / f"boot/vmlinuz-{release}").rename(path / "vmlinuz")
        _keep_drivers(image, path / "drivers")
        shutil.rmtree(image)
        _unpack_headers(archive, release, path)

    path = cache.entry(f"{name}-{metapackage.version}", fill)
    drivers = tuple(sorted((path / "drivers").iterdir()))
    return Kernel((path / "headers").resolve(), path / "vmlinuz", arch, False, drivers)


KERNELS: dict[str, Callable[[str], Kernel]] = {
    "stock": partial(_stock, flavour="cloud"),
    "stock-6.12": partial(_stock, flavour="6.12-cloud"),
    "rt": partial(_stock, flavour="6.12-rt"),
    "arm64": partial(_stock, flavour="cloud", arch="arm64"),
    "debug": _debug,
    "uml": _uml,
    "uml-6.1": partial(_uml, series="6.1"),
    "uml-clang": _uml_clang,
}


def prepare(name: str) -> Kernel:
    """Return the named kernel, fetching or building it if the cache lacks it."""
    if name in ("arm64", "uml-clang"):
        install("matrix")
    return apt.retrying(lambda: KERNELS[name](name))
