# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The file system that a guest boots with."""

import shlex
from dataclasses import dataclass
from pathlib import Path

from . import cpio, elf, sysroot
from .host import TOP, Error
from .kernels import Kernel

_PASSWD = "root:x:0:0::/work:/bin/sh\nnobody:x:65534:65534::/tmp:/bin/sh\n"
_GROUP = "root:x:0:\nnogroup:x:65534:\n"


@dataclass(frozen=True)
class Job:
    """What a guest is given, and what it is to do."""

    command: list[str]
    files: dict[str, Path]  # by name in the working directory
    stdin: Path | None
    client: Path | None
    modules: dict[str, Path]  # by name in /
    load: list[list[str]]  # the arguments of each insmod


def _libraries(job: Job, kernel: Kernel) -> dict[str, Path]:
    found: dict[str, Path] = {}
    if job.client:
        arch = elf.architecture(job.client)
        if arch and (arch == "arm64") != (kernel.arch == "arm64"):
            raise Error(f"{job.client} is for {arch}, but the kernel for {kernel.arch}")
        found |= elf.libraries(job.client, job.files)
    for file in job.files.values():
        found |= elf.libraries(file, job.files)
    return found


def write(path: Path, job: Job, kernel: Kernel) -> None:
    files = {
        "/init": TOP / "userspace/vm/init",
        "/bin/busybox": sysroot.busybox(kernel.arch),
        **{f"/job/drivers/{driver.name}": driver for driver in kernel.drivers},
        **{f"/{name}": file for name, file in job.modules.items()},
        **{f"/work/{name}": file for name, file in job.files.items()},
        **_libraries(job, kernel),
    }
    if job.client:
        files["/usr/local/bin/swmark"] = job.client
    if job.stdin:
        files["/job/stdin"] = job.stdin
    load = "".join(f"insmod {shlex.join(words)}\n" for words in job.load)

    with open(path, "wb") as stream:
        archive = cpio.Archive(stream)
        for directory in ("/dev", "/proc", "/sys"):
            archive.directory(directory)
        archive.directory("/tmp", 0o1777)
        archive.directory("/work", 0o1777)
        if kernel.uml:
            archive.directory("/job/host")
            # The real one would be opened for init, and UML cannot poll a file.
            archive.text("/dev/console", "")
        archive.text("/etc/passwd", _PASSWD)
        archive.text("/etc/group", _GROUP)
        archive.text("/usr/bin/env", '#!/bin/sh\nexec /bin/env "$@"\n', 0o755)
        archive.text("/job/load", f"set -e\n{load}")
        archive.text("/job/command", f"exec {shlex.join(job.command)}\n")
        if not job.stdin:
            archive.text("/job/stdin", "")
        for name, file in files.items():
            archive.file(name, file)
        archive.finish()
