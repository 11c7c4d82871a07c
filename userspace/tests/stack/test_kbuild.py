# SPDX-License-Identifier: GPL-2.0 OR MIT
"""What a user's build of the module does, and what ours does on top of that."""
import shutil
import subprocess

import pytest

pytestmark = pytest.mark.guest


@pytest.fixture(scope="module")
def checkout(top, tmp_path_factory):
    copy = tmp_path_factory.mktemp("checkout")
    for name in ("module", "kunit", "userspace/scripts"):
        shutil.copytree(top / name, copy / name)
    shutil.copy(top / "Kbuild", copy)
    return copy


@pytest.fixture(scope="module")
def build_with(top, checkout):
    """Build for a kernel that has KUnit, with a marker whose frame is this large."""
    kdir = subprocess.check_output([top / "userspace/vm/kernel", "uml"], text=True)

    def run(size, *variables):
        (checkout / "module/markers/bloated.c").write_text(
            "int f(int n);\n"
            f"int f(int n) {{ volatile char a[{size}]; a[n] = 1; return a[0]; }}\n"
        )
        (checkout / "out/swmark.ko").unlink(missing_ok=True)
        command = ["userspace/scripts/build-module", kdir.strip(), "out", *variables]
        done = subprocess.run(command, cwd=checkout, capture_output=True, text=True)
        built = [path.name for path in checkout.glob("out/*.ko")]
        assert bool(done.returncode) != bool(built), done.stderr
        return built, done.stderr

    return run


def test_a_user_gets_the_module_alone_whatever_small_frames_it_has(build_with):
    assert build_with(72)[0] == ["swmark.ko"]


@pytest.mark.parametrize("size, variables", [(72, ["SWMARK_STRICT=y"]), (400, [])])
def test_the_module_is_not_linked(build_with, size, variables):
    built, errors = build_with(size, *variables)
    assert not built and "check-stack: bloated.c: f: frame of" in errors


def test_the_suites_need_a_kernel_with_kunit(build_with):
    built, errors = build_with(8, "SWMARK_KUNIT=y", "CONFIG_KUNIT=")
    assert not built and "needs a kernel with CONFIG_KUNIT" in errors
