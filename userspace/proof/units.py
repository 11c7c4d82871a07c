# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The units of the proof, and the settings with which each is proved.

A unit is one C file that Frama-C reads. Each folder lists its units in
units.toml, as tables [unit.NAME] whose keys are the fields of Settings. Keys at
the top of that file apply to all its units. A unit adds to such a key if it is
a list, and otherwise overrides it.
"""

import sys
import tomllib
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent


@dataclass(frozen=True)
class Way:
    """How a function is proved. The provers of wp.py are tried in order."""

    provers: str = "brief,shallow,inlined,z3,cvc4"
    words: bool = False
    options: tuple[str, ...] = ()


USUAL = Way()
# Only arithmetic on bits sees the lemmas of words.acsl, which would distract
# the provers elsewhere.
WORDS = Way("cvc4,inlined,z3", words=True)


@dataclass(frozen=True)
class Settings:
    folder: Path
    # The C file, in that folder.
    main: str
    # For the preprocessor. "{unit}" stands for the name of the unit.
    flags: list[str] = field(default_factory=list)
    # For WP, except where it proves arithmetic on bits.
    options: list[str] = field(default_factory=list)
    # For the functions that neither "words" nor "ways" gives others.
    provers: str = USUAL.provers
    # The prover of the smoke tests.
    smoke: str = "smoke"
    # The functions that do arithmetic on bits.
    words: list[str] = field(default_factory=list)
    # Each names "functions", and the "provers" or "options" that they need.
    ways: list[dict[str, Any]] = field(default_factory=list)
    # Functions that this unit proves on behalf of others.
    lends: list[str] = field(default_factory=list)
    # The unit whose lent functions this one does not prove again.
    borrows_from: str = ""
    # Functions that are not proved at all. No proved function may call them.
    unproved: list[str] = field(default_factory=list)
    # Functions that have a contract and no body, and so are taken on trust.
    bodiless: list[str] = field(default_factory=list)
    # Names a function once for each dead statement that the smoke tests must find.
    dead_code: list[str] = field(default_factory=list)
    # Whether there is a smoke test after each call. Those are half of all the
    # tests, and a callee that is proved cannot promise what is false. So a few
    # units have them, as does all arithmetic on bits, and between them they call
    # every bodiless function but fls64(), which is followed by a loop.
    smoke_after_calls: bool = False


@cache
def read() -> dict[str, Settings]:
    units = {}
    for path in sorted(HERE.glob("*/units.toml")):
        try:
            common = tomllib.loads(path.read_text())
            for name, own in common.pop("unit").items():
                keys = common | own
                for key in common.keys() & own.keys():
                    if isinstance(own[key], list):
                        keys[key] = common[key] + own[key]
                units[name] = Settings(path.parent, **keys)
        except (tomllib.TOMLDecodeError, KeyError, TypeError) as error:
            sys.exit(f"{path}: {error}")
    return units


def way_of(unit: str, function: str) -> Way:
    settings = read()[unit]
    if function in settings.words:
        return WORDS
    for way in settings.ways:
        if function in way["functions"]:
            provers = way.get("provers", settings.provers)
            return Way(provers, options=tuple(way.get("options", ())))
    return Way(settings.provers)
