# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The files in sysfs and the tracepoints, held against what the client reports."""
import json
import re

import pytest

SCRIPT = """set -e
echo 2 >/sys/module/swmark/parameters/slice_steps
echo 1 >/sys/kernel/tracing/events/swmark/enable
printf 'a b\\nb c\\nc a\\nc d\\ne a\\n' >graph
swmark mark graph --root a --stop d --marker tagged --json
cat /sys/kernel/tracing/trace
cd /sys/class/misc/swmark
grep . *bytes graphs *marks steps slices *_ns | sed 's/^/first /'
swmark mark /work/graph --root a --marker acyclic || true
grep . *bytes graphs *marks | sed 's/^/then /'
tail -n 1 /sys/kernel/tracing/trace | sed 's/.*swmark_end/refused/'
"""


@pytest.fixture(scope="module")
def output(vm):
    options = ["--module-args", "nodes=6400 edges=10000"]
    done = vm("sh", "-c", SCRIPT, kernel="stock", options=options)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def mark(output):
    return json.JSONDecoder().raw_decode(output)[0]


def files(output, when):
    return {k: int(v) for k, v in re.findall(rf"^{when} (\w+):(\d+)$", output, re.M)}


def events(output, name):
    return [
        {key: int(value) for key, value in re.findall(r"(\w+)=(-?\d+)", fields)}
        for fields in re.findall(rf"{name}: (.*)", output)
    ]


def test_sysfs(output, mark):
    # The head, 101 words of marks, the offsets and the slots, in whole lines.
    pool = -(-(4096 + 101 * 8 + 6401 * 4 + 10000 * 4) // 64) * 64
    idle = dict(pool_bytes=pool, free_bytes=pool, largest_free_bytes=pool, graphs=0)
    counts = {name: mark[name] for name in ("steps", "slices", "longest_slice_ns")}
    assert files(output, "first") == dict(idle, marks=1, failed_marks=0, **counts)
    assert files(output, "then") == dict(idle, marks=1, failed_marks=1)


def test_tracepoints(output, mark):
    assert events(output, "swmark_start") == [
        dict(graph=1, marker=1, nodes=5, edges=5, roots=1, stops=1)
    ]
    slices = events(output, "swmark_slice")
    assert len(slices) == mark["slices"] > 1
    assert max(piece["steps"] for piece in slices) == 2
    assert max(piece["ns"] for piece in slices) == mark["longest_slice_ns"]
    counts = dict(steps=mark["steps"], slices=mark["slices"], ns=mark["mark_ns"])
    assert events(output, "swmark_end") == [dict(graph=1, err=0, marked=3, **counts)]
    assert events(output, "refused")[0]["err"] == -40  # ELOOP


def test_a_collection_is_counted_and_traced(vm):
    script = """set -e
    echo 1 >/sys/kernel/tracing/events/swmark/enable
    printf '%s\\n' 'add a' 'add b' 'add c' 'link b c' 'link c b' 'unpin b' 'unpin c' \\
        'collect 2' 'collect 100' | swmark track >/dev/null
    cat /sys/kernel/tracing/trace
    cd /sys/class/misc/swmark
    grep . collection* dead_nodes graphs marks | sed 's/^/then /'
    """
    done = vm("sh", "-c", script, kernel="stock")
    assert done.returncode == 0, done.stderr
    assert events(done.stdout, "collect_start") == [dict(graph=1, nodes=3, edges=2)]
    assert events(done.stdout, "collect_slice") == [
        dict(graph=1, steps=2, dead=0),
        dict(graph=1, steps=4, dead=2),
    ]
    assert events(done.stdout, "collect_end") == [dict(graph=1, steps=6, dead=2)]
    counts = dict(collections=1, collection_steps=6, dead_nodes=2, graphs=0, marks=0)
    assert files(done.stdout, "then") == counts
