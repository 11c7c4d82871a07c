# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The jq commands that refusals print, run with the real jq."""
import json
import re
import subprocess

import pytest


def converted(client, data):
    """The graph after the command that the refusal of @data prints."""
    text = data if isinstance(data, str) else json.dumps(data)
    command = re.search(": (jq .*)", client.refusal(text))[1]
    result = subprocess.check_output(command, shell=True, input=text, text=True)
    got, said = client.read(result)
    assert not said
    return got


def links(a="source", b="target"):
    return [{a: "a", b: "b"}, {a: "b", b: "c"}]


def wrap(items):
    return [{"data": item} for item in items]


def relation(a, kind, b):
    return {"spdxElementId": a, "relationshipType": kind, "relatedSpdxElement": b}


def needs(key, *more):
    return {"key": key, "dependencies": more}


NAMES = ["a", "b", "c", "old"]
NODES = [{"id": name} for name in NAMES]
PAIRS = [["a", "b"], ["b", "c"]]
NEXT = {"a": ["b"], "b": ["c"], "c": [], "old": []}
JGF = {"nodes": {name: {} for name in NAMES}, "edges": links()}
ADJACENCY = [[{"id": name} for name in names] for names in NEXT.values()]

# Each is a -> b -> c.
EDGES_ONLY = {
    "pairs": PAIRS,
    "weighted pairs": [["a", "b", 0.5], ["b", "c", {"weight": 1}]],
    "lines of pairs": '["a", "b"]\n["b", "c"]\n',
    "links": links(),
    "lines of links": '{"from": "a", "to": "b"}\n{"from": "b", "to": "c"}\n',
    "objects": {"a": {"b": {}}, "b": {"c": {"weight": 1}}},
    "weights": {"a": {"b": 1}, "b": {"c": 2}},
    "columns": {"source": ["a", "b"], "target": ["b", "c"]},
    "more columns": {"src": ["a", "b"], "dst": ["b", "c"], "w": [1, 2], "t": [3, 4]},
    "pandas": {"source": {"0": "a", "1": "b"}, "target": {"0": "b", "1": "c"}},
    "from and to": {"edges": links("from", "to")},
    "wrapped twice": {"graph": {"edges": wrap(links())}},
    "npm": {
        "name": "a",
        "dependencies": {"b": {"version": "1", "dependencies": {"c": {}}}},
    },
}

# Each has the lone node "old" as well.
WHOLE = {
    "names and pairs": {"nodes": NAMES, "edges": PAIRS},
    "vertices and pairs": {"vertices": NAMES, "edges": PAIRS},
    "names and places": {"nodes": NAMES, "links": [[0, 1, 5], [1, 2, 5]]},
    "names and links": {"nodes": NAMES, "links": links()},
    "vis": {"nodes": NODES, "edges": links("from", "to")},
    "names and columns": {"nodes": NAMES, "from": ["a", "b"], "to": ["b", "c"]},
    "jgf": {"graph": JGF},
    "jgf, a list": {"graphs": [{"nodes": NODES, "edges": links()}]},
    "data": {"links": {"self": "/"}, "data": {"nodes": NODES, "links": links()}},
    "cytoscape": {"elements": {"nodes": wrap(NODES), "edges": wrap(links())}},
    "cytoscape, bare": {"nodes": wrap(NODES), "edges": wrap(links())},
    "cytoscape, flat": wrap(NODES + links()),
    "cytoscape, flat elements": {"elements": wrap(links() + NODES)},
    "adjacency": {"directed": True, "nodes": NODES, "adjacency": ADJACENCY},
    "cyclonedx": {
        "bomFormat": "CycloneDX",
        "metadata": {"component": {"bom-ref": "a"}, "tools": [{"bom-ref": "x"}]},
        "components": [{"bom-ref": "b", "components": [{"name": "old"}]}],
        "dependencies": [
            {"ref": "a", "dependsOn": ["b"]},
            {"ref": "b", "dependsOn": ["c"]},
            {"ref": "c"},
        ],
    },
    "spdx": {
        "spdxVersion": "SPDX-2.3",
        "packages": [{"SPDXID": name} for name in NAMES],
        "relationships": [
            relation("b", "DEV_DEPENDENCY_OF", "a"),
            relation("b", "CONTAINS", "c"),
            relation("c", "DEPENDS_ON", "NONE"),
            relation("old", "VARIANT_OF", "a"),
        ],
    },
    "cargo": {
        "packages": [{"id": "a", "source": None, "dependencies": [{"target": "x"}]}],
        "resolve": {"nodes": [{"id": a, "dependencies": b} for a, b in NEXT.items()]},
    },
    "pipdeptree": [
        {"package": {"key": a}, "dependencies": [{"key": name} for name in b]}
        for a, b in NEXT.items()
    ],
    "pipdeptree, tree": [needs("a", needs("b", needs("c"))), needs("old")],
    "nix": {a: {"narSize": 1, "references": b} for a, b in NEXT.items()},
    "nix, a list": [{"path": a, "references": b} for a, b in NEXT.items()],
    "nix, derivations": {
        "a": {"inputDrvs": {"b": ["out"]}, "inputSrcs": []},
        "b": {"inputDrvs": {}, "inputSrcs": ["c"]},
        "old": {"inputDrvs": {}, "inputSrcs": []},
    },
}

# No command is surely right for these.
UNKNOWN = {
    "records": {"a": {"deps": ["b"], "size": 1}, "b": {"deps": [], "size": 2}},
    "fields": {"a": {"meta": {}, "deps": {}}, "b": {"meta": {}, "deps": {}}},
    "sizes": {"a": {"size": 1}, "b": {"size": 2}},
    "a tree": {"a": {"b": {"c": {}}}, "b": {}},
    "a matrix": [[0, 1, 0], [0, 0, 1], [0, 0, 0]],
    "lists by place": [[1, 2], [2], []],
    "triples": [["a", "calls", "b"]],
    "a header": [["source", "target"], ["a", "b"]],
    "names": ["a", "b"],
    "lists of targets": [{"from": "a", "to": ["b", "c"]}],
    "an adjacency map": {"nodes": NODES, "edges": {"a": ["b", "c"]}},
    "two graphs": {"graphs": [JGF, JGF]},
    "package.json": {"name": "a", "dependencies": {"b": "^1"}},
    "a lock file": {"lockfileVersion": 1, "dependencies": {"b": {"version": "1"}}},
    "cargo --no-deps": {"packages": NODES, "resolve": None},
    "long integers": [[2**60, 2**60 + 1]],
    "half a pair": [["\ud800", "\ud801"]],
}


@pytest.mark.parametrize("case", EDGES_ONLY)
def test_edges(client, case):
    assert converted(client, EDGES_ONLY[case]) == ["a>b", "b>c"]


@pytest.mark.parametrize("case", WHOLE)
def test_lone_nodes_are_kept(client, case):
    assert converted(client, WHOLE[case]) == ["a>b", "b>c", "old"]


@pytest.mark.parametrize(
    "data",
    [
        {"graph": {**JGF, "directed": False}},
        {**WHOLE["cytoscape"], "directed": False},
        {**WHOLE["names and pairs"], "directed": False},
        {**WHOLE["names and columns"], "directed": False},
        {**WHOLE["adjacency"], "directed": False},
        wrap(NODES + [{**link, "directed": False} for link in links()]),
    ],
)
def test_direction_is_kept(client, data):
    assert converted(client, data) == ["a>b", "b>a", "b>c", "c>b", "old"]


def test_names_are_kept(client):
    assert converted(client, [["#a b", "x\\y"]]) == ["#a b>x\\y"]


def test_npm_keeps_versions_apart(client):
    inner = {"version": "1", "dependencies": {"c": {"version": "2"}}}
    old = {"version": "1", "extraneous": True}
    data = {"name": "a", "dependencies": {"b": inner, "c": {"version": "1"}, "o": old}}
    assert converted(client, data) == ["a>b", "a>c@1", "b>c@2", "o"]


def test_a_shape_is_seen_behind_long_lists(client):
    data = {**WHOLE["cargo"], "packages": [{"id": "a"}] * 3000}
    assert converted(client, data) == ["a>b", "b>c", "old"]


@pytest.mark.parametrize("case", UNKNOWN)
def test_no_command_is_guessed(client, case):
    said = client.refusal(json.dumps(UNKNOWN[case]))
    assert "JSON" in said and "jq" not in said
