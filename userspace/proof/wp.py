# SPDX-License-Identifier: GPL-2.0 OR MIT
"""How Frama-C's WP is run on the markers, and how its output is read."""

import hashlib
import os
import re
import shlex
import subprocess
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
SOURCES = ROOT / "module"
BUILD = Path(os.environ.get("SWMARK_BUILD", ROOT / "build")) / "proof"
# Frama-C has a C library of its own, which lacks the kernel's public headers.
KERNEL_UAPI = ["/usr/include", "/usr/include/x86_64-linux-gnu"]
# A run of WP sleeps for a third of its time, between one prover and the next.
JOBS = 2 * len(os.sched_getaffinity(0))

# The provers are limited by work done, not by time, so that a slow machine gets
# the same answers. The timeout is only for a prover that stops counting.
Z3 = "z3 -smt2 -st auto_config=false smt.mbqi=false smt.array.extensional=false"
DIRECTED = "smt.arith.solver=2 smt.case_split=5"
INLINED = f"{DIRECTED} smt.macro_finder=true smt.delay_units=true"
SHALLOW = f"{DIRECTED} smt.qi.eager_threshold=2"
PROVERS = {
    # These two expand definitions first, which suits goals about addresses.
    "brief": ("z3.drv", f"{Z3} {INLINED} rlimit=1000000 %f"),
    "inlined": ("z3.drv", f"{Z3} {INLINED} rlimit=12000000 %f"),
    # Slow to unfold definitions, which suits goals that only hand facts on.
    "shallow": ("z3.drv", f"{Z3} {SHALLOW} rlimit=3000000 %f"),
    "z3": ("z3.drv", f"{Z3} rlimit=25000000 %f"),
    "cvc4": ("cvc4.drv", "cvc4 --lang=smt2 --stats --rlimit=200000 %f"),
    "smoke": ("z3.drv", f"{Z3} rlimit=300000 %f"),
}
TIMEOUT = "300"


@dataclass(frozen=True)
class Way:
    """How a function is proved. The provers are tried in order."""

    provers: str = "brief,shallow,inlined,z3,cvc4"
    words: bool = False
    options: tuple[str, ...] = ()


USUAL = Way()
# Arithmetic on bits alone sees the lemmas of words.acsl, which would distract
# the provers elsewhere.
WORDS = Way("cvc4,inlined,z3", words=True)
HANDING_ON = Way("shallow,inlined,z3")
BRANCHING = Way("shallow,inlined,z3", options=("-wp-split",))
CASE_BY_CASE = Way(options=("-wp-split",))
WRAPPING = Way(options=("-no-warn-unsigned-overflow",))

FUNCTIONS = {
    WORDS: """swm_test_bit swm_set_bit swm_clear_bit swm_index swm_first_slot
        swm_is_leaf swm_target swm_is_last swm_point set_stop lift_stop with_tag
        claim set_mark marks_from take_lowest look_at_half look_at_zero fuel_for
        steps_in put gap_at""".split(),
    HANDING_ON: """whole_mark take_turn move_finger take_roots swm_lanes_walk
        swm_lanes_scan_up swm_lanes_scan_down consider_lap""".split(),
    BRANCHING: ["work", "search"],
    CASE_BY_CASE: """hybrid:scan acyclic:rotate acyclic:visit object_swmi_descend
        object_swmi_leave object_swmi_look object_swmi_pop""".split(),
    WRAPPING: ["is_far", "guess_slots"],
}

# These simplifications take longer on the goals of lanes than the provers do.
HASTY = """-wp-no-pruning -wp-no-ground -wp-no-simplify-is-cint
    -wp-no-simplify-land-mask""".split()

# The check of a layout is no part of a mark, and is not proved.
CHECK = re.compile(r".*(swmi_(spans|next_tried|count|digest|claim_all|try_.*)|_check)")

UNPROVED = re.compile(r"^\[wp\] \[[^]]*\] Goal (\S+)(?: : (?!Valid).*)?$", re.M)
TOTAL = re.compile(r"^\[wp\] Proved goals: +(\d+) / (\d+)$", re.M)


def way_of(unit: str, function: str) -> Way:
    names = {function, f"{unit}:{function}"}
    return next((way for way in FUNCTIONS if names & set(FUNCTIONS[way])), USUAL)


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

    It lies with the kernels, so that a new checkout proves only what has changed.
    """
    base = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    root = Path(os.environ.get("SWMARK_CACHE") or base / "swmark").resolve()
    digest = hashlib.sha256(repr(PROVERS).encode())
    for file in sorted([*HERE.glob("*.drv"), *HERE.glob("*.gen")]):
        digest.update(file.read_bytes())
    return root / f"wp-{digest.hexdigest()[:12]}"


def prepare() -> None:
    cache().mkdir(parents=True, exist_ok=True)
    BUILD.mkdir(parents=True, exist_ok=True)
    (BUILD / "why3.conf").write_text(configuration())


@dataclass(frozen=True)
class Unit:
    """The load, the in-place header, or theorem.c with the marker of this name."""

    name: str
    way: Way = USUAL
    sources: Path = SOURCES

    def frama_c(self, *options: str) -> "subprocess.Popen[str]":
        main = HERE / "markers/theorem.c"
        flags = [
            f'-DMARKER_SOURCE="markers/{self.name}.c"',
            f'-DMARKER_PROOF="{self.name}.acsl"',
        ]
        if self.name == "lanes":
            flags.append('-DSEARCH="lanes/seats.acsl"')
        if self.name == "inplace":
            main = HERE / "inplace/inplace.c"
            flags = ["-I.", f"-I{ROOT}/userspace/examples/inplace"]
        if self.name == "load":
            main = HERE / "core/load.c"
            flags = [f"-idirafter{path}" for path in KERNEL_UAPI]
        flags.append(f"-I{self.sources}")
        flags += ["-DWITH_WORDS"] if self.way.words else []
        return subprocess.Popen(
            ["frama-c", "-machdep", "gcc_x86_64", "-c11", "-pp-annot", main.name]
            + [f"-cpp-extra-args={shlex.join(flags)}", *options],
            cwd=main.parent,
            env=os.environ
            | {
                "PWD": str(main.parent),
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
            *("-wp", "-wp-rte", "-warn-unsigned-overflow", "-warn-unsigned-downcast"),
            # A "calls" clause proves more: which function a pointer holds.
            "-rte-no-pointer-call",
            *("-wp-definitions-terminate", "-wp-declarations-terminate"),
            *("-wp-warn-key", "pedantic-assigns=inactive"),
            *("-wp-session", str(HERE), "-wp-prover", f"script,{provers}"),
            *("-wp-cache", "update", "-wp-cache-dir", str(cache())),
            *("-wp-timeout", TIMEOUT, "-wp-smoke-timeout", TIMEOUT, "-wp-par", "1"),
            *(HASTY if self.name == "lanes" and not self.way.words else ()),
            *self.way.options,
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
