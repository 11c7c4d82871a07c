# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The formats with a syntax of their own, those that are refused, public graphs."""
import csv
import hashlib
import json

import pytest


def mtx(kind, body):
    return f"%%MatrixMarket matrix {kind}\n% a comment\n\n{body}"


def graphml(body, kind="directed"):
    return f'<graphml><graph edgedefault="{kind}">{body}</graph></graphml>'


def node_link(nodes, links, **more):
    links = [{"source": a, "target": b} for a, b in links]
    return json.dumps({"links": links, "nodes": nodes, **more})


AB = [{"id": "a"}, {"id": "b"}]
EDGE = '<node id="1"/><node id="2"/><edge source="1" target="2"/>'
PATTERN = "coordinate pattern general"
BOTH = "1>2|2>1"

GOOD = {
    "mtx, isolated nodes": (mtx(PATTERN, "4 4 2\n1 2\n2 2\n"), "1>2|2>2|3|4"),
    "mtx, no entries": (mtx(PATTERN, "2 2 0\n"), "1|2"),
    "mtx, symmetric": (
        mtx("coordinate real symmetric", "2 2 2\n1 1 .5\n2 1 -1e3\n"),
        BOTH + "|1>1",
    ),
    "mtx, skew": (mtx("coordinate integer skew-symmetric", "2 2 1\n2 1 3\n"), BOTH),
    "mtx, hermitian": (mtx("Coordinate Complex Hermitian", "2 2 1\n2 1 0 1\n"), BOTH),
    "mtx, one percent sign": (mtx(PATTERN, "2 2 1\n1 2\n")[1:], "1>2"),
    "mtx, not square": (mtx(PATTERN, "1 3 1\n1 3\n"), "1>3|2"),
    "mtx, dense": (mtx("array real general", "2 2\n0\n0.0e+01\n-.5\n0\n"), "1>2"),
    "mtx, dense symmetric": (mtx("array real symmetric", "2 2\n0\n1\n0\n"), BOTH),
    "mtx, dense skew": (
        mtx("array integer skew-symmetric", "3 3\n0\n0\n4\n"),
        "1|2>3|3>2",
    ),
    "dimacs, arcs": ("c hello\np sp 3 1\nc again\na 1 2 9\n", "1>2|3"),
    "dimacs, flow": ("p max 2 1\nn 1 s\nn 2 t\na 1 2 9\n", "1>2"),
    "dimacs, edges": ("p edge 2 1\ne 1 2\n", BOTH),
    "dimacs, pace": ("p tw 2 1\n1 2\n", BOTH),
    "dot": ('/* x */ digraph "a {" { a -> { b "c d" }; e }', "a>b|a>c d|e"),
    "dot, undirected": ("// x\nstrict GRAPH\n{ 1--2; 2--1; 3--3 }", BOTH + "|3>3"),
    "dot, ports and clusters": ("digraph{subgraph cluster{a:p->b:q:n}}", "a>b"),
    "dot, an empty name": ('digraph { "" -> a }', ">a"),
    "dot, repeats": ("digraph { a -> b; a -> b }", "a>b|a>b"),
    "dot, two graphs": ("digraph { a -> b }\ndigraph { b -> c }\n", "a>b|b>c"),
    "dot, braces that close nothing": (
        'digraph { a [x="}\\"}\\\\", y=<<b>}"</b>>] /*/ } **/ // }\n# }\n{ b } }'
        "digraph { /* { */ c -> d [x=<{>] }graph{e}",
        "a|b|c>d|e",
    ),
    "dot, percent signs": ('digraph { "%a" -> "%1" }', "%a>%1"),
    "make, escapes": (
        "a.o: my\\ dir/x.h \\\n b\\#$$.h c\\:d C:\\e.h # f\nmy\\ dir/x.h:\n",
        "a.o>my dir/x.h|a.o>b#$.h|a.o>c:d|a.o>C:\\e.h",
    ),
    "make, two targets": ("a.o a.d: a.c\n", "a.o>a.c|a.d>a.c"),
    "make, joined phonies": ("a.o: a.c b.h\n\na.c b.h:\n", "a.o>a.c|a.o>b.h"),
    "make, no blank": ("a.o:a.c b.h\nb.o:b.c\n", "a.o>a.c|a.o>b.h|b.o>b.c"),
    "make, order only": ("a: b | c\n", "a>b|a>c"),
    "make, recipes": ("a: b\n\tcc x: \\\ny\n\n\t@z\nb: c ; d: e\n", "a>b|b>c"),
    "make, assignments": (
        "X := y: z\nexport Y ?= \\\n p: q\ndefine Z\nr: s\nendef\na: X += 1\na: b\n",
        "a>b",
    ),
    "make, special targets": (".PHONY: a\na b &: c\nc:: d\n", "a>c|b>c|c>d"),
    "json, lists": ('{"a": ["b", 1], "c": [], "\\u00e9": ["a"]}', "a>b|a>1|c|é>a"),
    "json, lists called nodes": ('{"nodes":["a"],"links":[],"a":[]}', "nodes>a|links"),
    "json, networkx": (node_link(AB, ["ab"], directed=True, graph={"id": [1]}), "a>b"),
    "json, edges": ('{"tags":["x"],"edges":[{"source":1,"target":2}]}', "1>2"),
    "json, undirected": (node_link([], [(1, 2)], directed=False), BOTH),
    "json, places": (node_link([{"name": "a"}, {"name": "b"}], [(1, 0)]), "b>a"),
    "json, places and ids": (node_link(AB, [(1, 0)]), "b>a"),
    "json, only places": (node_link([{}, {}, {}], [(1, 0)]), "1>0|2"),
    "json, numbers as ids": (node_link([{"id": 1}, {"id": 0}], [(1, 0)]), "1>0"),
    "json, tuples": (node_link([], [([0, [1]], ["a", 2])]), "(0, (1))>('a', 2)"),
    "json, whole nodes": (node_link(AB, [({"x": {"id": 1}, **AB[0]}, AB[1])]), "a>b"),
    "graphml": ('<?xml version="1.0"?><!--x-->' + graphml(EDGE + '<node id="&lt;"/>'),
                "1>2|<"),
    "graphml, undirected": (graphml(EDGE, "undirected"), BOTH),
    "graphml, mixed": (
        graphml(EDGE.replace('target="2"', 'target="2" directed="false"')
                + '<node id="3"/><edge source="2" target="3"/>'),
        BOTH + "|2>3",
    ),
    "graphml, nested": (
        graphml(f'<node id="g"><graph edgedefault="undirected">{EDGE}</graph></node>'
                '<node id="3"/><edge source="2" target="3"/>'),
        BOTH + "|2>3|g",
    ),
    "graphml, foreign data": (graphml(EDGE + '<data><node id="x"/></data>'), "1>2"),
}

BAD = {
    "mtx, short": (mtx(PATTERN, "3 3 2\n1 2\n"), "graph:4: the header promises 2"),
    "mtx, long": (mtx(PATTERN, "3 3 1\n1 2\n2 3\n"), "graph:6: more entries"),
    "mtx, node 0": (mtx(PATTERN, "3 3 1\n0 2\n"), "graph:5: '0' is not a node"),
    "mtx, past the end": (mtx(PATTERN, "3 3 1\n1 4\n"), "'4' is not a node"),
    "mtx, wraps at 2^32": (mtx(PATTERN, "3 3 1\n1 4294967297\n"), "not a node"),
    "mtx, wraps at 2^64": (mtx(PATTERN, f"3 3 1\n1 {2**64 + 1}\n"), "not a node"),
    "mtx, half an entry": (mtx(PATTERN, "3 3 1\n1"), "needs two node numbers"),
    "mtx, no sizes": (mtx(PATTERN, ""), "expected the sizes"),
    "mtx, unknown kind": (mtx("coordinate real odd", "1 1 0\n"), "the banner"),
    "mtx, lopsided": (mtx("coordinate real symmetric", "1 2 0\n"), "square"),
    "mtx, bad value": (mtx("array real general", "1 1\nx\n"), "not a number"),
    "dimacs, short": ("p sp 3 2\na 1 2 1\n", "cut short"),
    "dimacs, two problems": ("p sp 1 0\np sp 2 0\n", "graph:2: a second"),
    "dimacs, mixed": ("p sp 2 2\na 1 2\ne 1 2\n", "graph:3: arcs and"),
    "dimacs, junk": ("p sp 2 0\nhello\n", "graph:2: no DIMACS line"),
    "dimacs, a formula": ("p cnf 2 1\n1 -2 0\n", "formula"),
    "dot, syntax": ("digraph {\na -> b\n-> ;\n}", "line 3"),
    "dot, short": ("digraph { a -> b;", "not valid DOT"),
    "dot, second graph short": ("digraph { a }\ndigraph { b ->", "not valid DOT"),
    "dot, line in a second graph": ("graph {\na }\n\ngraph {\n-- }", "line 5 "),
    "dot, junk after a graph": ("digraph { a } }", "not valid DOT"),
    "dot, open string": ('digraph { a -> "b }', "not valid DOT"),
    "json": ('{\n "nodes": [1, 2],\n "links": []\n}', "JSON"),
    "json pairs": ("[[1, 2], [2, 3]]", "JSON"),
    "graphml": ('<?xml version="1.0"?>\n<graphml a="b">', "GraphML"),
    "make, no rule": ("a: b \\\n" + " c \\\n" * 70000 + "\nd\n", ":70003: 'd' is no"),
    "json, syntax": ('{"a": [],\n"b": [,]}', "graph:2: not valid JSON"),
    "json, short": ('{"a": ["b"]', "not valid JSON"),
    "json, a nul": ('{"a": ["\\u0000"]}', "NUL"),
    "json, deep": ('{"a":' * 1001, "limit of 1000"),
    "json, long name": ('{"a": ["%s"]}' % ("x" * 65537), "limit of 65536"),
    "json, same id": (node_link(AB + AB, []), "same"),
    "json, no id": (node_link([*AB, {}], []), "some have none"),
    "graphml, syntax": (graphml("\n<node></edge>"), "graph:2: a GraphML node has"),
    "graphml, tags": (graphml("\n<a></b>"), "graph:2: not valid GraphML"),
    "graphml, no end": (graphml('<edge source="1"/>'), "needs a source and"),
    "graphml, hyperedge": (graphml("<hyperedge/>"), "hyperedge"),
    "graphml, locator": (graphml('<locator href="other"/>'), "fetches none"),
    "graphml, deep": (graphml("<a>" * 999), "limit of 1000"),
    "graphml, entity": (
        '<!DOCTYPE graphml [<!ENTITY e "1">]>' + graphml('<node id="&e;"/>'),
        "expands no entity",
    ),
    "gexf": ('<?xml version="1.0"?>\n<gexf>', "GEXF"),
    "gml": ('Creator "x y"\ngraph\n[\n node [\n id 1\n', "GML"),
    "pajek": ('% x\n*Vertices 2\n1 "a"\n2 "b"\n*Arcs\n1 2\n', "Pajek"),
    "gdf": ("nodedef>name VARCHAR,label VARCHAR\na,b\n", "GDF"),
    "web page": ("<!DOCTYPE html>\n<html lang=en>\n", "web page"),
    "xlsx": (b"PK\3\4\x14\0\0\0", "save it as CSV"),
    "bzip2": (b"BZh91AY&SY\1\2", "bzcat"),
    "tar": (b"graph".ljust(257, b"\0") + b"ustar\x0000", "tar archive"),
}


@pytest.mark.parametrize("case", GOOD)
def test_good_file(client, case):
    text, want = GOOD[case]
    got, said = client.read(text)
    assert got == sorted(want.split("|"))
    assert not said or case == "mtx, not square"


@pytest.mark.parametrize("case", BAD)
def test_bad_file(client, case):
    data, words = BAD[case]
    assert words in client.refusal(data)


@pytest.mark.parametrize("case", ["mtx, symmetric", "dimacs, arcs", "dot"])
def test_a_title_above_the_opening(client, case):
    text, want = GOOD[case]
    for args in [], ["--format", case.split(",")[0]]:
        got, said = client.read(f"My graph\n\n{text}", *args)
        assert got == sorted(want.split("|")) and "title" in said


@pytest.mark.parametrize(
    "text, want, words",
    [
        ("a: $(B) c\n", "a>$(B)|a>c", "'$(B)' is not evaluated"),
        ("%.o: %.c\n\tcc $<\na: b\n", "a>b", "make -kqp"),
        ("include x.mk\n.PHONY: a\na: b\n", "a>b", "'include x.mk'"),
        ("a:\n\tb 1.0\nb:\n", "a|b", "no edges"),
        (node_link(AB, ["ac"]), "a>c|b", "'c', which is not among"),
        (node_link([{"name": "a"}] * 2, [(0, 1)]), "0>1", "numbered from 0"),
        ('<!DOCTYPE graphml SYSTEM "graph">' + graphml(EDGE), "1>2", "not fetched"),
    ],
)
def test_what_is_left_out_is_told(client, text, want, words):
    got, said = client.read(text, "--quiet")
    assert got == sorted(want.split("|")) and words in said


@pytest.mark.parametrize("name", ["g.d", "g.json", "g.graphml"])
def test_a_new_suffix_takes_no_edge_list(client, name):
    assert client.read("a b\n", name=name) == (["a>b"], "")


def test_a_suffix_tells_make_from_a_list(client):
    assert client.read("a b: c\nd: e\nf: g\n")[0][0] == "a b>c"
    assert client.read("a b: c\n", name="g.mk") == (["a>c", "b>c"], "")


@pytest.mark.parametrize(
    "form", [node_link([], [(1, 2)], x="@"), graphml(EDGE + "<a b='@'/>")]
)
def test_a_value_has_a_limit_and_a_line_has_none(plain_client, form):
    small = '", "y": "' if form[0] == "{" else "'/><a b='"
    line = form.replace("@", ("x" * (1 << 20) + small) * 129)
    prolog = "<?xml version='1.0'?>\n" * (form[0] == "<")
    assert plain_client.read(prolog + line) == (["1>2"], "")
    said = plain_client.refusal(form.replace("@", "x" * (129 << 20)))
    assert "a value is longer than the limit of 128 MiB" in said


def test_content_beats_the_name_and_the_option_beats_both(client):
    text = "p sp 2 1\na 1 2\n"
    assert client.read(text, name="g.dot")[0] == ["1>2"]
    assert client.read(text, "--format", "adjacency")[0][:2] == ["a>1", "a>2"]


@pytest.mark.parametrize("format", ["mtx", "dimacs", "dot", "json", "graphml", "make"])
def test_wrong_format(client, format):
    assert client.refusal("1 2\n2 3\n", "--format", format).startswith("swmark: graph:")


@pytest.mark.parametrize("case", ["mtx, symmetric", "dimacs, edges", "dot, undirected"])
def test_both_directions_are_not_doubled_again(client, case):
    text, want = GOOD[case]
    assert client.read(text, "--undirected")[0] == sorted(want.split("|"))


@pytest.mark.parametrize("told", [True, False], ids=["--format", "detected"])
def test_public_graphs(client, shared_graphs, told):
    with open(shared_graphs / "expected.tsv") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    assert rows
    for row in rows:
        args = ["mark", shared_graphs / row["file"], "--root", row["root"], "--local"]
        args += ["--format", row["format"]] * told
        args += [row["option"]] * (row["option"] != "-")
        got = json.loads(client.run(*args, "--json", "--print", "marked").out)
        text = "".join(f"{name}\n" for name in sorted(got["names"]))
        assert hashlib.sha256(text.encode()).hexdigest()[:16] == row["digest"], row
        assert (got["nodes"], got["marked"]) == (int(row["nodes"]), int(row["marked"]))
        assert got["format"] == row["format"]
