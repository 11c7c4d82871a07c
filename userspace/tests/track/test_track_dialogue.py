# SPDX-License-Identifier: GPL-2.0 OR MIT
"""How "swmark track" reads its lines, when it answers, and how it fails."""
import gzip
import os
import pty
import re
import select
import subprocess
from pathlib import Path
from subprocess import PIPE, STDOUT

import pytest
from track_model import random_script

# A sanitizer's report must not pass for a bad line, whose status is 1.
ENV = {**os.environ, "ASAN_OPTIONS": "exitcode=99", "UBSAN_OPTIONS": "exitcode=99"}
# After this, b has been printed, and a is dead but has not.
HALF_FREED = "add z\nadd b\nadd a\nlink a b\nunpin a\nunpin b\ncollect 3\n"


@pytest.fixture
def start(build):
    def run(*args, program="swmark-san", **streams):
        streams = {"stdin": PIPE, "stdout": PIPE, "stderr": STDOUT, **streams}
        command = [build / program, "track", "--local", *args]
        return subprocess.Popen(command, bufsize=0, env=ENV, **streams)

    return run


@pytest.fixture
def track(start):
    """The exit status and both streams, merged, with short places in messages."""

    def run(script, *args, **more):
        client = start(*args, **more)
        output = client.communicate(script.encode() if type(script) is str else script)
        text = b"".join(filter(None, output)).decode()
        return client.returncode, text.replace("swmark: standard input:", "")

    return run


def hear(fd):
    """The next line. The limit on time only turns a deadlock into a failure."""
    line = b""
    while not line.endswith(b"\n"):
        assert select.select([fd], [], [], 60)[0], "no answer"
        line += os.read(fd, 1) or pytest.fail("the output has ended")
    return line.decode()


def test_the_manuals_example(track, top):
    page = (top / "docs/client.md").read_text()
    script, output = re.search(r"track <<END\n(.*?)END\n(.*?)```", page, re.S).groups()
    assert track(script) == (0, output)


BAD_LINES = {
    "free a": "unknown command 'free': choose add, pin, unpin, link, unlink, collect",
    "ADD c": "unknown command 'ADD'",
    "add": "add takes one name",
    "add c d": "add takes one name",
    "link a": "link takes two names",
    "path a b a": "path takes two names",
    "collect 1 2": "collect takes at most one number",
    "collect -1": "collect takes a number of steps, not '-1'",
    "collect 1e3": "collect takes a number of steps, not '1e3'",
    "add a": "there is a node 'a' already",
    "pin \x1b[2J": "there is no node '\\x1b[2J'",
    "link a c": "there is no node 'c'",
    "unlink b a": "there is no edge from 'b' to 'a'",
    "unpin b": "'b' is not pinned",
    "add c": "the graph is full: collect, or raise --nodes above 2",
    "link b a": "the graph is full: collect, or raise --edges above 1",
    "add c\0": "the line holds a NUL byte",
    "add " + "c" * 65537: "a name is longer than the limit of 65536 bytes",
    "unpin a" + " " * 600_000 + "x": "the line is longer than the limit of 256 KiB",
}


@pytest.mark.parametrize("line", BAD_LINES, ids=lambda line: repr(line[:12]))
def test_a_bad_line_is_named_and_changes_nothing(track, line):
    script = f"add a\nadd b\nlink a b\nunpin b\npath a b\n{line}\ncollect\npath b a\n"
    status, output = track(script, "--nodes", "2", "--edges", "1")
    before, error, after = output.splitlines()
    assert (status, before, after) == (1, "path a b", "none")
    assert error.startswith(f"6: {BAD_LINES[line]}")


@pytest.mark.parametrize("line", ["pin a", "link a z", "link z a", "path a z"])
def test_a_dead_node_is_named(track, line):
    error = "8: 'a' is dead, and the collection under way will print it"
    assert track(f"{HALF_FREED}{line}\ncollect") == (1, f"dead b\n{error}\ndead a\n")


def test_a_new_node_inherits_no_edge_with_a_name_and_an_id(track):
    error = "9: there is no edge from 'a' to 'b'"
    assert track(f"{HALF_FREED}add b\nunlink a b") == (1, f"dead b\n{error}\n")


def test_answers_and_messages_have_a_stream_each(start):
    client = start(stderr=PIPE)
    out, err = client.communicate(b"add a\npin b\npath a a\n")
    assert out == b"path a\n"
    assert err == b"swmark: standard input:2: there is no node 'b'\n"


@pytest.mark.parametrize(
    "script, output",
    [
        ("", ""),
        ("\ufeffadd é\r\n\r\n  # note\r\n\tpath  é\té \r\n", "path é\n"),
        ("add #1 # note\nunpin #1 #note\ncollect # note", "dead #1\n"),
        ("#" * 600_000 + "\nadd a\npath a a", "path a\n"),
        ("add a\nunpin a\ncollect 0\npin a\ncollect", ""),
        ("add a\nunpin a\ncollect " + "9" * 30, "dead a\n"),
        ("add a\nadd b\ncollect 1\nunpin a\ncollect 99", ""),
        ("add a\nadd b\ncollect 1\nunpin a\ncollect", "dead a\n"),
    ],
    ids=lambda text: repr(text[:30]),
)
def test_good_input(track, script, output):
    assert track(script) == (0, output)


def test_steps_are_counted_across_calls(track):
    script = "".join(f"add {i}\nunpin {i}\n" for i in range(6400))
    # Looking for the pinned nodes takes a step for every 64 nodes.
    assert track(script + "collect 3100")[1].count("dead") == 3000


@pytest.mark.parametrize(
    "data, args, words",
    [
        (gzip.compress(b"add a\n"), [], "unpack this with 'gzip -dc'"),
        ("add a\n".encode("utf-16"), [], "iconv -f utf-16"),
        (b"", ["/no/such/file"], "/no/such/file: No such file"),
        (b"", ["/"], "/: Is a directory"),
        (b"", ["--nodes", "2000000000"], "less than --nodes 2000000000"),
    ],
    ids=lambda value: value if type(value) is str else "",
)
def test_a_run_that_cannot_begin(track, data, args, words):
    status, output = track(data, *args)
    assert status == 1 and words in output and output.count("\n") == 1


@pytest.mark.parametrize("blocking", [True, False])
def test_a_pipe_is_answered_at_once(start, blocking):
    theirs, ours = os.pipe()
    os.set_blocking(theirs, blocking)
    with start(stdin=theirs) as client, open(ours, "wb", buffering=0) as pipe:
        for words, answer in [
            (b"x\n", "1: unknown command"),
            (b"add a\npath a a\nunp", "path a"),
            (b"in a\nunpin a\n", "5: 'a' is not pinned"),
            (b"collect\n", "dead a"),
        ]:
            pipe.write(words)
            assert answer in hear(client.stdout.fileno())
    os.close(theirs)
    assert client.returncode == 1


def test_a_terminal_is_answered_at_once_with_safe_names(start):
    (keys, stdin), (screen, stdout) = pty.openpty(), pty.openpty()
    with start(stdin=stdin, stdout=stdout) as client:
        os.write(keys, b"add \x1b\npath \x1b \x1b\n")
        try:
            assert hear(screen) == "path \\x1b\r\n"
        finally:
            os.write(keys, b"\x04")
    assert client.returncode == 0
    for fd in keys, stdin, screen, stdout:
        os.close(fd)


def test_batches_have_no_effect_on_the_output(track):
    script = random_script(1, 30, 3000)
    # A bad line ends the batch, and a comment does not.
    _, cut = track(script.replace("\n", "\n?\n"), "--edges", "25")
    _, whole = track(script.replace("\n", "\n#\n"), "--edges", "25")
    assert re.sub(r".*unknown command.*\n", "", cut) == whole


def test_changes_that_are_at_hand_go_in_few_calls(track, tmp_path):
    lines = [f"add {i}\nlink 0 {i}\nunpin {i}\n" for i in range(30_000)]
    lines += [f"unlink 0 {i}\n" for i in range(30_000)]
    (tmp_path / "script").write_text("".join(lines))
    status, dots = track("", tmp_path / "script", program="swmark-counting")
    assert (status, set(dots)) == (0, {"."})
    assert len(dots) < 120_000 / 500


def test_memory_does_not_grow_with_ever_new_names(start):
    def peak_after(rounds):
        for r in rounds:
            cycle = "add {0}\nlink {0} {0}\nlink {0} root\nunpin {0}\n"
            lines = [cycle.format(f"{r}.{i}") for i in range(2000)]
            client.stdin.write("".join([*lines, "collect\n"]).encode())
            count = 0
            while count < len(lines):
                count += client.stdout.read(1 << 16).count(b"\n") or pytest.fail()
        status = Path(f"/proc/{client.pid}/status").read_text()
        return int(re.search(r"VmHWM:\s*(\d+)", status)[1])

    with start(program="swmark") as client:
        client.stdin.write(b"add root\n")
        early_kib = peak_after(range(5))
        assert peak_after(range(5, 250)) < early_kib + 512


def test_a_failed_write_is_reported_once(track):
    with open("/dev/full", "w") as full:
        result = track("add a\npath a a\nunpin a\nunpin a\n", stdout=full, stderr=PIPE)
    message = "swmark: cannot write to standard output: No space left on device\n"
    assert result == (1, message + "4: 'a' is not pinned\n")


def test_the_run_ends_quietly_when_its_reader_has_gone(start):
    with start(stderr=PIPE) as client:
        client.stdout.close()
        client.stdin.write(b"add a\npath a a\n")
        assert (client.wait(60), client.stderr.read()) == (0, b"")
