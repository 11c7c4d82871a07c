# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Small files that could take quadratic time or memory, and running out of it."""
import gzip
import json
import resource
import subprocess

import pytest

X = "x" * 60000
PAD = " " * 200000

# From Graphviz 9 on, joining strings does not count, and subgraphs are larger.
NEWER = not subprocess.call(["pkg-config", "--atleast-version=9", "libcgraph"])


def numbers(count, form="{}", between=" "):
    return between.join(form.format(i) for i in range(count))


def dot(body, kind="digraph"):
    return f"{kind} {{ 0; {body} }}"


def cross(count):
    return f"{{ {numbers(count)} }} -> {{ {numbers(count)} }}"


def default_label(count):
    key = f'<key id="label" for="node"><default>{X}</default></key>'
    nodes = numbers(count, '<node id="{}"/>')
    return f'<graphml>{key}<graph edgedefault="directed">{nodes}</graph></graphml>'


def limits(mib):
    """The cap on CPU time is only there to end a run that has gone quadratic."""

    def apply():
        resource.setrlimit(resource.RLIMIT_AS, (mib << 20, mib << 20))
        resource.setrlimit(resource.RLIMIT_CPU, (10, 10))

    return apply


# Each writes a file. Beside it stands the count from the root 0, or the limit.
COSTLY = {
    "a default label": (lambda: dot(f'node [label="{X}"] {numbers(30000)}'), 1),
    "a default value": (lambda: dot(f'node [x="{X * 50}"] {numbers(50000)}'), 1),
    "a string": (lambda: dot(f'0 [image="{X * 90}"]'), 1),
    "an html string": (lambda: dot(f"0 [label=<{X * 90}>]"), 1),
    "an identifier": (lambda: dot(X * 90), "65536"),
    "comments": (lambda: dot(f"/*{'*' * 5000000}*/ //{X * 90}\n"), 1),
    "a joined value": (lambda: dot('0 [x=""' + '+"0123456789"' * 200000 + "]"), 1),
    "a joined name": (lambda: dot('""' + '+"x"' * 60000), 1 if NEWER else "64 MiB"),
    "two groups": (lambda: dot(cross(300)), 300),
    "two large groups": (lambda: dot(cross(3000)), "1000000"),
    "a list and a group": (
        lambda: dot(f"{numbers(3000, between=',')} -> {{ {numbers(3000)} }}"),
        "1000000",
    ),
    "subgraphs opened again": (
        lambda: dot(f"subgraph s {{ {numbers(3000)} }}" + " -> subgraph s {}" * 2),
        "1000000",
    ),
    "a group that leads nowhere": (
        lambda: dot(f"subgraph s {{ {numbers(9000)} }}" + "subgraph s {} -> {}" * 9000),
        "1000000",
    ),
    "attributes of a list": (
        lambda: dot(f"{numbers(20000, between=',')} [{'x=1 ' * 20000}]"),
        "1000000",
    ),
    "kinds of attribute": (lambda: dot(numbers(9000, "{0} [a{0}=1]")), "64 MiB"),
    "empty subgraphs": (lambda: dot("{}" * 1000000), "64 MiB"),
    "subgraphs of one node": (lambda: dot(numbers(80000, "0 -> {{{}}}")), 80000),
    "nesting": (lambda: dot("{" * 3000 + "}" * 3000), "256"),
    "nodes deep down": (lambda: dot("{" * 250 + numbers(20000) + "}" * 250), "64 MiB"),
    "a chain": (lambda: dot(numbers(2400, between="->")), 2400),
    "a long chain": (lambda: dot(numbers(2501, between="->")), "about 2500"),
    "a long name in a group": (lambda: dot(f"0 -> {X} -> {{{numbers(50000)}}}"), 50001),
    "a default label in graphml": (lambda: default_label(30000), 1),
    "a long head": (lambda: f"0: {X}\n{X}: {'a ' * 1000000}", 3),
    "a long head, continued": (lambda: f"0: {X}\n{X}: " + "a \\\n" * 500000 + "a", 3),
    "a padded header": (lambda: f"|p{PAD}|q|\n|--|--|\n" + "|0|1|\n" * 99999, 2),
    "a padded row": (lambda: "|p|q|\n|--|--|\n|0|1" + "|" * 200000 + PAD, 2),
}


def count(client, data, *args, mib=200, **more):
    args = [*args, "--print", "count", "--quiet"]
    return client.mark(data, *args, preexec_fn=limits(mib), **more)


@pytest.mark.parametrize("case", COSTLY)
def test_it_is_read_or_refused_quickly(plain_client, case):
    write, want = COSTLY[case]
    mib = 1200 if NEWER and case == "subgraphs of one node" else 200
    done = count(plain_client, write(), "--root", "0", mib=mib)
    if isinstance(want, int):
        assert done.out == f"{want}\n", done.err
    else:
        assert done.returncode == 1 and f"limit of {want}" in done.err, done.err


@pytest.mark.parametrize("case", ["a default label", "a default label in graphml"])
def test_copies_of_a_label_have_a_limit(plain_client, case):
    done = count(plain_client, COSTLY[case][0](), "--root", "0", "--labels")
    assert done.returncode == 1 and "limit of 32 MiB" in done.err


def test_blanks_behind_many_successors(plain_client):
    text = "0 " + "a " * 200000 + PAD + "\n"
    args = ["--root", "0", "--format", "adjacency", "--comment", ";"]
    assert count(plain_client, text, *args).out == "2\n"


def test_repeated_roots(plain_client):
    text = dot(f"node [label=f] {numbers(20000, 'n{}')}")
    roots = plain_client.write(gzip.compress(b"f\n" * 1000000), "roots")
    args = ["--labels", "--roots", roots, *["--root-match=f*"] * 5000]
    assert count(plain_client, text, *args, mib=50).out == "20000\n"
    got = json.loads(count(plain_client, text, *args, "--json", mib=50).out)
    assert (len(got["roots"]), len(set(got["roots"]))) == (20000 + 65536, 20000)


@pytest.mark.parametrize("mib", [20, 23, 26])
@pytest.mark.parametrize(
    "write",
    [
        lambda: dot(cross(900)),
        lambda: dot("{}" * 200000),
        lambda: f'<graphml><graph a="{X * 400}"/></graphml>',
    ],
    ids=["edges", "subgraphs", "graphml"],
)
def test_running_out_of_memory_is_told(plain_client, write, mib):
    done = count(plain_client, write(), "--root", "0", mib=mib)
    assert (done.returncode, done.err) == (1, "swmark: out of memory\n")
