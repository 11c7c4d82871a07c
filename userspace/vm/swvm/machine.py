# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The command lines that start QEMU and User-Mode Linux.

Both run in a scratch directory that holds `initramfs`, and append to a file a
channel under `channels/`. Files never push back, so a slow reader on the host
cannot stall the guest.
"""

import os
import shutil
from pathlib import Path

from .host import Error
from .kernels import Kernel

CHANNELS = ("stdout", "stderr", "verdict")

# At this level the kernel's banner shows, which is the first sign of life.
_KERNEL_ARGS = "loglevel=6 printk.devkmsg=on log_buf_len=4M panic=-1 oops=panic"


def _qemu(kernel: Kernel, memory: int, append: str, kvm: bool, numa: bool) -> list[str]:
    if kernel.arch == "arm64":
        command = "qemu-system-aarch64 -machine virt -accel tcg -cpu cortex-a72"
        console = "console=ttyAMA0"
    else:
        # Never KVM unasked: some virtual machines have one that runs no guest.
        accel = "kvm" if kvm else "tcg"
        command = f"qemu-system-x86_64 -accel {accel} -cpu qemu64,+popcnt,+smep,+smap"
        console = "console=ttyS0 no_timer_check"
    if numa:
        memory -= memory % 2
        for node in range(2):
            command += f" -object memory-backend-ram,id=ram{node},size={memory // 2}M"
            command += f" -numa node,memdev=ram{node},cpus={node}"
    # A kernel without ACPI sees only one CPU of each socket.
    command += f" -smp 2,sockets=2 -m {memory} -nodefaults -no-user-config -nic none"
    command += " -display none -no-reboot -serial file:log -initrd initramfs"
    # Without ioeventfd a write is in its file by the time that it returns.
    command += " -device virtio-serial-pci,ioeventfd=off,max_ports=4"
    for name in CHANNELS:
        command += f" -chardev file,id={name},path=channels/{name},append=on"
        command += f" -device virtserialport,chardev={name},name={name}"
    arguments = f"{console} {_KERNEL_ARGS} {kernel.arguments} {append}"
    return [*command.split(), "-kernel", str(kernel.image), "-append", arguments]


def _uml(kernel: Kernel, memory: int, append: str, scratch: Path) -> list[str]:
    # UML keeps its memory in a file, and containers have a tiny /dev/shm.
    shm = Path("/dev/shm")
    roomy = (
        os.access(shm, os.W_OK)
        and shutil.disk_usage(shm).free > memory << 20
        and not os.statvfs(shm).f_flag & os.ST_NOEXEC
    )
    return [
        *("env", f"TMPDIR={shm if roomy else scratch}", str(kernel.image)),
        *(f"mem={memory}M", "initrd=initramfs", "uml_dir=."),
        # It must be absolute, and cannot have the commas that a real path might.
        "hostfs=/proc/self/cwd/channels",
        *f"con=null con0=null,fd:2 console=tty0 {_KERNEL_ARGS} {append}".split(),
    ]


def command(
    kernel: Kernel, memory: int, append: str, kvm: bool, numa: bool, scratch: Path
) -> list[str]:
    size = (scratch / "initramfs").stat().st_size >> 20
    if size >= 2000:
        raise Error(f"the guest's files come to {size} MB, and the limit is 2000 MB")
    # The archive and its contents are in memory together, and KASAN takes a share.
    memory += size * 5 // 2
    if kernel.uml:
        return _uml(kernel, memory, append, scratch)
    return _qemu(kernel, memory, append, kvm, numa)
