# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The small changes that are made to a C file in kernel style."""
import re
from collections.abc import Iterator
from dataclasses import dataclass

Edit = tuple[int, int, str, str]  # start, end, replacement, description

SWAPS = {
    " < ": (" <= ", " >= "),
    " <= ": (" < ", " > "),
    " > ": (" >= ", " <= "),
    " >= ": (" > ", " < "),
    " == ": (" != ",),
    " != ": (" == ",),
    " && ": (" || ",),
    " || ": (" && ",),
    " ? ": (" || 1 ? ", " && 0 ? "),
    " + ": (" - ",),
    " - ": (" + ",),
    " += ": (" -= ",),
    " -= ": (" += ",),
    "++": ("--",),
    "--": ("++",),
    "true": ("false",),
    "false": ("true",),
}
TOKEN = re.compile(
    "|".join(rf"\b{t}\b" if t.isalpha() else re.escape(t) for t in SWAPS)
)
COMMENT = re.compile(r"/\*.*?\*/|//[^\n]*", re.S)
FUNCTION = re.compile(r"^\w[^;{}=#]*?(\w+)\([^;{}]*\)\s+^(\{\n.*?\n\})$", re.S | re.M)
DECLARATION = re.compile(r"(const |struct |\w+ \**\w+\s*[=,;])")
STATEMENT = re.compile(
    r"^\t+(?!(?:if|else|for|while|do|switch|case|default)\b|return )([\w*+-][^;{}]*;)$",
    re.M,
)


@dataclass(frozen=True)
class Mutant:
    """Its name holds no line number, so that it outlives edits elsewhere."""

    function: str
    line: str  # the text of the line on which the change starts
    change: str
    source: str

    @property
    def name(self) -> str:
        return f"{self.function}: {self.line} [{self.change}]"


def closing(body: str, start: int) -> int:
    """Where the parenthesis that is open at start closes."""
    depth = 1
    for at in range(start, len(body)):
        depth += {"(": 1, ")": -1}.get(body[at], 0)
        if not depth:
            return at
    raise ValueError(f"no closing parenthesis in {body[start:]!r}")


def deletions(body: str) -> Iterator[Edit]:
    for match in STATEMENT.finditer(body):
        whole = body[: match.start()].rstrip().endswith(tuple(";{}):") + ("else",))
        statement = match[1]
        if whole and (statement.startswith("goto") or not DECLARATION.match(statement)):
            yield *match.span(1), ";", "deleted"


def decisions(body: str) -> Iterator[Edit]:
    for match in re.finditer(r"\bif \(", body):
        end = closing(body, match.end())
        condition = body[match.end():end]
        yield match.end(), end, f"({condition}) || 1", "always"
        yield match.end(), end, f"({condition}) && 0", "never"


def swaps(body: str) -> Iterator[Edit]:
    # An operator may stand at the end of a line.
    flat = body.replace("\n", " ")
    for match in TOKEN.finditer(flat):
        line_start = body.rfind("\n", 0, match.start()) + 1
        earlier = flat.count(match[0], line_start, match.start())
        old = match[0].strip() + (f" no. {earlier + 1}" if earlier else "")
        for new in SWAPS[match[0]]:
            yield *match.span(), new, f"{old} to {new.strip()}"


def mutants(source: str) -> Iterator[Mutant]:
    code = COMMENT.sub(lambda match: re.sub(".", " ", match[0]), source)
    for function in FUNCTION.finditer(code):
        body, base = function[2], function.start(2)
        edits = sorted([*deletions(body), *decisions(body), *swaps(body)])
        for start, end, new, change in edits:
            line = body[body.rfind("\n", 0, start):body.index("\n", start)]
            changed = code[: base + start] + new + code[base + end:]
            yield Mutant(function[1], line.strip(), change, changed)
