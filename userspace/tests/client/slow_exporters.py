# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The JSON that real tools print for small projects, without a network."""
import json
import re
import subprocess

import networkx
import pytest
from test_client_jq import converted

NEEDS = {"app": ["lib"], "lib": ["core"], "core": [], "old": []}
GRAPH = ["app>lib", "lib>core", "old"]


@pytest.fixture
def run(client):
    def run(script, files):
        for name, text in files.items():
            (client.folder / name).parent.mkdir(parents=True, exist_ok=True)
            client.write(text, name)
        env = {"PATH": "/usr/bin:/bin", "HOME": client.folder}
        more = {"cwd": client.folder, "env": env, "text": True}
        return subprocess.check_output(script, shell=True, **more)

    return run


def test_cargo(client, run):
    files = {"Cargo.toml": f"[workspace]\nmembers = {list(NEEDS)}\n"}
    for name, needs in NEEDS.items():
        files[f"{name}/src/lib.rs"] = ""
        files[f"{name}/Cargo.toml"] = (
            f'[package]\nname = "{name}"\nversion = "1.0.0"\n[dependencies]\n'
        ) + "".join(f'{need} = {{ path = "../{need}" }}\n' for need in needs)
    got = converted(client, run("cargo metadata --offline --format-version 1", files))
    names = [re.findall(rf"{client.folder}/(\w+)", item) for item in got]
    assert [">".join(ends) for ends in names] == GRAPH


@pytest.mark.parametrize("option", ["", "--long"])
def test_npm(client, run, option):
    files = {}
    for name, needs in NEEDS.items():
        folder = "." if name == "app" else f"node_modules/{name}"
        needs = dict.fromkeys(needs, "1")
        package = {"name": name, "version": "1.0.0", "dependencies": needs}
        files[f"{folder}/package.json"] = json.dumps(package)
    text = run(f"npm ls --offline --no-update-notifier --all --json {option}", files)
    assert converted(client, text) == GRAPH


@pytest.mark.parametrize("option", ["--json", "--json-tree"])
def test_pipdeptree(client, run, option):
    files = {
        f"{name}-1.dist-info/METADATA": f"Name: {name}\nVersion: 1\n"
        + "".join(f"Requires-Dist: {need}\n" for need in needs)
        for name, needs in NEEDS.items()
    }
    got = converted(client, run(f"PYTHONPATH=. python3 -m pipdeptree {option}", files))
    assert [item for item in got if item.split(">")[0] in NEEDS] == GRAPH


def test_nix(client, run):
    nix = "nix --extra-experimental-features nix-command --offline --store $PWD/store"
    files = "".join(
        f'{name} = builtins.toFile "{name}" "${{toString [{" ".join(needs)}]}}";'
        for name, needs in NEEDS.items()
    )
    script = f"{nix} eval -f all.nix >/dev/null && {nix} path-info --all --json"
    got = converted(client, run(script, {"all.nix": f"rec {{ {files} }}"}))
    assert sorted(re.sub(r"/nix/store/\w+-", "", item) for item in got) == GRAPH


@pytest.mark.parametrize("kind", [networkx.DiGraph, networkx.Graph])
def test_networkx(client, kind):
    graph = kind(NEEDS)
    graph["app"]["lib"]["weight"] = float("nan")
    want = sorted(["old", *map(">".join, graph.to_directed().edges)])
    assert client.read(json.dumps(networkx.node_link_data(graph))) == (want, "")
    assert converted(client, networkx.adjacency_data(graph)) == want
    assert converted(client, networkx.cytoscape_data(graph)) == want
    assert converted(client, networkx.to_dict_of_dicts(graph)) == want
