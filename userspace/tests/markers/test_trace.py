# SPDX-License-Identifier: GPL-2.0 OR MIT
"""swmark trace: its table, its frames and its refusals."""
import os
import random
import re
import subprocess
from xml.etree import ElementTree

import pytest

MARKERS = ["tagged", "counter", "rotate", "classic", "acyclic", "hybrid", "lanes"]
LOOP = "a b\na c\nc d\nd a\ne b\n"
WIDE = "a b\na c\na d\na e\nd f\n"
RED = "#d62718"
SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture
def trace(build, tmp_path):
    def run(graph, *args, status=0, env=None):
        done = subprocess.run(
            [build / "swmark-san", "trace", "-", "--format", "edges", *args],
            input=graph,
            cwd=tmp_path,
            env=env,
            capture_output=True,
            text=True,
        )
        assert done.returncode == status, done.stderr
        assert "Sanitizer" not in done.stderr
        return done

    return run


def rows(done):
    titles, *body = (re.split("  +", line) for line in done.stdout.splitlines())
    assert titles == ["step", "op", "cur", "prev", "reversed", "marked"]
    assert [row[0] for row in body] == [str(n) for n in range(len(body))]
    return [dict(zip(titles, row, strict=True)) for row in body]


def groups(path, kind):
    tree = ElementTree.parse(path)
    return [g for g in tree.iter(SVG + "g") if g.get("class") == kind]


def texts(group):
    return [text.text for text in group.iter(SVG + "text")]


def test_the_example_in_the_docs_is_what_is_printed(trace, top):
    done = trace(LOOP, "--root", "a", "--marker", "classic")
    assert done.stdout + done.stderr in (top / "docs/markers.md").read_text()
    assert len(rows(done)) == 10


@pytest.mark.parametrize("marker", MARKERS)
def test_a_trace_ends_with_the_answer_and_the_graph_intact(trace, marker):
    rng = random.Random(marker)
    for _ in range(2):
        edges = [sorted(rng.sample(range(12), 2)) for _ in range(24)]
        root, stop = min(edges)[0], edges[0][1]
        reached = {root}
        for source, target in sorted(edges):
            if source in reached and target != stop:
                reached.add(target)
        graph = "".join(f"{source} {target}\n" for source, target in edges)
        done = trace(graph, "--root", str(root), "--stop", str(stop),
                     "--marker", marker)
        first, *_, last = rows(done)
        assert (first["op"], first["marked"]) == ("start", "-")
        assert last["reversed"] == "-"
        assert last["marked"].split() == [str(node) for node in sorted(reached)]
        assert f"{marker} marked {len(reached)} of" in done.stderr


def test_the_default_marker_reverses(trace):
    done = trace(LOOP, "--root", "a")
    assert "tagged marked" in done.stderr
    assert rows(done)[4]["reversed"] == "a[1]=nil c[0]=a"


def test_hybrid_changes_over_on_a_short_path(trace):
    done = trace("a b\nb c\nc d\nd e\n", "--root", "a", "--marker", "hybrid")
    ops = "start root save save push next pop resume resume pop"
    assert [row["op"] for row in rows(done)] == ops.split()


def test_lanes_shows_each_walk(trace):
    """These edges are too tangled for three laps."""
    edges = [(n, (n * k + 1) % 61) for n in range(61) for k in (7, 11)]
    graph = "".join(f"{source} {target}\n" for source, target in edges)
    steps = rows(trace(graph, "--root", "0", "--marker", "lanes"))
    assert {"sweep", "resume", "fetch", "push", "pop"} <= {r["op"] for r in steps}
    assert any(len(r["cur"].split()) == len(r["prev"].split()) == 2 for r in steps)


def test_helper_nodes_go_by_the_name_of_their_owner(trace):
    done = trace(WIDE, "--root", "a", "--marker", "classic")
    steps = rows(done)
    assert {row["cur"] for row in steps} == {"nil", *"abcdef"}
    assert "a[1..]=nil d[0]=a a[2..]=a a[2]=a" in [row["reversed"] for row in steps]
    assert "marked 6 of 6 nodes" in done.stderr


def test_acyclic_unwinds_from_a_cycle(trace):
    done = trace(LOOP, "--root", "c", "--marker", "acyclic", status=1)
    assert "'c' lies on a cycle" in done.stderr
    assert rows(done)[-2]["reversed"] != "-"
    assert rows(done)[-1]["reversed"] == "-"


@pytest.mark.parametrize(
    "line, limit, things",
    [("0 {}\n", 100, "nodes"), ("0 1\n", 400, "edges")],
)
def test_size_limits(trace, line, limit, things):
    graph = "".join(line.format(n) for n in range(limit))
    trace(graph, "--root", "0", "--marker", "rotate")
    done = trace(graph + line.format(limit), "--root", "0", status=1)
    assert f"{limit + 1} {things} are too many" in done.stderr
    assert not done.stdout


def test_bad_names(trace):
    assert "'z'" in trace(LOOP, "--root", "z", status=1).stderr
    done = trace(LOOP, "--root", "a", "--marker", "z", status=2)
    assert "unknown marker 'z'" in done.stderr


@pytest.mark.parametrize(
    "marker, graph", [("classic", LOOP), ("rotate", LOOP), ("rotate", "a b\n")]
)
def test_frames_hold_still_and_show_the_table(trace, tmp_path, marker, graph):
    steps = rows(trace(graph, "--root", "a", "--marker", marker, "--svg", "out"))
    frames = sorted((tmp_path / "out").iterdir())
    assert [f.name for f in frames] == [f"step-{n:04}.svg" for n in range(len(steps))]
    layouts, curves = set(), {}
    for step, frame in zip(steps, frames):
        assert texts(groups(frame, "graph")[0])[0] == f"{step['step']} {step['op']}"
        nodes = [g for g in groups(frame, "node") if texts(g) != ["nil"]]
        boxes = {texts(g)[0]: g.find(SVG + "path") for g in nodes}
        size = ElementTree.parse(frame).getroot().get("viewBox")
        layouts.add((size, *(box.get("d") for box in boxes.values())))
        filled = [name for name, box in boxes.items() if box.get("fill") != "white"]
        assert set(filled or "-") == set(step["marked"].split())
        tips = [texts(g)[0] for g in nodes if texts(g)[1:] == ["cur"]]
        assert (tips or ["nil"]) == [step["cur"]]

        red = 0
        for edge in groups(frame, "edge"):
            path = edge.find(SVG + "path")
            assert curves.setdefault(edge.get("id"), path.get("d")) == path.get("d")
            red += path.get("stroke") == RED
        held = re.findall(r"(\w)\[\d\]=(\w+)", step["reversed"])
        assert red == sum(f"{node} {to}\n" not in graph for node, to in held)
    assert len(layouts) == 1


def test_awkward_names_are_drawn_as_they_are_printed(trace, tmp_path):
    name = '"<&amp;>\\N}\x1b'
    shown = name.replace("\x1b", "\\x1b")
    done = trace(f"a\tx{name}\n", "--root", "a", "--svg", ".")
    assert rows(done)[-1]["marked"] == f"a x{shown}"
    drawn = [texts(g) for g in groups(tmp_path / "step-0000.svg", "node")]
    assert drawn == [["a"], [f"x{shown}"]]


def test_a_shorter_trace_replaces_a_longer_one(trace, tmp_path):
    for name in [f"step-{n:04}.svg" for n in range(9)] + ["mine.svg"]:
        (tmp_path / name).touch()
    steps = rows(trace(LOOP, "--root", "b", "--svg", "."))
    assert len(steps) == 2
    assert set(os.listdir(tmp_path)) == {"mine.svg", "step-0000.svg", "step-0001.svg"}


def test_frames_that_cannot_be_drawn(trace, tmp_path):
    args = LOOP, "--root", "a", "--svg"
    done = trace(*args, "no/such", status=1)
    assert "no/such: cannot make the directory" in done.stderr
    done = trace(*args, "out", status=1, env={"PATH": str(tmp_path)})
    assert "needs Graphviz" in done.stderr
    assert not (tmp_path / "out").exists()
    (tmp_path / "file").touch()
    assert "Not a directory" in trace(*args, "file", status=1).stderr
    (tmp_path / "step-0000.svg").symlink_to("/dev/full")
    assert "step-0000.svg: No space left" in trace(*args, ".", status=1).stderr
