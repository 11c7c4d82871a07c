# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The install targets, always into a DESTDIR. slow_system.py boots the result."""
import os
import re
import shlex
import subprocess

import pytest

USERSPACE = {
    "bin/swmark",
    "include/swmark/libswmark.h",
    "include/swmark/swmark_dynamic.h",
    "include/swmark/swmark_inplace.h",
    "include/swmark/swmark_kernel.h",
    "include/swmark/uapi/swmark.h",
    "lib/libswmark.so",
    "lib/libswmark.so.1",
    "lib/pkgconfig/swmark.pc",
    "share/bash-completion/completions/swmark",
    "share/doc/swmark/install.md",
    "share/man/man1/swmark.1",
}


def run(*command, env={}, **options):
    base = {k: v for k, v in os.environ.items() if not k.startswith(("MAKE", "MFL"))}
    return subprocess.run(
        command, capture_output=True, text=True, env=base | env, **options
    )


def output(*command, **options):
    done = run(*command, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def files(root):
    return {str(p.relative_to(root)) for p in root.rglob("*") if not p.is_dir()}


@pytest.fixture
def stage(tmp_path):
    return tmp_path / "the stage"


@pytest.fixture
def make(top, build, stage):
    """make(*words) is a command line. It takes the client as it was built."""
    spelt = build.relative_to(top) if build.is_relative_to(top) else build
    fixed = ["-s", f"-C{top}", "--old-file=all", f"B={spelt}", f"DESTDIR={stage}"]
    return lambda *words: ["make", *fixed, "KDIR=/no/headers", *words]


@pytest.fixture
def version(build):
    return output(build / "swmark", "--version").split()[1]


def test_userspace_needs_no_kernel_headers(make, stage):
    output(*make("install-userspace"), umask=0o077)
    found = files(stage / "usr/local")
    assert USERSPACE <= found
    assert all(name.startswith("share/doc/swmark/") for name in found - USERSPACE)
    assert len(files(stage)) == len(found)
    assert all(path.stat().st_mode & 0o004 for path in stage.rglob("*"))


def test_the_client_runs_from_any_prefix(make, stage, tmp_path):
    output(*make("install-userspace", "PREFIX=/opt/one"))
    moved = (stage / "opt/one").rename(tmp_path / "another")
    command = [moved / "bin/swmark", "mark", "-", "--local", "--root", "b"]
    assert output(*command, input="a b\nb c\n", cwd="/").split() == ["b", "c"]


@pytest.mark.parametrize("libdir", ["/opt/a b/lib", "/opt/lib64"])
def test_a_program_builds_with_pkg_config_alone(make, top, stage, tmp_path, libdir):
    output(*make("install-userspace", "PREFIX=/opt/a b/", f"LIBDIR={libdir}"))
    root = stage.rename(tmp_path / "root")
    env = {
        "PKG_CONFIG_SYSROOT_DIR": str(root),
        "PKG_CONFIG_LIBDIR": f"{root}{libdir}/pkgconfig",
        "LD_LIBRARY_PATH": f"{root}{libdir}",
    }
    flags = shlex.split(output("pkg-config", "--cflags", "--libs", "swmark", env=env))
    program = tmp_path / "program"
    output("cc", top / "userspace/tests/install/program.c", "-o", program, *flags)
    assert output(program, env=env).split() == ["0", "2", "3"]
    assert "swmark_mark@SWMARK_1.0" in output("nm", "-D", program)


def test_uninstall_leaves_only_what_is_not_ours(make, stage):
    theirs = stage / "usr/local/lib/libother.so"
    theirs.parent.mkdir(parents=True)
    theirs.touch()
    for _ in range(2):
        output(*make("install-userspace", "install-dkms"))
    assert "etc/udev/rules.d/60-swmark.rules" in files(stage)
    output(*make("uninstall"))
    assert files(stage) == {"usr/local/lib/libother.so"}
    assert not list(stage.rglob("*swmark*"))
    assert "nothing is installed" in run(*make("uninstall")).stderr


def test_uninstall_spares_another_prefix_and_its_module(make, stage):
    output(*make("install-userspace", "install-dkms"))
    before = files(stage)
    output(*make("install-userspace", "PREFIX=/home/user"))
    output(*make("uninstall", "PREFIX=/home/user"))
    assert files(stage) == before


@pytest.mark.parametrize(
    "words, message",
    [
        (["install"], "no kernel headers in /no/headers"),
        (["install-userspace", "PREFIX=~/local"], "not an absolute path"),
    ],
)
def test_a_refused_install_installs_nothing(make, stage, words, message):
    done = run(*make(*words))
    assert done.returncode and message in done.stderr
    assert not stage.exists()


def test_there_is_one_version(make, top, stage, version):
    output(*make("install-userspace", "install-dkms"))
    conf = (stage / f"usr/src/swmark-{version}/dkms.conf").read_text()
    assert f'PACKAGE_VERSION="{version}"' in conf
    assert (top / "debian/changelog").read_text().startswith(f"swmark ({version})")
    pc = stage / "usr/local/lib/pkgconfig/swmark.pc"
    assert f"Version: {version}\n" in pc.read_text()


def test_the_source_package_asks_for_what_the_client_needs(top):
    needed = re.sub("#.*", "", (top / "userspace/scripts/packages/client").read_text())
    control = (top / "debian/control").read_text()
    assert set(needed.split()) <= set(re.findall(r"^ (\S+),$", control, re.M))


def test_errors_point_to_headings_that_exist(top):
    sources = [top / "userspace/packaging/install", *top.glob("userspace/*/*.c")]
    pointer = re.compile(r"see ([A-Z][\w ]*) in docs/install\.md")
    wanted = {name for file in sources for name in pointer.findall(file.read_text())}
    headings = re.findall(r"^## (.*)", (top / "docs/install.md").read_text(), re.M)
    assert {"Loading", "Permissions", "Pool size"} <= wanted <= set(headings)
