# SPDX-License-Identifier: GPL-2.0 OR MIT
"""How the logs of WP are judged. The lines are as Frama-C 25 prints them."""
import importlib

import pytest

REQUIRES = "[wp] [Passed] Smoke-test typed_pop_wp_smoke_default_requires\n"
BRANCH = "[wp] [Passed] Smoke-test typed_pop_wp_smoke_dead_code_s18\n"
DEAD = "[wp] [Failed] Smoke-test typed_pop_wp_smoke_dead_code_s20\n"
DEAD_TOO = DEAD.replace("s20", "s21")
OPEN = "[wp] [Failed] Goal typed_pop_ensures_slots\n"
ASSUMED = "[wp] counter.c:9: Warning: Missing assigns clause\n"


def total(proved, goals):
    return f"[wp] Proved goals:   {proved} / {goals}\n"


@pytest.fixture
def checks(top, monkeypatch):
    monkeypatch.syspath_prepend(top / "userspace/proof")
    return importlib.import_module("checks")


def test_goals_that_are_all_proved(checks):
    assert checks.proved(total(3, 3)) == "3 goals proved"


@pytest.mark.parametrize(
    "log, cause",
    [
        ("", "does not report"),
        (total(0, 0), "does not report"),
        (total(2, 3), "does not report"),
        (OPEN + total(2, 3), "typed_pop_ensures_slots"),
        (ASSUMED + total(3, 3), "Missing assigns"),
    ],
)
def test_goals_that_are_not(checks, log, cause):
    with pytest.raises(checks.Failure, match=cause):
        checks.proved(log)


def test_smoke_tests_that_pass(checks):
    log = REQUIRES + BRANCH + DEAD + total(2, 3)
    assert checks.smoke(log, ["pop"], ["pop"]) == "2 smoke tests passed"
    assert checks.smoke(DEAD_TOO + log, ["pop"], ["pop"] * 2) == "2 smoke tests passed"


@pytest.mark.parametrize(
    "log, with_precondition, with_dead_code, cause",
    [
        (total(0, 0), [], [], "does not report"),
        (REQUIRES, ["pop"], [], "does not report"),
        (BRANCH + total(1, 1), ["pop"], [], "precondition:\n  pop"),
        (REQUIRES + total(1, 1), ["pop", "push"], [], "precondition:\n  push"),
        (REQUIRES + DEAD + total(1, 2), ["pop"], [], "vacuous:\n.*s20"),
        (REQUIRES + DEAD + DEAD_TOO + total(1, 3), ["pop"], ["pop"], "vacuous:\n.*s21"),
        (REQUIRES + total(1, 1), ["pop"], ["pop"], "missed the dead code"),
        (REQUIRES + DEAD + total(1, 2), ["pop"], ["pop"] * 2, "missed the dead code"),
    ],
)
def test_smoke_tests_that_fail(checks, log, with_precondition, with_dead_code, cause):
    with pytest.raises(checks.Failure, match=cause):
        checks.smoke(log, with_precondition, with_dead_code)
