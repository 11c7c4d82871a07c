# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The plot: each contender's speed over the stack search, a line a shape."""

from pathlib import Path

import matplotlib  # type: ignore[import]
from matplotlib.figure import Figure  # type: ignore[import]

from .plan import SUBJECT, YARDSTICK
from .results import Results

# The legend, the symbol and its colour. Hollow symbols need memory that grows.
_SERIES = {
    "queue": ("queue with prefetch, 4 bytes a node", "s", "#0072b2", False),
    "grey": ("grey bitmap, a second bit a node", "D", "#009e73", False),
    "bdwgc": ("bdwgc, with a mark stack that never fills", "^", "#cc79a7", False),
    "tagged": ("swmark tagged, constant space", "X", "#777777", True),
    SUBJECT: (f"swmark {SUBJECT}, constant space", "o", "#d55e00", True),
}


def draw(results: Results, path: Path) -> None:
    graphs = [row for row in results.part("compare", YARDSTICK) if row.group != "small"]
    shapes = [row.shape for row in graphs]
    figure = Figure(figsize=(8, 2 + 0.24 * len(shapes)), layout="constrained")
    axes = figure.subplots()

    for name, (label, symbol, colour, filled) in _SERIES.items():
        rows = [row for row in results.part("compare", name) if row.shape in shapes]
        axes.scatter(
            [results.speedup(row, YARDSTICK) for row in rows],
            [shapes.index(row.shape) for row in rows],
            s=80 if name == SUBJECT else 36,
            marker=symbol,
            edgecolors=colour,
            facecolors=colour if filled else "none",
            label=label,
            zorder=3,
        )

    axes.axvline(1, color="black", linewidth=1)
    axes.set_xscale("log", base=2)
    axes.xaxis.set_major_formatter(
        lambda x, _: f"{x:g}×" if x >= 1 else f"1/{1 / x:g}×"
    )
    axes.set_xlabel("Speed over a depth-first search with a stack (right is faster)")
    axes.set_yticks(range(len(shapes)), shapes)
    axes.invert_yaxis()
    axes.grid(color="#e4e4e4")
    if graphs:
        axes.set_title(f"Marking 2^{graphs[0].nodes.bit_length() - 1} nodes")
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.08), ncol=2, frameon=False)

    # Text stays text, and the same results give the same file.
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "swmark"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})
