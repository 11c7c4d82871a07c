# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Edge lists and adjacency lists, as people and their tools write them."""
import shlex

import pytest

ABC = "a>b|b>c"
N123 = "1>2|2>3"
CITIES = "New York>Los Angeles|Los Angeles>Boston"
H1, H2, H3 = (digit * 39 + "f" for digit in "123")

# Each gives its graph without an option and without a warning.
CLEAN = {
    "snap": ("# Nodes: 3\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n", N123),
    "konect": ("% asym unweighted\n% 2 3 3\n1 2 \n2 3 \n", N123),
    "comment glued to its header": ("#source target\n1 2\n2 3\n", N123),
    "trailing comments": ("a b # one, two\n// three\nb c # four, five\n", ABC),
    "no last line feed": ("a b\nb c", ABC),
    "aligned": ("   1     2\n   2     3\n", N123),
    "tabs and spaces": ("1 2\n2\t3\n3\t4\n", N123 + "|3>4"),
    "tab before a weight": ("1 2\t0.5\n2 3\t1.5\n", N123),
    "weights": ("1 2 5\n1 3 7\n", "1>2|1>3"),
    "some weights": ("a b 0.5\nb c\n", ABC),
    "decimal commas": ("a b 0,5\nb c 1,5\n", ABC),
    "networkx": ("a b {}\nb c {'weight': 3, 'color': 'red'}\n", ABC),
    "networkx, all data": ("a b {'w': 1, 'x': 2}\nb c {'w': 3, 'x': 4}\n", ABC),
    "networkx, tuples": ("(0, 0) (0, 1) {}\n", "(0, 0)>(0, 1)"),
    "networkx, a node called graph": ("graph a {}\na b {}\n", "graph>a|a>b"),
    "commas": ("a,b\nb,c\n", ABC),
    "commas and spaces": ("a, b\nb , c \n", ABC),
    "semicolons": ("a;b;0,5\nb;c;1,5\n", ABC),
    "bars": ("a|b\nb|c\n", ABC),
    "arrows": ("New York -> Los Angeles\nLos Angeles->Boston\n", CITIES),
    "trailing separators": ("a,b,\nb,c,\n", ABC),
    "header": ("source,target\na,b\nb,c\n", ABC),
    "header in capitals": ("SOURCE TARGET\na b\nb c\n", ABC),
    "header backwards": ("Target,Source\nb,a\nc,b\n", ABC),
    "header over numbers": ("x,y\n1,2\n2,3\n", N123),
    "header over weights": ("p,q,weight\na,b,1\nb,c,2\n", ABC),
    "header of a call graph": ("file,caller,callee\nx.c,a,b\nx.c,b,c\n", ABC),
    "header of a tree": ("id,name,parent_id\n1,x,2\n2,y,3\n3,z,\n", N123),
    "header in a comment": ("# id source target\n7 1 2\n8 2 3\n", N123),
    "header with a number sign": ("#,source,target\n1,a,b\n2,b,c\n", ABC),
    "header again": ("from,to\na,b\nfrom,to\nb,c\n", ABC),
    "nodes called source and target": (
        "source target\nsource a\na target\n",
        "source>target|source>a|a>target",
    ),
    "gephi": ("Id,Type,Source,Target\n0,Directed,a,b\n1,Directed,b,c\n", ABC),
    "neo4j": (":START_ID,role,:END_ID\na,x,b\nb,y,c\n", ABC),
    "pandas": (",source,target\n0,a,b\n1,b,c\n", ABC),
    "pandas, own headings": (",p,q\n0,a,b\n1,b,c\n", ABC),
    "pandas, no headings": (",0,1\n0,1,2\n1,2,3\n", N123),
    "pandas, tabs": ("\tp\tq\n0\t1\t2\n1\t2\t3\n", N123),
    "pandas, saved twice": ("Unnamed: 0,p,q\n0,1,2\n1,2,3\n", N123),
    "pandas, a gap": ("source,target\n1,2.0\n2,3.0\n4,\n", N123 + "|4"),
    "r, write.csv": ('"","from","to"\n"1","a","b"\n"2","b","c"\n', ABC),
    "r, write.table": ('"from" "to"\n"1" "a" "b"\n"2" "b" "c"\n', ABC),
    "excel": ("My graph,,\n,,\nSource,Target,Note\na,b,\n,,\nb,c,x\n,,\n", ABC),
    "excel, sep line": ("sep=;\na;b\nb;c\n", ABC),
    "excel, from column B": (",a,b\n,b,c\n", ABC),
    "title with a comma": ("Edges, by hand\n\nsource\ttarget\na\tb\nb\tc\n", ABC),
    "title with from and to": ("Links from a to z\nsrc dst\n1 2\n2 3\n", N123),
    "title of two words": ("My graph\n\nsource target\na b\nb c\n", ABC),
    "markdown": ("| from | to |\n|---|:--|\n| a | b |\n| b | c |\n", ABC),
    "markdown, short rule": ("|p|q|\n|:-|-:|\n|a|b|\n|b|c|\n", ABC),
    "markdown, no border": ("# Title\n\np | q\n:-:|-\na | b\n| b | c |\n", ABC),
    "markdown, an index": ("|   | p | q |\n|--:|:--|:--|\n| 0 | a | b |\n", "a>b"),
    "markdown, colons": ("|p|q|\n|--|--|\n| K: a | K: b |\n", "K: a>K: b"),
    "mysql": (
        "mysql> select * from t;\n+---+---+\n| p | q |\n+---+---+\n| a | b |\n"
        "| p |   |\n|   | d |\n+---+---+\n3 rows in set (0.00 sec)\n",
        "a>b|p|d",
    ),
    "mysql, no header": ("+---+---+\n| a | b |\n| b | c |\n+---+---+\n", ABC),
    "psql": (" p | q \n---+---\n a | b\n   | d\n b | c\n(3 rows)\n\n", ABC + "|d"),
    "psql, unicode": (" p │ q\n───┼───\n a │ b\n b │ c\n(2 Zeilen)\n", ABC),
    "psql, unaligned": ("from|to\na|b\nb|c\n(2 rows)\n", ABC),
    "duckdb": (
        "┌─────┬─────┐\n│  p  │  q  │\n│ int32 │ int32 │\n├─────┼─────┤\n"
        "│ 1 │ 2 │\n│ 2 │ 3 │\n├─────┴─────┤\n│ 2 rows  2 columns │\n└───┘\n",
        N123,
    ),
    "double borders": ("╔═╤═╗\n║p│q║\n╠═╪═╣\n║a│b║\n╟─┼─╢\n║b│c║\n╚═╧═╝\n", ABC),
    "other borders": ("=========\n! p ! q !\n=========\n! a ! b !\n", "a>b"),
    "a grid without a header": (
        "+--+--+\n|a |b |\n+--+--+\n|b |c |\n+--+--+\n|c |a |\n+--+--+\n",
        ABC + "|c>a",
    ),
    "two boxes": ("| p | q |\n|---|---|\n| a | b |\n|p|q|\n|---|---|\n|b|c|\n", ABC),
    "aligned columns": (
        "p         q\n--------- ---\nNew York  b\n          d\né         b\n\n"
        "3 rows selected.\n",
        "New York>b|d|é>b",
    ),
    "a rule, but not aligned": ("from to\n---- --\na b\nb c\n", ABC),
    "rules between edges": ("-----\na|b\n-----\nb|c\n", ABC),
    "a rule between edges": ("a|b\n-----\nb|c\n", ABC),
    "no-break spaces": ("a,b\xa0\n\xa0b,c\n", ABC),
    "arrows and semicolons": ("a -> b;\nb -> c;\n", ABC),
    "points": ("0,0 0,1\n0,1 1,1\n", "0,0>0,1|0,1>1,1"),
    "ipv6": ("fe80:: ::1\n", "fe80::>::1"),
    "nodes called node1": ("node1 node2\nnode3 node4\n", "node1>node2|node3>node4"),
    "header called node1": ("node1 node2\na b\nb c\n", ABC),
    "nodes called from and to": ("a b\nb c\nfrom to\n", ABC + "|from>to"),
    "colons and a comment": ("a: b # x, y\nb: c\n", ABC),
    "adjacency, leaves left out": ("1 2 3\n2 4\n4\n", "1>2|1>3|2>4"),
    "names with spaces": ("New York,Los Angeles\nLos Angeles,Boston\n", CITIES),
    "tabs and names": ("New York\tLos Angeles\nLos Angeles\tBoston\n", CITIES),
    "quotes": ('"New York" "Los Angeles"\n\'Los Angeles\' Boston\n', CITIES),
    "quoted separators": ('"a, b","c ""d"""\n', 'a, b>c "d"'),
    "escaped quotes": ('"a \\"b\\" c" d\n', 'a "b" c>d'),
    "quotes inside names": ('5" disk,it\'s\n', '5" disk>it\'s'),
    "a note of two lines": ('from,to,note\na,b,"x\n#y,z"\nb,c,\n', ABC),
    "signatures": ("f(int, int)\tg(a, b)\n", "f(int, int)>g(a, b)"),
    "colons in names": ("K: a,K: b\nK: b,K: c\n", "K: a>K: b|K: b>K: c"),
    "# inside names": ("C# F#\nF# a#1\n", "C#>F#|F#>a#1"),
    "# before names": ("# tags\n#a #b\n#b c\n", "#a>#b|#b>c"),
    "bazel labels": ("//a:x //b:y\n//b:y //c:z\n", "//a:x>//b:y|//b:y>//c:z"),
    "ids from 1": ("1 2\n2 3\n", N123),
    "sparse ids": ("5 70000\n70000 134217728\n", "5>70000|70000>134217728"),
    "ids above 2^32": ("1 4294967297\n4294967296 0\n", "1>4294967297|4294967296>0"),
    "ids above 2^64": (f"{2**64 + 1} 1\n", f"{2**64 + 1}>1"),
    "leading zeros and signs": ("007 7\n-7 +7\n00 0\n", "007>7|-7>+7|00>0"),
    "loops and repeats": ("a a\na b\na b\n", "a>a|a>b|a>b"),
    "an empty cell": ("a,b\nc,\n,d\nb,a\n", "a>b|b>a|c|d"),
    "a node called p": ("c d\np q\n", "c>d|p>q"),
    "modules.dep": ("k/a.ko: b.ko c.ko\nk/d.ko:\n", "k/a.ko>b.ko|k/a.ko>c.ko|k/d.ko"),
    "a makefile": ("a.o: a.c \\\n b.h \\\n c.h\nb.h:\n", "a.o>a.c|a.o>b.h|a.o>c.h"),
    "colons and commas": ("a: b, c d\nb: , c d\n", "a>b|a>c d|b>c d"),
    "colons and spaces": ("New York: Los Angeles,\nLos Angeles: Boston, \n", CITIES),
    "git rev-list": (f"{H1} {H2} {H3}\n{H2} {H3}\n", f"{H1}>{H2}|{H1}>{H3}|{H2}>{H3}"),
    "git, no merges": (f"{H1} {H2}\n{H2}\n", f"{H1}>{H2}"),
    "git, one commit": (f"{H1}\n", H1),
    "networkx adjlist": ("#x.py\n# GMT\n#\n1 2 3\n2 3\n3\n4\n", "1>2|1>3|2>3|4"),
    "adjacency with commas": ("a,b,c\nb,c\nc\n", "a>b|a>c|b>c"),
}

# The file, its graph, and words of the warning.
WARNED = {
    "title": ("My own graph of things\na b\nb c\nc a\n", ABC + "|c>a", ":1: warning"),
    "title over numbers": ("Road map\nx y\n1 2\n2 3\n", N123, "title"),
    "title set apart": ("My own graph\n\na b\nb c\n", ABC, "title"),
    "title like an edge": ("My graph\nfrom to\na b\nb c\n", ABC, "--no-header"),
    "two header rows": (",Values\np,q\n1,2\n2,3\n", N123, "title"),
    "a list in a cell": ('a,"b,c"\nb,a\n', "a>b,c|b>a", "one name"),
    "missing value": ("a,b\nb,NULL\n", "a>b|b>NULL", "empty cell"),
    "rounded id": ("1,2\n2,1e+05\n", "1>2|2>1e+05", "spelling"),
    "unknown header": ("p,q\na,b\nb,c\n", "p>q|" + ABC, "--header"),
    "unknown columns": (",p,q,r\n0,a,b,x\n1,b,c,y\n", ABC, "--columns"),
    "commented edge": ("a b\n#x y\nb c\n", ABC, "--comment"),
    "counts": ("4 4\n1 2\n2 3\n3 4\n4 1\n", N123 + "|3>4|4>1|4>4", "--skip 1"),
    "index or weight": ("0,1,2\n1,2,3\n2,3,4\n", "0>1|" + N123, "--columns"),
    "unquoted comma": ("from,to\na,b\nb,c, Inc\nc,a\n", ABC + "|c>a", "quotes"),
}

# The file, words of the refusal, and options that settle it with their graphs.
AMBIGUOUS = {
    "lone name": (
        "1 2\n3\n4 5\n",
        "graph:2: an edge needs two names",
        {"--format adjacency": "1>2|3|4>5"},
    ),
    "ragged": (
        "1 2\n2 3 4\n",
        "graph:2: the rows differ",
        {"--format adjacency": N123 + "|2>4", "--format edges": N123},
    ),
    "spaces in names": ("New York Boston\nBoston Salem\n", "--separator", {}),
    "links": ("a --> b\nc --> d\n", "a sign", {"--columns 1,3": "a>b|c>d"}),
    "a path": ("a -> b -> c\n", "more than one arrow", {}),
    "triples": ("a likes b\nb likes c\n", "--columns", {"--columns 1,3": ABC}),
    "index without a header": ("0,a,b\n1,b,c\n", "--columns", {"--columns 2,3": ABC}),
    "two separators": (
        "a,b;c\n",
        "--separator",
        {"--separator ,": "a>b;c", "--separator ;": "a,b>c"},
    ),
    "matrix": (",a,b\na,0,1\nb,1,0\n", "adjacency matrix", {}),
    "bare matrix": ("0 1 0\n0 0 1\n1 0 0\n", "adjacency matrix", {}),
    "open quote": ('a,b\nb,"c\nc,d\n', "graph:2: a quote is never closed", {}),
    "stray quote": ('from,to,x\na,b,"x\nb,c,"y\n', ":2: a quote is not closed", {}),
    "a bar in a cell": ("|p|q|\n|-|-|\n|a|b|c|\n", "graph:3: '|a|b|c|' does not", {}),
    "missing colon": ("a: b\nb: c\nc d\n", "graph:3: 'c d' lacks the colon", {}),
}

OPTIONS = [
    ("p,q\na,b\nb,c\n", "--header", ABC),
    ("from,to\na,b\n", "--no-header", "from>to|a>b"),
    ("Title\nP,Q,R\nb,x,a\nc,y,b\n", "--columns r,p", ABC),
    ("p,q,r\n9,1,2\n9,2,3\n", "--columns 2,3", N123),
    ("a:b\nb:c\n", "--separator :", ABC),
    ("a,1 b,2\n", "--separator space", "a,1>b,2"),
    ("a b\tc\n", "--separator tab", "a b>c"),
    ("#x y\ny z\n", "--comment ''", "#x>y|y>z"),
    ("; note\n#x y ; note\n", "--comment ;", "#x>y"),
    ("x y\nz\na b\nb c\n", "--skip 2", ABC),
    ("a\tb c\nb\tc\n", "--format adjacency", ABC + "|a>c"),
    ("New York\tLos Angeles\nLos Angeles\tBoston\n", "--format adjacency", CITIES),
    ("node,neighbors\na,b,c\n", "--format adjacency", "a>b|a>c"),
    ("|p|q|\n|---|---|\n|b|a|\n", "--columns 2,1", "a>b"),
    ("|p|q|\n|---|---|\n|b|a|\n", "--columns 3,2", "a>b"),
    ("|p|q|\n|-|-|\n|a|b|\n", "--no-header", "p>q|a>b"),
    ("a b # c\nd\n", "--format adjacency", "a>b|d"),
]


def graph(text):
    return sorted(text.split("|"))


@pytest.mark.parametrize("case", CLEAN)
def test_ordinary_file(client, case):
    text, want = CLEAN[case]
    got, said = client.read(text)
    assert got == graph(want)
    assert "warning" not in said


@pytest.mark.parametrize("case", WARNED)
def test_a_guess_is_told(client, case):
    text, want, words = WARNED[case]
    got, said = client.read(text, "--quiet")
    assert got == graph(want)
    assert words in said


@pytest.mark.parametrize("case", AMBIGUOUS)
def test_ambiguous_file(client, case):
    text, words, remedies = AMBIGUOUS[case]
    said = client.refusal(text)
    assert words in said
    for options, want in remedies.items():
        assert options.split()[0] in said
        assert client.read(text, *options.split()) == (graph(want), "")


@pytest.mark.parametrize("text, options, want", OPTIONS)
def test_option(client, text, options, want):
    got, said = client.read(text, *shlex.split(options))
    assert got == graph(want)
    assert "warning" not in said


@pytest.mark.parametrize(
    "columns, words", [("p,z", "no header has the columns"), ("1,3", "no column 3")]
)
def test_missing_column(client, columns, words):
    assert words in client.refusal("p,q\na,b\n", "--columns", columns)


@pytest.mark.parametrize(
    "name, want", [("g.adjlist", N123 + "|2>4"), ("g.EL", N123), ("g.el.gz", N123)]
)
def test_the_name_settles_it(client, name, want):
    assert client.read("1 2\n2 3 4\n", name=name)[0] == graph(want)


def test_a_bar_in_a_name(client):
    assert client.read("| p | q |\n|--|--|\n| a \\| x | b |\n") == (["a | x>b"], "")


def test_a_border_counts_as_a_column_where_it_always_did(client):
    got, said = client.read("|p|q|r|\n|---|---|---|\n|a|b|c|\n", "--columns", "2,3")
    assert got == ["a>b"] and "left border" in said


def test_a_surprise_beyond_the_sample(client):
    text = "".join(f"n{i} n{i + 1}\n" for i in range(5000)) + "x y z\n"
    assert "graph:5001: 'x y z' has more fields" in client.refusal(text)


def test_a_merge_beyond_the_sample(client):
    text = "".join(f"{i:039x}a {i + 1:039x}a\n" for i in range(5000))
    got, _ = client.read(f"{text}{H1} {H2} {H3}\n")
    assert len(got) == 5002 and f"{H1}>{H3}" in got


def test_a_header_below_a_long_comment(client):
    text = "# nothing to see here\n" * 30000 + "target,source\nb,a\nc,b\n"
    assert client.read(text) == (graph(ABC), "")


@pytest.mark.parametrize("text", ["", "\n \n", "# only\n", "source,target\n", "\ufeff"])
def test_empty_file(client, text):
    assert "holds no nodes" in client.refusal(text)
