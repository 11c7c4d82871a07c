# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Running a machine to its end, passing on its output as it comes."""

import os
import re
import resource
import signal
import subprocess
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path

from . import log
from .machine import CHANNELS

_POLL_SECONDS = 0.02
# How long a kernel may go on after its last complaint. It may never stop.
_GRACE_SECONDS = 30
# How long a guest may take to print its first word.
_SILENT_SECONDS = 60
# After these QEMU pauses the guest, and neither exits nor tries another way.
_PAUSED = re.compile(rb"KVM internal error|KVM: entry failed|kvm run failed")


class End(Enum):
    BY_ITSELF = auto()
    PAUSED = auto()
    SILENT = auto()
    TIMED_OUT = auto()


@dataclass(frozen=True)
class Outcome:
    end: End
    verdict: list[str]  # stage, status and taints; empty if init never got there
    messages: list[str]  # the kernel's
    noise: str  # the machine's own output


class _Relay(threading.Thread):
    """Copy a growing file to a descriptor."""

    def __init__(self, source: Path, fd: int) -> None:
        super().__init__(daemon=True)
        self._source = source
        self._fd = fd
        self.complete = threading.Event()
        self.error: OSError | None = None

    def run(self) -> None:
        try:
            with open(self._source, "rb", buffering=0) as source:
                last = False
                while not last:
                    last = self.complete.wait(_POLL_SECONDS)
                    while data := source.read(1 << 20):
                        while data:
                            data = data[os.write(self._fd, data):]
        except OSError as error:
            self.error = error


@contextmanager
def _started(
    command: list[str], scratch: Path, console: bool
) -> Iterator["subprocess.Popen[bytes]"]:
    # UML dumps core, all of the guest's memory, when it panics.
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with open(scratch / "noise", "ab") as noise, open(scratch / "log", "ab") as kernel:
        process = subprocess.Popen(
            ["setpriv", "--pdeathsig", "TERM", *command],
            cwd=scratch,
            stdin=subprocess.DEVNULL,
            stdout=noise,
            stderr=kernel if console else noise,
            start_new_session=True,
        )
    try:
        yield process
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def _watch(
    process: "subprocess.Popen[bytes]",
    scratch: Path,
    timeout: float,
    relays: list[_Relay],
) -> End:
    """Wait for the guest to end, or until there is no point in waiting."""
    start = time.monotonic()
    limit = deadline = start + timeout
    unread = b""
    with open(scratch / "log", "rb", buffering=0) as console:
        while process.poll() is None and not any(relay.error for relay in relays):
            if (scratch / "channels/verdict").read_bytes().endswith(b"\n"):
                break
            whole, _, unread = (unread + console.read()).rpartition(b"\n")
            if log.first_complaint(log.lines(whole)) is not None:
                deadline = min(limit, time.monotonic() + _GRACE_SECONDS)
            if _PAUSED.search((scratch / "noise").read_bytes()):
                return End.PAUSED
            if not console.tell() and time.monotonic() > start + _SILENT_SECONDS:
                return End.SILENT
            if time.monotonic() > deadline:
                return End.TIMED_OUT
            time.sleep(_POLL_SECONDS)
    return End.BY_ITSELF


def run(command: list[str], scratch: Path, timeout: float, uml: bool) -> Outcome:
    channels = scratch / "channels"
    channels.mkdir()
    for name in CHANNELS:
        (channels / name).touch()
    relays = [_Relay(channels / "stdout", 1), _Relay(channels / "stderr", 2)]

    with _started(command, scratch, console=uml) as process:
        for relay in relays:
            relay.start()
        end = _watch(process, scratch, timeout, relays)
    for relay in relays:
        relay.complete.set()
    for relay in relays:
        relay.join()
        if relay.error:
            raise relay.error

    return Outcome(
        end,
        (channels / "verdict").read_text().split(),
        log.lines((scratch / "log").read_bytes()),
        (scratch / "noise").read_text(errors="replace"),
    )
