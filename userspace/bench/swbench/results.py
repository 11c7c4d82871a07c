# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Measurements, and the file that keeps them."""

import csv
from collections.abc import Iterable, Mapping
from dataclasses import astuple, dataclass, fields
from pathlib import Path

from .plan import RIVALS


@dataclass(frozen=True)
class Row:
    """A row of swmark-bench's, with its place in the report."""

    part: str
    group: str  # as in plan.Job
    shape: str
    nodes: int
    edges: int
    marked: int
    contender: str
    backend: str
    outcome: str
    runs: int
    best_ms: float
    median_ms: float
    steps: int
    slices: int
    work_bytes: int
    p50_ns: int
    p99_ns: int
    p999_ns: int
    max_ns: int

    @classmethod
    def parse(cls, cells: Mapping[str, str]) -> "Row":
        return cls(*(field.type(cells[field.name]) for field in fields(cls)))

    @property
    def ok(self) -> bool:
        return self.outcome == "ok"

    @property
    def steps_an_edge(self) -> float:
        return self.steps / self.edges


def _time(row: Row) -> float:
    return row.best_ms


def distinct(names: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(names))


@dataclass(frozen=True)
class Results:
    machine: str
    rows: list[Row]

    def part(self, part: str, contender: str | None = None) -> list[Row]:
        return [
            row
            for row in self.rows
            if row.part == part and contender in (None, row.contender)
        ]

    def find(self, part: str, shape: str, contender: str) -> Row | None:
        return next((r for r in self.part(part, contender) if r.shape == shape), None)

    def speedup(self, row: Row, other: str) -> float | None:
        """How many times as fast a row is as another contender in userspace.

        If that one was given up, this is a lower bound.
        """
        rival = self.find("compare", row.shape, other)
        if not row.ok or not rival or rival.outcome not in ("ok", "timeout"):
            return None
        return rival.best_ms / row.best_ms

    def best_rival(self, shape: str) -> Row | None:
        rows = (self.find("compare", shape, name) for name in RIVALS)
        done = [row for row in rows if row and row.ok]
        return min(done, key=_time) if done else None

    def over_best(self, row: Row) -> float | None:
        rival = self.best_rival(row.shape)
        return self.speedup(row, rival.contender) if rival else None


class Log:
    """Writes each row at once, so that an interrupted run leaves what it had."""

    def __init__(self, path: Path, machine: str) -> None:
        self._file = open(path, "w", buffering=1)
        print(f"# {machine}", file=self._file)
        print(*(field.name for field in fields(Row)), sep="\t", file=self._file)

    def __enter__(self) -> "Log":
        return self

    def __exit__(self, *_: object) -> None:
        self._file.close()

    def add(self, row: Row) -> None:
        print(*astuple(row), sep="\t", file=self._file)


def read(path: Path) -> Results:
    """Where a contender had several rounds, its fastest counts."""
    rounds: dict[tuple[str, str, int, str], list[Row]] = {}
    with open(path) as file:
        machine = file.readline().removeprefix("# ").strip()
        for row in map(Row.parse, csv.DictReader(file, dialect="excel-tab")):
            key = row.part, row.shape, row.nodes, row.contender
            rounds.setdefault(key, []).append(row)
    return Results(machine, [min(rows, key=_time) for rows in rounds.values()])
