# SPDX-License-Identifier: GPL-2.0 OR MIT
"""What goes wrong in a real kernel, and whether the advice given then works."""
import re

import pytest

NODES = 20000
MARK = "swmark mark graph --root 0 --print count"
# Those with no state, a counter a node, and helper nodes with a bit each.
MARKERS = ["tagged", "counter", "classic"]


def follow_advice(marker):
    return f"""
        insmod /swmark.ko nodes=100 edges=100
        trap 'rmmod swmark' EXIT
        {MARK} --marker {marker} 2>advice || echo "status $?"
        cat advice >&2
        rmmod swmark
        cd /
        $(grep -o 'insmod swmark.ko nodes=[0-9]* edges=[0-9]*' /work/advice)
        cd /work
        {MARK} --marker {marker}
    """


@pytest.fixture(scope="module")
def results(guest):
    graph = "".join(
        f"{n} {(n + step) % NODES}\n" for n in range(NODES) for step in (1, 2, 3)
    )
    cases = {
        "not loaded": MARK,
        "info, not loaded": "swmark info",
        "local, not loaded": f"{MARK} --local",
        **{marker: follow_advice(marker) for marker in MARKERS},
        "impossible pool": """
            dmesg -c >/dev/null
            insmod /swmark.ko nodes=1000000000 edges=1000000000
        """,
        "its log": "dmesg; test ! -e /dev/swmark",
        "default pool": "insmod /swmark.ko; stat -c '%a %U %F' /dev/swmark",
        "no permission": f"su nobody -c 'PATH=/usr/local/bin {MARK}'",
        "unknown root": "swmark mark graph --root nowhere",
        "bad line": "printf '0 1\\n1 2\\n2\\0\\n' >bad; swmark mark bad --root 0",
        "in use": "exec 3</dev/swmark; rmmod swmark",
        "still works": MARK,
    }
    return guest(cases, {"graph": graph}, options=["--no-module"], kernel="uml")


@pytest.mark.parametrize(
    "case, words",
    [
        ("not loaded", ["not loaded", "insmod"]),
        ("info, not loaded", ["not loaded", "insmod"]),
        ("no permission", ["permission denied", "/dev/swmark", "group"]),
        ("unknown root", ["nowhere"]),
        ("bad line", ["bad:3"]),
    ],
)
def test_failure_says_why(results, case, words):
    result = results[case]
    assert (result.status, result.out) == (1, "")
    for word in words:
        assert word in result.err


@pytest.mark.parametrize("case", ["local, not loaded", "still works"])
def test_success(results, case):
    assert results[case][:2] == (0, f"{NODES}\n"), results[case].err


@pytest.mark.parametrize("marker", MARKERS)
def test_small_pool_gives_an_insmod_line_that_works(results, marker):
    result = results[marker]
    assert "too small" in result.err
    assert result[:2] == (0, f"status 1\n{NODES}\n"), result.err


def test_impossible_pool_fails_and_the_log_says_how_much(results):
    assert results["impossible pool"].status != 0
    log = results["its log"]
    assert log.status == 0
    assert re.search(r"swmark: .*\b\d+ (bytes|[KMG]iB)", log.out), log.out
    assert "1000000000" in log.out


def test_device_is_for_root_alone(results):
    assert results["default pool"][:2] == (0, "600 root character special file\n")


def test_module_stays_while_the_device_is_open(results):
    assert results["in use"].status != 0
