# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Fixtures for every test, and the closing line of a run."""
import os
import subprocess
from pathlib import Path

import pytest

TOP = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def top():
    return TOP


@pytest.fixture(scope="session")
def build():
    return Path(os.environ.get("SWMARK_BUILD", TOP / "build"))


@pytest.fixture(scope="session")
def shared_graphs():
    graphs = TOP.parent / "shared" / "graphs"
    if not graphs.is_dir():
        pytest.skip("the public graphs are not in ../shared/graphs")
    return graphs


@pytest.fixture(scope="session")
def vm():
    """vm(*command, kernel=, add=, options=) runs a command in a new guest."""

    def run(*command, kernel="uml", add=(), options=(), text=True):
        args = [TOP / "userspace/vm/run", "--kernel", kernel, *options]
        for path in add:
            args += ["--add", path]
        if command:
            args += ["--", *command]
        return subprocess.run(
            args, stdin=subprocess.DEVNULL, capture_output=True, text=text
        )

    return run


def pytest_unconfigure(config):
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    if reporter is None or hasattr(config, "workerinput"):
        return

    def count(*kinds):
        return sum(len(reporter.stats.get(kind, ())) for kind in kinds)

    print(f"{count('passed')} passed, {count('failed', 'error')} failed")
