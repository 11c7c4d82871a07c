# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The rules of docs/contributing.md about folders and files."""
import graphlib
import re
from collections import Counter
from pathlib import Path

import pytest

TOP = Path(__file__).resolve().parents[3]
ALL = [
    path
    for folder in ("module", "kunit", "userspace")
    for path in sorted((TOP / folder).rglob("*.[ch]"))
    if not path.name.endswith(".mod.c")
]
SOURCES = [path for path in ALL if TOP / "userspace/tests" not in path.parents]
CODE = re.compile(r'/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\\n])*"', re.S)
DEFINITION = re.compile(r"^(?!static)\w[^;{}()#=]*?(\w+)\([^;{}]*\)\n\{", re.M)


def includes(path, known):
    folders = [*path.parents, TOP / "module", TOP / "userspace/lib"]
    for name in re.findall(r'^#include "(.*)"', path.read_text(), re.M):
        found = [(folder / name).resolve() for folder in folders]
        yield from [file for file in found if file in known][:1]


def circle(files):
    """Files that include or call each other. A .c and its .h count as one."""
    code = {file: CODE.sub("", file.read_text()) for file in files}
    homes = {
        name: file
        for file in files
        if file.suffix == ".c"
        for name in DEFINITION.findall(code[file])
        if name != "main"
    }
    order = graphlib.TopologicalSorter()
    for file in files:
        # Outside the bodies, a name is only being declared.
        bodies = "".join(re.findall(r"\{\n.*?^\}", code[file], re.M | re.S))
        words = set(re.findall(r"(?<![.>])\b\w+", bodies))
        used = [*includes(file, code), *(homes[w] for w in words & homes.keys())]
        unit = file.with_suffix("")
        order.add(unit, *{other.with_suffix("") for other in used} - {unit})
    try:
        order.prepare()
    except graphlib.CycleError as error:
        return [unit.name for unit in error.args[1]]
    return []


@pytest.mark.parametrize("part", ["module", "userspace/lib", "userspace/client"])
def test_no_files_use_each_other(part):
    assert circle([path for path in SOURCES if TOP / part in path.parents]) == []


def test_a_circle_of_calls_is_found(tmp_path):
    (tmp_path / "a.c").write_text("void a(void)\n{\n\tb();\n}\n")
    (tmp_path / "b.c").write_text("void b(void)\n{\n\ta();\n}\n")
    assert set(circle(list(tmp_path.iterdir()))) == {"a", "b"}


LAYERS = ["module/core", "module/dynamic", "module/markers", "module/uapi"]


@pytest.mark.parametrize("part", LAYERS[:-1])
def test_portable_code_includes_nothing_above_it(part):
    allowed = {TOP / layer for layer in LAYERS[LAYERS.index(part):]}
    above = {
        used.name
        for path in SOURCES
        if TOP / part in path.parents
        for used in includes(path, ALL)
        if allowed.isdisjoint(used.parents)
    }
    assert above <= {"swmark_kernel.h", "swmark_dynamic.h"}


def test_only_benchmarks_include_from_bench():
    bench = TOP / "userspace/bench"
    outside = [path for path in ALL if bench not in path.parents]
    known = set(ALL)
    users = [p for p in outside for h in includes(p, known) if bench in h.parents]
    assert users == []


def test_no_folder_is_crowded():
    counts = Counter(path.parent for path in SOURCES if path.suffix == ".c")
    assert [folder for folder, count in counts.items() if count > 14] == []


def test_each_file_or_its_header_says_what_it_is_for():
    def opens(path):
        return path.exists() and re.match(r".*\n/\*", path.read_text())

    silent = [p for p in SOURCES if not opens(p) and not opens(p.with_suffix(".h"))]
    assert silent == []
