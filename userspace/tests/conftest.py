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
    if not os.environ.get("SWMARK_GRAPHS"):
        pytest.skip("SWMARK_GRAPHS names no folder of public graphs")
    return Path(os.environ["SWMARK_GRAPHS"]).resolve()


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


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "vm" in item.fixturenames:
            item.add_marker("guest")


def pytest_unconfigure(config):
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    if reporter is None or hasattr(config, "workerinput"):
        return

    def count(*kinds):
        return sum(len(reporter.stats.get(kind, ())) for kind in kinds)

    passed, failed = count("passed"), count("failed", "error")
    # A run in several parts keeps its count in this file.
    if tally := os.environ.get("SWMARK_TALLY"):
        before = [int(n) for n in Path(tally).read_text().split()] or [0, 0]
        passed, failed = passed + before[0], failed + before[1]
        Path(tally).write_text(f"{passed} {failed}")
    print(f"{passed} passed, {failed} failed")
