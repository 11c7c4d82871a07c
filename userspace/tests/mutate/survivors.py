# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Holding the mutants that have survived against the list of those that may."""
import re
import sys
from collections import Counter
from pathlib import Path


def _excuses(path: Path) -> Counter[str]:
    """The mutants that may survive. Each paragraph opens with its reason."""
    names: Counter[str] = Counter()
    for paragraph in path.read_text().split("\n\n") if path.exists() else []:
        if not paragraph.startswith("# "):
            sys.exit(f"{path}: no reason stands before {paragraph!r}")
        names.update(row for row in paragraph.splitlines() if row[0] != "#")
    return names


def verdict(
    label: str, tried: int, alive: Counter[str], survivors: Path, only: re.Pattern[str]
) -> bool:
    """Prints the counts, and each mutant on which the run and the list differ."""
    excused = Counter(filter(only.search, _excuses(survivors).elements()))
    print(
        f"{label}: {tried} mutants, {tried - alive.total()} caught, "
        f"{(alive & excused).total()} accounted for"
    )
    for mutant in (alive - excused).elements():
        print(f"  survives: {mutant}")
    for mutant in (excused - alive).elements():
        print(f"  listed, but caught or gone: {mutant}")
    sys.stdout.flush()
    return alive == excused
