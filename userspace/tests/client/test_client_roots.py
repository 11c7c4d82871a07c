# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Roots that are missing from the graph, and roots that are given twice."""
import json

import pytest

CALLS = "main parse\nparse lex\nold lex\n"


def test_missing_roots_are_counted_once_each(client):
    roots = client.write("# entry points\nmain\ninit\n  exit\ninit\n", "roots")
    args = ["--root", "exit", "--roots", roots, "--root-match", "test_*"]
    assert client.mark(CALLS, *args).returncode == 1
    done = client.mark(CALLS, *args, "--ignore-missing", "--print", "unmarked")
    assert (done.returncode, done.out) == (0, "old\n")
    assert "ignored 3 roots that the graph does not have, such as 'exit'" in done.err
    assert client.mark(CALLS, *args, "--ignore-missing", "--quiet").err == ""


def test_no_note_if_no_root_is_missing(client):
    done = client.mark(CALLS, "--root", "old", "--ignore-missing")
    assert done.out == "lex\nold\n" and "ignored" not in done.err


def test_a_warning_if_every_root_is_missing(client):
    done = client.mark(CALLS, "--root", "mian", "--ignore-missing", "--quiet")
    assert (done.returncode, done.out) == (0, "")
    assert "warning: no root is in the graph" in done.err and "'main'?" in done.err


@pytest.mark.parametrize("option", ["--stop", "--stop-match", "--why"])
def test_only_roots_may_be_missing(client, option):
    done = client.mark(CALLS, "--root", "main", "--ignore-missing", option, "none")
    assert (done.returncode, done.out) == (1, "") and "'none'" in done.err


def test_trace_ignores_missing_roots(client):
    args = ["trace", client.write(CALLS), "--root", "main"]
    done = client.run(*args, "--root", "init", "--ignore-missing")
    assert done.out == client.run(*args).out and "ignored 1 root " in done.err


def test_json_lists_a_node_as_often_as_it_is_given(client):
    text = "digraph { x [label=f]; y [label=f]; z }"
    args = ["--root=f (x)", "--root=f", "--root=f", "--root-match=f*", "--stop=f (y)"]
    args += ["--stop-match=*y)", "--root-match=f*", "--labels", "--json"]
    got = json.loads(client.mark(text, *args).out)
    assert got["roots"] == ["f (x)"] + ["f (x)", "f (y)"] * 4
    assert got["stops"] == ["f (y)"] * 2
