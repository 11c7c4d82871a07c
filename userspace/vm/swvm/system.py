# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Other releases of Debian, each a folder in the cache that commands can enter."""

import os
import re
import tempfile
from pathlib import Path

from . import apt, cache
from .host import SCRIPTS, TOP, Error, call, heartbeat, install, say

SUITES = ("trixie", "sid")

_RESOLVER = ("/etc/hosts", "/etc/resolv.conf")


def _as_root() -> list[str]:
    return ["sudo", "--preserve-env=http_proxy,https_proxy"] if os.geteuid() else []


def _sandbox(root: Path, bind: str) -> list[str]:
    """Return the start of a command that sees the system, and the checkout."""
    words = ["bwrap", "--die-with-parent", "--unshare-pid"]
    words += ["--dev", "/dev", "--proc", "/proc", "--dir", "/run/lock"]
    for name in ("etc", "usr", "var"):
        words += [bind, f"{root}/{name}", f"/{name}"]
    for name in ("bin", "lib", "lib64", "sbin"):
        words += ["--symlink", f"usr/{name}", f"/{name}"]
    for path in _RESOLVER:
        words += ["--ro-bind-try", path, path]
    for path in ("/tmp", tempfile.gettempdir(), str(TOP), str(cache.root())):
        words += ["--bind", path, path]
    return words


def prepare(suite: str, groups: list[str]) -> Path:
    """Return the root of a system that has the given groups of packages."""
    install("chroot")

    def fill(path: Path) -> None:
        say(f"installing Debian {suite} in {path}")
        # It reaches the mirror, and judges its dates, as this machine's apt does.
        ours = call("apt-config", "dump")
        settings = re.findall(r"^Acquire::(?:http|Check-).*\n", ours, re.MULTILINE)
        (path / "apt.conf").write_text("".join(settings))
        call(
            *(*_as_root(), "mmdebstrap", "--mode=root", "--variant=apt"),
            *("--dpkgopt=force-unsafe-io", "--dpkgopt=path-exclude=/usr/share/doc/*"),
            f"--aptopt={path}/apt.conf",
            "--customize-hook=touch $1/etc/hosts $1/etc/resolv.conf",
            *(suite, path / "root", f"deb {apt.mirror()} {suite} main"),
        )

    with heartbeat(lambda: f"still installing packages for {suite}"):
        root = cache.entry(f"system-{suite}", fill) / "root"
        deps = [str(SCRIPTS / "deps"), *groups]
        try:
            call(*entering(root), *deps)
        except Error:
            with cache.locked(root.parent, announce=True):
                call(*_as_root(), *_sandbox(root, "--bind"), *deps)
    return root


def entering(root: Path) -> list[str]:
    """Return the start of a command that runs there as a user without sudo."""
    words = _sandbox(root, "--ro-bind")
    # Tests read the public graphs and the history, which a worktree keeps elsewhere.
    beside = [os.environ.get("SWMARK_GRAPHS", "")]
    if (TOP / ".git").is_file():
        beside.append(call("git", "rev-parse", "--git-common-dir", cwd=TOP).strip())
    for path in [os.path.realpath(path) for path in beside if path]:
        words += ["--ro-bind", path, path]
    return [
        *words,
        *("--unshare-user", "--uid", "65534", "--gid", "65534", "--cap-drop", "ALL"),
        *("--setenv", "PATH", "/usr/bin", "--setenv", "HOME", "/tmp"),
        *("--setenv", "LC_ALL", "C.UTF-8"),
        *("--setenv", "SWMARK_CACHE", str(cache.root())),
    ]
