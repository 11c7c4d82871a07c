# SPDX-License-Identifier: GPL-2.0 OR MIT
"""SigScheme with the in-place marker. slow_inplace.py has the long runs."""
import os
import re
import resource
import shutil
import signal
import subprocess
from pathlib import Path

import pytest

KINDS = ["car", "vector", "closure"]
VARIANTS = ["inplace", "no-stack"]
SMALL_HEAP = 64


def small_stack():
    resource.setrlimit(resource.RLIMIT_STACK, (64 * 1024, 64 * 1024))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def nest(program, folder, kind, depth, cyclic):
    (folder / "nest.scm").write_text(
        f"(define kind '{kind}) (define depth {depth})"
        f"(define cyclic? {'#t' if cyclic else '#f'})"
        f'(load "{Path(__file__).with_name("deep.scm")}")'
    )
    return subprocess.run(
        [program, "nest.scm"],
        cwd=folder,
        preexec_fn=small_stack,
        capture_output=True,
        text=True,
    )


def check_nest(build, folder, kind, depth, cyclic):
    done = nest(build / "sigscheme/sscm", folder, kind, depth, cyclic)
    assert (done.returncode, done.stdout, done.stderr) == (0, str(depth), "")


def outcome(command, folder, heap=None):
    """The status and the output without addresses; and the collections."""
    env = {**os.environ, "SSCM_REPORT": str(folder / "report")}
    env.update({"SSCM_HEAP": str(heap)} if heap else {})
    (folder / "report").write_text("0 0")
    done = subprocess.run(
        command, cwd=folder, env=env, stdin=subprocess.DEVNULL, capture_output=True
    )
    output = re.sub(rb"0x[0-9a-f]+", b"", done.stdout + done.stderr)
    return (done.returncode, output), int((folder / "report").read_text().split()[0])


def check_suite(build, tmp_path, program, pattern, heap=None):
    """Returns how many assertions held, and how many collections there were."""
    source = build / "sigscheme/source"
    folder = shutil.copytree(source / "test", tmp_path / "test")
    assertions = collections = 0
    for script in sorted(path.name for path in folder.glob(pattern)):
        unchanged, _ = outcome([source / "src/sscm", script], folder)
        ours, count = outcome([build / "sigscheme" / program, script], folder, heap)
        assert ours == unchanged, script
        assertions += sum(map(int, re.findall(rb"(\d+) successes", ours[1])))
        collections += count
    return assertions, collections


def test_the_layout_passes_the_check(build):
    subprocess.run([build / "tests/sigscheme-layout"], check=True)


def test_it_finds_its_library_from_any_directory(build, tmp_path):
    (tmp_path / "a.scm").write_text("(require-extension (srfi 1)) (write (iota 3))")
    assert outcome([build / "sigscheme/sscm", "a.scm"], tmp_path)[0] == (0, b"(0 1 2)")


@pytest.mark.parametrize("program", ["sscm", "probe-own", "probe-no-stack"])
def test_a_procedure_keeps_its_arguments_alive(build, tmp_path, program):
    """Without this, the suite fails by chance with any marker; see prepare."""
    (tmp_path / "a.scm").write_text(
        '(do ((n 0 (+ n 1))) ((= n 200000) (display "ok"))'
        '  (or (equal? (list->string (string->list (string-copy "abcdefghij")))'
        '              "abcdefghij")'
        '      (error "freed")))'
    )
    assert outcome([build / "sigscheme" / program, "a.scm"], tmp_path)[0] == (0, b"ok")


@pytest.mark.parametrize("kind", KINDS)
def test_deep_structures_crash_it_unchanged(build, tmp_path, kind):
    done = nest(build / "sigscheme/source/src/sscm", tmp_path, kind, 200_000, False)
    assert done.returncode == -signal.SIGSEGV


@pytest.mark.parametrize("kind, cyclic", zip(KINDS, [False, True, True]))
def test_deep_structures(build, tmp_path, kind, cyclic):
    check_nest(build, tmp_path, kind, 200_000, cyclic)


@pytest.mark.parametrize("program", ["sscm", "probe-no-stack"])
def test_its_suite(build, tmp_path, program):
    assertions, _ = check_suite(build, tmp_path, program, "test-[a-s]*.scm")
    assert assertions > 15_000


@pytest.mark.parametrize("variant", VARIANTS)
def test_some_of_its_suite_on_a_small_heap(build, tmp_path, variant):
    args = f"probe-{variant}", "test-[pv]*.scm", SMALL_HEAP
    assertions, collections = check_suite(build, tmp_path, *args)
    assert assertions > 100 and collections > 300


@pytest.mark.parametrize("variant", VARIANTS)
def test_its_tests_in_c(build, tmp_path, variant):
    programs = sorted((build / "sigscheme/c").glob("*.own"))
    assert programs
    for own in programs:
        ours, _ = outcome([own.with_suffix(f".{variant}")], tmp_path)
        assert ours == outcome([own], tmp_path)[0]
        assert ours[0] == 0, ours[1]


def test_another_source_is_refused(top, tmp_path):
    (tmp_path / "gc.c").write_text("int main;\n")
    command = [top / "userspace/examples/sigscheme/swap", tmp_path / "gc.c"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode and "mark_obj() is not where" in done.stderr
