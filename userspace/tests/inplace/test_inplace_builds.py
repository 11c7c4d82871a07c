# SPDX-License-Identifier: GPL-2.0 OR MIT
"""swmark_inplace.h alone in a folder, under other compilers and flags."""
import re
import shutil
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).parent
STRICT = "-Wall -Wextra -Wshadow -Wno-unused-parameter -Werror".split()
PEDANTIC = [*STRICT, "-pedantic", "-Wconversion", "-Wcast-qual", "-Wundef"]
M0 = "arm-linux-gnueabi-gcc -mcpu=cortex-m0 -mthumb -fno-pie -Os".split()
SIZE = "userspace/tests/support/size.c"
EXAMPLES = {"cells": "cell", "objects": "object", "blocks": "block", "lists": "vertex"}


def run(*command):
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def alone(top, tmp_path):
    shutil.copy(top / "module/swmark_inplace.h", tmp_path)
    return f"-I{tmp_path}"


def without_libc(cc):
    own = run(cc, "-print-file-name=include").strip()
    return ["-ffreestanding", "-nostdinc", "-isystem", own]


@pytest.mark.parametrize(
    "cc",
    [
        "gcc -std=c99 -O0 -fsanitize=address,undefined -fno-sanitize-recover=all",
        "gcc -std=c17 -O2",
        "g++ -xc++ -std=c++11 -O0",
        "g++ -xc++ -std=c++20 -Os",
    ],
)
def test_other_refs_and_places_in_c_and_cxx(alone, tmp_path, cc):
    for source in "portable.c", "narrow.c":
        run(*cc.split(), *PEDANTIC, alone, HERE / source, "-o", tmp_path / "a")
        run(tmp_path / "a")


@pytest.mark.parametrize("cc", ["gcc -std=c99 -O1", "g++ -xc++ -std=c++11 -Os"])
def test_a_program_for_release_1_1_still_works(alone, tmp_path, cc):
    run(*cc.split(), *PEDANTIC, alone, HERE / "released.c", "-o", tmp_path / "a")
    run(tmp_path / "a")


@pytest.mark.parametrize("level", ["-O0", "-O2"])
def test_a_thread_can_keep_its_stack_in_the_heap(alone, tmp_path, level):
    run("gcc", level, *STRICT, alone, HERE / "own_stack.c", "-o", tmp_path / "a")
    run(tmp_path / "a")


def test_sdcc_compiles_it(alone, tmp_path):
    flags = "-mstm8 --std-c99 -DSWMARK_INPLACE_SMALL=1 -S".split()
    run("sdcc", *flags, alone, HERE / "narrow.c", "-o", tmp_path / "a.asm")
    assert "_mark_from:" in (tmp_path / "a.asm").read_text()


def test_no_signed_product_can_overflow_where_size_t_has_16_bits(alone):
    flags = "--target=msp430 -ffreestanding -S -o - -fsanitize=signed-integer-overflow"
    code = run("clang", *flags.split(), alone, HERE / "narrow.c")
    assert "__ubsan_handle_add_overflow" in code
    assert "__ubsan_handle_mul_overflow" not in code


def test_the_macro_overrides_the_optimisation_level(top, alone):
    def text(*flags):
        source = run("gcc", "-E", "-P", *flags, alone, top / SIZE)
        return re.sub(r"[()\s]", "", source)

    small, fast = text("-Os"), text("-O2")
    assert small != fast
    assert text("-Os", "-DSWMARK_INPLACE_SMALL=0") == fast
    assert text("-O2", "-DSWMARK_INPLACE_SMALL=1") == small


def test_the_examples_are_cxx_too(top, alone):
    for name in EXAMPLES:
        example = top / f"userspace/examples/inplace/{name}.h"
        run("g++", "-xc++", "-fsyntax-only", *STRICT, alone, example)


@pytest.mark.parametrize("cc", [M0, ["gcc", "-O2"]], ids=["cortex-m0", "host"])
def test_it_calls_nothing(alone, tmp_path, cc):
    flags = [*without_libc(cc[0]), *STRICT, alone]
    run(*cc, *flags, "-c", HERE / "portable.c", "-o", tmp_path / "a.o")
    assert run("nm", "--undefined-only", tmp_path / "a.o") == ""


@pytest.mark.parametrize("form", ["-USLICED", "-DSLICED"])
def test_cells_take_at_most_a_kibibyte_on_a_cortex_m0(top, alone, tmp_path, form):
    source = top / SIZE
    run(*M0, *without_libc(M0[0]), alone, form, "-c", source, "-o", tmp_path / "a.o")
    assert 100 < int(run("size", tmp_path / "a.o").split()[6]) <= 1024
    assert run("nm", "--undefined-only", tmp_path / "a.o") == ""


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_stack_check_passes(top, alone, tmp_path, name):
    prefix = EXAMPLES[name]
    source = tmp_path / "instance.c"
    source.write_text(
        f'#include "{top}/userspace/examples/inplace/{name}.h"\n'
        f"void *functions[] = {{ {prefix}_run, {prefix}_mark }};\n"
    )
    flags = "-O2 -mno-red-zone -fstack-usage -fcallgraph-info".split()
    run("gcc", *flags, alone, "-c", source, "-o", source.with_suffix(".o"))
    assert f"{prefix}_run" in source.with_suffix(".su").read_text()
    run("sh", top / "module/check-stack", source.with_suffix(".o"))


def test_half_an_instance_is_an_error(alone):
    done = subprocess.run(
        ["gcc", "-xc", "-fsyntax-only", alone, "-"],
        input="#define SWMARK_INPLACE_NAME gc\n#include <swmark_inplace.h>\n",
        capture_output=True,
        text=True,
    )
    assert done.returncode
    assert "needs both SWMARK_INPLACE_NAME and SWMARK_INPLACE_REF" in done.stderr


def test_the_program_in_the_manual_works(top, alone, tmp_path):
    """Its blocks of C up to "Slices" are one program, and print what it says."""
    text = (top / "docs/inplace.md").read_text().split("\n## Slices")[0]
    source = tmp_path / "gc.c"
    source.write_text("".join(re.findall(r"```c\n(.*?)```", text, re.S)))
    sanitize = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
    run("gcc", "-O1", *sanitize, *STRICT, alone, source, "-o", tmp_path / "gc")
    assert run(tmp_path / "gc") == re.search(r"\./gc\n(.*?)```", text, re.S)[1]
