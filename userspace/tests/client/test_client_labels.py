# SPDX-License-Identifier: GPL-2.0 OR MIT
"""--labels, on the shapes that cmake, ninja, LLVM, Gephi, yEd and igraph write."""
import pytest


def dot(attributes):
    return f'digraph {{ n0 [{attributes}]; n1 [label="lib"]; n0 -> n1 -> n2 }}'


def graphml(keys, data):
    return f"""<?xml version="1.0" encoding="UTF-8" standalone="no"?>
    <graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="y">{keys}
    <graph edgedefault="directed">
      <node id="n0">{data.format("app")}</node><node id="n1">{data.format("lib")}</node>
      <edge source="n0" target="n1">{data.format("edge")}</edge>
      <node id="n2"/><edge source="n1" target="n2"/>
    </graph></graphml>"""


LABELLED = {
    "ninja": (dot('label="app"'),),
    "cmake": (dot('label = "app\\n(my::app)", shape = egg'),),
    "llvm": (dot('shape=record,label="{app|{<s0>T|<s1>F}}"'),),
    "html": (dot("label=< <b>app</b><br/>more>"),),
    "gephi": (
        graphml(
            '<key attr.name="name" id="n"/><key attr.name="label" for="node" id="l"/>',
            '<data key="l">{}</data><data key="n">other</data>',
        ),
    ),
    "igraph": (
        graphml('<key id="v" for="node" attr.name="name"/>', '<data key="v">{}</data>'),
    ),
    "yed": (
        graphml(
            '<key for="node" id="d6" yfiles.type="nodegraphics"/>',
            '<data key="d6"><y:ShapeNode><y:NodeLabel/><y:NodeLabel>{}<y:LabelModel>'
            " <y:Smart/> </y:LabelModel></y:NodeLabel></y:ShapeNode></data>",
        ),
    ),
    "json": (
        '{"nodes": [{"id": "n0", "label": "app", "name": "x"}, {"id": "n2"},'
        '{"id": "n1", "name": "lib"}], "links": [{"source": "n0", "target": "n1"},'
        '{"source": "n1", "target": "n2"}]}',
    ),
}


@pytest.mark.parametrize("case", LABELLED)
def test_labels(client, case):
    (text,) = LABELLED[case]
    assert client.read(text) == (["n0>n1", "n1>n2"], "")
    assert client.read(text, "--labels") == (["app>lib", "lib>n2"], "")
    done = client.mark(text, "--root", "app")
    assert done.returncode == 1 and "'n0'; say --labels" in done.err


def test_escapes(client):
    text = r'digraph { a [label="\N: 5% &lt;\\"]; 7 [label=3]; a -> 7 }'
    assert client.read(text, "--labels") == (["a: 5% <\\>3"], "")


def test_nodes_that_share_a_label_stay_apart(client):
    text = 'digraph { a -> x -> b; c -> y -> "cc (y)"; x [label=cc]; y [label=cc] }'
    done = client.mark(text, "--labels", "--quiet", "--root", "a")
    assert done.out == "a\ncc (x)\nb\n" and "warning: labels clash" in done.err
    want = ["b", "cc (x)", "cc (y)", "cc (y) (y)"]
    assert client.names(text, "--labels", "--root", "cc") == want


def test_no_labels(client):
    got, said = client.read("a b\n", "--labels")
    assert got == ["a>b"] and "no node has a label" in said
