# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The shared libraries that an executable needs, for any architecture."""

import os
import re
from pathlib import Path

from . import sysroot
from .host import Error, call

_MACHINES = {3: "i386", 62: "amd64", 183: "arm64"}


def architecture(file: Path) -> str | None:
    """Return the Debian architecture of an ELF executable or library."""
    with open(file, "rb") as stream:
        header = stream.read(20)
    if header[:4] != b"\x7fELF" or header[16:18] not in (b"\2\0", b"\3\0"):
        return None
    return _MACHINES.get(int.from_bytes(header[18:], "little"))


def libraries(program: Path, beside: dict[str, Path]) -> dict[str, Path]:
    """Map guest paths to the host files that a program needs there.

    A library is looked for in `beside`, then where the loader would look.
    """
    arch = architecture(program)
    found: dict[str, Path] = {}

    def visit(file: Path, arch: str) -> None:
        text = call("readelf", "--wide", "--dynamic", "--program-headers", file)
        needed = re.findall(r"\(NEEDED\).*\[(.*)\]", text)
        if not needed:
            return
        root = Path("/") if arch == "amd64" else sysroot.prepare(arch)
        libdir = f"lib/{sysroot.TRIPLETS[arch]}"
        own = [
            *os.environ.get("LD_LIBRARY_PATH", "").split(":"),
            *":".join(re.findall(r"\(R(?:UN)?PATH\).*\[(.*)\]", text)).split(":"),
        ]
        origin = str(file.resolve().parent)
        places = [Path(re.sub(r"\$\{?ORIGIN\}?", origin, d)) for d in own if d]
        places += [root / libdir, root / "usr" / libdir, root / "usr/local/lib"]

        def find(name: str) -> Path:
            if name in beside:
                return beside[name]
            for place in places:
                if (place / name).is_file() and architecture(place / name) == arch:
                    return place / name
            raise Error(f"{file} needs {name}, which cannot be found")

        for loader in re.findall(r"program interpreter: (.*)\]", text):
            found[loader] = find(Path(loader).name)
            # The C library loads this by itself when a thread exits.
            needed.append("libgcc_s.so.1")
        for name in needed:
            if f"/{libdir}/{name}" not in found:
                found[f"/{libdir}/{name}"] = find(name)
                visit(find(name), arch)

    if arch:
        visit(program, arch)
    return found
