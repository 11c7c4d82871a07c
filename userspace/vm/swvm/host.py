# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The checkout, and running tools on the host."""

import os
import shlex
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

TOP = Path(__file__).resolve().parents[3]
SCRIPTS = TOP / "userspace/scripts"
JOBS = f"-j{len(os.sched_getaffinity(0))}"

# A make that runs us must not pass its options and variables to those we run.
_FROM_MAKE = ("MAKEFLAGS", "MFLAGS", "MAKELEVEL", "MAKEOVERRIDES")


class Error(Exception):
    """A failure whose message is all that the user needs."""


def build_directory() -> Path:
    return TOP / (os.environ.get("SWMARK_BUILD") or "build")


def say(message: str) -> None:
    print(f"vm: {message}", file=sys.stderr, flush=True)


def progress(message: str) -> None:
    """Tell someone who is waiting, but keep out of a command's captured output."""
    if sys.stderr.isatty():
        say(message)


@contextmanager
def heartbeat(status: Callable[[], str], seconds: float = 20) -> Iterator[None]:
    """Say status() every few seconds, for as long as a silent job takes."""
    start = time.monotonic()
    done = threading.Event()

    def beat() -> None:
        while not done.wait(seconds):
            # A status may look at files that the job is removing.
            with suppress(OSError):
                say(f"{status()} after {time.monotonic() - start:.0f} s")

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        done.set()


def environment() -> dict[str, str]:
    return {k: v for k, v in os.environ.items() if k not in _FROM_MAKE}


def call(*command: str | Path, cwd: Path | None = None) -> str:
    """Return a tool's standard output. It is heard only if it fails."""
    words = [str(word) for word in command]
    done = subprocess.run(
        words,
        cwd=cwd,
        env=environment() | {"LC_ALL": "C"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        errors="replace",
    )
    if done.returncode:
        output = (done.stdout + done.stderr).rstrip()
        raise Error(f"this failed: {shlex.join(words)}\n{output}")
    return done.stdout


def install(*groups: str) -> None:
    """Install what is missing from the given groups of Debian packages."""
    if subprocess.run([str(SCRIPTS / "deps"), *groups]).returncode:
        raise Error("a package that is needed could not be installed")
