# SPDX-License-Identifier: GPL-2.0 OR MIT
"""What makes a unit stale, and what gets it into the record.

These tests need Frama-C, so "make prove" runs them and "make test" does not.
"""
import importlib
import os
import re
import shutil
import subprocess

import pytest

# Enough units to tell a change that affects one from a change that affects more.
WATCHED = ["hybrid", "load", "tagged"]
RECORD_WATCHED = f"""
import jobs, record
for name in {WATCHED}:
    record.write(name, jobs.digest(name))
"""

TOY = """
/*@ requires x < 100; assigns \\nothing; ensures \\result * x >= x * x; */
unsigned next(unsigned x) { return x + 1; }
"""


class Tree:
    """A copy of the sources, with a record and a cache of its own."""

    def __init__(self, path):
        self.path, self.proof = path, path / "userspace/proof"
        self.env = {**os.environ, "SWMARK_BUILD": path, "SWMARK_CACHE": path}

    def edit(self, name, old, new):
        text = (self.path / name).read_text()
        assert old in text
        (self.path / name).write_text(text.replace(old, new, 1))

    def add(self, unit, source, settings=""):
        folder = self.proof / unit
        folder.mkdir(exist_ok=True)
        (folder / "toy.c").write_text(source)
        (folder / "units.toml").write_text(f'[unit.{unit}]\nmain="toy.c"\n{settings}')

    def prove(self, *args):
        command = [self.proof / "prove", *args]
        return subprocess.run(command, env=self.env, capture_output=True, text=True)

    def stale(self, *units):
        done = self.prove("--stale", *units)
        assert done.returncode == 0, done.stderr
        return done.stdout.split()


@pytest.fixture(scope="module")
def recorded(top, tmp_path_factory):
    tree = Tree(tmp_path_factory.mktemp("recorded"))
    for folder in ("module", "userspace/proof"):
        shutil.copytree(top / folder, tree.path / folder)
    command = ["/usr/bin/python3", "-Bc", RECORD_WATCHED]
    subprocess.run(command, cwd=tree.proof, check=True)
    return tree


@pytest.fixture
def tree(recorded, tmp_path):
    return Tree(shutil.copytree(recorded.path, tmp_path / "elsewhere"))


@pytest.fixture
def bare(top, tmp_path):
    """The scripts, without any unit."""
    tree = Tree(tmp_path)
    without = shutil.ignore_patterns("units.toml", "proved")
    shutil.copytree(top / "userspace/proof", tree.proof, ignore=without)
    return tree


CHANGES = {
    "a marker": ("module/markers/tagged.c", "slot + 1", "slot + 2", ["tagged"]),
    "a header": ("module/markers/tuning.h", "STACK 736", "STACK 704", ["hybrid"]),
    "a contract": (
        "userspace/proof/markers/theorem.acsl",
        "ensures restored: intact(w);",
        "",
        ["hybrid", "tagged"],
    ),
    "a loop invariant": (
        "userspace/proof/core/change.acsl",
        "loop invariant i <= count && good_edits",
        "loop invariant good_edits",
        ["load"],
    ),
    "how a function is proved": (
        "userspace/proof/markers/units.toml",
        'functions = ["scan"]',
        'functions = ["scan", "pop"]',
        ["hybrid"],
    ),
    "a prover's limit": ("userspace/proof/wp.py", "=25000000", "=24000000", WATCHED),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_change_makes_the_right_units_stale(tree, change):
    *edit, units = CHANGES[change]
    tree.edit(*edit)
    assert tree.stale(*WATCHED) == units


def test_what_the_provers_do_not_see_leaves_units_fresh(tree):
    tree.edit("module/markers/marker.h", "#define", "/* A\n * note. */\n\n#define")
    tree.edit("userspace/proof/markers/graph.acsl", "/*@\n", "/*@ // A note.\n\n")
    unused = "struct unused { int x; };\nint unused(void);\n#define UNUSED 1\n"
    tree.edit("module/uapi/swmark.h", "\nstruct", f"\n{unused}struct")
    tree.edit("module/core/env.h", "#define SWM_ALIGN", unused + "#define SWM_ALIGN")
    tree.edit("userspace/proof/trim.gen", "(*", "(* A note. *)\n(*")
    tree.edit("userspace/proof/jobs.py", "\nGROUP = ", "\nGROUP = 1 + ")
    tree.edit("userspace/proof/markers/units.toml", '"put"', '"put", "scan"')
    tree.edit("userspace/proof/script/lemma_all_ones.json", '"tactic"', '"other"')
    tree.add("toy", TOY)
    assert tree.stale(*WATCHED, "toy") == ["toy"]


def test_scripts_drivers_and_versions_count(bare):
    bare.add("toy", TOY + "/*@ lemma low_bit: \\forall integer x; x * x >= 0; */")
    script = bare.proof / "script/lemma_low_bit.json"
    script.unlink()
    assert bare.prove("toy").returncode == 0
    assert bare.stale() == []

    script.write_text("[]")
    assert bare.stale() == ["toy"]
    script.unlink()

    bare.edit("userspace/proof/trim.gen", "remove", "keep")
    assert bare.stale() == ["toy"]
    bare.edit("userspace/proof/trim.gen", "keep", "remove")
    assert bare.stale() == []

    (bare.path / "z3").write_text("#!/bin/sh\necho Z3 version 5\n")
    (bare.path / "z3").chmod(0o755)
    bare.env["PATH"] = f"{bare.path}:{os.environ['PATH']}"
    assert bare.stale() == ["toy"]


def test_stale_units_are_proved_and_so_is_the_small_one(bare):
    for unit in ("load", "kept", "toy"):
        bare.add(unit, TOY)
    assert bare.prove("--all").stdout.count("proved and recorded") == 3
    bare.add("toy", TOY.replace("100", "99"))
    done = bare.prove()
    assert done.returncode == 0, done.stderr
    proved = [row.split(": ")[1] for row in done.stdout.splitlines() if "record" in row]
    assert proved == ["toy", "load"]
    assert bare.stale() == []


def test_the_small_variant_may_borrow_what_it_does(top, monkeypatch):
    """prove compares the lent functions, but not the definitions that they rest on."""
    monkeypatch.syspath_prepend(top / "userspace/proof")
    program, wp = map(importlib.import_module, ("program", "wp"))
    own = program.to_prove("inplace-small")

    def shared(unit):
        text = program.ATTRIBUTE.sub(r"\1", program.read(unit).text)
        for function in own:
            text = text.replace(program.read(unit).functions[function].body, "")
        return re.sub(r"\s|\b__inline\b|(?<=const LAZY = )[^;]*", "", text)

    assert shared("inplace") == shared("inplace-small")
    for function in program.borrowed("inplace-small"):
        options = wp.Unit("inplace", wp.units.way_of("inplace", function)).options()
        assert "-wp-no-init-const" in options and "-wp-init-const" not in options


TRUSTED = "/*@ assigns \\nothing; ensures \\false; */ void layout_check(void)"
FLAWS = {
    "typed_next_ensures": (TOY.replace("x + 1", "0"), ""),
    "typed_layout_check_ensures": (TOY + TRUSTED + " {}", ""),
    "vacuous": (TOY.replace("x < 100", "x < 100 && x * x > 20000"), ""),
    "taken on trust": (TOY.replace("{", "{ /*@ admit x > 0; */"), ""),
    "bodiless": (TRUSTED + ";" + TOY.replace("{", "{ layout_check();"), ""),
    "used but not proved": (
        TRUSTED + " {}" + TOY.replace("{", "{ layout_check();"),
        'unproved = ["layout_check"]',
    ),
    "not the same as in lender": (TOY.replace("+ 1", "+ 2"), 'borrows_from = "lender"'),
}


@pytest.mark.parametrize("cause", FLAWS)
def test_a_flawed_proof_is_not_recorded(bare, cause):
    bare.add("lender", TOY, 'lends = ["next"]')
    bare.add("toy", *FLAWS[cause])
    done = bare.prove("toy")
    assert done.returncode == 1
    assert cause in done.stderr
    assert not (bare.proof / "proved/toy").exists()


def test_a_second_run_repeats_only_what_failed(bare):
    wrapping = "/*@ assigns \\nothing; */ unsigned less(unsigned x) { return x - 1; }"
    way = 'ways = [{ functions = ["less"], options = ["%s"] }]'
    bare.add("toy", TOY + wrapping, way % "-wp-split")
    first = bare.prove("toy")
    assert first.returncode == 1 and "toy-1: " in first.stdout
    bare.add("toy", TOY + wrapping, way % "-no-warn-unsigned-overflow")
    second = bare.prove("toy")
    assert second.returncode == 0, second.stderr
    assert "toy-0: " in second.stdout and "toy-1: " not in second.stdout
    assert bare.stale() == []
