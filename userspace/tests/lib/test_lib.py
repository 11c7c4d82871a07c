# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The library's calls on both backends, with a result for each case."""
import re
import subprocess
from pathlib import Path

import pytest

SOURCE = "".join(path.read_text() for path in sorted(Path(__file__).parent.glob("*.c")))
CASES = re.findall(r"^\t\tTEST\((\w+)\)", SOURCE, re.MULTILINE)


@pytest.fixture(scope="module", params=["local", "kernel"])
def run(request, build, vm):
    if request.param == "kernel":
        return vm("./test-lib", "kernel", add=[build / "test-lib"])
    command = [build / "test-lib-san", "local"]
    return subprocess.run(command, capture_output=True, text=True)


def test_it_ends_cleanly(run):
    assert run.returncode == 0, run.stderr
    assert CASES


@pytest.mark.parametrize("case", CASES)
def test_case(run, case):
    assert f"OK ] {case}\n" in run.stdout, run.stderr


@pytest.mark.parametrize(
    "number, output", enumerate([b"2 is garbage\n", b"a is dead\nb is dead\n"])
)
def test_the_programs_in_the_manual(top, build, tmp_path, number, output):
    page = (top / "docs/library.md").read_text()
    source = re.findall(r"```c\n(.*?)```", page, re.S)[number]
    flags = ["-Wall", "-Werror", f"-I{top}/module", f"-I{top}/userspace/lib"]
    library = [build / "libswmark.so.1", f"-Wl,-rpath,{build}"]
    command = ["gcc", *flags, "-xc", "-", "-xnone", *library, "-o", tmp_path / "run"]
    subprocess.run(command, input=source, text=True, check=True)
    assert subprocess.check_output([tmp_path / "run"]) == output
