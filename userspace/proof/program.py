# SPDX-License-Identifier: GPL-2.0 OR MIT
"""A unit as Frama-C understands it.

Frama-C prints the code and all its annotations with the macros expanded. It
leaves out other comments, the layout, the names of files, and the declarations
that nothing uses.
"""

import re
import tempfile
from dataclasses import dataclass
from functools import cache

import units
import wp

# An attribute stands in a type, or with the function's name in parentheses.
ATTRIBUTE = re.compile(r"\((?: __attribute__\S+)+ (\w+)\)|__attribute__\(\([^()]*\)\)")
# A definition starts in column 0, or in column 2 if it is ghost code.
DEFINITION = re.compile(
    r"^(?P<indent>(?:  )?)"
    r"(?P<contract>/\*?@(?:(?![*@]/).)*[*@]/\n(?P=indent))?"
    r"\w[\w *]*?\b(?P<name>\w+)\s*\([^;{]*\)(?: \*/)?\n"
    r"(?P<body>(?P=indent)\{\n.*?\n(?P=indent)\})",
    re.M | re.S,
)


@dataclass(frozen=True)
class Function:
    contract: str
    body: str


@dataclass(frozen=True)
class Program:
    text: str
    functions: dict[str, Function]
    bodiless: list[str]
    lemmas: list[str]


def listed(metrics: str, heading: str) -> list[str]:
    """The functions under one heading of Frama-C's metrics."""
    section = re.search(heading + r" functions \((\d+)\)(.*?)\n *\n", metrics, re.S)
    names = re.findall(r"(\w+)\s+\([^;]*;", section[2]) if section else []
    if not section or len(names) != int(section[1]):
        raise wp.Failure(f"Frama-C did not list the functions:\n{metrics}")
    return sorted(names)


def parse(name: str, words: bool) -> Program:
    unit = wp.Unit(name, units.WORDS if words else units.USUAL)
    with tempfile.NamedTemporaryFile("r", encoding="utf-8") as file:
        process = unit.frama_c("-print", "-ocode", file.name, "-metrics")
        log = process.communicate()[0]
        text = file.read()
    if process.returncode or wp.warnings(log):
        raise wp.Failure(f"Frama-C cannot read {name}:\n{log}")
    functions = {
        found["name"]: Function(found["contract"] or "", found["body"])
        for found in DEFINITION.finditer(ATTRIBUTE.sub(r"\1", text))
    }
    if missed := functions.keys() ^ set(listed(log, "Defined")):
        raise wp.Failure(f"cannot find the definitions of {sorted(missed)}")
    lemmas = re.findall(r"\blemma\s+(\w+)", text)
    return Program(text, functions, listed(log, "Specified-only"), lemmas)


parse_once = cache(parse)


def read(name: str, words: bool = False) -> Program:
    return parse_once(name, words)


def borrowed(name: str) -> list[str]:
    """The functions of a unit that another unit proves."""
    lender = units.read()[name].borrows_from
    lent = units.read()[lender].lends if lender else []
    return sorted(read(name).functions.keys() & lent)


def to_prove(name: str) -> list[str]:
    others = {*borrowed(name), *units.read()[name].unproved}
    return sorted(read(name).functions.keys() - others)
