# SPDX-License-Identifier: GPL-2.0 OR MIT
"""DOT as Doxygen and Bazel write it, long tokens, and our own output read back."""
import json
import subprocess
import xml.etree.ElementTree as ElementTree

import pytest

LONG = 70000
NAMES = ["R&D;", "&;", "&#1;", "&nbsp;", "&lt;", "&AMP;", "a\uffff", "\ufffe", "a\\b"]
NAMES += ["back\\", "\\\\", '\\"', "\\x26", "\\uffff", "\\N", "a\nb", "\x1b", "\x9b"]
TABLE = "from,to\n" + "".join('r,"{}"\n'.format(n.replace('"', '""')) for n in NAMES)

# The label, the name that it gives, and whether that is cut short.
LABELS = [
    (r'"read_the_whole\l_input_file", shape=record', "read_the_whole", True),
    (r'"read the\nfile"', "read the", True),
    ('"read the\nfile"', "read the", True),
    (r'"operator\l()"', "operator", True),
    ("<<b>read_the<br/>_file</b>>", "read_the", True),
    (r'"main\l"', "main", False),
    (r'"\nmain\n \n"', "main", False),
    (r'"\N\n12%"', "n", False),
    (r'"{List\n|+ size\l}", shape=record', "List", False),
    ("<<table><tr><td>app\n</td><td>more</td></tr></table>>", "app", False),
]

WARNED = {
    "doxygen": (
        'digraph "old" { Node1 [label="old"] }\ndigraph "b" { Node1 [label="main"] }',
        "'Node1' stands for both 'old' and 'main'",
    ),
    "a graph between": (
        "digraph { 1 [label=a] } digraph { 2 } graph { 1 [label=b] } digraph { }",
        "graphs in a file",
    ),
    "bazel": (r'digraph { "//app:main" -> "//lib:a\n//lib:b" }', "nograph:factored"),
    "bazel, another repository": (r'digraph { "//a:a\n@zlib//:z" }', "factored"),
    "bazel, cut short": (r'digraph { "//a:a\n...and 9 more items" }', "factored"),
}

CLEAN = {
    "a label in two graphs": ("digraph { a [label=x] } digraph { a [label=x] }", "a"),
    "a label in one of them": ("digraph { a [label=x] } digraph { a -> b }", "a>b"),
    "a label that is set again": ("digraph { a [label=x]; a [label=y] }", "a"),
    "backslashes": (r'digraph { "C:\new" -> "a\\b" }', r"C:\new>a\\b"),
    "an at sign": ('digraph { "@" /* @ */ [x=<@>] } // @', "@"),
    "a long value": ('digraph { a [x="%s"]; b }' % ('é\\"\\\\\n' * LONG), "a|b"),
    "a long html value": ("digraph { a [x=<%s>]; b }" % ("<<b>>x" * LONG), "a|b"),
    "a long comment": ("digraph { a /*%s*/ b //%s\n}" % (("*x" * LONG,) * 2), "a|b"),
    "a joined name": ('digraph { "a" /* + */ + "b" -> ab }', "ab>ab"),
    "a name of many lines": ('digraph { "a%sb" }' % ("\\\n" * LONG), "ab"),
    "long keys": (
        'digraph { a -> b [key="%s1"]; a -> b [key="%s2"] }' % (("k" * 999,) * 2),
        "a>b|a>b",
    ),
}

REFUSED = {
    "an at sign": ("digraph{a->b}\n@\ndigraph{b->c}\n", "graph:2: not valid DOT"),
    "an at sign last": ("digraph{a->b}@", "stray '@'"),
    "words": ("digraph{a->b}\nDone.\n", "line 2"),
    "an open comment": ("digraph{a->b} /* digraph{b->c}", "not valid DOT"),
    "an open string": ('digraph{a->b} " digraph{b->c}', "not valid DOT"),
    "an open html string": ("digraph{a->b} < digraph{b->c}", "not valid DOT"),
    "a long word": ("digraph{a->b} " + "x" * 5000, "syntax error in line 1"),
    "below warnings": ("digraph { %s\n-> -> }" % ("1a " * 50), "error in line 2"),
    "a long number": ("digraph { %sa = }" % ("1" * 5000), "syntax error in line 1"),
    "below a long comment": ("digraph { a /*%s*/\n= }" % ("x\n" * 999), "line 1001 "),
    "a long name": ('digraph { "%s" }' % ("x" * 300000), "limit of 65536"),
}


@pytest.mark.parametrize("label, name, cut", LABELS)
def test_a_label_that_is_cut_is_told(client, label, name, cut):
    text = f"digraph {{ n [label={label}] }}"
    got, said = client.read(text, "--labels")
    assert got == [name] and (f"first line, '{name}'" in said if cut else not said)
    assert client.read(text) == (["n"], "")


def test_a_long_label_is_read_in_full(client):
    text = "digraph { a [label=%s]; b [label=%s] }" % ("x" * 65536, "x" * 300000)
    got, said = client.read(text, "--labels")
    assert got == ["b", "x" * 65536] and "longer than the limit" in said


@pytest.mark.parametrize("case", WARNED)
def test_merged_nodes_are_told(client, case):
    text, words = WARNED[case]
    assert words in client.read(text, "--quiet")[1]


@pytest.mark.parametrize("case", CLEAN)
def test_clean_file(client, case):
    text, want = CLEAN[case]
    assert client.read(text) == (want.split("|"), "")


@pytest.mark.parametrize("case", REFUSED)
def test_bad_file(client, case):
    text, words = REFUSED[case]
    assert words in client.refusal(text)


@pytest.mark.parametrize("names", [NAMES, ["\1" * 65536]], ids=["odd", "longest"])
def test_our_own_output_is_read_back(plain_client, names):
    text = TABLE if names is NAMES else f"from,to\nr,{names[0]}\n"
    dot = plain_client.mark(text, "--root", "r", "--print", "dot").stdout
    done = plain_client.mark(dot, "--root", "r", "--json", "--print", "marked")
    assert json.loads(done.out)["names"] == ["r", *names]
    assert plain_client.mark(dot, "--root", "r", "--print", "dot").stdout == dot


def texts(svg):
    return {text.text for text in ElementTree.fromstring(svg).findall(".//{*}text")}


def test_pictures_are_well_formed(client):
    dot = client.mark(TABLE, "--root", "r", "--print", "dot").stdout
    want = {"R&D;", "&;", "&#1;", "&nbsp;", "&lt;", "a\\uffff", "\\ufffe", "a\\b"}
    assert want <= texts(subprocess.check_output(["dot", "-Tsvg"], input=dot))
    assert not client.run("trace", "graph", "--root", "R&D;", "--svg", ".").returncode
    assert want <= texts((client.folder / "step-0000.svg").read_bytes())
