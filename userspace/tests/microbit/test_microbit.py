# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The collector of examples/microbit, on an emulated Cortex-M0."""
import re
import subprocess

import pytest

QEMU = "qemu-system-arm -machine microbit -display none -serial stdio -no-reboot"


@pytest.mark.parametrize("level", ["Os", "O2"])
def test_it_prints_what_the_manual_shows(top, build, level):
    done = subprocess.run(
        [*QEMU.split(), "-kernel", build / f"microbit/collector-{level}.elf"],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=120,
    )
    manual = (top / "docs/inplace-hosts.md").read_text()
    assert done.stdout == re.search(r"\$ make -s microbit\n(.*?)```", manual, re.S)[1]
    assert done.stdout.count(" 1980 cells live ") == 4
    assert done.stdout.endswith("\ndone\n") and done.returncode == 0
