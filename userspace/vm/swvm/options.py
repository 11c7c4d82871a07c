# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The runner's command line."""

import argparse
import math
import os
import sys
from pathlib import Path
from typing import NoReturn

from . import verdict
from .kernels import KERNELS

POOL = f"nodes={16 << 20} edges={40 << 20}"
_WITH_KUNIT = ("uml", "uml-6.1", "uml-clang", "debug", "cfi")

_DESCRIPTION = """\
Boot a throwaway kernel without a network, load swmark.ko, and run COMMAND as
root with swmark and busybox on its PATH. Whatever is missing is built first.
"""
_EPILOG = f"""\
The exit status is that of COMMAND, or else:
  {verdict.LOAD_FAILED}  a module did not load, or did not unload
  {verdict.KUNIT_FAILED}  a KUnit test failed, or none ran
  {verdict.COMPLAINT}  the kernel complained (BUG, WARNING, KASAN, lockdep, a stall...)
  {verdict.HANG}  the guest hung
  {verdict.RUNNER_FAILED}  wrong usage, or the guest could not be built or started
"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        # The usual 2 would pass for a status of the command's.
        self.print_usage(sys.stderr)
        self.exit(verdict.RUNNER_FAILED, f"vm: {message}\n")


def _file(text: str) -> Path:
    path = Path(text)
    if not path.exists():
        raise argparse.ArgumentTypeError(f"{text}: no such file")
    if path.is_dir():
        raise argparse.ArgumentTypeError(f"{text}: is a directory")
    return path


def _at_least(minimum: int, text: str) -> float:
    try:
        if minimum <= float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"'{text}' is not a number from {minimum} up")


def _parser() -> _Parser:
    parser = _Parser(
        usage="%(prog)s [OPTION]... -- COMMAND [ARG]...",
        description=_DESCRIPTION,
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("--kernel", choices=KERNELS, default="stock", metavar="NAME",
        help="one of %(choices)s (default: %(default)s)")
    add("--add", type=_file, action="append", default=[], metavar="FILE",
        help="put FILE in the working directory, and bring its libraries")
    add("--build", action="append", default=[], metavar="TARGET",
        help="make $(B)/TARGET for the guest's architecture, and add it")
    add("--stdin", action="store_true",
        help="read standard input to its end, and give it to COMMAND")
    add("--timeout", type=lambda text: _at_least(1, text), default=600,
        metavar="SECONDS", help="from boot until it is a hang (default: %(default)s)")
    add("--memory", type=lambda text: int(_at_least(64, text)), default=2048,
        metavar="MB", help="beside what the files take (default: %(default)s)")
    add("--numa", action="store_true",
        help="give a QEMU guest two NUMA nodes, each with half of the memory")
    add("--append", default="", metavar="ARGS", help="more kernel arguments")
    add("--kvm", action="store_true", default=os.environ.get("SWMARK_KVM") == "1",
        help="run an x86 QEMU guest under KVM, not emulated (or set SWMARK_KVM=1)")
    add("--log", type=Path, metavar="FILE", help="save the kernel's log")
    add("--module", type=_file, metavar="FILE",
        help="use this as /swmark.ko, and build none")
    add("--module-args", default=POOL, metavar="ARGS",
        help="for insmod, or for swmark built in (default: %(default)s)")
    add("--no-module", action="store_true", help="leave /swmark.ko unloaded")
    add("--kunit", action="store_true",
        help="load swmark_kunit.ko too and print its KTAP; COMMAND is optional")
    add("--kunit-module", type=_file, metavar="FILE",
        help="as --kunit, with these tests instead")
    add("--client", type=_file, metavar="FILE",
        help="use this as swmark, and build none")
    add("--arch", choices=["i386"], help="build 32-bit programs for a 64-bit kernel")
    add("--no-client", action="store_true", help="do without swmark")
    add("command", nargs=argparse.REMAINDER, help=argparse.SUPPRESS)
    return parser


def parse() -> argparse.Namespace:
    parser = _parser()
    args = parser.parse_args()
    if args.command[:1] == ["--"]:
        del args.command[0]
    args.kunit = args.kunit or bool(args.kunit_module)
    if args.kunit and args.kernel not in _WITH_KUNIT:
        parser.error(f"the {args.kernel} kernel has no KUnit suites: try uml or debug")
    if args.numa and args.kernel not in ("stock", "stock-6.12", "rt", "arm64"):
        parser.error(f"the {args.kernel} kernel has no NUMA: try stock")
    if args.arch and args.kernel not in ("stock", "stock-6.12", "rt", "debug"):
        parser.error(f"the {args.kernel} kernel cannot run {args.arch} programs")
    args.kvm = args.kvm and not args.kernel.startswith(("uml", "arm64"))
    if not args.command:
        if not args.kunit:
            parser.error("no command given")
        args.command = ["true"]
        args.no_client = True

    named: dict[str, Path] = {}
    for file in args.add:
        if not named.setdefault(file.name, file).samefile(file):
            parser.error(f"{named[file.name]} and {file} have the same base name")
    args.add = named
    return args
