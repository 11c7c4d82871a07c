# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The record of proved units, which is a file in proved/ for each.

The provers are limited by work and not by time, so the same input gets the same
verdict. The record holds a digest of that input.
"""

import hashlib
import json
import re
from functools import cache

import program
import units
import wp

RECORD = units.HERE / "proved"


def digest_of(*things: object) -> str:
    return hashlib.sha256(json.dumps(things, sort_keys=True).encode()).hexdigest()


def driver(name: str) -> list[object]:
    """A Why3 driver without its comments, and those of ours that it imports."""
    text = re.sub(r"\(\*.*?\*\)", "", (units.HERE / name).read_text(), flags=re.S)
    return [text.split(), *map(driver, re.findall(r'import "([^/"]+)"', text))]


def method(unit: wp.Unit) -> list[object]:
    """All the settings that decide a verdict in one way of proving."""
    provers = [wp.PROVERS[name] for name in unit.way.provers.split(",")]
    commands = [[driver(file), command] for file, command in provers]
    return [wp.PARSING, unit.options(), unit.way.words, commands]


def scripts(name: str) -> dict[str, object]:
    """WP's scripts of tactics for the lemmas and functions of a unit."""
    goals = [f"lemma_{lemma}.json" for lemma in program.read(name, True).lemmas]
    goals += [f"{function}_" for function in program.to_prove(name)]
    return {
        path.name: json.loads(path.read_text())
        for path in (units.HERE / "script").glob("*.json")
        if path.name.startswith(tuple(goals))
    }


@cache
def source_digest(name: str) -> str:
    """Covers what all the goals of a unit depend on."""
    texts = [program.read(name, words).text for words in (False, True)]
    return digest_of(texts, scripts(name), wp.versions())


def has_changed(name: str) -> bool:
    """Whether the sources now differ from what was first read of them."""
    return any(program.parse(name, w) != program.read(name, w) for w in (False, True))


def is_fresh(name: str, digest: str) -> bool:
    path = RECORD / name
    return path.exists() and path.read_text().split() == [digest]


def write(name: str, digest: str) -> None:
    RECORD.mkdir(exist_ok=True)
    (RECORD / name).write_text(f"{digest}\n")
