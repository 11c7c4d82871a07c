# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Many shell cases in one guest, on the kernel and ABI that the environment names."""
import io
import os
import shlex
import tarfile
from collections import namedtuple

import pytest

Result = namedtuple("Result", "status out err")


@pytest.fixture(scope="session")
def guest(vm, tmp_path_factory):
    """guest({key: shell}, files={name: text}) gives {key: Result}, run in order.

    $SWMARK_KERNEL overrides `kernel`, and $SWMARK_ARCH picks 32-bit programs.
    """

    def run(cases, files={}, add=(), options=(), kernel="stock"):
        script = "mkdir /tmp/results\n"
        for i, shell in enumerate(cases.values()):
            to = f"/tmp/results/{i}"
            script += f"sh -ec {shlex.quote(shell)} >{to}.out 2>{to}.err\n"
            script += f"echo $? >{to}.status\n"
        script += "tar -C /tmp/results -c .\n"

        folder = tmp_path_factory.mktemp("guest")
        for name, text in {**files, "cases.sh": script}.items():
            (folder / name).write_text(text)
        if arch := os.environ.get("SWMARK_ARCH"):
            options = [*options, "--arch", arch]
        done = vm(
            *("sh", "cases.sh"),
            kernel=os.environ.get("SWMARK_KERNEL") or kernel,
            add=[*add, *folder.iterdir()],
            options=options,
            text=False,
        )
        assert done.returncode == 0, done.stderr.decode(errors="replace")

        with tarfile.open(fileobj=io.BytesIO(done.stdout)) as tar:

            def read(i, part):
                return tar.extractfile(f"./{i}.{part}").read().decode()

            return {
                key: Result(int(read(i, "status")), read(i, "out"), read(i, "err"))
                for i, key in enumerate(cases)
            }

    return run
