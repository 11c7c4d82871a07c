# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Runs tests on mutants, each in a scratch copy of the project.

The project's own rules build the programs. They are built once in
$(B)/mutate, and each copy starts from there, so that make compiles only what
depends on the mutated file.
"""
import os
import resource
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from .generator import Mutant
from .subjects import TOP, Subject, Test

BASE = Path(os.environ.get("SWMARK_BUILD", TOP / "build")).resolve() / "mutate"
SOURCES = ("Makefile", "module", "userspace")
JOBS = len(os.sched_getaffinity(0))

# The plain build also takes the code that the in-place header has for -Os.
PLAIN = ("SANITIZE=", "CPPFLAGS=-D__OPTIMIZE_SIZE__")


def _build(tree: Path, test: Test, *options: str) -> Path:
    folder = "sanitized" if test.sanitized else "plain"
    target = f"{folder}/{test.program}"
    subprocess.run(
        ["make", "-rs", f"B={folder}", *(() if test.sanitized else PLAIN)]
        + [*options, target],
        cwd=tree,
        env=os.environ | {"MAKEFLAGS": ""},
        check=True,
    )
    return tree / target


def _passes(tree: Path, test: Test) -> bool:
    # Optimizing a mutant takes longer than most of them live.
    program = _build(tree, test, "CFLAGS=-w")
    for run in test.runs:
        with subprocess.Popen(
            [program, *run.split()],
            cwd=tree,
            env={"ASAN_OPTIONS": "symbolize=0:malloc_context_size=0"},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        ) as process:
            resource.prlimit(process.pid, resource.RLIMIT_CPU, (test.seconds,) * 2)
        if process.returncode:
            return False
    return True


def _pass(tests: Sequence[Test], file: str, source: str) -> bool:
    with tempfile.TemporaryDirectory(prefix="swmark-mutant-") as folder:
        subprocess.run(["cp", "-aT", BASE, folder], check=True)
        Path(folder, file).write_text(source)
        return all(map(partial(_passes, Path(folder)), tests))


def _survives(subject: Subject, mutant: Mutant) -> bool:
    try:
        return _pass(subject.tests, mutant.file, mutant.source) and not (
            subject.harm and _pass(subject.harm, mutant.file, mutant.source)
        )
    except subprocess.CalledProcessError:
        sys.exit(f"{mutant.file}:{mutant.number}: cannot build {mutant.name}")


def survivors(subject: Subject, mutants: Sequence[Mutant], jobs: int) -> list[Mutant]:
    """Those of the mutants that the subject's tests do not notice."""
    if not mutants:
        return []
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    BASE.mkdir(parents=True, exist_ok=True)
    for name in SOURCES:
        shutil.rmtree(BASE / name, ignore_errors=True)
    subprocess.run(["cp", "-a", *SOURCES, BASE], cwd=TOP, check=True)
    tests = [*subject.tests, *subject.harm]
    for test in tests:
        _build(BASE, test, "CFLAGS=-O2", f"-j{jobs}")
    file = mutants[0].file
    if not _pass(tests, file, (TOP / file).read_text()):
        sys.exit(f"{file} fails the tests as it is")
    with ThreadPoolExecutor(jobs) as pool:
        fates = pool.map(partial(_survives, subject), mutants)
        return [mutant for mutant, survived in zip(mutants, fates) if survived]
