# SPDX-License-Identifier: GPL-2.0 OR MIT
"""What a run measures, as a list of calls to swmark-bench."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

# compare: every contender on every shape, in userspace.
# kernel: the same graphs, marked in User-Mode Linux.
# slices: a long chain, a wide node and a random graph, in User-Mode Linux.
# growth: the steps that an edge costs, at each size.
PARTS = ("compare", "kernel", "slices", "growth")

SUBJECT = "lanes"
YARDSTICK = "stack"
HEAP = "v8-heap"

# The targets are about these, so they get more repeats than the others.
_RIVALS = (YARDSTICK, "queue", "grey", "bdwgc", SUBJECT)
# These rescan when their stack is full, which can take hours.
_RESCANNERS = ("rescan", "bdwgc-first", "bdwgc-default")


@dataclass(frozen=True)
class Names:
    """What swmark-bench has to offer."""

    core: list[str]
    extra: list[str]
    markers: list[str]


@dataclass(frozen=True)
class Mode:
    scale: int
    budget: float  # seconds of repeats for a rival; the others get a quarter
    rescan_limit: float
    slice_edges: int
    growth_scales: Sequence[int]
    growth_skips: Sequence[str] = ()  # shapes left out above 2^22 nodes
    all_markers: bool = False  # in the kernel and in growth, not only SUBJECT


QUICK = Mode(17, 0.2, 0.5, 500_000, (16, 18))
DEFAULT = Mode(22, 2.5, 3, 5_000_000, (16, 19, 22, 25), ("random8", "rmat"))
FULL = Mode(23, 10, 30, 5_000_000, range(16, 26), all_markers=True)


@dataclass(frozen=True)
class Job:
    part: str
    shape: str
    nodes: int
    contenders: Sequence[str]
    repeats: int = 1
    budget: float = 0
    limit: float = 900
    kernel: bool = False


def _comparison(mode: Mode, names: Names, shape: str) -> Iterator[Job]:
    others = [name for name in names.markers if name != SUBJECT]
    job = Job("compare", shape, 1 << mode.scale, others, 5, mode.budget / 4)
    yield job
    yield replace(job, contenders=_RESCANNERS, limit=mode.rescan_limit)

    # Last and first, so that the two times of a ratio are seconds apart.
    job = replace(job, contenders=_RIVALS, repeats=15, budget=mode.budget)
    yield job
    markers = [SUBJECT, *others] if mode.all_markers else [SUBJECT]
    yield replace(job, part="kernel", contenders=markers, kernel=True)


def _slices(mode: Mode) -> Iterator[Job]:
    for shape in ("list", "star", "random2"):
        # A star has an edge to each node but its centre.
        nodes = mode.slice_edges + (shape == "star")
        yield Job("slices", shape, nodes, ("tagged", SUBJECT), kernel=True)


def _growth(mode: Mode, names: Names) -> Iterator[Job]:
    markers = (SUBJECT, "tagged") if mode.all_markers else (SUBJECT,)
    for shape in names.core:
        for scale in mode.growth_scales:
            if scale <= 22 or shape not in mode.growth_skips:
                yield Job("growth", shape, 1 << scale, markers)


def jobs(mode: Mode, names: Names, parts: Sequence[str]) -> list[Job]:
    every: list[Job] = []
    for shape in (*names.core, *names.extra, HEAP):
        every += _comparison(mode, names, shape)
    every += [*_slices(mode), *_growth(mode, names)]
    return [job for job in every if job.part in parts]
