# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Duktape with the in-place fallback. slow_duktape.py has the long runs."""
import os
import resource
import subprocess
from pathlib import Path

import pytest

KINDS = Path(__file__).with_name("kinds.js")
HEAPS = Path(__file__).parents[2] / "bench/duktape/heaps.js"


def small_stack():
    resource.setrlimit(resource.RLIMIT_STACK, (128 * 1024, 128 * 1024))


def run(program, *arguments, limit=256, **options):
    done = subprocess.run(
        [program, *arguments],
        env={**os.environ, "DUK_LIMIT": str(limit)},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        **options,
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def probe(build, variant, code, limit):
    """Runs the code after the scripts, and returns the numbers that it prints."""
    program = build / "duktape" / variant / "probe"
    output = run(program, KINDS, HEAPS, "-e", code, limit=limit)
    return [int(word) for word in output.split()]


def test_it_runs_a_file(build, tmp_path):
    (tmp_path / "a.js").write_text("print('six times seven is', 6 * 7)")
    assert run(build / "duktape/duk", tmp_path / "a.js") == "six times seven is 42\n"


def test_deep_structures_on_a_small_stack(build):
    code = "nest(Object.keys(kinds), 20000); print('whole')"
    output = run(build / "duktape/duk", KINDS, "-e", code, preexec_fn=small_stack)
    assert output == "whole\n"


@pytest.mark.parametrize("limit, depth", [(0, 20), (1, 3), (2, 3), (5, 9), (256, 150)])
def test_the_marks_are_those_of_its_own_marker(build, limit, depth):
    code = f"exercise({depth}); print(comparisons())"
    assert probe(build, "plain", code, limit)[0] > 50


@pytest.mark.parametrize("limit", [0, 3])
def test_with_its_assertions(build, limit):
    """They check that the layout has each slot that counts as a reference."""
    assert probe(build, "asserting", "exercise(3); print(comparisons())", limit)[0] > 50


def test_functions_loaded_as_bytecode(build, tmp_path):
    """Their shared inner functions have a prototype, so a walk can come back."""
    run(build / "duktape/duk", "-c", tmp_path / "kinds.bin", KINDS)
    code = "exercise(2); print(comparisons())"
    arguments = "-b", tmp_path / "kinds.bin", "-e", code
    assert int(run(build / "duktape/asserting/probe", *arguments, limit=0)) > 50


def test_the_layout_passes_the_check(build):
    code = """for (var name in kinds)
        print(checkLayout(function () { return kinds[name]([[]]); }))"""
    sizes = probe(build, "plain", code, 256)
    assert len(sizes) > 20 and min(sizes) >= 3


def test_a_large_hash_table_gets_its_size_back(build):
    code = """var wide = {};
        for (var i = 0; i < 40000; i++) wide['key' + i] = i % 1000 ? i : [[]];
        Duktape.gc();
        print(Duktape.info(wide).hsize)"""
    assert probe(build, "plain", code, 0)[0] >= 2**16


@pytest.mark.parametrize(
    "make",
    ["deepThread(n)", "listFromOldest(n)", "array(n, counter)", "graph(n)"],
)
def test_ten_times_the_heap_takes_ten_times_the_work(build, make):
    code = f"""var empty = markWork();
        [900, 9000].forEach(function (n) {{
            var held = {make};
            print(markWork() - empty);
        }})"""
    few, many = probe(build, "plain", code, 0)
    assert 9 < many / few < 11


def test_the_benchmark_runs(build):
    table = run(HEAPS.with_name("run"), "--quick", build / "duktape/Os/bench")
    rows = [line.replace(",", "").split("|")[2:-1] for line in table.splitlines()[2:]]
    assert len(rows) == 11 and all(float(cell) > 0 for row in rows for cell in row)


def test_another_source_is_refused(top, tmp_path):
    (tmp_path / "gc.c").write_text("int main;\n")
    command = [top / "userspace/examples/duktape/swap", tmp_path / "gc.c"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode and "recursion limit is not where" in done.stderr


def test_no_line_of_its_source_is_copied(top, build):
    def lines(paths):
        text = "".join(path.read_text() for path in paths if path.is_file())
        code = {line.strip() for line in text.splitlines()}
        return {line for line in code if len(line) > 20 and "#include" not in line}

    theirs = lines((build / "duktape/source").iterdir())
    ours = lines(top.glob("userspace/*/duktape/*"))
    assert len(theirs) > 10_000 and len(ours) > 100 and not theirs & ours
