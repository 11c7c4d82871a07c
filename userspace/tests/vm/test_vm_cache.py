# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The kernel cache, and the script that builds modules."""
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from swvm import apt, cache, kernels, linux, stock


@pytest.fixture
def empty_cache(monkeypatch, tmp_path):
    monkeypatch.setenv("SWMARK_CACHE", str(tmp_path))


def test_interrupted_entry_is_started_over(empty_cache):
    def interrupted(path):
        (path / "half").touch()
        raise InterruptedError

    with pytest.raises(InterruptedError):
        cache.entry("key", interrupted)
    path = cache.entry("key", lambda path: (path / "whole").touch())
    assert (path / "whole").exists() and not (path / "half").exists()


def test_concurrent_callers_fill_once_and_all_wait(empty_cache):
    fills = []

    def fill(path):
        fills.append(path)
        time.sleep(0.1)
        (path / "whole").touch()

    def use(_):
        return (cache.entry("key", fill) / "whole").exists()

    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(use, range(4)))
    assert len(fills) == 1


def test_options_that_kconfig_drops_are_found():
    kept = ["CONFIG_A=y", "# CONFIG_B is not set", "# CONFIG_HIDDEN is not set"]
    lost = ["CONFIG_GONE=y", "CONFIG_N=4", "# CONFIG_FORCED is not set"]
    config = "CONFIG_A=y\n# CONFIG_B is not set\nCONFIG_N=42\nCONFIG_FORCED=y\n"
    assert linux.lost_options(kept + lost, config) == lost


class Lists:
    def __init__(self, packages):
        self.packages = packages

    def package(self, name, update=True):
        if name not in self.packages:
            raise apt.Unlisted(name)
        return apt.Package(name, "1", self.packages[name])


@pytest.mark.parametrize(
    "release, image",
    [("6.1.1", "linux-image-6.1.1-rt"), ("6.1.2", "linux-image-6.1.2-rt-unsigned")],
)
def test_the_kernel_is_one_with_headers_whether_signed_yet_or_not(release, image):
    lists = Lists(
        {
            "linux-headers-rt": ["linux-headers-6.1.1-rt"],
            "linux-image-rt-dbg": [f"linux-image-{release}-rt-dbg"],
            f"linux-headers-{release}-rt": [],
        }
    )
    headers, found = stock.current(lists, "rt")
    assert (headers.name, found) == (f"linux-headers-{release}-rt", image)


@pytest.mark.guest
def test_build_module_leaves_a_foreign_directory_alone(top, tmp_path):
    (tmp_path / "module").mkdir()
    (tmp_path / "module/precious").touch()
    result = subprocess.run(
        [top / "userspace/scripts/build-module", kernels.prepare("uml").kdir, tmp_path],
        capture_output=True,
        text=True,
    )
    assert result.returncode == 1 and "is in the way" in result.stderr
    assert (tmp_path / "module/precious").exists()


@pytest.mark.parametrize(
    "kdir, advice",
    [
        ("/lib/modules/0.1-absent/build", "apt install linux-headers-0.1-absent"),
        ("/etc", "/etc is not a kernel tree"),
    ],
)
def test_make_module_without_headers_says_what_to_do(top, tmp_path, kdir, advice):
    result = subprocess.run(
        ["make", "-sC", top, "module", f"B={tmp_path}", f"KDIR={kdir}"],
        capture_output=True,
        text=True,
    )
    assert result.returncode != 0 and advice in result.stderr
