# SPDX-License-Identifier: GPL-2.0 OR MIT
"""What is mutated, and which tests have to notice.

To add a subject, add a line to MODULE. Its tests may run any program that make
can build. Then run "make mutate MUTATE_ARGS=NAME". For each survivor, improve
the tests, or list it in survivors/NAME.txt as lists.py describes.
"""
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .generator import Kind, Mutant, decisions, deletions, guards, mutants, swaps

HERE = Path(__file__).resolve().parent
TOP = HERE.parents[2]


@dataclass(frozen=True)
class Test:
    """A program that exits with 0 from each of its runs if the code is right."""

    program: str  # a make target, without $(B)/
    runs: Sequence[str]  # the arguments of each
    sanitized: bool = True  # if not, $(SANITIZE) is empty
    seconds: int = 60  # of CPU time, after which a run counts as endless


@dataclass(frozen=True)
class Subject:
    name: str
    files: Sequence[str]  # patterns, from the top of the project
    tests: Sequence[Test]
    kinds: Sequence[Kind] = (deletions, decisions, swaps)
    # If there are any, a mutant that passes these is harmless and needs no entry.
    harm: Sequence[Test] = ()

    @property
    def survivors(self) -> Path:
        return HERE / f"survivors/{self.name}.txt"

    def paths(self) -> list[str]:
        found = (path for pattern in self.files for path in sorted(TOP.glob(pattern)))
        return [str(path.relative_to(TOP)) for path in found]

    def mutants(self) -> list[Mutant]:
        return [
            mutant
            for path in self.paths()
            for mutant in mutants(path, (TOP / path).read_text(), self.kinds)
        ]


def both_builds(*programs: tuple[str, Sequence[str]], seconds: int = 60) -> list[Test]:
    """Most mutants die without the sanitizers, which is much quicker to compile."""
    return [
        Test(program, runs, sanitized, seconds)
        for sanitized in (False, True)
        for program, runs in programs
    ]


def quick_plan(folder: str) -> list[str]:
    """The runs in the first paragraph of a plan, but for those of other programs."""
    paragraph = (HERE.parent / folder / "plan.txt").read_text().split("\n\n")[0]
    return [run for run in paragraph.splitlines() if not run.startswith(("#", "small"))]


def marker_files(name: str) -> list[str]:
    return [f"module/markers/{name}.c", f"module/markers/{name}/*.[ch]"]


def marker_tests(option: str) -> list[Test]:
    runs = [f"{run} {option}" for run in quick_plan("markers")]
    return both_builds(("tests/marker-check", runs))


MARKERS = sorted({path.stem for path in TOP.glob("module/markers/*.c")} - {"engine"})
DYNAMIC = ["module/dynamic/*.[ch]"]
MODEL = "tests/dynamic-check", quick_plan("dynamic")

# "make mutate"
MODULE = [
    *(Subject(m, marker_files(m), marker_tests(f"--marker {m}")) for m in MARKERS),
    Subject("engine", ["module/markers/engine.c"], marker_tests("")),
    Subject("dynamic", DYNAMIC, both_builds(MODEL, seconds=10)),
]

# "make mutate-inplace". The tests must notice each change to the header, and the
# header's check of a layout must notice each harmful change to an example.
HEADER = ["module/swmark_inplace.h"]
MISTAKES = "tests/inplace-mistakes"
RIG = "tests/inplace-check", quick_plan("inplace")
INPLACE = [
    Subject("swmark_inplace", HEADER, both_builds((MISTAKES, [""]), RIG, seconds=15)),
    *(
        Subject(
            path.stem,
            [str(path.relative_to(TOP))],
            [Test(MISTAKES, ["examples"], sanitized=False, seconds=5)],
            harm=[Test(*RIG, sanitized=False, seconds=5)],
        )
        for path in sorted(TOP.glob("userspace/examples/inplace/*.h"))
    ),
]


def proved(name: str, files: Sequence[str], program: str, *runs: str) -> Subject:
    test = Test(program, runs, seconds=10)
    return Subject(f"proof/{name}", files, [test], (deletions, guards))


# "make prove-mutants". These tests are for the mutants that the proof accepts.
THEOREM = "tests/theorem-check"
ENGINE = ["module/markers/engine.c", "module/markers/marker.h"]
PROVED = [
    *(proved(m, marker_files(m), THEOREM, m) for m in MARKERS),
    proved("engine", ENGINE, THEOREM, "counter"),
    proved("rows", ["module/core/rows.c"], "test-lib-san", "local"),
    proved("dynamic", DYNAMIC, MODEL[0], *MODEL[1]),
    proved("swmark_inplace", HEADER, THEOREM, "inplace"),
]
