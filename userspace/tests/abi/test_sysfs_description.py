# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The description for Documentation/ABI, held against the files in sysfs."""
import re

import pytest

FOLDER = "/sys/class/misc/swmark"
# The driver core gives these to every device.
NOT_OURS = {f"{FOLDER}/dev", f"{FOLDER}/uevent"}
ENTRY = re.compile(
    r"(?P<files>(?:What:\t\t\S+\n)+)"
    r"Date:\t\t[A-Z][a-z]+ \d{4}\n"
    r"Contact:\t.+ <\S+@\S+>\n"
    r"Description:\n\t\t\((?P<access>R[OW])\) .+(?:\n\t\t.+)*\n?"
)


@pytest.fixture(scope="module")
def entries(top):
    return (top / "docs/sysfs-class-misc-swmark").read_text().split("\n\n")


def test_each_entry_has_the_kernels_format(entries):
    assert [entry for entry in entries if not ENTRY.fullmatch(entry)] == []


def test_it_names_the_files_that_exist_and_who_may_write_them(entries, vm):
    described = {
        file: {"RO": "444", "RW": "644"}[entry["access"]]
        for entry in map(ENTRY.fullmatch, entries)
        for file in re.findall(r"/\S+", entry["files"])
    }
    script = f"find {FOLDER}/ -maxdepth 1 -type f | xargs stat -c '%n %a'"
    done = vm("sh", "-c", script, options=["--no-client"])
    assert done.returncode == 0, done.stderr
    found = dict(map(str.split, done.stdout.splitlines()))
    assert {file: found[file] for file in found.keys() - NOT_OURS} == described
