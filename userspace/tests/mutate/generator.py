# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Makes mutants: copies of a C file in kernel style with one small change."""
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

Edit = tuple[int, int, str, str]  # start, end, replacement, description
Kind = Callable[[str], Iterator[Edit]]  # finds the edits for a function's body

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
DECLARATION = re.compile(r"(?!goto )\w+ \**\w")
STATEMENT = re.compile(
    r"^\t+(?!(?:if|else|for|while|do|switch|case|default)\b|return )([\w*+-][^;{}]*;)$",
    re.M,
)


@dataclass(frozen=True)
class Mutant:
    file: str
    number: int  # of the line on which the change starts
    function: str
    line: str
    change: str
    source: str = field(repr=False)  # the whole file, with the change

    @property
    def name(self) -> str:
        """Holds no line number, so that it outlives edits elsewhere in the file."""
        return f"{self.function}: {self.line} [{self.change}]"


def _outside_parentheses(body: str, start: int) -> Iterator[int]:
    """The positions from start on that no parenthesis opened since encloses."""
    depth = 0
    for at in range(start, len(body)):
        if not depth:
            yield at
        depth += {"(": 1, ")": -1}.get(body[at], 0)


def _conditions(body: str) -> Iterator[tuple[str, int, int]]:
    """The keyword of each if and loop, and where its condition starts and ends."""
    for match in re.finditer(r"\b(if|while) \(|\bfor \([^;]*;\s+", body):
        start = match.end()
        end = next(at for at in _outside_parentheses(body, start) if body[at] in ");")
        if start < end:
            yield match[1] or "for", start, end


def deletions(body: str) -> Iterator[Edit]:
    """Deletes a statement, unless it declares something or returns a value."""
    for match in STATEMENT.finditer(body):
        whole = body[: match.start()].rstrip().endswith(tuple(";{}):") + ("else",))
        if whole and not DECLARATION.match(match[1]):
            yield *match.span(1), ";", "deleted"


def decisions(body: str) -> Iterator[Edit]:
    """Makes an if go one way, after it has evaluated its condition."""
    for keyword, start, end in _conditions(body):
        if keyword == "if":
            yield start, end, f"({body[start:end]}) || 1", "always"
            yield start, end, f"({body[start:end]}) && 0", "never"


def guards(body: str) -> Iterator[Edit]:
    """Removes a condition with its side effects, or one operand of its && or ||."""
    for keyword, start, end in _conditions(body):
        joints = [
            at
            for at in _outside_parentheses(body[:end], start)
            if body.startswith(("&&", "||"), at)
        ]
        if body[start:end] != "1":
            yield start, end, "1", "condition to 1"
        if keyword == "if":
            yield start, end, "0", "condition to 0"
        if joints:
            yield start, joints[0] + 2, "", "without operand 1"
        for number, (left, right) in enumerate(zip(joints, [*joints[1:], end]), 2):
            yield left, right, "", f"without operand {number}"


def swaps(body: str) -> Iterator[Edit]:
    """Replaces an operator or a truth value with a similar or opposite one."""
    # An operator may stand at the end of a line.
    flat = body.replace("\n", " ")
    for match in TOKEN.finditer(flat):
        line_start = body.rfind("\n", 0, match.start()) + 1
        earlier = flat.count(match[0], line_start, match.start())
        old = match[0].strip() + (f" no. {earlier + 1}" if earlier else "")
        for new in SWAPS[match[0]]:
            yield *match.span(), new, f"{old} to {new.strip()}"


def mutants(file: str, source: str, kinds: Sequence[Kind]) -> Iterator[Mutant]:
    """The comments stay in each mutant, because the proof reads some of them."""
    code = COMMENT.sub(lambda match: re.sub(".", " ", match[0]), source)
    for function in FUNCTION.finditer(code):
        body, base = function[2], function.start(2)
        for start, end, new, change in sorted(e for kind in kinds for e in kind(body)):
            line = body[body.rfind("\n", 0, start):body.index("\n", start)]
            yield Mutant(
                file,
                code.count("\n", 0, base + start) + 1,
                function[1],
                " ".join(line.split()).replace(" ;", ";"),
                change,
                source[: base + start] + new + source[base + end:],
            )
