# SPDX-License-Identifier: GPL-2.0 OR MIT
"""How the runner starts QEMU and gives up on it, against a stand-in."""
import os
import subprocess
import threading

import pytest
from swvm import guest, host, verdict

WAIT = "exec sleep 1000"


@pytest.fixture
def stand_in(tmp_path):
    """stand_in(shell) gives an environment in which QEMU is that script."""

    def make(shell):
        qemu = tmp_path / "qemu-system-x86_64"
        qemu.write_text(f"#!/bin/sh\n{shell}\n")
        qemu.chmod(0o755)
        unset = ("MAKEFLAGS", "SWMARK_KVM", "KVM")
        env = {k: v for k, v in os.environ.items() if k not in unset}
        return env | {"PATH": f"{tmp_path}:{env['PATH']}"}

    return make


@pytest.fixture
def boot(top, stand_in):
    def run(shell, *options):
        command = [top / "userspace/vm/run", "--no-client", "--module", "/dev/null"]
        return subprocess.run(
            [*command, *options, "true"],
            env=stand_in(shell),
            capture_output=True,
            text=True,
        )

    return run


@pytest.mark.parametrize("options, accel", [([], "tcg"), (["--kvm"], "kvm")])
def test_kvm_only_on_request(boot, options, accel):
    said = boot('echo "$@"', *options).stderr
    assert f"-accel {accel} " in said and said.count("-accel") == 1
    assert ("without --kvm" in said) == bool(options)


@pytest.mark.parametrize("variables, accel", [([], "tcg"), (["KVM=1"], "kvm")])
def test_make_passes_kvm_on(top, build, stand_in, variables, accel):
    command = ["make", "-sC", top, f"B={build}", "run", *variables]
    env = stand_in('echo "$@"')
    result = subprocess.run(command, env=env, capture_output=True, text=True)
    assert f"-accel {accel} " in result.stderr


@pytest.mark.parametrize(
    "words", ["KVM internal error. Suberror: 1", "KVM: entry failed, hardware error 7"]
)
def test_paused_guest_ends_the_run(boot, words):
    # It has spoken, so nothing but QEMU's words can end the run before the timeout.
    result = boot(f"echo Linux >log; echo '{words}' >&2; {WAIT}", "--kvm")
    assert result.returncode == verdict.RUNNER_FAILED
    assert words in result.stderr and "QEMU has stopped the guest" in result.stderr
    assert "without --kvm" in result.stderr and "--timeout" not in result.stderr


def test_timeout_quotes_qemu(boot):
    result = boot(f"echo 'qemu: odd' >&2; echo Linux >log; {WAIT}", "--timeout", "3")
    assert result.returncode == verdict.HANG
    assert "qemu: odd" in result.stderr and "Linux" in result.stderr


@pytest.mark.parametrize(
    "log, status, text",
    [("", verdict.RUNNER_FAILED, "no sign of life"), ("Linux\n", verdict.HANG, "hung")],
)
def test_only_a_silent_guest_is_given_up(monkeypatch, tmp_path, log, status, text):
    monkeypatch.setattr(guest, "_SILENT_SECONDS", 0.1)
    (tmp_path / "log").write_text(log)
    (tmp_path / "noise").write_text("qemu: odd\n")
    outcome = guest.run(["sleep", "1000"], tmp_path, timeout=1, uml=False)
    got, reason = verdict.judge(outcome, kunit=False, kvm=False)
    assert got == status and text in reason and "qemu: odd" in reason


def test_long_job_reports_progress(monkeypatch):
    said, heard = [], threading.Event()
    monkeypatch.setattr(host, "say", lambda text: (said.append(text), heard.set()))
    with host.heartbeat(lambda: "7 objects built", seconds=0.01):
        assert heard.wait(60)
    assert said[0].startswith("7 objects built after ")
