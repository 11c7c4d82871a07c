# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Debian's own kernels and headers, unpacked in the cache."""

import lzma
import re
import shutil
from pathlib import Path

from . import apt, cache
from .host import say

# The architectures that the module is only built for, and Debian's flavour of each.
PORTS = {
    "armhf": "armmp",
    "ppc64el": "powerpc64le",
    "riscv64": "riscv64",
    "s390x": "s390x",
}

# What a guest needs to reach the host, if its kernel has them as modules.
_DRIVERS = ("virtio_pci", "virtio_console")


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


def _unpack_image(archive: apt.Archive, release: str, path: Path) -> None:
    name = f"linux-image-{release}"
    # After Debian 13, the image and the modules are packages of their own.
    parts = [d for d in archive.package(name).depends if d.endswith(release)]
    tree = path / "image"
    tree.mkdir()
    archive.unpack([name, *parts], tree)
    image = next(file for file in tree.rglob("vmlinuz*") if not file.is_symlink())
    image.rename(path / "vmlinuz")
    _keep_drivers(tree, path / "drivers")
    shutil.rmtree(tree)


def _unpack_headers(archive: apt.Archive, release: str, path: Path) -> None:
    name = f"linux-headers-{release}"
    depends = archive.package(name).depends
    archive.unpack([name, *(d for d in depends if "-common" in d)], path)
    # Kbuild's tools run on the host, whatever the kernel is for.
    apt.Archive("amd64").unpack([d for d in depends if "-kbuild-" in d], path)

    makefile = path / "usr/src" / name / "Makefile"
    makefile.write_text(makefile.read_text().replace("/usr/src/", f"{path}/usr/src/"))
    (path / "headers").symlink_to(f"usr/src/{name}")


def fetch(name: str, flavour: str, arch: str, image: bool = True) -> Path:
    """Return a folder with `headers`, and if asked `vmlinuz` and `drivers`."""
    archive = apt.Archive(arch)
    prefix = "linux-image-" if image else "linux-headers-"
    metapackage = archive.package(prefix + flavour)
    release = metapackage.dependency(prefix).removeprefix(prefix)

    def fill(path: Path) -> None:
        say(f"fetching Debian's kernel {release}")
        if image:
            _unpack_image(archive, release, path)
        _unpack_headers(archive, release, path)

    return cache.entry(f"{name}-{metapackage.version}", fill)


def port(arch: str) -> Path:
    """Return the headers for one of PORTS."""
    path = apt.retrying(lambda: fetch(arch, PORTS[arch], arch, image=False))
    return (path / "headers").resolve()
