# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Userspace for guests: busybox, and the libraries of foreign architectures."""

import os
import re
from pathlib import Path

from . import apt, cache
from .host import SCRIPTS, say

TRIPLETS = {
    "amd64": "x86_64-linux-gnu",
    "arm64": "aarch64-linux-gnu",
    "i386": "i386-linux-gnu",
}


def busybox(arch: str) -> Path:
    def prepare() -> Path:
        archive = apt.Archive(arch)
        package = archive.package("busybox-static")
        return cache.entry(
            f"busybox-{arch}-{package.version}",
            lambda path: archive.unpack([package.name], path),
        )

    return next(apt.retrying(prepare).glob("**/bin/busybox"))


def _confine_links(root: Path) -> None:
    """Make absolute symbolic links point into the tree, not at the host."""
    for link in root.rglob("*"):
        if link.is_symlink() and (target := os.readlink(link)).startswith("/"):
            link.unlink()
            link.symlink_to(os.path.relpath(f"{root}{target}", link.parent))


def prepare(arch: str) -> Path:
    """Return a tree with the headers and libraries to build the client for arch."""
    archive = apt.Archive(arch)
    listed = (SCRIPTS / "packages/client").read_text()
    names = ["libc6-dev", *re.findall(r"^\S+-dev$", listed, re.MULTILINE)]

    def fill(path: Path) -> None:
        say(f"fetching libraries for {arch}")
        archive.unpack(archive.closure(names), path)
        _confine_links(path)

    def entry() -> Path:
        key = cache.digest(f"{p} {archive.package(p).version}" for p in names)
        return cache.entry(f"sysroot-{arch}-{key}", fill)

    return apt.retrying(entry)
