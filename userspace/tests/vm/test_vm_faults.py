# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The runner fails on real kernel faults, though the command succeeds."""
import functools
import shutil
from pathlib import Path

import pytest
from swvm import host, kernels, log, products

LOAD_FAILED, KUNIT_FAILED, COMPLAINT, HANG, RUNNER_FAILED = range(121, 126)
FAULT = "/sys/module/faults/parameters/fault"


@pytest.fixture(scope="module")
def modules():
    @functools.cache
    def make(kernel):
        out = products.kbuild_directory(f"faults/{kernel}")
        shutil.copytree(Path(__file__).parent / "faults", out, dirs_exist_ok=True)
        words = ["ARCH=um"] if kernel == "uml" else []
        # Without swmark's Module.symvers, its symbols are looked for at the load.
        words += [f"KCFLAGS=-I{host.TOP}/module", "KBUILD_MODPOST_WARN=1"]
        host.call("make", "-C", kernels.prepare(kernel).kdir, f"M={out}", *words)
        return out

    return make


@pytest.fixture(scope="module")
def faulty(vm, modules):
    def run(script, *options, kernel="uml"):
        module = ["--module", modules(kernel) / "faults.ko", "--module-args", ""]
        options = [*module, "--no-client", *options]
        return vm("sh", "-c", script, kernel=kernel, options=options)

    return run


def test_no_fault_is_a_success(faulty):
    result = faulty(f"test -e {FAULT} && echo 'BUG: only on stdout'")
    assert (result.returncode, result.stderr) == (0, "")


@pytest.mark.parametrize("fault, text", [("bug", "BUG"), ("warning", "WARNING: CPU")])
def test_complaint(faulty, fault, text):
    # A BUG stops the guest at once, so first let it pass the output on.
    idle = "until read -r _ _ _ n _ </proc/loadavg; [ ${n%/*} = 1 ]; do sleep .1; done"
    result = faulty(f"echo before; {idle}; (echo {fault} >{FAULT}); true")
    assert result.returncode == COMPLAINT
    assert text in result.stderr
    assert result.stdout == "before\n"


def test_complaint_with_the_console_silenced(faulty):
    result = faulty(f"dmesg -n 1; echo warning >{FAULT}")
    assert result.returncode == COMPLAINT
    assert "tainted by warning" in result.stderr


def test_hang_with_interrupts_off(faulty):
    # On a busy machine a short limit may run out before the hang begins.
    for seconds in ["2", "10", "100"]:
        result = faulty(f"echo hang >{FAULT}", "--timeout", seconds)
        if "hanging" in result.stderr:
            break
    assert result.returncode == HANG
    assert "the guest hung" in result.stderr and "hanging" in result.stderr


def test_power_off_is_no_success(faulty):
    result = faulty("poweroff -f")
    assert result.returncode == RUNNER_FAILED
    assert "stopped before the command had ended" in result.stderr


def test_module_that_does_not_load(faulty):
    result = faulty("echo ran", "--module-args", "fault=unheard-of")
    assert (result.returncode, result.stdout) == (LOAD_FAILED, "")
    assert "unheard-of" in result.stderr


@pytest.fixture
def leave_loaded(vm, modules, tmp_path):
    def run(arguments):
        script = f"insmod user.ko {arguments} && exit 7"
        options = ["--no-client", "--timeout", "120", "--log", tmp_path / "log"]
        module = modules("uml") / "user.ko"
        result = vm("sh", "-c", script, add=[module], options=options)
        return result, (tmp_path / "log").read_text()

    return run


def test_a_user_of_swmark_that_is_left_loaded_is_unloaded(leave_loaded):
    result, messages = leave_loaded("")
    assert result.returncode == 7, result.stderr
    assert "user: unloaded" in messages


def test_one_that_cannot_be_unloaded_is_named(leave_loaded):
    result, _ = leave_loaded("stuck=1")
    assert result.returncode == LOAD_FAILED
    assert "init: cannot unload user" in result.stderr


@pytest.mark.parametrize(
    "case, status, text",
    [
        ("passes", 0, "ok 1 passes"),
        ("fails", KUNIT_FAILED, "not ok 1 fails"),
        ("warns", COMPLAINT, "ok 1 warns"),
        ("skips", KUNIT_FAILED, "KUnit ran no tests"),
        ("nothing", KUNIT_FAILED, "KUnit ran no tests"),
    ],
)
def test_kunit(faulty, modules, case, status, text):
    result = faulty(
        "true",
        *("--kunit-module", modules("uml") / "suites.ko"),
        *("--append", f"kunit.filter_glob=outcome.{case}"),
    )
    assert result.returncode == status
    assert text in result.stdout + result.stderr


@pytest.fixture(scope="module")
def debug_run(faulty, tmp_path_factory):
    """The debug kernel is slow to boot, so one guest suffers every fault."""
    file = tmp_path_factory.mktemp("debug") / "log"
    # Lockdep goes first, since any other complaint turns it off.
    script = f"""
        nproc
        for fault in lockdep kasan ubsan atomic-sleep; do
            echo $fault >{FAULT}
        done
        echo 1 >/proc/sys/kernel/watchdog_thresh
        echo stall >{FAULT}
    """
    result = faulty(script, "--log", file, kernel="debug")
    return result, log.lines(file.read_bytes())


def test_debug_kernel_has_two_cpus(debug_run):
    assert debug_run[0].stdout == "2\n"


def test_debug_kernel_fails_at_the_first_fault(debug_run):
    result, _ = debug_run
    assert result.returncode == COMPLAINT
    assert "circular locking" in result.stderr.splitlines()[1]


@pytest.mark.parametrize(
    "headline",
    [
        "possible circular locking dependency",
        "KASAN: slab-out-of-bounds",
        "UBSAN: shift-out-of-bounds",
        "sleeping function called from invalid context",
        "soft lockup",
    ],
)
def test_each_debug_fault_is_enough_alone(debug_run, headline):
    reports = [message for message in debug_run[1] if headline in message]
    assert reports, "the kernel did not report this fault"
    assert log.first_complaint(reports[:1]) == 0


@pytest.mark.parametrize(
    "message",
    [
        "rcu: INFO: rcu_preempt self-detected stall on CPU",
        "rcu: INFO: rcu_sched detected stalls on CPUs/tasks:",
        "INFO: task sh:90 blocked for more than 120 seconds.",
        "kmemleak: 2 new suspected memory leaks (see /sys/kernel/debug/kmemleak)",
    ],
)
def test_complaint_that_takes_too_long_to_provoke(message):
    assert log.first_complaint(["harmless", message]) == 1


@pytest.mark.parametrize(
    "message",
    [
        "RETBleed: WARNING: Spectre v2 mitigation leaves CPU vulnerable",
        "FAULT_INJECTION: forcing a failure.",
        "DEBUG: nothing",
    ],
)
def test_harmless_message(message):
    assert log.first_complaint([message]) is None
