# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The newcomer's first command."""
import os
import subprocess

import pytest


@pytest.fixture
def make_run(top, build):
    def run(*variables):
        env = {k: v for k, v in os.environ.items() if k not in ("MAKEFLAGS", "ROOT")}
        command = ["make", "-sC", top, f"B={build}", "run", *variables]
        return subprocess.run(command, env=env, capture_output=True, text=True)

    return run


def test_installed_packages(make_run):
    result = make_run()
    assert result.returncode == 0, result.stderr
    needed = set(result.stdout.split())
    assert {"apt", "libc6", "libgcc-s1"} <= needed and "make" not in needed


def test_own_graph(make_run, tmp_path):
    graph = tmp_path / "my graph.gv"
    graph.write_text('digraph { "it\'s a root" -> b -> c; d -> b }')
    result = make_run(f"GRAPH={graph}", "ROOT=it's a root", "ARGS=--print unmarked")
    assert (result.returncode, result.stdout) == (0, "d\n"), result.stderr


@pytest.mark.parametrize(
    "graph, text", [("Makefile", "add ROOT="), ("unheard-of", "no such file")]
)
def test_wrong_usage(make_run, graph, text):
    result = make_run(f"GRAPH={graph}")
    assert result.returncode != 0 and text in result.stderr
