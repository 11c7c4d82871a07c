# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Writing a graph in the format of graph.c."""

from array import array
from collections.abc import Iterable, Sequence
from pathlib import Path

_MAGIC = 0x31525343


def write(path: Path, rows: Iterable[Iterable[int]], roots: Sequence[int]) -> None:
    offsets, slots = array("I", [0]), array("I")
    for row in rows:
        slots.extend(row)
        offsets.append(len(slots))
    head = array("I", [_MAGIC, len(offsets) - 1, len(slots), roots[0]])
    draft = path.with_suffix(".new")
    draft.write_bytes(head + offsets + slots + array("I", roots[1:]))
    draft.rename(path)
