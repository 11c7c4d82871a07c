# SPDX-License-Identifier: GPL-2.0 OR MIT
"""A writer of the kernel's initramfs format, cpio "newc"."""

import os
import shutil
import stat
from pathlib import Path, PurePosixPath
from typing import BinaryIO

from .host import Error


class Archive:
    """Everything belongs to root. Parent directories are made as needed."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        self._directories = {"/"}

    def _align(self) -> None:
        self._stream.write(bytes(-self._stream.tell() % 4))

    def _header(self, name: str, mode: int, size: int) -> None:
        encoded = os.fsencode(name) + b"\0"
        fields = (0, mode, 0, 0, 1, 0, size, 0, 0, 0, 0, len(encoded), 0)
        self._align()
        self._stream.write(b"070701" + b"".join(b"%08x" % f for f in fields) + encoded)
        self._align()

    def _entry(self, path: str, mode: int, size: int = 0) -> None:
        self.directory(str(PurePosixPath(path).parent))
        self._header(path.lstrip("/"), mode, size)

    def directory(self, path: str, mode: int = 0o755) -> None:
        if path not in self._directories:
            self._directories.add(path)
            self._entry(path, stat.S_IFDIR | mode)

    def text(self, path: str, content: str, mode: int = 0o644) -> None:
        data = os.fsencode(content)
        self._entry(path, stat.S_IFREG | mode, len(data))
        self._stream.write(data)

    def file(self, path: str, source: Path) -> None:
        with open(source, "rb") as stream:
            status = os.fstat(stream.fileno())
            if status.st_size >> 32:
                raise Error(f"{source} is too large for a guest: the limit is 4 GiB")
            mode = 0o755 if status.st_mode & 0o111 else 0o644
            self._entry(path, stat.S_IFREG | mode, status.st_size)
            start = self._stream.tell()
            shutil.copyfileobj(stream, self._stream, 1 << 20)
        if self._stream.tell() - start != status.st_size:
            raise Error(f"{source} changed while it was being read")

    def finish(self) -> None:
        self._header("TRAILER!!!", 0, 0)
        self._align()
