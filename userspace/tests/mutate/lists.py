# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Reads the lists of the mutants that may survive, and compares a run with them.

A list is made of paragraphs. Each opens with a reason, in lines that start with
"# ", and then names the mutants to which the reason applies, one on each line.
A name that several mutants share is given once for each that survives.
"""
import difflib
import sys
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from .generator import Mutant
from .subjects import TOP, Subject


def names(mutants: Iterable[Mutant]) -> Counter[str]:
    return Counter(mutant.name for mutant in mutants)


def listed(path: Path) -> Counter[str]:
    found: Counter[str] = Counter()
    text = path.read_text().strip() if path.exists() else ""
    for paragraph in filter(None, text.split("\n\n")):
        entries = [line for line in paragraph.splitlines() if not line.startswith("#")]
        if not paragraph.startswith("# ") or not entries:
            sys.exit(f"{path}: give a reason and then its mutants, not {paragraph!r}")
        found.update(entries)
    return found


def stale(path: Path, mutants: Iterable[Mutant]) -> str:
    """Says what to do about each entry that names none of these mutants."""
    present, entries = names(mutants), listed(path)
    lines = []
    for name in entries - present:
        lines.append(f"  gone:    {name}")
        change = name[name.rfind(" ["):]
        alike = [other for other in present - entries if other.endswith(change)]
        lines += (f"  similar: {n}" for n in difflib.get_close_matches(name, alike, 2))
    if not lines:
        return ""
    return "\n".join([
        f"{path} lists mutants that the source no longer has:",
        *lines,
        "If the line of C was changed or moved and the reason still holds, replace the",
        "entry with the mutant's new name. Otherwise delete the entry, and its reason",
        f"if no entry is left. 'userspace/tests/mutate/run --list {path.stem}' prints",
        "the names, and with --only PATTERN in place of --list it tries the mutants",
        "whose names match. For a list in survivors/proof/, use",
        "'userspace/proof/mutants [--list] FILE:FUNCTION' instead.",
    ])


def verdict(subject: Subject, tried: list[Mutant], alive: list[Mutant]) -> bool:
    """Prints the counts, and each mutant on which the run and the list differ."""
    survived, asked = names(alive), names(tried)
    excused = Counter(n for n in listed(subject.survivors).elements() if n in asked)
    print(
        f"{subject.name}: {len(tried)} mutants, {len(tried) - len(alive)} caught, "
        f"{(survived & excused).total()} accounted for"
    )
    path = subject.survivors.relative_to(TOP)
    for advice, wrong in (
        (f"These survive. Test more, or list them in {path}:", survived - excused),
        (f"These are caught. Delete them from {path}:", excused - survived),
    ):
        if wrong:
            print(advice, *wrong.elements(), sep="\n  ")
    sys.stdout.flush()
    return survived == excused
