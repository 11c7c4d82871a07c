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


def _unpack_image(archive: apt.Archive, name: str, release: str, path: Path) -> None:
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


def current(archive: apt.Archive, flavour: str) -> tuple[apt.Package, str]:
    """Return a flavour's headers, and the name of the image that goes with them."""
    prefix = "linux-headers-"
    name = archive.package(prefix + flavour).dependency(prefix)
    try:
        return archive.package(name, update=False), name.replace("headers", "image")
    except apt.Unlisted:
        # For some days after an update, new headers have replaced the old, while
        # the flavour still names the last kernel that was signed. Its debugging
        # symbols wait for no signature.
        symbols = archive.package(f"linux-image-{flavour}-dbg")
        image = symbols.dependency("linux-image-").removesuffix("-dbg")
        return archive.package(image.replace("image", "headers")), f"{image}-unsigned"


def fetch(name: str, flavour: str, arch: str, image: bool = True) -> Path:
    """Return a folder with `headers`, and if asked `vmlinuz` and `drivers`."""
    archive = apt.Archive(arch)
    headers, image_name = current(archive, flavour)
    release = headers.name.removeprefix("linux-headers-")

    def fill(path: Path) -> None:
        say(f"fetching Debian's kernel {release}")
        if image:
            _unpack_image(archive, image_name, release, path)
        _unpack_headers(archive, release, path)

    return cache.entry(f"{name}-{headers.version}", fill)


def port(arch: str) -> Path:
    """Return the headers for one of PORTS."""
    path = apt.retrying(lambda: fetch(arch, PORTS[arch], arch, image=False))
    return (path / "headers").resolve()
