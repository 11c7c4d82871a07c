# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The runs of WP that together prove a unit."""

from dataclasses import dataclass, replace
from typing import Iterator

import checks
import program
import record
import units
import wp

# The most functions in one run of Frama-C, so that the cores share the work.
GROUP = 12

SMOKE_ONLY = "-wp-prop=" + ",".join(
    f"-@{kind}"
    for kind in """requires ensures assigns exits assert invariant variant terminates
    lemma""".split()
)


@dataclass(frozen=True)
class Job:
    """Proves some functions, or else the lemmas, or runs smoke tests."""

    name: str
    unit: wp.Unit
    functions: tuple[str, ...] = ()

    @property
    def is_smoke(self) -> bool:
        return SMOKE_ONLY in self.unit.way.options

    def claims(self) -> list[str]:
        """A digest for each thing that the job shows if it passes."""
        source = record.source_digest(self.unit.name)
        method = record.method(self.unit)
        dead = units.read()[self.unit.name].dead_code if self.is_smoke else []
        found = {each: [True] * dead.count(each) for each in dead}
        return [
            record.digest_of(source, method, function, *found.get(function, [False]))
            for function in self.functions or [""]
        ]

    def run(self) -> str:
        names = ",".join(self.functions)
        process = self.unit.wp(f"-wp-fct={names}" if names else "-wp-prop=@lemma")
        path = wp.BUILD / f"{self.name}.log"
        with process, path.open("w", buffering=1) as file:
            file.writelines(process.stdout or ())
        if process.returncode:
            raise wp.Failure(f"Frama-C ended with status {process.returncode}")
        if not self.is_smoke:
            return checks.proved(path.read_text(), lemmas=not names)
        defined = program.read(self.unit.name).functions
        dead = units.read()[self.unit.name].dead_code
        return checks.smoke(
            path.read_text(),
            [each for each in self.functions if "requires" in defined[each].contract],
            [each for each in dead if each in self.functions],
        )


def smoke_way(name: str, function: str) -> units.Way:
    words = units.way_of(name, function).words
    options = ["-wp-smoke-tests", SMOKE_ONLY]
    if not words and not units.read()[name].smoke_after_calls:
        options.append("-wp-no-smoke-dead-call")
    return units.Way(units.read()[name].smoke, words, tuple(options))


def groups(functions: list[str]) -> Iterator[tuple[str, ...]]:
    count = -(-len(functions) // GROUP)
    return (tuple(functions[start::count]) for start in range(count))


def of_function(name: str, function: str) -> Job:
    unit = wp.Unit(name, units.way_of(name, function))
    return Job(f"{name}:{function}", unit, (function,))


def of_unit(name: str) -> list[Job]:
    jobs = []
    if program.read(name, True).lemmas:
        jobs.append(Job(f"{name}-lemmas", wp.Unit(name, units.WORDS)))
    for way_of, suffix in ((units.way_of, ""), (smoke_way, "-smoke")):
        alike: dict[units.Way, list[str]] = {}
        for function in program.to_prove(name):
            alike.setdefault(way_of(name, function), []).append(function)
        for way, functions in alike.items():
            for group in groups(functions):
                title = f"{name}-{len(jobs)}{suffix}"
                jobs.append(Job(title, wp.Unit(name, way), group))
    return jobs


def digest(name: str) -> str:
    """Covers all that a proof of the unit shows, and all that it rests on."""
    settings = units.read()[name]
    claims = sorted(claim for job in of_unit(name) for claim in job.claims())
    return record.digest_of(claims, sorted(settings.bodiless), program.borrowed(name))


def without(job: Job, passed: set[str]) -> Iterator[Job]:
    """What is left of a job, given the claims of those that have passed."""
    due = [claim not in passed for claim in job.claims()]
    if job.is_smoke and any(due):
        yield job
    elif any(due):
        left = (function for function, d in zip(job.functions, due) if d)
        yield replace(job, functions=tuple(left))
