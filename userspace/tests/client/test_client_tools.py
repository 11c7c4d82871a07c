# SPDX-License-Identifier: GPL-2.0 OR MIT
"""What gcc, make and sqlite3 really print."""
import subprocess

import pytest


@pytest.fixture
def output(tmp_path):
    def run(script, stdin=""):
        more = {"cwd": tmp_path, "input": stdin, "text": True, "shell": True}
        return subprocess.check_output(f"unset MAKEFLAGS; {script}", **more)

    return run


def test_gcc(client, output):
    headers = ["my opts.h", "a#b$c.h", *(f"{'long' * 9}{i}.h" for i in range(3))]
    for name in headers:
        client.write(f"/* {name} */", name)
    client.write("".join(f'#include "{name}"\n' for name in headers), "app.c")
    text = output("gcc -nostdinc -MD -MP -MT 'app.o app.d' -c app.c && cat app.d")
    want = [f"{a}>{b}" for a in ("app.o", "app.d") for b in ("app.c", *headers)]
    assert client.read(text) == (sorted(want), "")


def test_the_database_of_make(client, output):
    client.write("", "a.c")
    client.write("O = a.o\napp: $(O)\n\tcc $^\n%.o: %.c\n\tcc -c $<\n", "Makefile")
    text = output("LC_ALL=C make -kqp || :")
    assert client.read(text) == (["a.o>a.c", "app>a.o"], "")


@pytest.mark.parametrize("mode", ["box", "column", "markdown", "table"])
def test_sqlite(client, output, mode):
    rows = "select 'a b' p, 'é' q union values ('old', NULL), (NULL, 'x'), ('é', 'p')"
    want = ["a b>é", "old", "x", "é>p"]
    assert client.read(output(f"sqlite3 -header -{mode}", rows)) == (want, "")
    long = "x" * 70
    text = output(f"sqlite3 -header -{mode}", f"select 'a' p, '{long}' q")
    got, said = client.read(text)
    assert got == [f"a>{long}"] if long in text else "wraps" in said
