# SPDX-License-Identifier: GPL-2.0 OR MIT
"""GraphML as NetworkX, igraph, yEd and Neo4j write it: ids, labels and arrows."""
import pytest

A, B = '<node id="a"/>', '<node id="b"/>'
AB = A + B
EDGE = '<edge source="a" target="b"/>'


def graph(body, kind="directed"):
    return f'<graph edgedefault="{kind}">{body}</graph>'


def document(*parts):
    return f'<?xml version="1.0"?>\n<graphml>{"".join(parts)}</graphml>'


def key(id, name="label", more=""):
    return f'<key id="{id}" for="node" attr.name="{name}">{more}</key>'


def node(id, label, key="d0"):
    return f'<node id="{id}"><data key="{key}">{label}</data></node>'


def arrows(source, target, kind="directed"):
    style = f'<y:PolyLineEdge><y:Arrows source="{source}" target="{target}"/>'
    edge = f'{EDGE[:-2]}><data key="d">{style}</y:PolyLineEdge></data></edge>'
    return document(graph(AB + edge, kind))


def pair(first, second):
    return graph(first + second + EDGE)


# The file, and its graph with --labels.
LABELS = {
    "a key for each type": (
        document(key("d1"), key("d0"), pair(node("a", 7), node("b", "B", "d1"))),
        "7>B",
    ),
    "two keys for names": (
        document(
            key("d0", "name"),
            key("d1", "name"),
            pair(node("a", 7), node("b", "B", "d1")),
        ),
        "7>B",
    ),
    "a default": (
        document(key("d0", more="<default>B</default>"), pair(node("a", "A"), B)),
        "A>B",
    ),
    "another key's default": (
        document(
            key("d0"),
            key("d1", "colour", "<default>red</default>"),
            pair(node("a", "A"), node("b", "blue", "d1")),
        ),
        "A>b",
    ),
    "keys without names": (
        document('<key id="name"/>', pair(node("a", "A", "name"), B)),
        "A>b",
    ),
    "undeclared keys": (
        document(key("d0"), pair(node("a", "A", "name"), node("b", "B", "label"))),
        "A>B",
    ),
    "markup": (
        document(key("d0"), pair(node("a", "x<i>y</i>z"), node("b", "<![CDATA[<]]>"))),
        "xyz><",
    ),
    "yfiles": (
        document(pair(node("a", "<y:Label.Text>A</y:Label.Text>"), B)),
        "A>b",
    ),
}

CLEAN = {
    "prefixes": (
        '<?xml version="1.0"?>\n<g:graphml xmlns:g="x"><g:graph edgedefault="directed">'
        '<g:node id="a"/><g:node g:id="b" xml:id="c"/><g:edge source="a" target="b"/>'
        "</g:graph></g:graphml>",
        "a>b",
    ),
    "edges before their nodes": (document(graph(EDGE + AB)), "a>b"),
    "only edges": (document(graph(EDGE)), "a>b"),
    "an end in another graph": (document(graph(EDGE), graph(AB)), "a>b"),
    "graphs that share a node": (document(graph(AB + EDGE), graph(AB)), "a>b"),
    "graphs that share a label": (
        document(key("d0"), graph(node("n0", "A")), graph(node("n0", "A"))),
        "n0",
    ),
    "an arrow at the target": (arrows("none", "standard"), "a>b"),
    "a diamond at the source": (arrows("white_diamond", "none"), "a>b"),
    "no arrow and no direction": (arrows("none", "none", "undirected"), "a>b|b>a"),
}

WARNED = {
    "an undeclared target": (document(graph(A + EDGE)), "a>b", "names 'b'"),
    "an undeclared source": (document(graph(EDGE + B)), "a>b", "names 'a'"),
    "ids in two graphs": (
        document(key("d0"), graph(node("n0", "old")), graph(node("n0", "app"))),
        "n0",
        "'n0' stands for both 'old' and 'app'",
    ),
    "ids in a nested graph": (
        document(
            key("d0", "name"),
            graph(node("a", "A") + f'<node id="g">{graph(node("a", "B"))}</node>'),
        ),
        "a|g",
        "'a' stands for both",
    ),
    "serial ids": (document(graph('<node id="n0"/>') * 2), "n0", "graphs in a file"),
    "numbers as ids": (document(graph('<node id="0"/>') * 2), "0", "graphs in a file"),
    "an arrow at the source": (arrows("standard", "none"), "a>b", "at its source"),
    "two arrows": (arrows("delta", "delta"), "a>b", "both ends"),
    "no arrow": (arrows("none", "none"), "a>b", "no arrow"),
    "an arrow and no direction": (
        arrows("none", "standard", "undirected"),
        "a>b|b>a",
        "both ways",
    ),
}


@pytest.mark.parametrize("case", LABELS)
def test_labels(client, case):
    text, want = LABELS[case]
    assert client.read(text, "--labels") == ([want], "")


@pytest.mark.parametrize("case", CLEAN)
def test_clean_file(client, case):
    text, want = CLEAN[case]
    assert client.read(text) == (want.split("|"), "")


@pytest.mark.parametrize("case", WARNED)
def test_a_doubt_is_told(client, case):
    text, want, words = WARNED[case]
    got, said = client.read(text, "--quiet")
    assert got == want.split("|") and words in said and said.count("\n") == 1


def test_the_user_may_overrule_the_arrows(client):
    assert client.read(arrows("standard", "none"), "--directed") == (["a>b"], "")


def test_a_label_that_is_too_long(client):
    text = document(key("d0"), pair(node("a", "x" * 65537), node("b", "B")))
    got, said = client.read(text, "--labels")
    assert got == ["a>B"] and "longer than the limit" in said
    assert client.read(text) == (["a>b"], "")


def test_a_third_end(client):
    text = document(graph(f'{AB}{EDGE[:-2]}><endpoint node="c"/></edge>'))
    assert "endpoint" in client.refusal(text)
