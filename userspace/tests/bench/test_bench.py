# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The benchmark checks its answers and sums up its results. Nothing is timed."""
import csv
import os
import subprocess
from array import array

import pytest


def run(*command, lie=""):
    env = os.environ | {"LIE": lie}
    return subprocess.run(command, capture_output=True, text=True, env=env)


def rows(done):
    return list(csv.DictReader(done.stdout.splitlines(), dialect="excel-tab"))


def listed(build, *kinds):
    lines = run(build / "swmark-bench", "--list").stdout.splitlines()
    return [line.split("\t")[1] for line in lines if line.startswith(kinds)]


def test_every_contender_is_right_on_every_shape(build):
    contenders = listed(build, "peer", "marker")
    done = run(build / "swmark-bench", "-sall", "-n9", "-c", ",".join(contenders))
    assert done.returncode == 0, done.stderr
    assert len(rows(done)) == len(contenders) * len(listed(build, "core", "extra"))
    assert {r["contender"] for r in rows(done) if r["outcome"] != "ok"} == {"acyclic"}


@pytest.mark.parametrize("shape", ["random2", "rmat", "dag", "sparse"])
def test_the_reference_agrees_with_a_model(build, tmp_path, shape):
    run(build / "swmark-bench", "-s", shape, "-n10", "--save", tmp_path / "graph")
    _, nodes, _, root, *words = array("I", (tmp_path / "graph").read_bytes())
    offsets, slots = words[:nodes + 1], words[nodes + 1:]
    seen, new = set(), {root}
    while new:
        seen |= new
        new = {t for n in new for t in slots[offsets[n]:offsets[n + 1]]} - seen

    (row,) = rows(run(build / "swmark-bench", "-g", tmp_path / "graph", "-cstack"))
    assert 1 < len(seen) < nodes
    assert (row["outcome"], int(row["marked"])) == ("ok", len(seen))


def test_a_file_keeps_all_roots(build, tmp_path):
    run(build / "swmark-bench", "-sforest", "-n10", "--save", tmp_path / "graph")
    (row,) = rows(run(build / "swmark-bench", "-g", tmp_path / "graph", "-clanes"))
    assert (row["outcome"], row["edges"], row["marked"]) == ("ok", "896", "1024")


def test_the_python_heap_is_a_graph_that_its_root_reaches(top, build, tmp_path):
    run(top / "userspace/bench/real/python-heap", "10", tmp_path / "graph")
    (row,) = rows(run(build / "swmark-bench", "-g", tmp_path / "graph", "-clanes"))
    assert row["outcome"] == "ok"
    assert int(row["edges"]) > int(row["nodes"]) == int(row["marked"]) > 1024


@pytest.mark.parametrize("question, marked", [("depends", "5"), ("rdepends", "4")])
def test_the_package_graphs(top, build, tmp_path, monkeypatch, question, marked):
    (tmp_path / "apt-cache").write_text("""#!/bin/sh
cat <<END
Package: task
Section: tasks
Recommends: mta (>= 1) | gone:any
Suggests: spare

Package: exim
Provides: mta (= 2)
Pre-Depends: libc6

Package: spare
Depends: other
END
""")
    (tmp_path / "apt-cache").chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")
    run(top / "userspace/bench/real/packages", question, tmp_path / "graph")
    (row,) = rows(run(build / "swmark-bench", "-g", tmp_path / "graph", "-clanes"))
    assert (row["nodes"], row["edges"], row["marked"]) == ("7", "5", marked)


def test_a_marker_of_another_library_runs_that_library(build):
    """The lie is linked into this program's own calls alone."""
    names = f"-clanes,lanes@{build}/libswmark.so.1,lanes@{build}/absent.so"
    done = run(build / "tests/bench-liar", "-stree", "-n8", names, lie="first-mark")
    assert [row["outcome"] for row in rows(done)] == ["WRONG", "ok", "FAILED"]
    assert "absent.so" in done.stderr


@pytest.mark.parametrize(
    "lie, outcome",
    [
        ("", "ok"),
        ("first-mark", "WRONG"),
        ("second-mark", "WRONG"),
        ("slot", "WRONG"),
        ("offset", "WRONG"),
        ("crash", "FAILED"),
    ],
)
def test_a_lie_fails_the_program(build, lie, outcome):
    done = run(build / "tests/bench-liar", "-stree", "-n8", "-ctagged,stack", lie=lie)
    assert [row["outcome"] for row in rows(done)] == [outcome, "ok"]
    assert done.returncode == (outcome != "ok")


@pytest.mark.parametrize(
    "lie, message",
    [("first-mark", "tagged gave a wrong answer on list"), ("crash", "this failed")],
)
def test_a_lie_fails_the_run_and_leaves_no_report(top, build, tmp_path, lie, message):
    (tmp_path / "report.md").write_text("an earlier run's")
    done = run(
        *(top / "userspace/bench/run", "--scale=8", "--parts=compare"),
        *(f"--program={build}/tests/bench-liar", f"--output={tmp_path}"),
        lie=lie,
    )
    assert done.returncode == 1
    assert message in done.stderr
    assert not (tmp_path / "report.md").exists()


def test_the_summary_gives_means_and_worst_cases(top, build, monkeypatch):
    monkeypatch.syspath_prepend(top / "userspace/bench")
    from swbench import report
    from swbench.results import Results, Row

    def row(part, shape, name, ms=1, nodes=1 << 22, steps=0, p999=0):
        graph = (part, "core", shape, nodes, nodes, nodes)
        slices = (0, p999 // 2, p999, p999)
        return Row(*graph, name, "", "ok", 1, ms, ms, steps, 1, 0, *slices)

    made_up = [row("growth", "list", "lanes", 1, n, n * n) for n in (16, 32)]
    for shape in listed(build, "core"):
        lanes = {"list": 16, "tree-shuffled": 1}.get(shape, 4)
        made_up += [
            row("compare", shape, "stack", 8),
            row("compare", shape, "lanes", lanes),
            row("compare", shape, "baseline", 8),
            row("compare", shape, "queue", 2 if shape == "tree" else 9),
            row("compare", shape, "bdwgc", 20),
            row("compare", shape, "bdwgc-first", 2 if shape == "list-shuffled" else 99),
            row("kernel", shape, "lanes", lanes * 1.1, p999=30_000),
        ]
    table = report.markdown(Results("", made_up)).partition("## Summary")[2]
    assert [line.split(" | ", 1)[1][:-2] for line in table.splitlines()[4:]] == [
        "1.68×",
        "2.00×",
        "8.00×",
        "2.00×",
        "0.50× at worst (list)",
        "0.50× at worst (list)",
        "0.50× at worst (list-shuffled)",
        "1.10× at worst (list)",
        "15.0 µs at worst (list)",
        "30.0 µs at worst (list)",
        "2.00×",
    ]
