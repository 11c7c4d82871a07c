# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Changes swmark_inplace.h and its examples a token at a time.

Run it with "make mutate-inplace". The tests must notice each change to the
header. The layout check must notice each change to an example that the tests
notice. survivors/ accounts for the rest.
"""
import argparse
import os
import re
import resource
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

HERE = Path(__file__).resolve().parent
TOP = HERE.parents[2]
sys.path.insert(0, str(HERE.parent / "markers/mutate"))

from mutants import mutants  # noqa: E402
from survivors import verdict  # noqa: E402

HEADER = "module/swmark_inplace.h"
EXAMPLES = [f"userspace/examples/inplace/{x}.h" for x in ("cells", "objects", "blocks")]
COPIED = ["examples/inplace", "tests/support", "tests/inplace"]
LINKED = ["tests/markers"]
QUICK = re.findall(
    r"^(?!small)\w.*", (HERE / "plan.txt").read_text().split("\n\n")[0], re.M
)
DECLARATION = re.compile(r": (unsigned|SWMI_REF) .*\[deleted\]")
# The first is quick to compile, and has the header's code for -Os.
FLAGS = [["-D__OPTIMIZE_SIZE__"], ["-fsanitize=address"]]


def passes(tree, support, sources, runs, flags):
    """Builds a program from these sources in the tree, and gives it each run."""
    sources = [f"userspace/tests/inplace/{name}.c" for name in [*sources, "metered"]]
    subprocess.run(
        ["cc", "-w", "-D_GNU_SOURCE", "-Imodule", f"-I{TOP}/module", *flags, *sources]
        + ["userspace/tests/support/heap.c", *support, "-o", "program"],
        cwd=tree,
        check=True,
    )
    for run in runs:
        with subprocess.Popen(
            ["./program", *run.split()],
            cwd=tree,
            env={"ASAN_OPTIONS": "symbolize=0:malloc_context_size=0"},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        ) as process:
            resource.prlimit(process.pid, resource.RLIMIT_CPU, (5, 5))
        if process.returncode:
            return False
    return True


def survives(support, path, in_check, source):
    with tempfile.TemporaryDirectory(prefix="swmark-mutant-") as folder:
        tree = Path(folder)
        for name in COPIED:
            shutil.copytree(TOP / "userspace" / name, tree / "userspace" / name)
        for name in LINKED:
            (tree / "userspace" / name).symlink_to(TOP / "userspace" / name)
        (tree / "module").mkdir()
        (tree / path).write_text(source)
        rig = partial(passes, tree, support, ["main", "trials"], QUICK)
        check = partial(passes, tree, support, ["mistakes"])
        if path != HEADER:
            return check(["examples"], FLAGS[0]) and not rig(FLAGS[0])
        return all(map(partial(check, [""]) if in_check else rig, FLAGS))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", type=re.compile, default="", help="of these names")
    parser.add_argument("--jobs", type=int, default=len(os.sched_getaffinity(0)))
    parser.add_argument("--support", type=shlex.split, required=True, help="from make")
    args = parser.parse_args()
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    fate = partial(survives, [str(Path(name).resolve()) for name in args.support])

    header = (TOP / HEADER).read_text()
    if not (fate(HEADER, False, header) and fate(HEADER, True, header)):
        sys.exit("the header fails the tests as it is")
    marker = header[header.index("* One step"):header.index("* Checking a layout")]
    of_marker = {mutant.function for mutant in mutants(marker)}

    results = []
    for path in [HEADER, *EXAMPLES]:
        tried = [
            m
            for m in mutants((TOP / path).read_text())
            if args.only.search(m.name) and not DECLARATION.search(m.name)
        ]
        with ThreadPoolExecutor(args.jobs) as pool:
            fates = pool.map(
                lambda m: fate(path, m.function not in of_marker, m.source), tried
            )
            alive = Counter(m.name for m, survived in zip(tried, fates) if survived)
        excuses = HERE / "survivors" / f"{Path(path).stem}.txt"
        results.append(verdict(path, len(tried), alive, excuses, args.only))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
