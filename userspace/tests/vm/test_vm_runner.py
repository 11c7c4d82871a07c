# SPDX-License-Identifier: GPL-2.0 OR MIT
"""A command in a guest behaves as it would on the host."""
import os
import random
import signal
import subprocess

import pytest

pytestmark = pytest.mark.guest

ARGUMENTS = ["two words", "it's", '"$HOME" `id` \\', "", "new\nline", "--add", "é"]
DATA = random.Random(1).randbytes(8 << 20)


@pytest.fixture(scope="module", params=["uml", "stock"])
def echoed(request, top, tmp_path_factory):
    """One run through each transport: hostfs, and virtio-serial."""
    file = tmp_path_factory.mktemp("add") / "odd name, 'this'"
    file.write_bytes(DATA)
    script = """
        cat odd* -
        printf '%s\\0' "$@" >/dev/stderr
        sleep 1000 &
        exit 42
    """
    return subprocess.run(
        [top / "userspace/vm/run", "--kernel", request.param, "--no-client"]
        + ["--stdin", "--add", file, "--", "sh", "-c", script, "sh", *ARGUMENTS],
        input=b"\0\r\n\x04in",
        capture_output=True,
    )


def test_status_comes_back_despite_a_background_process(echoed):
    assert echoed.returncode == 42, echoed.stderr


def test_stdout_is_binary_clean(echoed):
    same = echoed.stdout == DATA + b"\0\r\n\x04in"
    assert same


def test_arguments_survive_and_stderr_is_apart(echoed):
    # The runner's own notes, on what it had to fetch, come first.
    assert echoed.stderr.decode().endswith("\0".join(ARGUMENTS) + "\0")


def test_added_program_gets_its_libraries(vm):
    result = vm("./git", "--version", add=["/usr/bin/git"], options=["--no-client"])
    assert result.stdout.startswith("git version"), result.stderr


@pytest.mark.parametrize(
    "command, status", [(["unheard-of"], 127), (["sh", "-c", "kill -SEGV $$"], 139)]
)
def test_shell_statuses(vm, command, status):
    assert vm(*command, options=["--no-client"]).returncode == status


@pytest.mark.parametrize(
    "options, text",
    [
        ([], "no command"),
        (["--add", "/unheard-of", "true"], "/unheard-of: no such file"),
        (["--add", "/etc", "true"], "/etc: is a directory"),
        (["--add", "/etc/passwd", "--add", "/usr/bin/passwd", "true"], "same base"),
        (["--kernel", "hurd", "true"], "invalid choice"),
        (["--timeout", "nan", "true"], "not a number"),
        (["--arch", "i386", "true"], "cannot run i386"),
        (["--log", "/unheard-of/log", "true"], "/unheard-of/log"),
        (["--kernel", "stock", "--kunit"], "has no KUnit"),
    ],
)
def test_wrong_usage(vm, options, text):
    result = vm(options=options)
    assert (result.returncode, result.stdout) == (125, "")
    assert text in result.stderr


@pytest.mark.parametrize("end", [signal.SIGTERM, signal.SIGPIPE])
def test_output_streams_and_an_early_end_leaves_nothing(top, tmp_path, end):
    with subprocess.Popen(
        [top / "userspace/vm/run", "--kernel", "uml", "--no-client", "--"]
        + ["sh", "-c", "while echo tick; do sleep 0.1; done"],
        stdout=subprocess.PIPE,
        env=os.environ | {"TMPDIR": str(tmp_path)},
    ) as runner:
        assert runner.stdout.readline() == b"tick\n"
        if end == signal.SIGPIPE:
            runner.stdout.close()
        else:
            runner.send_signal(end)
        assert runner.wait() == 128 + end
    assert not list(tmp_path.iterdir())
