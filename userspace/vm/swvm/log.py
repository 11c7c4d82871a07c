# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Reading a kernel log: complaints, and KUnit's results."""

import re

_PREFIX = re.compile(r"^(\[ *\d+\.\d+\])?(\[ *[TC]\d+\])? ?")
_COMPLAINT = re.compile(
    r"""\bBUG\b[: ]              # also KASAN, soft lockups, sleeping while atomic
    | ^WARNING:                  # also lockdep
    | ^(UBSAN|KASAN|Oops|Internal\ error):
    | ^general\ protection\ fault
    | ^Unable\ to\ handle\ kernel
    | ^Kernel\ panic
    | ^INFO:\ (task\ .*\ blocked|trying\ to\ register\ non-static\ key)
    | \bINFO:\ rcu\w*\ (self-)?detected\ (expedited\ )?stall
    | \bhard\ LOCKUP\b
    | ^kmemleak:\ \d+\ new\ suspected
    """,
    re.VERBOSE,
)
_KTAP = re.compile(r"\s*(K?TAP version |1\.\.\d|(not )?ok \d|# )")

# Bits of /proc/sys/kernel/tainted. They hold even if the console was silenced.
_TAINTS = {5: "bad page", 7: "oops", 9: "warning", 14: "soft lockup"}


def lines(log: bytes) -> list[str]:
    """Return the messages, without their timestamps."""
    return [_PREFIX.sub("", line) for line in log.decode(errors="replace").splitlines()]


def first_complaint(messages: list[str]) -> int | None:
    return next((i for i, m in enumerate(messages) if _COMPLAINT.search(m)), None)


def taints(mask: int) -> list[str]:
    return [name for bit, name in _TAINTS.items() if mask >> bit & 1]


def ktap(messages: list[str]) -> list[str]:
    """Return the log from the first plan with a test to the last result."""
    marks = [i for i, message in enumerate(messages) if _KTAP.match(message)]
    # KUnit prints an empty plan at boot.
    while len(marks) > 1 and messages[marks[1]] == "1..0":
        del marks[:2]
    return messages[marks[0]:marks[-1] + 1] if marks else []


def kunit_failure(report: list[str]) -> str | None:
    """Return why a KTAP report is no success, or None if it is one."""
    failed = [line.strip() for line in report if re.match(r"\s*not ok \d", line)]
    if failed:
        return "KUnit failed:\n" + "\n".join(failed)
    # Results at the margin are those of suites, which pass even when empty.
    if not any(re.match(r"\s+ok \d", line) and "# SKIP" not in line for line in report):
        return "KUnit ran no tests"
    return None
