# SPDX-License-Identifier: GPL-2.0 OR MIT
"""From what a guest did to the runner's exit status."""

from . import log
from .guest import End, Outcome

LOAD_FAILED = 121
KUNIT_FAILED = 122
COMPLAINT = 123
HANG = 124
RUNNER_FAILED = 125

_ENDS = {
    End.BY_ITSELF: "the guest stopped before the command had ended",
    End.PAUSED: "QEMU has stopped the guest, which KVM could not run",
    End.SILENT: "the guest gave no sign of life: its kernel never started",
    End.TIMED_OUT: "the guest hung, or needs a longer --timeout",
}


def _quote(reason: str, messages: list[str]) -> str:
    return "\n  ".join([reason, *messages])


def _unfinished(reason: str, outcome: Outcome, kvm: bool) -> str:
    """Quote the machine, which often knows the cause, and then the kernel."""
    if kvm:
        reason += "; KVM may not work on this machine, so try without --kvm or KVM=1"
    parts = [reason]
    if noise := outcome.noise.splitlines():
        parts.append(_quote("the machine said:", noise[:40]))
    if outcome.messages:
        parts.append(_quote("the kernel's log ends:", outcome.messages[-20:]))
    return "\n".join(parts)


def judge(outcome: Outcome, kunit: bool, kvm: bool) -> tuple[int, str | None]:
    """Return the exit status, and what to tell the user if anything."""
    messages = outcome.messages
    tail = messages[-20:]

    first = log.first_complaint(messages)
    if first is not None:
        return COMPLAINT, _quote("the kernel complained:", messages[first:first + 100])
    if outcome.end != End.BY_ITSELF or len(outcome.verdict) != 3:
        status = HANG if outcome.end == End.TIMED_OUT else RUNNER_FAILED
        return status, _unfinished(_ENDS[outcome.end], outcome, kvm)

    stage, exit_status, tainted = outcome.verdict
    if taints := log.taints(int(tainted)):
        return COMPLAINT, f"the kernel complained: it is tainted by {', '.join(taints)}"
    if stage in ("load", "unload"):
        return LOAD_FAILED, _quote(f"a module did not {stage}; the log ends:", tail)
    if kunit and (failure := log.kunit_failure(log.ktap(messages))):
        return KUNIT_FAILED, failure
    status = int(exit_status)
    if status and any(m.startswith("Out of memory") for m in messages):
        return status, "the guest ran out of memory: give it more with --memory"
    return status, None
