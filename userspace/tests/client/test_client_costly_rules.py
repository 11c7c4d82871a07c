# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Small files of make's rules and of JSON that must not cost much to read."""
import gzip
import resource

import pytest

LONG = "x" * 60000
MANY = 500000


def numbers(count, prefix=""):
    return " ".join(f"{prefix}{i}" for i in range(count))


def links(end):
    link = f'{{"source":0,"target":{end}}}'
    return '"links":[' + ",".join([link] * 200000) + "]"


def huge_ids():
    node = gzip.compress(b'{"id":"' + b"x" * (16 << 20) + b'"},', 1)
    return gzip.compress(b'{"nodes":[') + node * 20 + gzip.compress(b'{}],"links":[]}')


# The name of the file, and a function that gives its text and the outcome.
CASES = {
    "wait.d": lambda: (f"{numbers(30000)} : a{' .WAIT' * 30000}", "30000 edges"),
    "cross.d": lambda: (f"{numbers(40000)} : {numbers(40000, 'p')}", "limit of"),
    "smaller cross.d": lambda: (f"{numbers(20000)} : {numbers(20000)}", "limit of"),
    "crosses.d": lambda: (f"{numbers(1000)} : {numbers(1000)}\n" * 500, "limit of"),
    "long target.d": lambda: (f"{LONG}:{' a' * MANY}", f"{MANY} edges"),
    "long prerequisite.d": lambda: (f"{'a ' * MANY}: {LONG}", f"{MANY} edges"),
    "patterns.mk": lambda: (f"a{' %' * MANY}: {' ' * MANY}%", "1 edge"),
    "database": lambda: (
        f"# Make data base, printed on\n# Files\n{LONG}:{' a' * MANY}",
        f"{MANY} edges",
    ),
    "long key.json": lambda: (f'{{"{LONG}":[{"1," * MANY}1]}}', f"{MANY + 1} edges"),
    "long id.json": lambda: (
        f'{{"nodes":[{{"id":"{LONG}"}},{{"id":"y{LONG}"}}],{links(1)}}}',
        "200000 edges",
    ),
    "huge ids.json": lambda: (huge_ids(), "limit of 65536"),
}


def cap():
    resource.setrlimit(resource.RLIMIT_AS, (200 << 20, 200 << 20))
    resource.setrlimit(resource.RLIMIT_CPU, (2, 2))


@pytest.mark.parametrize("name", CASES)
def test_under_a_cap(plain_client, name):
    data, outcome = CASES[name]()
    args = "--root-match=*", "--print=count"
    assert outcome in plain_client.mark(data, *args, name=name, preexec_fn=cap).err


def test_memory_runs_out_within_a_string(plain_client):
    data = gzip.compress(b'{"a":["' + b"x" * (20 << 20), 1)
    data += gzip.compress(b"x" * (20 << 20), 1) * 5 + gzip.compress(b'"]}')
    assert "out of memory" in plain_client.refusal(data, preexec_fn=cap)
