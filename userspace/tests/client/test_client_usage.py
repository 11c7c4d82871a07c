# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The command line, and that help, manual and completion agree with it."""
import json
import os
import re
import subprocess

import pytest


@pytest.mark.parametrize(
    "line, words",
    [
        ("", "choose a command"),
        ("sweep", "unknown command 'sweep'"),
        ("mark g", "--root"),
        ("mark g --root", "--root needs a value"),
        ("mark g --root a b", "unexpected argument 'b'"),
        ("mark g --root a --bogus", "unknown option '--bogus'"),
        ("mark g --root a -xy", "unknown option '-x'"),
        ("mark g --root a --format csv", "edges, adjacency, mtx, dimacs or dot"),
        ("mark g --root a --print all", "retained"),
        ("mark g --root a --print retained", "--stop"),
        ("mark g --root a --print dot --json", "choose between"),
        ("mark g --root a --local --marker best", "tagged, counter"),
        ("mark g --root a --separator ab", "--separator takes"),
        ("mark g --root a --columns 1", "--columns takes"),
        ("mark g --root a --columns 0,1", "--columns takes"),
        ("mark g --root a --columns 1,2 --format adjacency", "edge lists only"),
        ("mark g --root a --header --format dot", "do not apply"),
        ("mark g --root a --skip -1", "--skip takes"),
        ("mark g --root a --svg d", "does not take --svg"),
        ("mark g --root a --why b --print count", "choose between"),
        ("mark g --root a --why b --why c", "one node"),
        ("mark g --root a --directed --undirected", "choose between"),
        ("trace g --root a --why b", "does not take --why"),
        ("mark --roots -", "not both"),
        ("track --nodes many", "--nodes takes a number"),
        ("track --edges -1", "--edges takes a number"),
        ("track --edges 4294967296", "no graph can hold 4294967296 edges"),
        ("track a b", "unexpected argument 'b'"),
        ("track --root a", "does not take --root"),
        ("mark g --root a --nodes 5", "does not take --nodes"),
        ("info g", "unexpected argument"),
    ],
)
def test_wrong_usage(client, line, words):
    done = client.run(*line.split())
    assert (done.returncode, done.out) == (2, "")
    assert words in done.err


@pytest.mark.parametrize("option", ["--n", "--no"])
def test_abbreviations_of_no_header_still_work(client, option):
    assert client.names("from,to\n", "--root", "from", option) == ["from", "to"]


def test_version(client, top):
    version = re.search(r'"(.*)"', (top / "module/version.h").read_text())[1]
    assert client.run("--version").out == f"swmark {version}\n"


def test_info(client):
    markers = json.loads(client.run("info", "--local", "--json").out)["markers"]
    assert [m["name"] for m in markers if m["acyclic"]] == ["acyclic"]
    (default,) = [m["name"] for m in markers if m["default"]]
    assert re.search(rf"^{default} .*default", client.run("info", "--local").out, re.M)


@pytest.mark.skipif(os.path.exists("/dev/swmark"), reason="the module is loaded")
def test_local_is_never_chosen_silently(client):
    done = client.run("mark", "--root", "a", stdin=b"a b\n")
    assert (done.returncode, done.out) == (1, "")
    assert all(word in done.err for word in ["not loaded", "Loading", "--local"])


def complete(client, top, *words):
    script = """
        . "$0"
        COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
        _swmark "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
        echo "${COMPREPLY[@]}"
    """
    command = ["bash", "-c", script, top / "userspace/client/swmark.bash"]
    command += [client.program, *words]
    return subprocess.check_output(command, text=True).split()


def test_every_option_is_documented_and_completed(client, top):
    source = (top / "userspace/client/options.c").read_text()
    options = {f"--{name}" for name in re.findall(r'"([\w-]+)", \w+_argument', source)}
    assert len(options) > 15
    for text in (
        client.run("mark", "--help").out,
        (top / "userspace/client/swmark.1").read_text().replace("\\-", "-"),
        (top / "docs/client.md").read_text(),
    ):
        assert options <= set(re.findall(r"--[\w-]+", text))
    offered = [complete(client, top, word, "--") for word in ("mark", "trace", "track")]
    assert set().union(*offered) == options


def test_every_format_is_documented_and_completed(client, top):
    listed = re.search(r"--format FORMAT +(.*)", client.run("--help").out)[1]
    formats = set(re.split(", | or ", listed))
    assert set(complete(client, top, "mark", "--format", "")) == formats
    for page in "userspace/client/swmark.1", "docs/client.md", "docs/formats.md":
        text = (top / page).read_text()
        assert formats <= set(re.findall(r"(?:`|\.BR? )(\w+)", text))


def test_completion_of_values(client, top):
    assert complete(client, top, "mark", "--marker", "c") == ["counter", "classic"]
    assert complete(client, top, "mark", "--print", "=", "re") == ["retained"]
    assert complete(client, top, "t") == ["track", "trace"]
    assert complete(client, top, "track", "--nodes", "") == []
