# SPDX-License-Identifier: GPL-2.0 OR MIT
"""What add-to-kernel does to a tree. "make test-unix-gc" builds and boots one."""
import os
import shutil
import subprocess

import pytest

FILES = {
    "Kbuild": "",
    "Makefile": "VERSION = 6\nPATCHLEVEL = 12\n",
    "lib/Kconfig": "config SORT\n",
    "lib/Makefile": "obj-y += sort.o",
    "lib/sort.c": "",
    "net/unix/Kconfig": "config UNIX\n",
    "net/unix/Makefile": "unix-y := garbage.o\n",
    "include/net/af_unix.h": "void unix_peek_fpl();\n",
}


@pytest.fixture
def tree(tmp_path):
    for name, text in FILES.items():
        (tmp_path / "the tree" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "the tree" / name).write_text(text)
    return tmp_path / "the tree"


@pytest.fixture
def add(top):
    def run(*words):
        script = top / "userspace/packaging/add-to-kernel"
        return subprocess.run([script, *words], capture_output=True, text=True)

    return run


def state(tree):
    files = [path for path in tree.rglob("*") if path.is_file()]
    return {path: (path.read_bytes(), path.stat().st_mtime_ns) for path in files}


def test_swmark_is_added_and_the_example_is_not(add, tree):
    assert add(tree).returncode == 0
    for name in (
        "lib/swmark/.kunitconfig",
        "lib/swmark/module/markers/tagged.c",
        "include/linux/swmark/swmark_kernel.h",
        "include/linux/swmark/uapi/swmark.h",
        "Documentation/ABI/testing/sysfs-class-misc-swmark",
    ):
        assert (tree / name).is_file()
    assert (tree / "lib/Makefile").read_text().splitlines() == [
        "obj-y += sort.o",
        "obj-$(CONFIG_SWMARK) += swmark/",
    ]
    assert not [*tree.rglob("unix_gc*")]


def test_an_update_touches_only_what_differs(add, tree):
    add("--unix-gc", tree)
    (tree / "lib/swmark/module/main.o").touch()
    before = state(tree)
    (tree / "lib/swmark/module/markers/withdrawn.c").touch()
    (tree / "lib/swmark/module/pool.c").write_text("older")
    assert add("--unix-gc", tree).returncode == 0
    after = state(tree)
    assert after.keys() == before.keys()
    assert [path.name for path in after if after[path] != before[path]] == ["pool.c"]
    assert all(after[path][0] == before[path][0] for path in after)


def test_a_tree_of_hard_links_leaves_the_original_alone(add, tree, tmp_path):
    before = state(tree)
    copy = shutil.copytree(tree, tmp_path / "links", copy_function=os.link)
    assert add("--unix-gc", copy).returncode == 0
    assert "unix_gc.o" in (copy / "net/unix/Makefile").read_text()
    assert state(tree) == before


@pytest.mark.parametrize(
    "file, text, error",
    [
        ("lib/sort.c", None, "is not a kernel source tree"),
        ("Makefile", "VERSION = 5\nPATCHLEVEL = 15\n", "is Linux 5.15, and swmark"),
        ("Makefile", "VERSION = 6\nPATCHLEVEL = 1\n", "is for Debian's Linux 6.12"),
        ("include/net/af_unix.h", "", "the collector is for Debian's Linux 6.12"),
    ],
)
def test_a_tree_that_will_not_do_is_left_as_it_was(add, tree, file, text, error):
    if text is None:
        (tree / file).unlink()
    else:
        (tree / file).write_text(text)
    before = state(tree)
    done = add("--unix-gc", tree)
    assert done.returncode == 1 and error in done.stderr
    assert state(tree) == before
