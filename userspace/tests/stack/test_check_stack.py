# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The build's proof that the markers need no stack fails when it should."""
import shutil
import subprocess

import pytest


def frame(size):
    return f"int f(int n) {{ volatile char a[{size}]; a[n] = 1; return a[0]; }}"


FAULTS = {
    "is over 64": frame(72),
    "frame is dynamic": frame("n + 1"),
    "recurses": "int f(int *n) { return *n ? f(n + 1) ^ f(n + *n) : 1; }",
    "calls printk": "void printk(void); void f(void) { printk(); }",
    "calls through a pointer": "int f(int (*g)(void)) { return g() + 1; }",
}

# With and without a call graph, which only GCC can write.
COMPILERS = {"call graph": "-fcallgraph-info", "relocations": "-ffunction-sections"}


@pytest.fixture(params=COMPILERS)
def check(request, top, tmp_path):
    def run(*options, **sources):
        for name, source in sources.items():
            (tmp_path / f"{name}.c").write_text(source)
            flags = ["-O2", "-mno-red-zone", "-fstack-usage", COMPILERS[request.param]]
            subprocess.check_call(["gcc", *flags, "-c", f"{name}.c"], cwd=tmp_path)
        objects = [tmp_path / f"{name}.o" for name in sources]
        command = ["sh", top / "module/check-stack", *options, *objects]
        return subprocess.run(command, capture_output=True, text=True)

    return run


@pytest.mark.parametrize("complaint", FAULTS)
def test_each_fault(check, complaint):
    done = check(marker=FAULTS[complaint])
    assert done.returncode == 1
    assert "marker.c: f: " in done.stderr and complaint in done.stderr


def test_recursion_across_files(check):
    one = "int g(int); int f(int n) { return n ? g(n - 1) + 1 : 0; }"
    other = "int f(int); int g(int n) { return f(n) * 3; }"
    assert "recurses" in check(one=one, other=other).stderr


def test_lanes_has_twice_the_room(check):
    assert check(lanes=frame(72)).returncode == 0
    assert "is over 128" in check(lanes=frame(136)).stderr


def test_instrumentation_is_allowed_only_when_named(check):
    source = "void __asan_load4(void); int f(void) { __asan_load4(); return 1; }"
    assert check(marker=source).returncode == 1
    assert check("--instrumented", marker=source).returncode == 0
    assert check("--instrumented", marker=FAULTS["recurses"]).returncode == 1


def test_the_module_is_not_linked(top, tmp_path):
    for name in ("module", "kunit", "userspace/scripts"):
        shutil.copytree(top / name, tmp_path / name)
    shutil.copy(top / "Kbuild", tmp_path)
    source = f"int f(int n);\n{frame(72)}\n"
    (tmp_path / "module/markers/bloated.c").write_text(source)
    kdir = subprocess.check_output([top / "userspace/vm/kernel", "uml"], text=True)
    script, out = tmp_path / "userspace/scripts/build-module", tmp_path / "out"
    command = [script, kdir.strip(), out, "CONFIG_KUNIT="]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode != 0
    assert "check-stack: bloated.c: f: frame of" in done.stderr
    assert not (out / "swmark.ko").exists()
