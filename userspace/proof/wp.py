# SPDX-License-Identifier: GPL-2.0 OR MIT
"""How Frama-C's WP is run on a unit, and how its output is read."""

import functools
import hashlib
import os
import re
import shlex
import subprocess
from dataclasses import dataclass
from pathlib import Path

import units
from units import HERE, USUAL, Way

ROOT = HERE.parents[1]
SOURCES = ROOT / "module"
BUILD = Path(os.environ.get("SWMARK_BUILD", ROOT / "build")) / "proof"
# A run of WP sleeps for a third of its time, between one prover and the next.
JOBS = 2 * len(os.sched_getaffinity(0))

# The provers are limited by work done, not by time, so that a slow machine gets
# the same answers. The timeout is only for a prover that stops counting.
Z3 = "z3 -smt2 -st auto_config=false smt.mbqi=false smt.array.extensional=false"
DIRECTED = "smt.arith.solver=2 smt.case_split=5"
INLINED = f"{DIRECTED} smt.macro_finder=true smt.delay_units=true"
SHALLOW = f"{DIRECTED} smt.qi.eager_threshold=2"
DEEP = (
    f"{DIRECTED} smt.qi.eager_threshold=50"
    " smt.delay_units=true smt.delay_units_threshold=200"
)
LAZY = f"{INLINED} smt.qi.eager_threshold=2"
PROVERS = {
    # These two expand definitions first, which suits goals about addresses.
    "brief": ("z3.drv", f"{Z3} {INLINED} rlimit=1000000 %f"),
    "inlined": ("z3.drv", f"{Z3} {INLINED} rlimit=12000000 %f"),
    # Slow to unfold definitions, which suits goals that only hand facts on.
    "shallow": ("z3.drv", f"{Z3} {SHALLOW} rlimit=3000000 %f"),
    "z3": ("z3.drv", f"{Z3} rlimit=25000000 %f"),
    "cvc4": ("cvc4.drv", "cvc4 --lang=smt2 --stats --rlimit=200000 %f"),
    "smoke": ("z3.drv", f"{Z3} rlimit=300000 %f"),
    # These suit definitions that nest deeply, but lead to no endless chain of terms.
    "deep": ("records.drv", f"{Z3} {DEEP} rlimit=15000000 %f"),
    "deeper": ("records.drv", f"{Z3} {DEEP} rlimit=60000000 %f"),
    "deep-smoke": ("records.drv", f"{Z3} {DEEP} rlimit=800000 %f"),
    # For goals about addresses, in which those definitions are only a distraction.
    "lazy": ("records.drv", f"{Z3} {LAZY} rlimit=40000000 %f"),
}
TIMEOUT = "300"

# Besides the paths, the timeouts and the provers, these are all that Frama-C is told.
PARSING = ["-machdep", "gcc_x86_64", "-c11", "-pp-annot"]
PROVING = [
    *("-wp", "-wp-rte", "-warn-unsigned-overflow", "-warn-unsigned-downcast"),
    # A "calls" clause proves more: which function a pointer holds.
    "-rte-no-pointer-call",
    *("-wp-definitions-terminate", "-wp-declarations-terminate"),
    *("-wp-warn-key", "pedantic-assigns=inactive"),
]

UNPROVED = re.compile(r"^\[wp\] \[[^]]*\] Goal (\S+)(?: : (?!Valid).*)?$", re.M)
TOTAL = re.compile(r"^\[wp\] Proved goals: +(\d+) / (\d+)$", re.M)


class Failure(Exception):
    """Something is not proved, or cannot be trusted."""


@functools.cache
def versions() -> list[str]:
    return [
        subprocess.check_output([tool, "--version"], text=True).splitlines()[0]
        for tool in ("frama-c", "why3", "z3", "cvc4")
    ]


def configuration() -> str:
    text = "[main]\nmagic = 14\nmemlimit = 2000\n"
    for name, (driver, command) in PROVERS.items():
        text += (
            f'\n[prover]\nname = "{name}"\nversion = "swmark"\n'
            f'shortcut = "{name}"\ndriver = "{HERE / driver}"\n'
            f'command = "{command}"\n'
        )
    return text


def cache() -> Path:
    """WP finds a verdict by the text of its goal; the provers must match too.

    The cache lies with the kernels, so that all checkouts share it.
    """
    base = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    root = Path(os.environ.get("SWMARK_CACHE") or base / "swmark").resolve()
    digest = hashlib.sha256(repr([PROVERS, versions()]).encode())
    for file in sorted([*HERE.glob("*.drv"), *HERE.glob("*.gen")]):
        digest.update(file.read_bytes())
    return root / f"wp-{digest.hexdigest()[:12]}"


def prepare() -> None:
    cache().mkdir(parents=True, exist_ok=True)
    BUILD.mkdir(parents=True, exist_ok=True)
    (BUILD / "why3.conf").write_text(configuration())


@dataclass(frozen=True)
class Unit:
    """A unit of units.py, as it is read for one way of proving."""

    name: str
    way: Way = USUAL
    sources: Path = SOURCES

    def options(self) -> list[str]:
        own = [] if self.way.words else units.read()[self.name].options
        return [*PROVING, *own, *self.way.options]

    def frama_c(self, *options: str) -> "subprocess.Popen[str]":
        settings = units.read()[self.name]
        flags = [flag.replace("{unit}", self.name) for flag in settings.flags]
        flags.append(f"-I{self.sources}")
        flags += ["-DWITH_WORDS"] if self.way.words else []
        return subprocess.Popen(
            ["frama-c", *PARSING, settings.main]
            + [f"-cpp-extra-args={shlex.join(flags)}", *options],
            cwd=settings.folder,
            env=os.environ
            | {
                "PWD": str(settings.folder),
                "WHY3CONFIG": str(BUILD / "why3.conf"),
                # Fewer collections save Frama-C a sixth of its time.
                "OCAMLRUNPARAM": "s=8M,o=400",
            },
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )

    def wp(self, *options: str, provers: str = "") -> "subprocess.Popen[str]":
        provers = provers or self.way.provers
        return self.frama_c(
            *self.options(),
            *("-wp-session", str(HERE), "-wp-prover", f"script,{provers}"),
            *("-wp-cache", "update", "-wp-cache-dir", str(cache())),
            *("-wp-timeout", TIMEOUT, "-wp-smoke-timeout", TIMEOUT, "-wp-par", "1"),
            *options,
        )


def warnings(log: str) -> list[str]:
    """WP warns where it assumes or skips something, so none may go unread."""
    messages = (" ".join(m.split()) for m in re.split(r"\n(?=\[)", log))
    return [
        message
        for message in messages
        if re.search(r"warning|error", message, re.I)
        and not message.endswith(r"populates 'terminates \true'")
    ]
