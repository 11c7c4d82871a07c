# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Running swmark-bench, here or in User-Mode Linux."""

import csv
import ctypes
import os
import platform
import re
import shlex
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

from .plan import BASELINE, REAL, SUBJECT, Job, Names
from .results import Row

TOP = Path(__file__).resolve().parents[3]

_REAL = TOP / "userspace/bench/real"
_PR_SET_THP_DISABLE = 41
_MAX_HEAP_SCALE = 22  # V8 needs several gigabytes to take this snapshot


class Error(Exception):
    """A failure whose message is all that the user needs."""


def forbid_huge_pages() -> None:
    """Give base pages to every process that this one starts.

    Otherwise the system's settings could give huge pages to malloc() and not
    to User-Mode Linux, whose memory is a file, or the other way round.
    """
    arguments = map(ctypes.c_ulong, (1, 0, 0, 0))
    if ctypes.CDLL(None, use_errno=True).prctl(_PR_SET_THP_DISABLE, *arguments):
        raise Error(f"cannot turn huge pages off: {os.strerror(ctypes.get_errno())}")


def machine() -> str:
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.M)
    return (
        f"{model[1] if model else platform.machine()}, {os.cpu_count()} CPUs, "
        f"{os.sysconf('SC_PAGE_SIZE') >> 10} KiB pages, "
        f"load {os.getloadavg()[0]:.1f} at the start"
    )


def _output(*command: str | Path) -> str:
    words = [str(word) for word in command]
    done = subprocess.run(words, stdout=subprocess.PIPE, text=True)
    if done.returncode:
        raise Error(f"this failed: {shlex.join(words)}")
    return done.stdout


class Runner:
    def __init__(self, program: Path, folder: Path, baseline: Path | None) -> None:
        self._program = program
        self._folder = folder
        self._baseline = f"{SUBJECT}@{baseline}"
        self._start = time.monotonic()
        self._sizes: dict[tuple[str, int], tuple[int, int]] = {}

    def _say(self, text: str) -> None:
        minutes, seconds = divmod(int(time.monotonic() - self._start), 60)
        print(f"{minutes:2}:{seconds:02} {text}", file=sys.stderr, flush=True)

    @cache
    def names(self) -> Names:
        lines = [s.split("\t") for s in _output(self._program, "--list").splitlines()]
        kinds = ("core", "extra", "marker")
        return Names(*([s[1] for s in lines if s[0] == kind] for kind in kinds))

    def _real(self, job: Job) -> Path:
        """Return the file of a real graph, which is kept for the next run."""
        scale = str(min(job.nodes.bit_length() - 1, _MAX_HEAP_SCALE))
        path = self._folder / "graphs" / scale / job.shape
        if not path.exists():
            self._say(f"making the graph {job.shape}")
            path.parent.mkdir(parents=True, exist_ok=True)
            node = ("node", "--expose-internals", "--max-old-space-size=8192")
            makers: dict[str, Sequence[str | Path]] = {
                "v8-heap": (*node, _REAL / "v8-heap.js", scale),
                "python-heap": (_REAL / "python-heap", scale),
            }
            _output(*makers.get(job.shape, (_REAL / "packages", job.shape)), path)
        return path

    def _size(self, job: Job) -> tuple[int, int]:
        """Return the nodes and the edges of a job's graph."""
        if (job.shape, job.nodes) not in self._sizes:
            probe = Job("sizing", job.shape, job.nodes, ["queue"])
            list(self.run(probe, "..."))
        return self._sizes[job.shape, job.nodes]

    def _graph(self, job: Job) -> list[str]:
        if job.shape in REAL:
            return ["--graphs", job.shape if job.kernel else str(self._real(job))]
        return ["--shapes", job.shape, "--nodes", str(job.nodes)]

    def _guest(self, job: Job) -> list[str]:
        """Return a command that runs swmark-bench in a guest with room enough."""
        nodes, edges = self._size(job)
        if not set(job.contenders) <= {"lanes", "tagged"}:
            # Splitting adds up to a node and a slot an edge, and a counter a word.
            nodes, edges = nodes + edges, 2 * edges + nodes
        megabytes = (nodes + edges) * 4 >> 20
        command = [str(TOP / "userspace/vm/run"), "--kernel=uml", "--no-client"]
        command += [f"--module-args=nodes={nodes} edges={edges}", "--timeout=7200"]
        # The pool, the graph with room to grow, its copy read back, and a queue.
        command += [f"--memory={256 + 5 * megabytes}", f"--add={self._program}"]
        if job.shape in REAL:
            command.append(f"--add={self._real(job)}")
        return [*command, "--", f"./{self._program.name}", "--kernel", "--slices"]

    def run(self, job: Job, label: str) -> Iterator[Row]:
        """Yield the rows as they come, and raise an Error if any is not right."""
        command = self._guest(job) if job.kernel else [str(self._program)]
        names = (self._baseline if c == BASELINE else c for c in job.contenders)
        command += [*self._graph(job), "--contenders", ",".join(names)]
        command += [f"--repeats={job.repeats}", f"--budget={job.budget}"]
        command.append(f"--limit={job.limit}")
        place = {"part": job.part, "group": job.group, "shape": job.title}

        rows = []
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
            for cells in csv.DictReader(process.stdout or (), dialect="excel-tab"):
                if cells["contender"] == self._baseline:
                    cells["contender"] = BASELINE
                row = Row.parse(cells | place)
                rows.append(row)
                self._sizes[job.shape, job.nodes] = row.nodes, row.edges
                result = f"{row.best_ms:.4g} ms" if row.ok else row.outcome
                self._say(
                    f"{label} {job.part}: {row.shape}, {row.nodes} nodes, "
                    f"{row.contender}: {result}"
                )
                yield row
        for row in rows:
            if row.outcome == "WRONG":
                raise Error(f"{row.contender} gave a wrong answer on {row.shape}")
        if process.returncode or len(rows) != len(job.contenders):
            raise Error(f"this failed: {shlex.join(command)}")
