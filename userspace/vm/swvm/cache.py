# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The cache outside the checkout, shared by concurrent processes."""

import fcntl
import hashlib
import os
import re
import shutil
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

from .host import heartbeat, say


def root() -> Path:
    base = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    return Path(os.environ.get("SWMARK_CACHE") or base / "swmark").resolve()


def digest(lines: Iterable[str]) -> str:
    text = "".join(f"{line}\n" for line in lines)
    return hashlib.sha256(os.fsencode(text)).hexdigest()[:12]


@contextmanager
def locked(path: Path, announce: bool = False) -> Iterator[None]:
    """Keep other processes that lock the same path waiting."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(f"{path}.lock", "w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            if announce:
                say(f"waiting for another process to prepare {path}")
            with heartbeat(lambda: "still waiting") if announce else nullcontext():
                fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def entry(key: str, fill: Callable[[Path], None]) -> Path:
    """Return the directory for a key, calling fill() on it the first time.

    Kernel trees record their own path, so an entry is made in place. It
    counts only once it has a stamp, and an interrupted one is started over.
    """
    path = root() / re.sub(r"[^\w.]", "-", key)
    stamp = path / ".ready"
    if not stamp.exists():
        with locked(path, announce=True):
            if not stamp.exists():
                if path.exists():
                    shutil.rmtree(path)
                path.mkdir()
                fill(path)
                stamp.touch()
    return path
