# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Below the formats: compression, encodings, line endings and limits."""
import gzip
import json
import lzma
import random
import resource
import subprocess

import pytest

FILES = {
    "edges": "Zoë,€5\n€5,c\n",
    "header": "source;target\nZoë;€5\n€5;c\n",
    "adjacency": "Zoë: €5\n€5: c\n",
    "dot": 'digraph {\n"Zoë" -> "€5" -> c\n}\n',
}
SAVED = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16le": lambda text: ("\ufeff" + text).encode("utf-16-le"),
    "utf-16be, unmarked": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "dos": lambda text: text.replace("\n", "\r\n") + "\x1a",
    "mac": lambda text: text.replace("\n", "\r"),
    "empty rows": lambda text: "\n" + text.replace("\n", "\n \n"),
}


def zstd(data):
    return subprocess.check_output(["zstd", "-c"], input=data)


PACKERS = {"gzip": gzip.compress, "xz": lzma.compress, "zstd": zstd}


def chain(count, name="{}"):
    return "".join(f"{name.format(i)} {name.format(i + 1)}\n" for i in range(count))


def capped(mib):
    return lambda: resource.setrlimit(resource.RLIMIT_AS, (mib << 20, mib << 20))


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("kind", FILES)
def test_however_it_is_saved(client, kind, saved):
    got, said = client.read(SAVED[saved](FILES[kind]))
    assert got == ["Zoë>€5", "€5>c"]
    assert ("Windows-1252" in said) == (saved == "windows-1252")


def test_all_of_windows_1252(client):
    name = bytes(range(0x80, 0x100)).decode("cp1252", "ignore")
    data = b"a " + "-".join(name).encode("cp1252")
    assert client.names(data, "--root", "a") == ["a", "-".join(name)]


def test_joined_files_keep_no_byte_order_mark(client):
    assert client.read("\ufeffa b\r\n\ufeffb c\r\n")[0] == ["a>b", "b>c"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_characters_and_line_endings_across_buffers(client, encoding):
    text = chain(40000, "é𝄞{}").replace("\n", "\r\n")
    names = client.names(text.encode(encoding), "--root", "é𝄞0")
    assert names == sorted(f"é𝄞{i}" for i in range(40001))
    assert "graph:40001:" in client.refusal((text + "lone").encode(encoding))


@pytest.mark.parametrize(
    "data, words",
    [
        (b"0 1\n1 2\n2\0\n", "graph:3: a NUL byte"),
        ("a b\nb c\n".encode("utf-16")[:-1], "graph:2: the UTF-16"),
        ("a b\n\ud800 c\n".encode("utf-16", "surrogatepass"), "graph:2: the UTF-16"),
    ],
)
def test_not_text(client, data, words):
    assert words in client.refusal(data)


@pytest.mark.parametrize("packer", PACKERS)
def test_packed_in_two_parts_through_a_pipe(client, packer):
    rng = random.Random(1)
    text = "".join(f"0 {i} {rng.random()}\n" for i in range(20000)).encode()
    data = PACKERS[packer](text[:1001]) + PACKERS[packer](text[1001:])
    assert len(data) > 1 << 17
    done = client.run("mark", "--local", "--root", "0", "--print", "count", stdin=data)
    assert done.out == "20000\n"


@pytest.mark.parametrize("packer", PACKERS)
def test_a_stream_cut_anywhere_is_an_error(plain_client, packer):
    data = PACKERS[packer](chain(8).encode())
    assert len(plain_client.read(data)[0]) == 8
    for size in range(4, len(data)):
        assert f"{packer} data is cut short" in plain_client.refusal(data[:size])


@pytest.mark.parametrize("packer", PACKERS)
def test_damage_is_an_error(client, packer):
    data = bytearray(PACKERS[packer](chain(100).encode()))
    assert packer in client.refusal(data + b"and some more, of no known kind")
    data[len(data) // 2] ^= 1
    assert packer in client.refusal(data)


@pytest.mark.parametrize("first", [0x50, 0x51, 0x5F])
def test_zstd_opens_with_a_skippable_frame(client, first):
    data = bytes([first]) + b"*M\x18\1\0\0\0x" + zstd(b"a b\n")
    assert client.read(data) == (["a>b"], "")


def test_dot_cut_short_after_a_whole_graph(client):
    data = gzip.compress(b"digraph { a }" + b"\n" * 1000000)
    assert "cut short" in client.refusal(data[:-4])


@pytest.mark.parametrize("form", ["a {}\n", 'a,"{}"\n', "a: {}\n"])
def test_longest_name(client, form):
    name = "x" * 65536
    assert client.names(form.format(name), "--root", "a") == ["a", name]
    assert "graph:1: a name is longer" in client.refusal(form.format(name + "x"))


def test_a_long_line_is_read(client):
    text = "a " + " ".join(map(str, range(300000)))
    args = ["--format", "adjacency", "--root", "a", "--print", "count"]
    assert client.names(text, *args) == ["300001"]


def test_an_endless_line_is_refused(plain_client):
    data = b"".join([gzip.compress(b"x" * (1 << 20))] * 1000)
    said = plain_client.refusal(data, preexec_fn=capped(400))
    assert "graph:1: the line is longer than the limit" in said


@pytest.mark.parametrize(
    "sizes, words",
    [
        ("900000000 900000000 1", "nodes without an edge"),
        ("900000000 900000000 900000000", "cut short"),
        ("3 3 900000000", "cut short"),
        (f"{2**32 + 3} {2**32 + 3} 1", "more nodes than the limit"),
        (f"3 3 {10**30}", "more edges than the limit"),
    ],
)
def test_a_header_that_claims_too_much(plain_client, sizes, words):
    for text in (
        f"%%MatrixMarket matrix coordinate pattern general\n{sizes}\n1 2\n",
        f"p sp {sizes.split(' ', 1)[1]}\na 1 2 1\n",
    ):
        assert words in plain_client.refusal(text, preexec_fn=capped(50))


def test_running_out_of_memory_is_told(plain_client):
    data = b"".join([gzip.compress(b"1 2\n" * (1 << 18))] * 100)
    assert "out of memory" in plain_client.refusal(data, preexec_fn=capped(50))


def test_many_names_of_each_kind(client):
    """Enough to fill several chunks of edges and to grow every table."""
    rng = random.Random(2)
    kinds = [str, "0{}".format, "node-{}".format, lambda n: str(n << 20)]
    names = [rng.choice(kinds)(n) for n in rng.sample(range(1, 10**6), 150000)]
    edges = [(rng.choice(names), rng.choice(names)) for _ in range(280000)]
    successors = {}
    for a, b in edges:
        successors.setdefault(a, []).append(b)
    roots = [a for a, _ in edges[:9]]
    seen, todo = set(), list(roots)
    while todo:
        if (node := todo.pop()) not in seen:
            seen.add(node)
            todo += successors.get(node, ())

    text = "".join(f"{a} {b}\n" for a, b in edges)
    args = [f"--root={root}" for root in roots]
    got = json.loads(client.mark(text, *args, "--json", "--print", "marked").out)
    assert len(seen) > 10000 and sorted(got["names"]) == sorted(seen)
    assert (got["nodes"], got["edges"]) == (len({*sum(zip(*edges), ())}), len(edges))


@pytest.mark.parametrize("path, words", [("gone", "No such"), (".", "Is a directory")])
def test_unreadable_file(client, path, words):
    done = client.run("mark", path, "--local", "--root", "a")
    assert done.returncode == 1 and f"{path}: {words}" in done.err
