# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The JSON that swmark reads, and what it says of the rest of such a file."""
import json

import pytest

NAN = float("nan")


def graph(nodes, *links, member="id", **more):
    """A node is its @member, and a link its ends and perhaps more members."""
    nodes = nodes and [n if isinstance(n, dict) else {member: n} for n in nodes]
    links = [{"source": a, "target": b, **dict(*rest)} for a, b, *rest in links]
    return json.dumps({**({"nodes": nodes} if nodes else {}), "edges": links, **more})


KEYED = [{"key": 1, "name": "a"}, {"key": 2, "name": "b"}, {"key": 3, "name": "c"}]
IDS = [{"id": "a"}, {"id": "b"}, {"id": "old"}]

CLEAN = {
    "key": (graph("abc", "ab", member="key"), "a>b|c"),
    "keys that are no places": (graph(KEYED, (1, 2)), "1>2|3"),
    "keys and names": (graph(KEYED, "ab"), "a>b|c"),
    "keys that are places": (
        graph([{"node": 0, "name": "a"}, {"node": 1, "name": "b"}], (1, 0)),
        "b>a",
    ),
    "another id": (graph([1, 2, 3], (1, 2), member="Id"), "1>2|3"),
    "an object of nodes": (
        '{"nodes": {"a": {}, "b": 1, "c": []}, "links": [{"source":"a","target":"b"}]}',
        "a>b|c",
    ),
    "mixed": (
        graph("abc", ("a", "b", {"undirected": True}), "bc", options={"type": "mixed"}),
        "a>b|b>a|b>c",
    ),
    "one arc": (
        graph("abc", "ab", ("b", "c", {"directed": True}), directed=False),
        "a>b|b>a|b>c",
    ),
    "both ways by place": (graph("ab", (0, 1, {"directed": False})), "a>b|b>a"),
    "the top decides": (
        graph("ab", "ab", directed=True, graph={"directed": False}),
        "a>b",
    ),
    "another type": (graph("ab", ("a", "b", {"type": "calls"}), type="tree"), "a>b"),
    "NaN": (
        graph("ab", ("a", "b", {"w": [NAN, 1e999, -1e999, -1]}), x="NaN"),
        "a>b",
    ),
    "NaN as text": (r'{"NaN": ["\" inf", "\\ud800"]}', r'NaN>" inf|NaN>\ud800'),
    "half a pair elsewhere": (
        graph([{"id": "a", "name": "\ud83d"}], tags=["\udc00"], note="\ud83d"),
        "a",
    ),
    "a whole pair": (json.dumps({"😀": ["😁", "?"]}), "😀>😁|😀>?"),
    "tuples": (graph([[0, 1], ["a", "b"]], ([0, 1], ["a", "b"])), "(0, 1)>('a', 'b')"),
    "roots": (graph(None, "ab", roots=["a"], groups=[{"name": "x"}]), "a>b"),
    "weights": (graph(None, (1, 2), (2, 3), weights=[1, 7]), "1>2|2>3"),
    "groups": (graph("ab", "ab", groups=[{"id": "g", "nodes": ["a"]}]), "a>b"),
    "a flow network": (
        '{"source": ["a"], "a": ["b"], "b": ["target"], "target": ["source"]}',
        "source>a|a>b|b>target|target>source",
    ),
}

WARNED = {
    "vertices": (graph(None, "ab", vertices=IDS), "a>b", '"vertices" seems'),
    "other objects": (graph(None, "ab", modules=IDS), "a>b", '"modules" seems'),
    "other names": (graph(None, "ab", people=["a", "b", "c"]), "a>b", '"people"'),
    "other keys": (graph(None, "ab", items={"a": {}, "c": {}}), "a>b", '"items"'),
    "other places": (graph(None, (0, 1), labels=["a", "b", "c"]), "0>1", '"labels"'),
    "nested nodes": (graph(None, "ab", graph={"nodes": IDS}), "a>b", '"graph"'),
    "more nodes": (graph("ab", "ab", isolatedNodes=["c"]), "a>b", '"isolatedNodes"'),
    "more links": (graph("ab", arcs=[{"source": "a", "target": "b"}]), "a|b", "arcs"),
    "hyperedges": (graph("ab", hyperedges=[{"nodes": ["a", "b"]}]), "a|b", "hyper"),
    "children": (graph([{"id": "g", "children": IDS}]), "g", '"children" within'),
    "targets": (graph(None, ("a", ["b", "c"])), "a>('b', 'c')", "list of nodes"),
    "one target": (graph(None, ([1], [2])), "(1)>(2)", "list of nodes"),
    "declared targets": (graph("ab", ("a", ["b"])), "a>('b')|b", "list of several"),
    "places": (graph([1, 2, 3], (0, 1), graph=[]), "1>2|3", "read as places"),
    "surely places": (graph([10, 20], (0, 1)), "10>20", "read as places"),
    "perhaps places": (graph([1, 2, 3], (0, 1)), "0>1|2|3", "may be places"),
    "ids or places": (graph([1, 0], (1, 0), graph=[]), "1>0", "may be places"),
}

LONG = "x" * 65537
BAD = {
    "half pairs": ('{"\\ud800":["x"],"\\ud801":["y"],"?":["z"]}', "surrogate"),
    "half a pair and a letter": ('{"a": ["\\uD800\\u0041"]}', "surrogate"),
    "half a pair in an id": (graph(["\ud800x"]), "surrogate"),
    "half a pair in a name": (graph(["\udc00"], member="name"), "surrogate"),
    "NaN as an end": (graph(None, ("a", NAN)), "NaN"),
    "NaN in a list": ('{"a": [-Infinity]}', "Infinity"),
    "None": ('{"a": [],\n"b": None}', "graph:2: not valid JSON at 'None'"),
    "long id": (graph([LONG]), "limit of 65536"),
    "long tuple": (graph(None, ("a", [1] * 30000)), "limit of 65536"),
    "no target": (graph("ab", "ab", ("a", None)), "link 2"),
}

UNDIRECTED = [
    graph(None, "ab", options={"type": "undirected"}),
    graph(None, "ab", options={"directed": False}),
    graph(None, "ab", graph={"directed": False}),
    graph(None, "ab", type="undirected"),
    graph(None, "ab", undirected=True),
    graph(None, "ab", isDirected="false"),
    graph(None, ("a", "b", {"undirected": True})),
    graph(None, ("a", "b", {"directed": False}), directed=True),
    graph(None, ("a", "b", {"attributes": {"Type": "Undirected"}})),
]


@pytest.mark.parametrize("case", CLEAN)
def test_clean(client, case):
    text, want = CLEAN[case]
    assert client.read(text) == (sorted(want.split("|")), "")


@pytest.mark.parametrize("case", WARNED)
def test_warned(client, case):
    text, want, words = WARNED[case]
    got, said = client.read(text, "--quiet")
    assert got == sorted(want.split("|")) and words in said


@pytest.mark.parametrize("case", BAD)
def test_bad(client, case):
    text, words = BAD[case]
    assert words in client.refusal(text)


@pytest.mark.parametrize("text", UNDIRECTED)
def test_direction(client, text):
    assert client.read(text) == (["a>b", "b>a"], "")
    assert client.read(text, "--directed") == (["a>b"], "")


def test_labels(client):
    nodes = [{"key": "a", "attributes": {"label": "A"}}, {"key": "b", "label": NAN}]
    assert client.read(graph(nodes, "ab"), "--labels") == (["A>b"], "")
    nodes[1]["label"] = "\ud800"
    got, said = client.read(graph(nodes, "ab"), "--labels")
    assert got == ["A>b"] and "surrogate" in said


def test_words_and_pairs_that_span_two_pieces(plain_client):
    """The length of a link is odd, so the pieces end at each place in it."""
    link = '{"source":"\\ud83d\\ude00","target":"\\\\","w":-Infinity},\n'
    assert len(link) % 2
    text = '{"links": [' + link * 70000
    assert plain_client.names(text[:-2] + "]}", "--root=😀") == ["\\", "😀"]
    assert "graph:70001: not valid" in plain_client.refusal(text + "]}")
