# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Roots, stop nodes, markers, and each way of printing the answer."""
import json
import os
import pty
import re
import select
import subprocess
import tty
import xml.etree.ElementTree as ElementTree

import pytest

GRAPH = "a b\na c\na d\na e\nb f\nc f\nc g\nx a\ny z\n"
MARKERS = ["tagged", "counter", "rotate", "classic", "acyclic", "hybrid", "lanes"]
ODD = ['say "hi"', "back\\", "\x1b[2J", "\\x1b[2J", "\x9b1m", "a\nb", "&lt;é"]
ODD += ["%1", "\\N"]
ODD_FILE = "from,to\n" + "".join('r,"{}"\n'.format(n.replace('"', '""')) for n in ODD)
VISIBLE = [re.sub("[\0-\x1f\x9b]", lambda c: f"\\x{ord(c[0]):02x}", n) for n in ODD]


@pytest.mark.parametrize(
    "options, want",
    [
        ("--root c", "cfg"),
        ("--root c --root y --root c", "cfgyz"),
        ("--root f --reverse", "abcfx"),
        ("--root g --undirected", "abcdefgx"),
        ("--root a --stop c", "abdef"),
        ("--root a --stop a", ""),
        ("--root a --stop c --print unmarked", "cgxyz"),
        ("--root a --stop c --print retained", "cg"),
        ("--root a --stop b --stop c --stop y --print retained", "bcfg"),
        ("--root f --reverse --stop a --print retained", "ax"),
        ("--root-match [bc] --root-match y*", "bcfgyz"),
        ("--root a --stop-match [!a]", "a"),
        ("--root a --stop-match [bc] --print retained", "bcfg"),
        ("--root a --print count", "7"),
    ],
)
def test_question(client, options, want):
    assert client.names(GRAPH, *options.split()) == list(want)


@pytest.mark.parametrize("marker", MARKERS)
def test_helper_nodes_never_show(client, marker):
    args = ["--marker", marker, "--root", "a", "--stop", "c", "--json", "--print"]
    for what, want in [("marked", "abdef"), ("unmarked", "cgxyz"), ("retained", "cg")]:
        got = json.loads(client.mark(GRAPH, *args, what).out)
        assert sorted(got["names"]) == list(want)
        assert (got["nodes"], got["edges"], got["marked"]) == (10, 9, 5)
        assert (got["marker"], got["backend"]) == (marker, "local")


def test_a_pattern_matches_whole_names_across_slashes(client):
    text = "tests/a/b.c x\nmy/tests/c y\né z\n"
    assert client.names(text, "--root-match", "tests/*") == ["tests/a/b.c", "x"]
    assert client.names(text, "--root-match", "?") == ["x", "y", "z", "é"]
    for option in "--root-match", "--stop-match":
        done = client.mark(text, "--root", "x", option, "tests/")
        assert (done.returncode, done.out) == (1, "")
        assert f"{option} 'tests/' matches no" in done.err


WAYS = "a b\nb c\nc d\na e\ne d\nd a\nx d\n"


@pytest.mark.parametrize(
    "options, want",
    [
        ("--root a --why d", "aed"),
        ("--root a --why a", "a"),
        ("--root a --root x --why d", "xd"),
        ("--root a --why d --stop e", "abcd"),
        ("--root d --why b --reverse", "dcb"),
        ("--root a --why x --undirected --marker classic", "adx"),
    ],
)
def test_why(client, options, want):
    assert client.mark(WAYS, *options.split()).out.splitlines() == list(want)
    assert json.loads(client.mark(WAYS, *options.split(), "--json").out)["path"] == [
        *want
    ]
    dot = client.mark(WAYS, *options.split(), "--print", "dot").out
    steps = re.findall(r'"(.)" -. "(.)" \[class=path', dot)
    assert sorted(map(sorted, steps)) == sorted(map(sorted, zip(want, want[1:])))


@pytest.mark.parametrize("how", ["", "--json", "--print=dot"])
@pytest.mark.parametrize("options", ["--why x", "--why c --stop b", "--why a --stop a"])
def test_no_path(client, options, how):
    done = client.mark(WAYS, "--root", "a", "--quiet", *options.split(), *how.split())
    assert (done.returncode, done.out) == (0, "") and "no path" in done.err


def test_why_an_unknown_node(client):
    done = client.mark(WAYS, "--root", "a", "--why", "none")
    assert done.returncode == 1 and "unknown --why node 'none'" in done.err


def test_abbreviations_that_new_options_would_spoil(client):
    assert client.names(GRAPH, "--root=c", "--l", "--st", "f", "--sto=g") == ["c"]


def test_a_cycle_is_named(client):
    text = "r p\nr q\nr in\nin u\nin v\nin w\nin on\non in\n"
    done = client.mark(text, "--marker", "acyclic", "--root", "r")
    assert (done.returncode, done.out) == (1, "")
    assert re.search("'(in|on)' lies on a cycle", done.err)


def test_json_has_the_promised_keys(client):
    got = json.loads(client.mark(GRAPH, "--root", "c", "--stop", "g", "--json").out)
    assert (got["roots"], got["stops"], got["format"]) == (["c"], ["g"], "edges")
    assert got["slices"] >= 1 and got["mark_ns"] >= got["longest_slice_ns"] >= 0
    assert "names" not in got


def test_summary_and_quiet(client):
    assert "3 of 10 nodes marked (9 edges" in client.mark(GRAPH, "--root", "c").err
    assert client.mark(GRAPH, "--root", "c", "--quiet").err == ""


def test_roots_from_files(client):
    client.write('\ufeff# mine\r\n b \r\n\r\n"y"\r\n'.encode("utf-16-le"), "roots")
    args = ["--roots", "roots", "--roots", "-", "--root", "d"]
    assert client.names(GRAPH, *args, stdin=b"e") == list("bdefyz")


def test_unknown_root_in_a_file(client):
    done = client.mark(GRAPH, "--roots", client.write("a\nnone\n", "roots"))
    assert done.returncode == 1 and "roots:2: unknown root 'none'" in done.err


@pytest.mark.parametrize(
    "wanted, words",
    [
        ("libc7", "did you mean 'libc6'"),
        ("LIBC6", "did you mean 'libc6'"),
        ("lbic6", "did you mean 'libc6'"),
        ("snd_hda", "did you mean 'kernel/snd-hda.ko.xz'"),
        ("3f2a9c1", "did you mean '3f2a9c1d5e6b7a80'?"),
        ("7", "did you mean '07'"),
        ("unheard-of", "its names look like 'libc6', "),
    ],
)
def test_unknown_root_suggests(client, wanted, words):
    text = "libc6 kernel/snd-hda.ko.xz\nlibcap2 3f2a9c1d5e6b7a80\n07 libc6\n"
    done = client.mark(text, "--root", wanted)
    assert (done.returncode, done.out) == (1, "")
    assert f"unknown root '{wanted}'" in done.err and words in done.err


def test_unknown_stop(client):
    done = client.mark("1 2\n", "--root", "1", "--stop", "1000")
    assert done.returncode == 1 and "unknown stop node '1000'" in done.err


def test_json_escapes(client):
    done = client.mark(ODD_FILE, "--root", "r", "--json", "--print", "marked")
    assert json.loads(done.out)["names"] == ["r", *ODD]
    assert done.out[:-1].isprintable()


def test_a_pipe_gets_names_as_they_are_but_one_a_line(client):
    want = ["r", *(name.replace("\n", "\\x0a") for name in ODD)]
    assert client.names(ODD_FILE, "--root", "r") == sorted(want)


def test_a_terminal_gets_no_control_characters(client):
    master, slave = pty.openpty()
    tty.setraw(slave)
    client.mark(ODD_FILE, "--root", "r", stdout=slave)
    want = "".join(f"{name}\n" for name in ["r", *VISIBLE]).encode()
    got = b""
    while len(got) < len(want) and select.select([master], [], [], 10)[0]:
        got += os.read(master, 4096)
    assert got == want


def test_messages_hold_no_control_characters(client):
    said = client.mark(ODD_FILE, "--root", "\x1b[2K", name="\x07").err
    said += client.refusal("a b\n\x1b[2J\n", name="\x07")
    assert "\\x07:2" in said and said.replace("\n", "").isprintable()


def draw(dot):
    """What Graphviz draws: each node's text and role, and the number of edges."""
    svg = ElementTree.fromstring(subprocess.check_output(["dot", "-Tsvg"], input=dot))
    groups = [(g.get("class").split(), g) for g in svg.findall(".//{*}g[@class]")]
    nodes = [(g.find("{*}text").text, c[1]) for c, g in groups if c[0] == "node"]
    return sorted(nodes), sum(c[0] == "edge" for c, _ in groups)


def test_dot_tells_the_roles_apart(client):
    done = client.mark(GRAPH, "--root", "c", "--stop", "g", "--print", "dot")
    roles = dict.fromkeys("abdexyz", "unmarked")
    roles.update(c="root", f="marked", g="stop")
    assert draw(done.stdout) == (sorted(roles.items()), 9)


def test_dot_escapes(client):
    nodes, edges = draw(client.mark(ODD_FILE, "--root", "r", "--print", "dot").stdout)
    assert ([text for text, _ in nodes], edges) == (sorted(["r", *VISIBLE]), len(ODD))


def test_dot_is_read_back_with_the_files_directions(client):
    text = f"a {'x' * 40000}\n"
    dot = client.mark(text, "--root", "a", "--reverse", "--print", "dot").stdout
    assert client.read(dot)[0] == client.read(text)[0]


@pytest.mark.parametrize("what", ["marked", "count", "dot"])
def test_closed_pipe_and_full_disk(client, what):
    text = "".join(f"0 {i}\n" for i in range(5000))
    args = ["--root", "0", "--print", what]
    reader, writer = os.pipe()
    os.close(reader)
    done = client.mark(text, *args, stdout=writer)
    assert (done.returncode, done.err) == (0, "")
    with open("/dev/full", "w") as full:
        done = client.mark(text, *args, stdout=full)
    assert done.returncode == 1 and "No space left" in done.err


def test_a_long_read_shows_progress_on_a_terminal(client):
    master, slave = pty.openpty()
    command = [client.program, "mark", "--local", "--root", "1", "--print", "count"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    with subprocess.Popen(command, stderr=slave, **pipes) as process:
        for _ in range(300):
            process.stdin.write(b"1 2\n" * 1000)
            if select.select([master], [], [], 0.1)[0]:
                break
        assert process.communicate()[0] == b"2\n"
    said = b""
    while b"marked" not in said and select.select([master], [], [], 10)[0]:
        said += os.read(master, 4096)
    assert re.match(rb"\rswmark: reading standard input: .*\r\x1b\[Kswmark: 2 of", said)
