# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Kernel trees in the cache that have this checkout's swmark put into them.

All checkouts and configurations of one architecture share a tree, so that a change
rebuilds only what it affects. Each checkout keeps its own copy of what was built.
"""

import hashlib
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from . import cache, linux
from .host import TOP, build_directory, call, say

_ADD = TOP / "userspace/packaging/add-to-kernel"


def _folder(name: str) -> Path:
    """Return a folder whose `linux` is made of hard links to the source."""
    source = linux.source()

    def fill(path: Path) -> None:
        call("cp", "--archive", "--link", source, path / "linux")

    return cache.entry(f"scratch-{name}-{source.name.removeprefix('source-')}", fill)


@contextmanager
def tree(name: str, unix_gc: bool = False) -> Iterator[tuple[Path, Path]]:
    """Give a source tree and its build directory, and keep others out of them."""
    folder = _folder(name)
    with cache.locked(folder, announce=True):
        call(_ADD, *(["--unix-gc"] if unix_gc else []), folder / "linux")
        yield folder / "linux", folder / "build"


def _fingerprint(words: list[str], files: list[Path]) -> str:
    hashes = [
        f"{file} {hashlib.sha256(file.read_bytes()).hexdigest()}"
        for file in sorted(files)
        if file.is_file()
    ]
    return cache.digest([*words, *hashes])


def build(
    name: str,
    arch: str,
    options: list[str],
    files: list[str],
    probe: Path | None = None,
) -> tuple[Path, list[Path]]:
    """Build a kernel, and return its build directory and copies of some files there.

    The header `probe` is compiled into the collector of AF_UNIX sockets.
    """
    shared = "uml" if arch == "um" else "qemu"
    kdir = _folder(shared) / "build"
    kept = build_directory() / "kernels" / name
    copies = [kept / Path(file).name for file in files]
    sources = [_ADD, TOP / "Kbuild", TOP / "Kconfig", *(TOP / "module").rglob("*")]
    wanted = _fingerprint([str(kdir), *options], sources + ([probe] if probe else []))
    stamp = kept / "fingerprint"

    with cache.locked(kept):
        if stamp.exists() and stamp.read_text() == wanted:
            return kdir, copies
        with tree(shared, unix_gc=True) as (source, out):
            say(f"building the {name} kernel in {out}; the first time takes minutes")
            variables = ["SWMARK_STRICT=y"]
            if probe:
                header = out.parent / probe.name
                if not header.exists() or header.read_text() != probe.read_text():
                    shutil.copy(probe, header)
                for collector in ("garbage", "unix_gc"):
                    variables.append(f"CFLAGS_{collector}.o=-include {header}")
            linux.build(source, out, arch, options, variables, "all")
            kept.mkdir(exist_ok=True)
            for file, copy in zip(files, copies):
                # A guest may be running the old one.
                os.replace(shutil.copy(out / file, kept / "new"), copy)
        stamp.write_text(wanted)
    return kdir, copies
