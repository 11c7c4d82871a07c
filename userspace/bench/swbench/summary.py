# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The project's targets for speed, held against a run's results."""

from collections.abc import Callable
from dataclasses import dataclass
from operator import attrgetter
from statistics import geometric_mean

from .plan import BASELINE, SUBJECT, YARDSTICK
from .results import Results, Row

MIN_NODES = 1 << 22
# From 2^16 to 2^25 nodes, a factor of log n would come to 1.56.
FLAT = 1.2

Figures = dict[str, float]  # by shape


@dataclass(frozen=True)
class Bound:
    limit: float
    is_floor: bool
    spared: str | None = None  # a shape that it does not apply to

    def misses(self, figures: Figures) -> list[str]:
        return [
            shape
            for shape, figure in figures.items()
            if shape != self.spared
            and (figure < self.limit if self.is_floor else figure > self.limit)
        ]


@dataclass(frozen=True)
class Target:
    title: str
    measure: Callable[[Results], Figures]
    must: Bound
    aim: Bound
    unit: str = "×"


def _each(rows: list[Row], figure: Callable[[Row], float | None]) -> Figures:
    """A figure for each shape, or none at all if one is missing."""
    figures = {row.shape: figure(row) if row.ok else None for row in rows}
    known = {shape: value for shape, value in figures.items() if value is not None}
    return known if len(known) == len(figures) else {}


def _over_stack(results: Results, wanted: Callable[[Row], bool]) -> Figures:
    rows = list(filter(wanted, results.part("compare", SUBJECT)))
    return _each(rows, lambda row: results.speedup(row, YARDSTICK))


def _averaged(figures: Figures) -> Figures:
    return {"": geometric_mean(figures.values())} if figures else {}


def _mean(results: Results) -> Figures:
    figures = _over_stack(results, lambda row: row.group == "core")
    return _averaged(figures) if len(figures) == 8 else {}


def _real(results: Results) -> Figures:
    return _averaged(_over_stack(results, lambda row: row.group == "real"))


def _over_best(results: Results) -> Figures:
    return _averaged(_each(results.part("compare", SUBJECT), results.over_best))


def _over_baseline(results: Results) -> Figures:
    rows = [row for row in results.part("compare", SUBJECT) if row.group == "core"]
    return _each(rows, lambda row: results.speedup(row, BASELINE))


def _on(shape: str) -> Callable[[Results], Figures]:
    return lambda results: _over_stack(results, lambda row: row.shape == shape)


def _everywhere(results: Results) -> Figures:
    return _over_stack(results, lambda row: True)


def _over_bdwgc(results: Results) -> Figures:
    def over_the_best(row: Row) -> float | None:
        settings = ("bdwgc", "bdwgc-first", "bdwgc-default")
        ratios = (results.speedup(row, setting) for setting in settings)
        return min((ratio for ratio in ratios if ratio), default=None)

    return _each(results.part("compare", SUBJECT), over_the_best)


def kernel_cost(results: Results, row: Row) -> float | None:
    speedup = results.speedup(row, row.contender)
    return 1 / speedup if speedup else None


def _kernel_costs(results: Results) -> Figures:
    return _each(results.part("kernel", SUBJECT), lambda r: kernel_cost(results, r))


def _slices(contender: str, percentile: str) -> Callable[[Results], Figures]:
    ns: Callable[[Row], int] = attrgetter(percentile)

    def measure(results: Results) -> Figures:
        rows = results.part("kernel", contender) + results.part("slices", contender)
        # Where a shape was marked at two sizes, the worse comes last and counts.
        rows.sort(key=lambda row: (not row.ok, ns(row)))
        return _each(rows, lambda row: ns(row) / 1000)

    return measure


def _spread(results: Results) -> Figures:
    rows = results.part("growth", SUBJECT)

    def most_over_least(row: Row) -> float | None:
        steps = [r.steps_an_edge for r in rows if r.shape == row.shape]
        return max(steps) / min(steps) if len(steps) > 1 and all(steps) else None

    return _each(rows, most_over_least)


def _least(limit: float, spared: str | None = None) -> Bound:
    return Bound(limit, True, spared)


def _most(limit: float) -> Bound:
    return Bound(limit, False)


TARGETS = (
    Target("Speed over the best peer, geometric mean of all graphs",
           _over_best, _least(0.95), _least(1.15)),
    Target("Speed over `stack`, geometric mean of the eight core shapes",
           _mean, _least(1.7), _least(2.5)),
    Target("Speed over `stack`, shuffled tree",
           _on("tree-shuffled"), _least(3), _least(6)),
    Target("Speed over `stack`, 2 random edges a node",
           _on("random2"), _least(3), _least(6)),
    Target("Speed over `stack`, every shape",
           _everywhere, _least(0.75), _least(1)),
    Target("Speed over `stack`, geometric mean of the real graphs",
           _real, _least(1.1), _least(1.5)),
    Target("Speed over the baseline, every core shape",
           _over_baseline, _least(1), _least(1)),
    Target("Speed over bdwgc's best setting, every shape",
           _over_bdwgc, _least(1, spared="list-shuffled"), _least(1)),
    Target("Time in the kernel over time in userspace, every shape",
           _kernel_costs, _most(1.15), _most(1.05)),
    Target("99th percentile of slices in the kernel, every shape",
           _slices(SUBJECT, "p99_ns"), _most(25), _most(10), " µs"),
    Target("99.9th percentile of slices in the kernel, every shape",
           _slices(SUBJECT, "p999_ns"), _most(100), _most(25), " µs"),
    Target("The same for `tagged`",
           _slices("tagged", "p999_ns"), _most(100), _most(25), " µs"),
    Target("Steps an edge, most over least among the sizes, every shape",
           _spread, _most(FLAT), _most(FLAT)),
)
