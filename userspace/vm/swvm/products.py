# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Building the module and the client for a guest."""

import os
import re
import shutil
import tempfile
from collections.abc import Iterable
from pathlib import Path

from . import cache, sysroot
from .host import JOBS, SCRIPTS, TOP, build_directory, call, install, progress
from .kernels import Kernel

_CROSS_COMPILERS = {"arm64": "aarch64-linux-gnu-gcc", "i386": "i686-linux-gnu-gcc"}


def spelt(build: Path) -> Path:
    """Spell B as a plain `make` does, or the dependency files would not match."""
    return build.relative_to(TOP) if build.is_relative_to(TOP) else build


def kbuild_directory(name: str) -> Path:
    """Return a directory for Kbuild, which takes no space or colon in a path."""
    path = build_directory() / name
    if re.search(r"[\s:]", str(path)):
        return cache.root() / f"build-{cache.digest([str(path)])}"
    return path


def _fingerprint(files: Iterable[Path]) -> str:
    return cache.digest(
        f"{file} {file.stat().st_mtime_ns}" for file in sorted(files) if file.is_file()
    )


def _sources(kernel: Kernel, kunit: bool) -> list[Path]:
    files = [kernel.image, TOP / "Kbuild", SCRIPTS / "build-module"]
    files += (TOP / "module").rglob("*")
    return [*files, *(TOP / "kunit").rglob("*.[ch]")] if kunit else files


def modules(
    name: str, kernel: Kernel, into: Path, kunit: bool = False
) -> dict[str, Path]:
    """Build the modules, and return copies that a later build cannot disturb."""
    out = kbuild_directory(f"module/{name}")
    products = [out / "swmark.ko", *([out / "swmark_kunit.ko"] if kunit else [])]
    stamp = products[-1].with_suffix(".fingerprint")
    strict = os.environ.get("SWMARK_STRICT", "y")
    variables = [f"SWMARK_STRICT={strict}", f"SWMARK_KUNIT={'y' if kunit else ''}"]
    with cache.locked(out):
        # Kbuild takes seconds to find that there is nothing to do.
        sources = strict + _fingerprint(_sources(kernel, kunit))
        if not stamp.exists() or stamp.read_text() != sources + _fingerprint(products):
            install("build")
            progress(f"building the module for the {name} kernel")
            call(SCRIPTS / "build-module", kernel.kdir, out, JOBS, *variables)
            stamp.write_text(sources + _fingerprint(products))
        return {ko.name: Path(shutil.copy(ko, into)) for ko in products}


def _make_arguments(arch: str) -> tuple[Path, list[str]]:
    """Return the build directory for an architecture, and what to tell make."""
    build = build_directory()
    variables = []
    if arch != "amd64":
        install("matrix")
        build /= arch
        root = sysroot.prepare(arch)
        libdir = root / "usr/lib" / sysroot.TRIPLETS[arch]
        variables = [
            f"CC={_CROSS_COMPILERS[arch]} --sysroot={root}",
            f"PKG_CONFIG=env PKG_CONFIG_SYSROOT_DIR={root} "
            f"PKG_CONFIG_LIBDIR={libdir}/pkgconfig pkg-config",
        ]
    return spelt(build), [f"B={spelt(build)}", *variables]


def program(target: str, arch: str, into: Path) -> Path:
    """Build $(B)/target, and return a copy that a later build cannot disturb."""
    install("build", "client")
    build, arguments = _make_arguments(arch)
    with cache.locked(TOP / build / "make"):
        if not (TOP / build / target).exists():
            progress(f"building {build / target}")
        call("make", "-s", JOBS, f"-C{TOP}", *arguments, build / target)
        return Path(shutil.copy(TOP / build / target, tempfile.mkdtemp(dir=into)))
