# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The client under ASan and UBSan, with the local backend."""
import os
import re
import subprocess

import pytest

# A sanitizer's report must not pass for a refusal, whose status is 1.
SANITIZERS = {"ASAN_OPTIONS": "exitcode=99", "UBSAN_OPTIONS": "exitcode=99"}
QUOTED = r'"((?:[^"\\]|\\.)*)"'


class Client:
    def __init__(self, program, folder):
        self.program, self.folder = program, folder
        self.env = {**os.environ, **SANITIZERS}

    def run(self, *args, stdin=b"", **more):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        more = {"cwd": self.folder, "env": self.env, **pipes, **more}
        done = subprocess.run([self.program, *args], input=stdin, **more)
        done.out, done.err = (done.stdout or b"").decode(), done.stderr.decode()
        assert done.returncode in (0, 1, 2), done.err
        return done

    def write(self, data, name="graph"):
        data = data.encode() if isinstance(data, str) else data
        (self.folder / name).write_bytes(data)
        return name

    def mark(self, data, *args, name="graph", **more):
        return self.run("mark", self.write(data, name), "--local", *args, **more)

    def names(self, data, *args, **more):
        done = self.mark(data, *args, **more)
        assert done.returncode == 0, done.err
        return sorted(done.out.split("\n")[:-1])

    def attempt(self, data, *args, **more):
        """Read a file and print all of it, without having to know a root."""
        roots = self.write("#none", "roots")
        done = self.mark(data, "--roots", roots, "--print", "dot", *args, **more)
        done.err = re.sub(r".*names no root\n|.* nodes marked .*\n", "", done.err)
        return done

    def read(self, data, *args, **more):
        """The graph as sorted "from>to" and lone names, and what was said."""
        # Looking for leaks doubles a run's cost; the other tests and the fuzzer do.
        env = {**self.env, "LSAN_OPTIONS": "detect_leaks=0"}
        done = self.attempt(data, *args, env=env, **more)
        assert done.returncode == 0, done.err
        text = done.out.replace("\\\n", "")
        nodes = set(re.findall(rf"^\t{QUOTED} \[", text, re.M))
        edges = re.findall(rf"^\t{QUOTED} -> {QUOTED}", text, re.M)
        for a, b in re.findall(rf"^\t{QUOTED} -- {QUOTED}", text, re.M):
            edges += {(a, b), (b, a)}
        lone = nodes - {name for edge in edges for name in edge}
        found = [*map(">".join, edges), *lone]
        return sorted(re.sub(r'\\(["\\])', r"\1", item) for item in found), done.err

    def refusal(self, data, *args, **more):
        done = self.attempt(data, *args, **more)
        assert (done.returncode, done.out) == (1, ""), done.out
        return done.err


@pytest.fixture
def client(build, tmp_path):
    return Client(build / "swmark-san", tmp_path)


@pytest.fixture
def plain_client(build, tmp_path):
    """Without the sanitizers, for large files and for limits on memory."""
    return Client(build / "swmark", tmp_path)
