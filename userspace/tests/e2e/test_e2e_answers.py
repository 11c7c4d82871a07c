# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The client's answers through the device, against independent ones."""
import csv
import hashlib
import json
import os
import random
import shlex
import subprocess
from pathlib import Path

import pytest

TOP = Path(__file__).resolve().parents[3]
ROWS = []
if os.environ.get("SWMARK_GRAPHS"):
    SHARED = Path(os.environ["SWMARK_GRAPHS"]).resolve()
    with open(SHARED / "expected.tsv") as table:
        ROWS = list(csv.DictReader(table, delimiter="\t"))

MARKERS = ["tagged", "counter", "rotate", "classic", "acyclic", "hybrid", "lanes"]
ROOTS, STOPS = [0, 1, 7, 40], [7, 900, 901]


def random_graph(acyclic, nodes=3000):
    """Sparse enough to leave garbage, with some wide nodes and some long paths."""
    rng = random.Random(acyclic)
    graph = {}
    for node in range(nodes):
        targets = range(node + 1, min(node + 300, nodes)) if acyclic else range(nodes)
        degree = 30 if node % 500 == 0 else rng.choice([0, 1, 1, 2, 3])
        graph[node] = rng.choices(targets, k=degree) if targets else []
    return graph


def reachable(graph, roots, stops):
    seen, todo = set(), list(roots)
    while todo:
        node = todo.pop()
        if node not in seen and node not in stops:
            seen.add(node)
            todo += graph[node]
    return seen


def names(nodes):
    return sorted(f"n{node}" for node in nodes)


GRAPHS = {"cyclic": random_graph(False), "acyclic": random_graph(True)}
QUERY = "--format adjacency " + " ".join(
    [*(f"--root n{n}" for n in ROOTS), *(f"--stop n{n}" for n in STOPS)]
)


def git(repository, *args, stdin=None):
    command = ["git", "-C", repository, *args]
    return subprocess.check_output(command, input=stdin, text=True)


def scratch_history(path):
    """A branch for each commit, with merges, so that most tips see only a part."""
    rng = random.Random(1)
    stream = ""
    for i in range(1, 301):
        stream += f"commit refs/heads/b{i}\nmark :{i}\n"
        stream += f"committer test <test@example.org> {i} +0000\ndata 0\n"
        earlier = range(max(1, i - 20), i)
        parents = rng.sample(earlier, min(len(earlier), rng.choice([1, 1, 2, 3])))
        for word, parent in zip(["from", "merge", "merge"], parents):
            stream += f"{word} :{parent}\n"
    git(path, "init", "--quiet")
    git(path, "fast-import", "--quiet", stdin=stream)
    return path


@pytest.fixture(scope="module")
def histories(tmp_path_factory):
    """For each repository: its commit graph, a root, and git's own answer."""
    tips = {"scratch": (scratch_history(tmp_path_factory.mktemp("git")), "b250")}
    if (TOP / ".git").exists():
        tips["own"] = (TOP, "HEAD")
    found = {}
    for name, (path, tip) in tips.items():
        root = git(path, "rev-parse", tip).strip()
        graph = git(path, "rev-list", "--all", "--parents")
        found[name] = (graph, root, git(path, "rev-list", root).split())
    return found


@pytest.fixture(scope="module")
def results(guest, histories):
    cases = {"info": "swmark info --json"}
    files = {}
    for i, row in enumerate(ROWS):
        option = row["option"] if row["option"] != "-" else ""
        words = [row["file"], "--format", row["format"], "--root", row["root"]]
        cases["row", i] = f"swmark mark {shlex.join(words)} {option}"
        cases["row json", i] = f"{cases['row', i]} --json"
    for name, (graph, root, _) in histories.items():
        files[name] = graph
        cases[name] = f"cat {name} | swmark mark - --format adjacency --root {root}"
    for kind, graph in GRAPHS.items():
        files[kind] = "".join(
            " ".join(f"n{n}" for n in [node, *targets]) + "\n"
            for node, targets in graph.items()
        )
        for marker in MARKERS:
            cases[kind, marker] = f"swmark mark {kind} {QUERY} --marker {marker}"
    for marker in MARKERS:
        cases["json", marker] = f"{cases['acyclic', marker]} --json"
    for what in ["unmarked", "retained"]:
        cases[what] = f"swmark mark cyclic {QUERY} --print {what}"
    cases["at once"] = f"""
        for i in 1 2 3; do
            swmark mark cyclic {QUERY} >cyclic.$i &
            swmark mark acyclic {QUERY} >acyclic.$i &
        done
        wait
        for file in cyclic.? acyclic.?; do xargs <$file; done
    """
    cases["info afterwards"] = cases["info"]
    return guest(cases, files, add={SHARED / row["file"] for row in ROWS})


def answer(result):
    assert result.status == 0, result.err
    return sorted(result.out.splitlines())


def summary(result):
    assert result.status == 0, result.err
    return json.loads(result.out)


@pytest.mark.parametrize(
    "i", range(len(ROWS) or 1), ids=[r["file"] + r["option"] for r in ROWS] or None
)
def test_public_graph(shared_graphs, results, i):
    row = ROWS[i]
    text = "".join(f"{name}\n" for name in answer(results["row", i]))
    assert hashlib.sha256(text.encode()).hexdigest()[:16] == row["digest"]
    got = summary(results["row json", i])
    assert (got["nodes"], got["marked"]) == (int(row["nodes"]), int(row["marked"]))
    assert got["backend"] == "kernel"


@pytest.mark.parametrize("name", ["scratch", "own"])
def test_git_history(results, histories, name):
    if name not in histories:
        pytest.skip("this is not a git checkout")
    assert answer(results[name]) == sorted(histories[name][2])


@pytest.mark.parametrize("kind", GRAPHS)
@pytest.mark.parametrize("marker", MARKERS)
def test_marker_with_roots_and_stops(results, marker, kind):
    result = results[kind, marker]
    if (marker, kind) == ("acyclic", "cyclic"):
        assert (result.status, result.out) == (1, "") and "cycle" in result.err
    else:
        assert answer(result) == names(reachable(GRAPHS[kind], ROOTS, STOPS))


@pytest.mark.parametrize("marker", MARKERS)
def test_json_says_what_ran(results, marker):
    graph = GRAPHS["acyclic"]
    got = summary(results["json", marker])
    assert (got["marker"], got["backend"]) == (marker, "kernel")
    assert (got["nodes"], got["edges"]) == (len(graph), sum(map(len, graph.values())))
    assert got["marked"] == len(reachable(graph, ROOTS, STOPS))
    assert got["slices"] >= 1 and got["longest_slice_ns"] <= got["mark_ns"]


def test_unmarked(results):
    graph = GRAPHS["cyclic"]
    garbage = set(graph) - reachable(graph, ROOTS, STOPS)
    assert garbage and answer(results["unmarked"]) == names(garbage)


def test_retained(results):
    graph = GRAPHS["cyclic"]
    held = reachable(graph, ROOTS, []) - reachable(graph, ROOTS, STOPS)
    assert held and answer(results["retained"]) == names(held)


def test_clients_at_once_get_their_own_answers(results):
    got = [sorted(line.split()) for line in results["at once"].out.splitlines()]
    want = [names(reachable(graph, ROOTS, STOPS)) for graph in GRAPHS.values()]
    assert got == [want[0]] * 3 + [want[1]] * 3


def test_info_lists_the_markers(results):
    listed = [marker["name"] for marker in summary(results["info"])["markers"]]
    assert sorted(listed) == sorted(MARKERS)


def test_the_whole_pool_comes_back(results):
    assert summary(results["info afterwards"]) == summary(results["info"])
