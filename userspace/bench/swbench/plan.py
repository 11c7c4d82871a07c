# SPDX-License-Identifier: GPL-2.0 OR MIT
"""What a run measures, as a list of calls to swmark-bench."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

# compare: the rivals on every graph, the others on the core shapes, in userspace.
# kernel: the large and the real graphs, marked in User-Mode Linux.
# slices: a long chain, a wide node and a random graph, in User-Mode Linux.
# growth: the steps that an edge costs, at each size.
PARTS = ("compare", "kernel", "slices", "growth")

SUBJECT = "lanes"
YARDSTICK = "stack"
BASELINE = "baseline"  # SUBJECT as another build of the library has it
REAL = ("v8-heap", "python-heap", "depends", "rdepends")
SMALL_SCALES = (10, 13, 16)

# The peers of which the best on each graph counts.
RIVALS = ("bdwgc", YARDSTICK, "queue", "grey")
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
    budget: float  # seconds of repeats for a contender in one round
    rescan_limit: float
    slice_edges: int
    growth_scales: Sequence[int]
    growth_skips: Sequence[str] = ()  # shapes left out above 2^22 nodes
    all_markers: bool = False  # on every shape, in the kernel and in growth
    baseline: bool = False


QUICK = Mode(17, 0.05, 0.5, 500_000, (16, 18))
DEFAULT = Mode(22, 0.5, 3, 5_000_000, (16, 19, 22, 25), ("random8", "rmat"))
FULL = Mode(23, 3, 30, 5_000_000, range(16, 26), all_markers=True)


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
    group: str = "core"  # or "extra", "real" or "small"

    @property
    def title(self) -> str:
        """The name of the graph in the report."""
        small = self.group == "small"
        return f"{self.shape}/{self.nodes}" if small else self.shape


def _race(mode: Mode) -> list[str]:
    """Two rounds, so that a slow spell of the machine spoils no ratio."""
    subjects = [BASELINE, SUBJECT] if mode.baseline else [SUBJECT]
    return [*RIVALS, *subjects, *RIVALS[1:], *subjects]


def _comparison(mode: Mode, names: Names, shape: str, group: str) -> Iterator[Job]:
    others = [name for name in names.markers if name != SUBJECT]
    job = Job("compare", shape, 1 << mode.scale, others, 3, mode.budget, group=group)
    if group == "core" or mode.all_markers:
        yield job
        yield replace(job, contenders=_RESCANNERS, limit=mode.rescan_limit)

    # Last and first, so that the two times of a ratio are seconds apart.
    job = replace(job, contenders=_race(mode), repeats=15)
    yield job
    markers = [SUBJECT, SUBJECT, *(others if mode.all_markers else ())]
    yield replace(job, part="kernel", contenders=markers, kernel=True)


def _small(mode: Mode, names: Names) -> Iterator[Job]:
    job = Job("compare", "", 0, _race(mode), 100, mode.budget / 10, group="small")
    for scale in SMALL_SCALES:
        for shape in names.core:
            yield replace(job, shape=shape, nodes=1 << scale)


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
    for group, shapes in ("core", names.core), ("extra", names.extra), ("real", REAL):
        for shape in shapes:
            every += _comparison(mode, names, shape, group)
    every += _small(mode, names)
    every += [*_slices(mode), *_growth(mode, names)]
    return [job for job in every if job.part in parts]
