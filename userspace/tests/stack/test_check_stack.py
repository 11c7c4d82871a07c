# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The build's proof that the markers need no stack fails when it should."""
import os
import subprocess

import pytest


def frame(size):
    return f"int f(int n) {{ volatile char a[{size}]; a[n] = 1; return a[0]; }}"


FAULTS = [
    ("frame of", frame(400)),
    ("frame is dynamic", frame("n + 1")),
    ("recurses", "int f(int *n) { return *n ? f(n + 1) ^ f(n + *n) : 1; }"),
    ("calls printk", "int printk(void); int f(void) { return printk() + 1; }"),
    ("calls printk", "void printk(void); void f(void) { printk(); }"),
    ("calls through a pointer", "int f(int (*g)(void)) { return g() + 1; }"),
    ("calls through a pointer", "int f(int (*g)(void)) { return g(); }"),
]

# Direct calls, a global, and what some processors have no instruction for.
SOUND = """
static int counts[9];
__attribute__((noinline)) static int h(int n) { return counts[n]++; }
__attribute__((noinline)) int g(unsigned a, unsigned b) { return h(a / b) + a % b; }
int f(unsigned long long n) { return n ? g(__builtin_ctzll(n), n >> n % 64) : 0; }
"""

# Only GCC can write a call graph. Each objdump has its own way with white space.
GCC = "gcc -mno-red-zone"
CLANG = "clang -ffunction-sections -fno-pic --target="
X86 = f"{CLANG}x86_64-linux-gnu -mno-red-zone"
TOOLS = {
    "call graph": (f"{GCC} -fcallgraph-info", "false"),
    "relocations": (f"{GCC} -ffunction-sections", "objdump"),
    "CC=clang": (X86, "objdump"),
    "LLVM=1": (X86, "llvm-objdump"),
    "LLVM=1, retpoline": (f"{X86} -mretpoline-external-thunk", "llvm-objdump"),
    "CC=clang, UML": (f"{X86} -mcmodel=large", "objdump"),
    "LLVM=1, UML": (f"{X86} -mcmodel=large", "llvm-objdump"),
    **{
        f"LLVM=1, {cpu}": (f"{CLANG}{cpu}-linux-gnu", "llvm-objdump")
        for cpu in ("aarch64", "armv7a", "powerpc64le", "riscv64", "s390x")
    },
}
with_each_tool = pytest.mark.parametrize("tools", TOOLS)


@pytest.fixture
def tools():
    return "call graph"


@pytest.fixture
def check(tools, top, tmp_path):
    compiler, objdump = TOOLS[tools]

    def run(*options, **sources):
        objects = [tmp_path / f"markers/{name}.o" for name in sources]
        for path, source in zip(objects, sources.values()):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.with_suffix(".c").write_text(source)
            flags = ["-O2", "-fstack-usage", "-c", path.with_suffix(".c"), "-o", path]
            subprocess.check_call([*compiler.split(), *flags])
        command = ["sh", top / "module/check-stack", *options, *objects]
        env = os.environ | {"OBJDUMP": objdump}
        return subprocess.run(command, env=env, capture_output=True, text=True)

    return run


@with_each_tool
@pytest.mark.parametrize("complaint, source", FAULTS)
def test_each_fault(check, complaint, source):
    done = check(marker=source)
    assert done.returncode == 1
    assert f"marker.c: f: {complaint}" in done.stderr


@with_each_tool
def test_sound_code_passes(check):
    done = check(marker=SOUND)
    assert (done.returncode, done.stderr) == (0, "")


@with_each_tool
def test_recursion_across_files(check):
    one = "int g(int); int f(int n) { return n ? g(n - 1) + 1 : 0; }"
    other = "int f(int); int g(int n) { return f(n) * 3; }"
    assert "recurses" in check(one=one, other=other).stderr


@pytest.mark.parametrize("tools", ["relocations"])
def test_an_objdump_that_fails_is_no_pass(check, tmp_path, monkeypatch):
    (tmp_path / "objdump").symlink_to("/bin/false")
    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")
    assert check(marker=SOUND).returncode != 0


def test_only_a_strict_build_minds_a_small_frame(check):
    assert check(marker=frame(200)).returncode == 0
    assert "is over 64" in check("--strict", marker=frame(72)).stderr


@pytest.mark.parametrize("name", ["lanes", "lanes/finger", "inplace_instance"])
def test_some_have_twice_the_room(check, name):
    assert check("--strict", **{name: frame(72)}).returncode == 0
    assert "is over 128" in check("--strict", **{name: frame(136)}).stderr


def test_instrumentation_is_allowed_only_when_named(check):
    source = "void __asan_load4(void); int f(void) { __asan_load4(); return 1; }"
    assert check(marker=source).returncode == 1
    assert check("--instrumented", marker=source).returncode == 0
    assert check("--instrumented", marker=frame("n + 1")).returncode == 1
