# SPDX-License-Identifier: GPL-2.0 OR MIT
"""A file that says which way its edges run is heard, and a guess is told."""
import pytest

ONE, BOTH = ["1>2"], ["1>2", "2>1"]
EDGE = '<node id="1"/><node id="2"/><edge source="1" target="2"/></graph></graphml>'

SAID = {
    "konect": ("% sym unweighted\n% 1 2 2\n1 2\n", BOTH),
    "konect, directed": ("% asym positive\n1 2 5\n", ONE),
    "snap": ("# Undirected graph: x.txt\n# FromNodeId\tToNodeId\n1\t2\n", BOTH),
    "snap, directed": ("# Directed graph (each unordered pair)\n1\t2\n", ONE),
    "another comment": ("% sym links, not an undirected graph\n1 2\n", ONE),
    "gephi": ("Source,Target,Type,Weight\n1,2,Undirected,1\n", BOTH),
    "gephi, type first": ("Type;Source;Target\nundirected;1;2\n", BOTH),
    "json": ('{"directed": false, "links": [{"source": 1, "target": 2}]}', BOTH),
    "graphml": ('<graphml><graph edgedefault="undirected">' + EDGE, BOTH),
}


@pytest.mark.parametrize("case", SAID)
def test_the_file_is_heard(client, case):
    text, want = SAID[case]
    assert client.read(text) == (want, "")
    assert client.read(text, "--directed") == (ONE, "")
    assert client.read(text, "--undirected") == (BOTH, "")


def test_each_row_has_its_own_type(client):
    text = "Source,Target,Type\n1,2,Undirected\n2,3,Directed\n3,3,Undirected\n"
    assert client.read(text) == (BOTH + ["2>3", "3>3"], "")


@pytest.mark.parametrize(
    "text, words, remedy",
    [
        ("callee,caller\n1,2\n", "'callee' to 'caller'", "--columns=callee,caller"),
        ("child,parent\n1,2\n", "guess", "--columns=1,2"),
        ("digraph { 1 -> 2 [dir=back] }", "dir=back", "--directed"),
        ("digraph { edge [dir=none]; 1 -> 2 }", "dir=none", "--directed"),
        ("<graphml><graph>" + EDGE, "edgedefault", "--directed"),
    ],
)
def test_a_guess_is_a_warning(client, text, words, remedy):
    got, said = client.read(text, "--quiet")
    assert got == ONE and "warning" in said and words in said
    assert client.read(text, remedy) == (ONE, "")


def test_bipartite(client):
    assert "bipartite" in client.read("% bip unweighted\n1 2\n", "--quiet")[1]


@pytest.mark.parametrize("text", ["graph { 1 -- 2 }", "p edge 2 1\ne 1 2\n"])
def test_directed_cannot_turn_an_undirected_syntax(client, text):
    got, said = client.read(text, "--directed")
    assert got == BOTH and "no effect" in said
