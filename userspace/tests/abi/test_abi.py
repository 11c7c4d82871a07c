# SPDX-License-Identifier: GPL-2.0 OR MIT
"""What released programs and modules rely on. These lists may only grow."""
import re
import shutil
import subprocess
from pathlib import Path

import pytest

LIBRARY = {
    "1.0": """close error expect_marker find_marker get_marker info last_fault load mark
        open open_error read split sweep unload update version""",
    "1.2": "apply collect create dup edges last_serial path sweep_serial",
}

FROZEN = "fault edit result node usage change collected".split()

KERNEL = {
    "graph_create": "struct swmark_graph *(u32, u32, struct swmark_fault *)",
    "graph_offsets": "u32 *(G)",
    "graph_slots": "u32 *(G)",
    "graph_commit": "int (G)",
    "graph_reserve": "int (G, u32)",
    "graph_update": "int (G, const struct swmark_edit *, u32)",
    "graph_sweep": "int (G)",
    "graph_fault": "const struct swmark_fault *(const G)",
    "graph_destroy": "void (G)",
    "mark_start": "int (G, u32, const u32 *, u32, const u32 *, u32)",
    "mark_run": "int (G, u32)",
    "mark_feed": "int (G, const u32 *, u32)",
    "mark_abandon": "int (G, u32)",
    "mark_result": "const struct swmark_result *(const G)",
    "marks": "const u64 *(const G)",
    "node_degree": "int (const G, u32)",
    "slot_get": "int (const G, u32, u32, u32 *)",
    "slot_set": "int (G, u32, u32, u32)",
    "sweep_run": "int (G, u32, u32 *, u32, u32 *)",
    "graph_bytes": "size_t (u32, u32)",
    "graph_init": "G(void *, size_t, u32, u32)",
    "dyn_create": "D(u32, u32, struct swmark_fault *)",
    "dyn_bytes": "size_t (u32, u32)",
    "dyn_init": "D(void *, size_t, u32, u32)",
    "dyn_destroy": "void (D)",
    "dyn_usage": "struct swmark_usage (const D)",
    "dyn_add": "int (D, u64)",
    "dyn_pin": "int (D, u32)",
    "dyn_unpin": "int (D, u32)",
    "dyn_forget": "int (D, u32)",
    "dyn_remove": "int (D, u32)",
    "dyn_link": "int (D, u32, u32)",
    "dyn_unlink": "int (D, u32)",
    "dyn_next_edge": "int (const D, u32, u32, struct swmark_node *)",
    "dyn_collect": "int (D, u32, struct swmark_node *, u32, u32 *)",
    "dyn_search_start": "int (D, u32, u32)",
    "dyn_search_run": "int (D, u32, struct swmark_node *, u32, u32 *)",
    "dyn_search_abandon": "int (D, u32)",
}


def output(*command, **options):
    return subprocess.check_output(command, text=True, **options)


def check_syntax(source, *flags):
    # Freestanding, so that 32 bits need no second C library.
    system = "/usr/include/" + output("gcc", "-print-multiarch").strip()
    command = ["gcc", "-fsyntax-only", "-ffreestanding", "-idirafter", system]
    return subprocess.run(
        [*command, *flags, "-xc", "-"], input=source, capture_output=True, text=True
    )


def check_released(top, bits, module):
    source = Path(__file__).with_name("released.c").read_text()
    return check_syntax(source, f"-m{bits}", f"-I{module}", f"-I{top}/userspace/lib")


@pytest.mark.parametrize("bits", [32, 64])
def test_numbers_layouts_and_prototypes(top, bits):
    done = check_released(top, bits, top / "module")
    assert done.returncode == 0, done.stderr


def test_a_changed_layout_is_noticed(top, tmp_path):
    header = shutil.copytree(top / "module/uapi", tmp_path / "uapi") / "swmark.h"
    header.write_text(header.read_text().replace("__aligned_u64 freed", "void *freed"))
    assert "swmark_ioc_sweep" in check_released(top, 32, tmp_path).stderr


@pytest.mark.parametrize("kind", FROZEN)
def test_a_frozen_struct_cannot_grow(top, tmp_path, kind):
    name = f"swmark_{kind}"
    header = shutil.copytree(top / "module/uapi", tmp_path / "uapi") / "swmark.h"
    end = re.compile(rf"(^struct {name} {{.*?)^}};", re.M | re.S)
    header.write_text(end.sub(r"\1__u32 more; };", header.read_text()))
    assert f"sizeof(struct {name})" in check_released(top, 64, tmp_path).stderr


def test_library_symbols(build):
    library = build / "libswmark.so.1"
    symbols = re.findall(r" T (\S+)", output("nm", "-D", "--defined-only", library))
    assert sorted(symbols) == sorted(
        f"swmark_{name}@@SWMARK_{version}"
        for version, names in LIBRARY.items()
        for name in names.split()
    )
    assert re.search(r"SONAME +libswmark\.so\.1\n", output("objdump", "-p", library))


def test_kernel_prototypes(top):
    source = "typedef unsigned u32; typedef unsigned long long u64;\n"
    source += '#include <stddef.h>\n#include "swmark_dynamic.h"\n'
    source += "#define G struct swmark_graph *\n#define D struct swmark_dyn *\n"
    source += '_Static_assert(!SWMARK_DONE && SWMARK_MORE == 1 && SWMARK_FEED == 2);'
    source += '_Static_assert(SWMARK_KERNEL_API_VERSION == 3);'
    for name, prototype in KERNEL.items():
        source += f"typeof({prototype}) swmark_{name};\n"
    done = check_syntax(source, f"-I{top}/module")
    assert done.returncode == 0, done.stderr


def test_kernel_symbols(vm):
    done = vm("cat", "/swmark.ko", text=False)
    assert done.returncode == 0, done.stderr
    symbols = set(re.findall(rb"__ksymtab_(swm\w+)\0", done.stdout))
    assert symbols == {f"swmark_{name}".encode() for name in KERNEL}


def test_parameters_and_their_defaults(vm):
    script = """cd /sys/module/swmark/parameters; grep . *; stat -c %a /dev/swmark
    for steps in 0 1048577 1048576; do echo $steps >slice_steps; cat slice_steps; done
    """
    done = vm("sh", "-c", script, options=["--module-args="])
    expected = "edges:8388608 nodes:1048576 slice_steps:128 600 128 128 1048576"
    assert done.stdout.split() == expected.split(), done.stderr


def test_shorter_and_longer_structs(build, vm):
    done = vm("./test-sizes", add=[build / "test-sizes"])
    assert done.returncode == 0, done.stdout + done.stderr
    assert done.stdout.count("OK ]") == 3
