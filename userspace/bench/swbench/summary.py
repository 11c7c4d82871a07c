# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The main figures of a run: means, and the worst case among the shapes."""

from collections.abc import Callable
from dataclasses import dataclass
from operator import attrgetter
from statistics import geometric_mean

from .plan import BASELINE, SUBJECT, YARDSTICK
from .results import Results, Row

Figures = dict[str, float]  # by shape


@dataclass(frozen=True)
class Line:
    title: str
    measure: Callable[[Results], Figures]
    lower_is_better: bool = False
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


LINES = (
    Line("Speed over the best peer, geometric mean of all graphs", _over_best),
    Line("Speed over `stack`, geometric mean of the eight core shapes", _mean),
    Line("Speed over `stack`, shuffled tree", _on("tree-shuffled")),
    Line("Speed over `stack`, 2 random edges a node", _on("random2")),
    Line("Speed over `stack`, every shape", _everywhere),
    Line("Speed over `stack`, geometric mean of the real graphs", _real),
    Line("Speed over the baseline, every core shape", _over_baseline),
    Line("Speed over bdwgc's best setting, every shape", _over_bdwgc),
    Line("Time in the kernel over time in userspace, every shape",
         _kernel_costs, lower_is_better=True),
    Line("99th percentile of slices in the kernel, every shape",
         _slices(SUBJECT, "p99_ns"), lower_is_better=True, unit=" µs"),
    Line("99.9th percentile of slices in the kernel, every shape",
         _slices(SUBJECT, "p999_ns"), lower_is_better=True, unit=" µs"),
    Line("99.9th percentile of the slices of `tagged`, every shape",
         _slices("tagged", "p999_ns"), lower_is_better=True, unit=" µs"),
    Line("Steps an edge, most over least among the sizes, every shape",
         _spread, lower_is_better=True),
)
