# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The results as Markdown tables."""

from collections.abc import Callable, Iterable, Sequence
from statistics import geometric_mean

from . import summary
from .plan import BASELINE, RIVALS, SUBJECT, YARDSTICK
from .results import Results, Row, distinct

_PEERS = (YARDSTICK, "queue", "grey", "rescan", "bdwgc", "bdwgc-first", "bdwgc-default")


def _table(head: Sequence[str], lines: Iterable[Sequence[str]], labels: int = 1) -> str:
    """The first `labels` columns hold text, and the others numbers."""
    rule = ["---"] * labels + ["--:"] * (len(head) - labels)
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (head, rule, *lines))


def _number(value: float | None) -> str:
    if value is None:
        return "–"
    if 0 < value < 0.1:
        return f"{value:.2g}"
    return f"{value:.{0 if value >= 100 else 1 if value >= 10 else 2}f}"


def _time(row: Row | None) -> str:
    if row and row.outcome == "timeout":
        return f">{row.best_ms:.0f}"
    return _number(row.best_ms if row and row.ok else None)


def _bytes(count: int) -> str:
    for unit, shift in (("MiB", 20), ("KiB", 10)):
        if count >> shift:
            return f"{count / (1 << shift):.1f} {unit}"
    return f"{count} B"


def _summary(results: Results) -> str:
    lines = []
    for line in summary.LINES:
        if figures := line.measure(results):
            pick = max if line.lower_is_better else min
            worst = pick(figures, key=figures.__getitem__)
            where = f" at worst ({worst})" if len(figures) > 1 else ""
            lines.append([line.title, f"{_number(figures[worst])}{line.unit}{where}"])
    return _table([f"`{SUBJECT}`", "measured"], lines, labels=2)


def _graphs(results: Results) -> str:
    lines = (
        [row.shape, row.group, f"{row.nodes:,}", f"{row.edges:,}", f"{row.marked:,}"]
        for row in results.part("compare", YARDSTICK)
    )
    return _table(["shape", "group", "nodes", "edges", "reachable"], lines, labels=2)


def _markers(results: Results) -> list[str]:
    names = distinct([SUBJECT, *(row.contender for row in results.part("compare"))])
    return [name for name in names if name not in (*_PEERS, BASELINE)]


def _grid(
    results: Results, contenders: Sequence[str], cell: Callable[[Row], str]
) -> list[list[str]]:
    """A column a contender, and a line for each shape that the last one had."""
    lines = []
    for shape in distinct(row.shape for row in results.part("compare", contenders[-1])):
        rows = (results.find("compare", shape, name) for name in contenders)
        lines.append([shape, *(cell(row) if row else "–" for row in rows)])
    return lines


def _ratios(results: Results, row: Row) -> list[float | None]:
    ratios = [results.speedup(row, YARDSTICK), results.over_best(row)]
    if results.part("compare", BASELINE):
        ratios.append(results.speedup(row, BASELINE))
    return ratios


def _ratio_heads(results: Results) -> list[str]:
    baseline = ["over baseline"] if results.part("compare", BASELINE) else []
    return [f"over {YARDSTICK}", "over best", *baseline]


def _race(results: Results) -> str:
    names = [SUBJECT, *RIVALS[1:], RIVALS[0]]
    lines = (
        [row.shape]
        + [_time(results.find("compare", row.shape, name)) for name in names]
        + [_number(ratio) for ratio in _ratios(results, row)]
        for row in results.part("compare", SUBJECT)
    )
    return _table(["shape", *names, *_ratio_heads(results)], lines)


def _means(results: Results) -> str:
    every = results.part("compare", SUBJECT)
    groups = {
        group: [row for row in every if row.group == group]
        for group in distinct(row.group for row in every)
    }
    groups["all but small"] = [row for row in every if row.group != "small"]
    groups["all"] = every
    lines = []
    for group, rows in groups.items():
        columns = zip(*(_ratios(results, row) for row in rows))
        means = (geometric_mean(c) if all(c) else None for c in columns)
        lines.append([group, str(len(rows)), *map(_number, means)])
    return _table(["group", "graphs", *_ratio_heads(results)], lines)


def _times(results: Results, contenders: Sequence[str]) -> str:
    def mean(name: str) -> str:
        rows = [row for row in results.part("compare", name) if row.group == "core"]
        ratios = [x for row in rows if (x := results.speedup(row, YARDSTICK))]
        complete = rows and len(ratios) == len(rows)
        return f"{geometric_mean(ratios):.2f}×" if complete else "–"

    def memory(name: str) -> str:
        rows = results.part("compare", name)
        most = max((row.work_bytes for row in rows if row.group == "core"), default=0)
        return _bytes(most) if most else "–"

    lines = _grid(results, contenders, _time)
    lines.append(["speed over `stack`, core shapes", *map(mean, contenders)])
    lines.append(["most work memory, core shapes", *map(memory, contenders)])
    return _table(["shape", *contenders], lines)


def _steps(results: Results) -> str:
    markers = _markers(results)
    lines = _grid(results, markers, lambda r: _number(r.steps_an_edge or None))
    return _table(["shape", *markers], lines)


_PERCENTILES = ("slices", "median µs", "99% µs", "99.9% µs", "longest µs")


def _percentiles(row: Row) -> list[str]:
    times = (row.p50_ns, row.p99_ns, row.p999_ns, row.max_ns)
    return [f"{row.slices:,}", *(f"{ns / 1000:.1f}" for ns in times)]


def _kernel(results: Results) -> str:
    head = ["shape", "marker", "userspace ms", "kernel ms", "ratio", *_PERCENTILES]
    lines = (
        [
            *(row.shape, row.contender),
            *(_time(results.find("compare", row.shape, row.contender)), _time(row)),
            *(_number(summary.kernel_cost(results, row)), *_percentiles(row)),
        ]
        for row in results.part("kernel")
        if row.outcome != "unsuited"
    )
    return _table(head, lines, labels=2)


def _slices(results: Results) -> str:
    head = ["shape", "marker", "nodes", "edges", "ms", *_PERCENTILES]
    lines = (
        [r.shape, r.contender, f"{r.nodes:,}", f"{r.edges:,}", _time(r)]
        + _percentiles(r)
        for r in results.part("slices")
    )
    return _table(head, lines, labels=2)


def _growth(results: Results) -> str:
    rows = results.part("growth")
    sizes = sorted({row.nodes for row in rows})
    steps: dict[tuple[str, str], dict[int, float]] = {}
    for row in rows:
        by_size = steps.setdefault((row.shape, row.contender), {})
        if row.ok:
            by_size[row.nodes] = row.steps_an_edge
    head = ["shape", "marker", *(f"2^{n.bit_length() - 1}" for n in sizes)]
    lines = ([*key, *(_number(by.get(n)) for n in sizes)] for key, by in steps.items())
    return _table(head, lines, labels=2)


_SECTIONS: Sequence[tuple[str, str, Callable[[Results], str]]] = (
    ("compare", "Graphs", _graphs),
    ("compare", f"The speed of {SUBJECT}, as geometric means", _means),
    ("compare", f"Milliseconds, and the speed of {SUBJECT} over its rivals", _race),
    ("compare", "Beside all peers, in milliseconds",
     lambda results: _times(results, [SUBJECT, *_PEERS])),
    ("compare", "The markers, in milliseconds",
     lambda results: _times(results, _markers(results))),
    ("compare", "Steps an edge", _steps),
    ("kernel", "In the kernel", _kernel),
    ("slices", "Slices in the kernel on a long chain, a wide node and a random graph",
     _slices),
    ("growth", "Steps an edge, by the number of nodes", _growth),
)


def markdown(results: Results) -> str:
    blocks = [
        "# Benchmark",
        f"{results.machine}. Times are the best of their runs. "
        "`>` is a mark that was given up, and `–` a figure that does not apply.",
    ]
    for part, title, table in _SECTIONS:
        if results.part(part):
            blocks += [f"## {title}", table(results)]
    return "\n\n".join([*blocks, "## Summary", _summary(results)]) + "\n"
