# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Building the module and the client for a guest."""

import os
import shutil
import tempfile
from pathlib import Path

from . import cache, sysroot
from .host import JOBS, SCRIPTS, TOP, call, install
from .kernels import Kernel

_CROSS_COMPILERS = {"arm64": "aarch64-linux-gnu-gcc", "i386": "i686-linux-gnu-gcc"}


def build_directory() -> Path:
    return TOP / (os.environ.get("SWMARK_BUILD") or "build")


def _fingerprint(kernel: Kernel, out: Path) -> str:
    files = [TOP / "Kbuild", SCRIPTS / "build-module", *out.glob("*.ko")]
    files += [*(TOP / "module").rglob("*"), *(TOP / "kunit").rglob("*")]
    files.append(kernel.image)
    return cache.digest(f"{f} {f.stat().st_mtime_ns}" for f in sorted(files))


def modules(name: str, kernel: Kernel, into: Path) -> dict[str, Path]:
    """Build the modules, and return copies that a later build cannot disturb."""
    out = build_directory() / "module" / name
    stamp = out / ".fingerprint"
    with cache.locked(out):
        # Kbuild takes seconds to find that there is nothing to do.
        if not stamp.exists() or stamp.read_text() != _fingerprint(kernel, out):
            install("build")
            before = _fingerprint(kernel, into)
            call(SCRIPTS / "build-module", kernel.kdir, out, JOBS)
            if before == _fingerprint(kernel, into):
                stamp.write_text(_fingerprint(kernel, out))
        return {ko.name: Path(shutil.copy(ko, into)) for ko in out.glob("*.ko")}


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
    # Spelt as a plain `make` spells it, or the dependency files would not match.
    spelt = build.relative_to(TOP) if build.is_relative_to(TOP) else build
    return spelt, [f"B={spelt}", *variables]


def program(target: str, arch: str, into: Path) -> Path:
    """Build $(B)/target, and return a copy that a later build cannot disturb."""
    install("build", "client")
    build, arguments = _make_arguments(arch)
    with cache.locked(TOP / build / "make"):
        call("make", "-s", JOBS, f"-C{TOP}", *arguments, build / target)
        return Path(shutil.copy(TOP / build / target, tempfile.mkdtemp(dir=into)))
