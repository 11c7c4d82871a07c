# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The verdicts on a unit. Each returns a summary, or raises wp.Failure.

Frama-C exits with 0 whatever it has proved, so verdicts are read from its logs.
"""

import re

import program
import units
import wp
from wp import Failure


def fail_on(problems: list[str], heading: str) -> None:
    if problems:
        raise Failure("\n  ".join([f"{heading}:", *problems]))


def proved(log: str, lemmas: bool = False) -> str:
    warnings = wp.warnings(log)
    if lemmas:
        # WP looks at the functions all the same, also at those that are not proved.
        warnings = [each for each in warnings if "Missing assigns" not in each]
    fail_on(wp.UNPROVED.findall(log) + warnings, "not proved")
    total = wp.TOTAL.search(log)
    if not total or total[1] != total[2] or total[1] == "0":
        raise Failure("WP does not report all goals as proved")
    return f"{total[1]} goals proved"


def smoke(log: str, with_precondition: list[str], with_dead_code: list[str]) -> str:
    """Judges attempts to prove false at each precondition, branch, call and loop."""
    passed = set(re.findall(r"\[Passed\] Smoke-test (\S+)", log))
    doomed = set(re.findall(r"\[Failed\] Smoke-test (\S+)", log))
    for function in with_dead_code:
        # That the tests find it shows that they work.
        pattern = rf"\[Failed\] \S+ typed_{function}_wp_smoke_dead_code(_s\d+)"
        if not (found := re.search(pattern, log)):
            raise Failure(f"the smoke tests missed the dead code in {function}()")
        doomed = {test for test in doomed if not test.endswith(found[1])}
        log = log.replace(found[0], "", 1)
    fail_on(sorted(doomed), "vacuous")
    untested = [
        function
        for function in with_precondition
        if f"typed_{function}_wp_smoke_default_requires" not in passed
    ]
    fail_on(untested, "no smoke test of the precondition")
    if not passed or not wp.TOTAL.search(log):
        raise Failure("WP does not report any smoke test as passed")
    return f"{len(passed)} smoke tests passed"


def audit(name: str) -> str:
    """Looks for what WP would take on trust."""
    settings, functions = units.read()[name], program.read(name).functions
    for unit in (program.read(name), program.read(name, True)):
        trusted = re.findall(r"^.*\b(?:axiom|admit)\b.*$", unit.text, re.M)
        fail_on(trusted, "taken on trust")
        differences = set(unit.bodiless) ^ set(settings.bodiless)
        fail_on(sorted(differences), 'not as "bodiless" says')

    own = program.to_prove(name)
    named = [*settings.lends, *settings.dead_code]
    fail_on([each for each in named if each not in own], "named but not proved")
    fail_on([each for each in settings.unproved if each not in functions], "missing")
    used = {word for each in own for word in re.findall(r"\w+", functions[each].body)}
    fail_on(sorted(used.intersection(settings.unproved)), "used but not proved")

    unlike = [
        each
        for each in program.borrowed(name)
        if functions[each] != program.read(settings.borrows_from).functions.get(each)
    ]
    fail_on(unlike, f"not the same as in {settings.borrows_from}")
    return "no axiom, nothing admitted"
