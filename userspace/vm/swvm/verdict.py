# SPDX-License-Identifier: GPL-2.0 OR MIT
"""From what a guest did to the runner's exit status."""

from . import log
from .guest import Outcome

LOAD_FAILED = 121
KUNIT_FAILED = 122
COMPLAINT = 123
HANG = 124
RUNNER_FAILED = 125


def _quote(reason: str, messages: list[str]) -> str:
    return "\n  ".join([reason, *messages])


def judge(outcome: Outcome, kunit: bool) -> tuple[int, str | None]:
    """Return the exit status, and what to tell the user if anything."""
    messages = outcome.messages
    tail = messages[-20:]

    first = log.first_complaint(messages)
    if first is not None:
        return COMPLAINT, _quote("the kernel complained:", messages[first:first + 100])
    if outcome.timed_out:
        reason = "the guest hung, or needs a longer --timeout"
        return HANG, _quote(f"{reason}; its log ends:" if tail else reason, tail)
    if len(outcome.verdict) != 3:
        reason = "the guest stopped before the command had ended:"
        return RUNNER_FAILED, _quote(reason, outcome.noise.splitlines() + tail)

    stage, status, tainted = outcome.verdict
    if taints := log.taints(int(tainted)):
        return COMPLAINT, f"the kernel complained: it is tainted by {', '.join(taints)}"
    if stage == "load":
        return LOAD_FAILED, _quote("a module did not load; the log ends:", tail)
    if kunit and (failure := log.kunit_failure(log.ktap(messages))):
        return KUNIT_FAILED, failure
    if int(status) and any(m.startswith("Out of memory") for m in messages):
        return int(status), "the guest ran out of memory: give it more with --memory"
    return int(status), None
