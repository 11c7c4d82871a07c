# SPDX-License-Identifier: GPL-2.0 OR MIT
"""What docs/install.md says, done to Debian systems in chroots: make test-install.

A system gets swmark from the packages or from a clone, and then a second
kernel. Guests boot both kernels with its files. Nothing is loaded on the host.
"""
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).parent
KERNELS = ("stock", "stock-6.12")
APT = "apt-get -qq --no-install-recommends -o Dpkg::Use-Pty=0"
SAMPLE = "swmark_sample"
SYMVERS = "/var/lib/dkms/swmark/kernel-{}-x86_64/module/Module.symvers"

# The compiler, the kernels and the like, which would only slow a guest's boot.
UNNEEDED = """boot dev proc sys var/cache var/lib usr/src usr/share usr/include
usr/lib/gcc usr/lib/git-core usr/lib/modules/*/kernel usr/lib/*/perl* usr/lib/*/gconv
usr/lib/*/lib*san.so* usr/lib/*/*.a usr/bin/x86_64-linux-gnu-*""".split()


def call(*command, **options):
    done = subprocess.run(
        command, stdin=subprocess.DEVNULL, capture_output=True, text=True, **options
    )
    assert done.returncode == 0, (done.stdout + done.stderr)[-5000:]
    return done.stdout


def inside(root, script):
    """Run a script in the chroot. Its mounts and processes end with it."""
    env = {k: v for k, v in os.environ.items() if k.lower().endswith("_proxy")}
    env |= {"PATH": "/usr/local/bin:/usr/sbin:/usr/bin", "HOME": "/root"}
    env["DEBIAN_FRONTEND"] = "noninteractive"
    private = ("unshare", "--pid", "--fork", f"--mount-proc={root}/proc")
    return call(*private, "chroot", root, "sh", "-ec", script, env=env)


def ours(root):
    return [
        str(path.relative_to(root))
        for folder in ("etc", "usr", "var/lib/dkms")
        for path in (root / folder).rglob("*swmark*")
    ]


@pytest.fixture(scope="session")
def releases(top):
    trees = {name: call(top / "userspace/vm/kernel", name).strip() for name in KERNELS}
    return {name: tree.rpartition("linux-headers-")[2] for name, tree in trees.items()}


@pytest.fixture(scope="session")
def debian(tmp_path_factory, releases):
    """A minimal system from this machine's mirrors, with one kernel."""
    if os.geteuid():
        pytest.exit("a chroot needs root: run sudo make test-install", 1)
    sources = call(
        *("apt-get", "indextargets", "--no-release-info", "Identifier: Packages"),
        *("--format", "deb $(REPO_URI) $(RELEASE) $(COMPONENT)"),
    )
    mirrors = {s for s in sources.splitlines() if s.split()[2].startswith("bookworm")}
    root = tmp_path_factory.mktemp("debian") / "root"
    call(
        *("mmdebstrap", "--mode=root", "--variant=apt", "--skip=cleanup/apt/lists"),
        *("--dpkgopt=force-unsafe-io", "--include=udev,systemd,kmod,tiny-initramfs"),
        *("bookworm", root, *sorted(mirrors)),
    )
    (root / "usr/sbin/policy-rc.d").write_text("#!/bin/sh\nexit 101\n")
    (root / "usr/sbin/policy-rc.d").chmod(0o755)
    add_kernel(root, releases["stock"])
    # Headers left from an older release. A build for them would fail.
    (root / "usr/lib/modules/5.10.0-9-amd64/build/include").mkdir(parents=True)
    yield root
    shutil.rmtree(root)


def add_kernel(root, release):
    # The image's hooks would make an initramfs for the host's disks. The newest
    # image may not be signed yet.
    inside(
        root,
        f"""rm -f /etc/kernel/postinst.d/tiny-initramfs
        image=linux-image-{release}
        apt-cache show $image | grep -q . || image=$image-unsigned
        {APT} install $image linux-headers-{release}""",
    )


def from_packages(root, top, build):
    for deb in (build / "deb").glob("*.deb"):
        if "dbgsym" not in deb.name:
            shutil.copy(deb, root / "tmp")
    inside(root, f"{APT} install /tmp/*.deb gcc libc6-dev pkgconf; rm /tmp/*.deb")


def clone(root, top):
    call("git", "clone", "--quiet", f"file://{top}", root / "tmp/checkout")


def from_clone(root, top, build):
    clone(root, top)
    inside(
        root,
        f"""{APT} install dkms openssl
        cd /tmp/checkout
        userspace/scripts/deps build client
        make install-userspace install-dkms""",
    )
    shutil.rmtree(root / "tmp/checkout")


def add_dependent(root, top):
    """Give DKMS the sample module, with the lines that the doc has for that."""
    include = inside(root, "pkg-config --variable=includedir swmark").strip()
    doc = (top / "docs/install.md").read_text()
    lines = re.search(r"^BUILD_DEPENDS[^`]*", doc, re.MULTILINE)[0]
    # DKMS would build this name first if it went by the alphabet.
    source = shutil.copytree(top / "module/sample", root / "usr/src/dependent-1")
    (source / "dkms.conf").write_text(
        "PACKAGE_NAME=dependent\nPACKAGE_VERSION=1\nAUTOINSTALL=yes\n"
        f"BUILT_MODULE_NAME[0]={SAMPLE}\nDEST_MODULE_LOCATION[0]=/updates/dkms\n"
        + lines.replace("/usr/include", include)
    )
    inside(root, "dkms add dependent/1")


@pytest.fixture(scope="session", params=[from_packages, from_clone])
def system(request, debian, releases, top, build):
    root = debian.with_name(request.param.__name__)
    call("cp", "-a", "--reflink=auto", debian, root)
    request.param(root, top, build)
    add_dependent(root, top)
    add_kernel(root, releases["stock-6.12"])

    shutil.copy(HERE / "program.c", root / "srv")
    inside(
        root,
        """cd /srv
        gcc program.c -o program $(pkg-config --cflags --libs swmark)
        printf 'a b\\nb c\\nd a\\n' >graph
        useradd member
        useradd outsider
        usermod -aG swmark member
        echo swmark >/etc/modules-load.d/pool.conf
        echo options swmark nodes=5000 edges=7000 >/etc/modprobe.d/pool.conf""",
    )
    # The new kernel got the sample from DKMS, and the old one gets it by hand.
    release = releases["stock"]
    shutil.copytree(top / "module/sample", root / "srv/sample")
    inside(
        root,
        f"""cd /srv/sample
        make -C /lib/modules/{release}/build M=$PWD SWMARK_INCLUDE=/nowhere \
            KCFLAGS=-I$(pkg-config --variable=includedir swmark)/swmark \
            KBUILD_EXTRA_SYMBOLS={SYMVERS.format(release)}
        mv {SAMPLE}.ko /lib/modules/{release}/updates/
        depmod {release}""",
    )
    excludes = (f"--exclude=./{pattern}" for pattern in UNNEEDED)
    call("tar", "-cf", root.with_name("system.tar"), "-C", root, *excludes, ".")
    yield root
    root.with_name("system.tar").unlink()
    shutil.rmtree(root)


STEPS = {
    "unloaded": "swmark mark /srv/graph --root a",
    "boot": "/usr/lib/systemd/systemd-modules-load && udevadm settle",
    "pool": "cat /sys/module/swmark/parameters/nodes",
    "file": "modinfo -n swmark",
    "device": "stat -c '%U %G %a' /dev/swmark",
    "member": "runuser -u member -- swmark mark /srv/graph --root a",
    "json": "runuser -u member -- swmark mark /srv/graph --root a --json",
    "program": "runuser -u member -- /srv/program kernel",
    "outsider": "runuser -u outsider -- swmark mark /srv/graph --root a",
    "sample": f"modprobe {SAMPLE} && ls /sys/module/swmark/holders",
    "unload": f"rmmod {SAMPLE} && modprobe -r swmark",
}


@pytest.mark.parametrize("kernel", KERNELS)
def test_a_guest_uses_what_dkms_built(system, vm, releases, kernel):
    script = "".join(
        f"({command}) >/tmp/out 2>/tmp/err; echo @@ {name} $?\n"
        "cat /tmp/out; echo @-; cat /tmp/err\n"
        for name, command in STEPS.items()
    )
    # The runner is handed a file only so that it builds no module of its own.
    options = ("--no-client", "--no-module", "--module", HERE / "guest")
    added = (HERE / "guest", system.with_name("system.tar"))
    done = vm("./guest", script, kernel=kernel, add=added, options=options)
    assert done.returncode == 0, done.stdout + done.stderr

    status, out, err = {}, {}, {}
    for part in done.stdout.split("@@ ")[1:]:
        name, code, text = part.split(maxsplit=2)
        status[name] = int(code)
        out[name], err[name] = (stream.strip() for stream in text.split("@-"))
    refused = {"unloaded": 1, "outsider": 1}
    assert status == dict.fromkeys(STEPS, 0) | refused, done.stdout

    assert "see Loading" in err["unloaded"]
    assert out["pool"] == "5000"
    assert out["file"].startswith(f"/lib/modules/{releases[kernel]}/updates/dkms/")
    assert out["device"] == "root swmark 660"
    assert out["member"].split() == ["a", "b", "c"]
    assert json.loads(out["json"])["backend"] == "kernel"
    assert out["program"].split() == ["0", "2", "3"]
    assert not out["outsider"] and "see Permissions" in err["outsider"]
    assert out["sample"] == SAMPLE


def test_dkms_signs_the_module(system, releases):
    signer = inside(system, f"modinfo -k {releases['stock']} -F signer swmark")
    assert "DKMS" in signer
    assert (system / "var/lib/dkms/mok.pub").exists()


def test_removal_leaves_nothing(system, top):
    inside(system, "dkms remove dependent/1 --all; rm -r /usr/src/dependent-1")
    inside(system, f"find /lib/modules/ -name {SAMPLE}.ko -delete")
    assert ours(system)
    if system.name == "from_packages":
        inside(system, f"{APT} purge swmark swmark-dkms libswmark1 libswmark-dev")
    else:
        clone(system, top)
        inside(system, "make -C /tmp/checkout uninstall")
    assert ours(system) == []


def test_a_staged_install_has_a_module_that_loads(top, build, releases, vm, tmp_path):
    kdir = call(top / "userspace/vm/kernel", "stock").strip()
    make = ("make", f"-C{top}", f"B={build}", f"KDIR={kdir}", f"DESTDIR={tmp_path}")
    call(*make, "install", "PREFIX=/usr")
    module = tmp_path / f"lib/modules/{releases['stock']}/updates/swmark.ko"
    symvers = tmp_path / f"usr/lib/swmark/{releases['stock']}/Module.symvers"
    assert "swmark_mark_run" in symvers.read_text()
    assert (tmp_path / "usr/lib/udev/rules.d/60-swmark.rules").exists()

    options = ("--module", module, "--client", tmp_path / "usr/bin/swmark")
    command = "echo a b | swmark mark - --root a"
    done = vm("sh", "-c", command, kernel="stock", options=options)
    assert (done.returncode, done.stdout) == (0, "a\nb\n"), done.stderr

    call(*make, "uninstall", "PREFIX=/usr")
    assert not list(tmp_path.rglob("*swmark*"))
