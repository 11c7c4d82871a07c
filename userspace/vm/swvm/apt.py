# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Debian packages, unpacked without being installed.

Each architecture has package lists of its own in the cache, fetched from the
machine's configured sources. That needs no root and no foreign architecture
in dpkg, and kernels keep their version until the lists are updated on purpose.
"""

import platform
import re
import shutil
import tempfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from email import message_from_string
from pathlib import Path
from typing import TypeVar

from . import cache
from .host import Error, call, say

T = TypeVar("T")

_CONFIG = """\
Dir::State::Lists "{state}/lists";
Dir::State::status "/dev/null";
Dir::Cache "{state}";
Dir::Cache::pkgcache "pkgcache.bin";
Acquire::Languages "none";
Acquire::Retries "3";
APT::Architecture "{arch}";
#clear APT::Architectures;
APT::Architectures {{ "{arch}"; }};
#clear APT::Update::Pre-Invoke;
#clear APT::Update::Post-Invoke;
#clear APT::Update::Post-Invoke-Success;
"""


def codename() -> str:
    """Return the name of this machine's release, such as "bookworm"."""
    return platform.freedesktop_os_release().get("VERSION_CODENAME", "unknown")


class Unlisted(Error):
    """The lists do not have a package."""


class Gone(Error):
    """A download failed, perhaps because a newer version has replaced it."""

    @property
    def not_found(self) -> bool:
        """Whether the archive said so, as opposed to being out of reach."""
        return bool(re.search(r"^ +404 ", str(self), re.MULTILINE))


@dataclass(frozen=True)
class Package:
    name: str
    version: str
    depends: list[str]

    def dependency(self, prefix: str) -> str:
        """Return the package that a metapackage stands for."""
        for name in self.depends:
            if name.startswith(prefix):
                return name
        raise Error(f"{self.name} {self.version} depends on no {prefix}*")


class Archive:
    """The packages of one Debian architecture."""

    def __init__(self, arch: str) -> None:
        if not shutil.which("apt-get"):
            raise Error("the guests are made from Debian's packages, which takes apt")
        self.arch = arch
        self._state = cache.root() / f"apt-{codename()}-{arch}"
        self._config = self._state / "apt.conf"
        # apt-cache takes longer than booting UML, so its answers are kept.
        self._answers = self._state / "answers"

    def _update(self) -> None:
        say(f"fetching the {self.arch} package lists")
        (self._state / "lists/partial").mkdir(parents=True, exist_ok=True)
        self._config.write_text(_CONFIG.format(state=self._state, arch=self.arch))
        try:
            call("apt-get", "-c", self._config, "-qq", "update")
        except Error as error:
            # The source that failed may be one that we have no use for.
            say(str(error))
        shutil.rmtree(self._answers, ignore_errors=True)
        self._answers.mkdir()

    def update(self) -> None:
        with cache.locked(self._state):
            self._update()

    def _show(self, name: str) -> str:
        try:
            return call(
                "apt-cache", "-c", self._config, "--no-all-versions", "show", name
            )
        except Error:
            return ""

    def package(self, name: str, update: bool = True) -> Package:
        answer = self._answers / name
        with cache.locked(self._state):
            text = answer.read_text() if answer.exists() else ""
            if not text:
                text = self._show(name) if self._answers.exists() else ""
                if not text and update:
                    self._update()
                    text = self._show(name)
                if not text:
                    raise Unlisted(
                        f"apt finds no {name} for {self.arch}: it needs a network "
                        "and Debian's main and security sources"
                    )
                answer.write_text(text)
        fields = message_from_string(text)
        depends = re.findall(r"(?:^|,)\s*([\w.+-]+)", fields.get("Depends", ""))
        return Package(name, fields["Version"], depends)

    def mirror(self) -> str:
        self.package("apt")  # for the lists
        found = call(
            *("apt-get", "-c", self._config, "indextargets", "Label: Debian"),
            *("--format", "$(REPO_URI)"),
        )
        if not found:
            raise Error("none of apt's sources is Debian's archive")
        return found.split()[0]

    def closure(self, names: Iterable[str]) -> list[str]:
        """Return what installing these on an empty system would install."""
        plan = call(
            *("apt-get", "-c", self._config, "--simulate", "install"),
            *("--no-install-recommends", *names),
        )
        return re.findall(r"^Inst (\S+)", plan, re.MULTILINE)

    def unpack(self, names: Iterable[str], into: Path) -> None:
        with tempfile.TemporaryDirectory(dir=into) as debs:
            try:
                call("apt-get", "-c", self._config, "download", *names, cwd=Path(debs))
            except Error as error:
                raise Gone(str(error)) from None
            for deb in Path(debs).iterdir():
                call("dpkg-deb", "--extract", deb, into)


def mirror() -> str:
    """Return the address of Debian's archive among this machine's sources."""
    return Archive("amd64").mirror()


def update_all() -> None:
    """Update the lists of every architecture that has been used."""
    for config in sorted(cache.root().glob(f"apt-{codename()}-*/apt.conf")):
        Archive(config.parent.name.rpartition("-")[2]).update()


def retrying(prepare: Callable[[], T]) -> T:
    """Call prepare(), and once more with fresh lists if a download fails."""
    try:
        return prepare()
    except Gone:
        update_all()
        return prepare()
