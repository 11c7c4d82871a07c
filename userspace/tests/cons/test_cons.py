# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Every collection of the cons example, against a model that replays its log."""
import subprocess

import pytest

CELLS = 128
NIL = -1


def reachable(slots, roots):
    seen, todo = set(), list(roots)
    while todo:
        cell = todo.pop()
        if cell != NIL and cell not in seen:
            seen.add(cell)
            todo += slots[2 * cell], slots[2 * cell + 1]
    return seen


def replay(log):
    """Check a log, and return how many cells survived each collection."""
    slots, free, survivors = [NIL] * 2 * CELLS, set(), []
    for line in log.splitlines()[:-1]:
        what, *values = line.split()
        values = [int(value) for value in values]
        if what == "store":
            assert values[0] // 2 not in free and values[1] not in free
            slots[values[0]] = values[1]
        elif what == "new":
            free.remove(values[0])
        elif what == "roots":
            live = reachable(slots, values)
        else:
            assert what == "freed"
            free = set(range(CELLS)) - live
            assert values == sorted(free), f"collection {len(survivors)}"
            for cell in free:
                slots[2 * cell] = slots[2 * cell + 1] = NIL
            survivors.append(len(live))
    return survivors


def check(done, collections):
    assert done.returncode == 0, done.stderr
    survivors = replay(done.stdout)
    assert len(survivors) == collections
    # A heap that was always empty, or always full, would prove little.
    assert len(set(survivors)) > 20


@pytest.mark.parametrize("marker", "tagged counter rotate classic hybrid lanes".split())
def test_local(build, marker):
    command = [build / "cons-san", "--local", "--marker", marker, "--log", "300"]
    check(subprocess.run(command, capture_output=True, text=True), 300)


def test_thousands_of_collections_in_the_kernel(build, vm):
    script = "./cons --log 3000 >log && cat log"
    check(vm("sh", "-c", script, add=[build / "cons"]), 3000)


def test_the_model_notices_a_wrong_collection():
    everything = " ".join(map(str, range(CELLS)))
    with pytest.raises(AssertionError, match="collection 0"):
        replay(f"roots 5\nfreed {everything}\nthe end\n")
