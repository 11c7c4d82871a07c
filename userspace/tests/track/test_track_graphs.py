# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The answers of "swmark track" on both backends: random scripts and hard shapes."""
import io
import subprocess
import tarfile
from collections import Counter

import pytest
from track_model import FENCE, judge, random_script

# For each seed: names, nodes and edges. Some graphs fill up, and some span groups.
RANDOM = dict(enumerate([(4, 9, 99), (9, 7, 9), (30, 99, 25), (200, 150, 500)] * 2))
DEPTH = 200_000
DEGREE = 1_000_000


def deep_chain():
    names = [f"n{i}" for i in range(DEPTH)]
    lines = [f"add {name}" for name in names]
    lines += [f"link {a} {b}\nunpin {b}" for a, b in zip(names, names[1:])]
    lines += ["collect", f"path n0 {names[-1]}", f"path {names[-1]} n0"]
    lines += ["unlink n0 n1", "collect"]
    return lines, ["path " + " ".join(names), "none"], names[1:]


def wide_node():
    """It takes the whole default capacity. Its oldest edges are removed first."""
    links = [f"link hub {i % 1000}" for i in range(DEGREE)]
    lines = ["add hub", *(f"add {i}\nunpin {i}" for i in range(1000)), *links]
    lines += ["collect", *("un" + link for link in links[:-1])]
    lines += ["path hub 999", "path hub 998", "collect"]
    return lines, ["path hub 999", "none"], map(str, range(999))


def edge_under_the_cursor():
    """Each edge of a list goes after each number of steps, and its room is reused."""
    lines, dead = ["add root", "add other"], []
    for steps in range(12):
        for victim in range(4):
            names = [f"{steps}.{victim}.{i}" for i in range(4)]
            lines += [f"add {n}\nlink root {n}\nunpin {n}" for n in names]
            dead += names
            lines += [f"collect {steps}", f"unlink root {names.pop(victim)}"]
            lines += ["link other other", "collect"]
            lines += [f"unlink root {n}" for n in names] + ["unlink other other"]
    return [*lines, "collect"], [], dead


def moving_edge():
    """One edge keeps x alive, and moves about a ring between single steps."""
    lines = ["add x", *(f"add {i}" for i in range(7)), "link 0 x", "unpin x"]
    lines += [f"link {i} {(i + 1) % 7}" for i in range(7)]
    lines += [f"unpin {i}" for i in range(1, 7)] + ["add junk", "unpin junk"]
    at = 0
    for stride in [s for s in range(1, 7) for _ in range(210)]:
        lines += ["collect 1", f"link {(at + stride) % 7} x", f"unlink {at} x"]
        at = (at + stride) % 7
    # The junk shows that the collections end, though the graph never rests.
    return [*lines, "path 0 x"], ["path 0 x"], ["junk"]


SHAPES = {
    shape.__name__: shape
    for shape in (deep_chain, wide_node, edge_under_the_cursor, moving_edge)
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The scripts, and run.sh, which takes a fast client, a checked one and a flag."""
    folder, shell = tmp_path_factory.mktemp("track"), "mkdir results\n"
    scripts = {name: "\n".join(shape()[0]) for name, shape in SHAPES.items()}
    for seed, (names, _, _) in RANDOM.items():
        scripts[seed] = random_script(seed, names, 4000)
    for name, script in scripts.items():
        (folder / f"{name}.txt").write_text(script)
        size = "--nodes {1} --edges {2}".format(*RANDOM[name]) if name in RANDOM else ""
        client = "$1" if name in ("deep_chain", "wide_node") else "$2"
        shell += f"{client} track $3 {size} {name}.txt >results/{name} 2>&1\n"
        shell += f"echo $? >>results/{name}\n"
    (folder / "run.sh").write_text(shell + "tar -C results -c .\n")
    return folder


def unpack(done):
    assert done.returncode == 0, done.stderr
    with tarfile.open(fileobj=io.BytesIO(done.stdout)) as tar:
        files = [member for member in tar if member.isfile()]
        return {f.name[2:]: tar.extractfile(f).read().decode() for f in files}


@pytest.fixture(scope="module")
def local(folder, build):
    command = ["sh", "run.sh", build / "swmark", build / "swmark-san", "--local"]
    return unpack(subprocess.run(command, cwd=folder, capture_output=True))


@pytest.fixture(scope="module")
def kernel(folder, vm):
    files = [*folder.glob("*.txt"), folder / "run.sh"]
    # The default capacity must fit the default pool.
    options = ["--module-args", "slice_steps=128"]
    command = "sh run.sh swmark swmark".split()
    return unpack(vm(*command, add=files, options=options, text=False))


@pytest.fixture(params=["local", pytest.param("kernel", marks=pytest.mark.guest)])
def results(request):
    return request.getfixturevalue(request.param)


def test_random_scripts_agree_with_the_model(results, folder):
    seen = Counter()
    for seed, (_, nodes, edges) in RANDOM.items():
        output = results[str(seed)]
        assert output.endswith("\n1\n"), output[-2000:]
        seen += judge((folder / f"{seed}.txt").read_text(), output[:-2], nodes, edges)
    # Three kinds of answers, and seven of errors.
    assert len(seen) == 10 and min(seen.values()) >= 20, seen


@pytest.mark.parametrize("shape", SHAPES)
def test_hard_shape(results, shape):
    _, answers, dead = SHAPES[shape]()
    *output, status = results[shape].splitlines()
    assert [line for line in output if not line.startswith("dead ")] == answers
    assert sorted(n[5:] for n in output if n.startswith("dead ")) == sorted(dead)
    assert status == "0"


@pytest.mark.parametrize(
    "output", ["path root", "dead a\ndead root\npath root", "dead a\nnone"]
)
def test_the_model_refuses_a_wrong_answer(output):
    script = f"add root\nadd a\nunpin a\ncollect\n{FENCE}"
    judge(script, "dead a\npath root", 9, 9)
    with pytest.raises(AssertionError):
        judge(script, output, 9, 9)
