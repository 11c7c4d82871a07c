# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Which kernels DKMS is asked to build for. slow_system.py has the real DKMS."""
import re
import subprocess

import pytest

OLD = ["4.19.0-27-amd64", "5.10.0-9-amd64", "5.16.1", "6.0.12", "6.0-rc1"]
NEW = ["6.1.0-9-amd64", "6.10.3-arch1-1", "6.12.1+deb13-amd64", "7.0.1", "10.0.0"]


@pytest.fixture
def install(top, tmp_path):
    """Run the installer on a copy whose system folders are under tmp_path."""
    script = (top / "userspace/packaging/install").read_text()
    script = re.sub(r"(?=/lib/modules|/usr/src|/var/lib)", str(tmp_path), script)
    assert f"\nsources={tmp_path}/" in script
    mocks = f"""
        id() {{ echo 0; }}
        getent() {{ :; }}
        dkms() {{
            [ "$1" = add ] || echo "$4" >>{tmp_path}/asked
            [ "${{4-}}" != "$BROKEN" ]
        }}
    """

    def run(releases, broken="none"):
        (tmp_path / "asked").touch()
        for release in releases:
            (tmp_path / f"lib/modules/{release}/build/include").mkdir(parents=True)
        env = {"PATH": "/usr/bin:/bin", "VERSION": "1", "SONAME": "so"}
        env |= dict.fromkeys(["PREFIX", "UDEVRULESDIR", "SWMARK_BUILD"], str(tmp_path))
        done = subprocess.run(
            ["sh", "-c", mocks + script, top / "userspace/packaging/install", "dkms"],
            env=env | {"BROKEN": broken},
            capture_output=True,
            text=True,
        )
        return done, set((tmp_path / "asked").read_text().split())

    return run


def test_old_kernels_are_skipped(install):
    done, asked = install(OLD + NEW)
    assert (done.returncode, asked) == (0, set(NEW)), done.stderr
    assert all(f"skipping Linux {release}," in done.stderr for release in OLD)


def test_a_kernel_that_fails_is_named_and_the_others_are_served(install):
    done, asked = install(NEW, broken=NEW[0])
    assert (done.returncode, asked) == (1, set(NEW))
    assert done.stderr.endswith(f"for: {NEW[0]}\n")


@pytest.mark.parametrize("releases", [[], OLD])
def test_without_a_new_kernel_it_says_so(install, releases):
    done, asked = install(releases)
    assert (done.returncode, asked) == (1, set())
    assert "no kernel from 6.1 on" in done.stderr
