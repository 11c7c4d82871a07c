# SPDX-License-Identifier: GPL-2.0 OR MIT
"""A layout that does not explain its file is told, and the advice holds."""
import re
import subprocess

import pytest

ABC = ["a>b", "b>c"]
PATH = ["1>2", "2>1", "2>3", "3>2"]
LONG = range(1, 3001)

# The file, words of the message, and the graph after the command that it gives.
FLAWED = {
    "apt-cache": ("a\n  Depends: b\nb\n  Depends: c\nc\n", "indentation", ABC),
    "a tree": ("a\n  b\nb\n  c\nc\n", "indentation", ABC),
    "a tree with tabs": ("a:\n\tb\nb:\n\tc\n", "indentation", ABC),
    "a tree with versions": ("a 1.0\n  lib 2.0\n    c 3.0\n", "indentation", None),
    "yaml": ("a:\n  - b\nb:\n  - c\n", "indentation", ABC),
    "brackets": ("a: [b, c]\nb: []\n", "bracket", ["a>b", "a>c"]),
    "brackets around one": ("a: [b]\nb: [c]\n", "bracket", ABC),
    "pairs": ("[a b]\n[b c]\n", "bracket", ABC),
    "a drawn tree": ("a 1\n├── b\n└── c\n", "only a sign", None),
    "a stray colon": ("a: b,c\nb c:,d\nc d,e\n", "colon", None),
    "sif": ("a\tpp\tb\na\tpp\tc\nd\tpp\tc\n", "SIF", ["a>b", "a>c", "d>c"]),
    "sif, lists": ("a pp b c\nb pd c\nd pp a\n", "SIF", ["a>b", "a>c", "b>c", "d>a"]),
    "tags": ("e 1 2\ne 2 3\n", "tags", None),
    "fields": ("Package: a\nDepends: b\nPackage: b\nDepends: c\n", "field", None),
    "tgf": ("1 a\n2 b\n3 c\n#\n1 2\n2 3\n", "TGF", ["1>2", "2>3"]),
    "tgf, long labels": ("a My A\nb B\nc C\n#\na b\nb c\n", "TGF", ABC),
    "tgf, long": ("".join(f"{i} n{i}\n" for i in LONG) + "#\n1 2\n", "TGF", ["1>2"]),
    "metis": ("% x\n3 2\n2\n1 3\n2\n", "METIS", PATH),
    "metis, a ring": ("3 3\n2 3\n1 3\n1 2\n", "METIS", None),
    "metis, weights": ("3 2 1\n2 7\n1 7 3 9\n2 9\n", "METIS", None),
    "metis, long": (
        "3000 2999\n2\n" + "".join(f"{i} {i + 2}\n" for i in LONG[:-2]) + "2999\n",
        "METIS",
        None,
    ),
    "two targets": ("all: a b\na b: c\n", "--format make", None),
    "no blank after the colon": ("a:b c\nc:d e\n", "--format make", None),
    "one name a row": ("a~b\nb~c\n", "--separator", None),
}

CLEAN = {
    "numbers to the right": "  100 1\n    9 100\n   10 9\n",
    "a stray blank": "a b c\nb\n c a\n",
    "a hub with weights": "a hub 1\nb hub 2\nc hub 3\na hub 4\n",
    "kinds after the edge": "a b calls\nb c calls\na c uses\n",
    "two sides": "ann admin\nbob admin\nann staff\n",
    "a smile": "".join(f"w{i} w{i + 1}\n" for i in range(20)) + "w1 :)\n",
    "brackets in names": "[kthreadd] f(x)\nf(x) a[0]\n",
    "quoted signs": '"->" "a:"\n',
    "ports": "a:1 b:2\nb:2 c:3\n",
    "a break": "a b\nb c\n#\nc a\n",
}


@pytest.mark.parametrize("format", ["", "--format=edges", "--format=adjacency"])
@pytest.mark.parametrize("case", FLAWED)
def test_no_reading_is_silent(client, case, format):
    text, words, _ = FLAWED[case]
    said = client.attempt(text, "--quiet", *format.split()).err
    if format:
        # Whoever names the format may well mean a graph with a node "e".
        assert said or case == "tags"
    else:
        assert words in said and not re.search("--format (edges|adjacency)", said)


@pytest.mark.parametrize("case", [case for case in FLAWED if FLAWED[case][2]])
def test_the_conversion_works(client, case):
    text, _, want = FLAWED[case]
    command = re.search(r"with: (\w+ (-d )?'.*?')(;|$)", client.attempt(text).err, re.M)
    converted = subprocess.check_output(command[1], shell=True, input=text, text=True)
    assert client.read(converted) == (want, "")


def test_another_separator_midway_is_no_lone_node(client):
    said = client.refusal("a b\nb c\nc,d\n")
    assert "graph:3:" in said and "same sign" in said and "--format" not in said


@pytest.mark.parametrize("case", CLEAN)
def test_a_clean_file_is_silent(client, case):
    assert client.read(CLEAN[case])[1] == ""
