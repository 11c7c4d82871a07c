# SPDX-License-Identifier: GPL-2.0 OR MIT
"""A caller may give its types and functions any name that the header uses itself."""
import re

import pytest

from test_inplace_builds import STRICT, run

RESERVED = """bool break char const continue do else enum false for if inline int long
    return size_t sizeof static struct true typedef unsigned void while""".split()

LAYOUT = """
bool gc_claim(void *, unsigned int);
bool gc_has_slot(void *, unsigned int, size_t);
unsigned int gc_get(void *, unsigned int, size_t);
void gc_set(void *, unsigned int, size_t, unsigned int);
unsigned int gc_save(void *, unsigned int, size_t);
unsigned int gc_restore(void *, unsigned int);
"""

# How a name is declared, and the macros that use it.
ROLES = {
    "type": ("typedef unsigned int @;", {"REF": "@", "HEAP": "@ *", "PLACE": "@"}),
    "rewind": (
        "unsigned int @(void *, unsigned int);",
        {"REWIND": "@", "PREFETCH": "@"},
    ),
    "next": ("size_t @(void *, unsigned int, size_t);", {"NEXT": "@"}),
}


def names_in(header):
    code = re.sub(r'/\*.*?\*/|"[^\n]*"|^#[^\n]*', "", header, flags=re.S | re.M)
    return sorted(set(re.findall(r"\b(?!swm)[a-z]\w*", code)) - set(RESERVED))


@pytest.mark.parametrize("role", ROLES)
@pytest.mark.parametrize("cc", ["gcc -std=c99", "g++ -xc++ -std=c++11"])
def test_any_name_works(top, tmp_path, cc, role):
    names = names_in((top / "module/swmark_inplace.h").read_text())
    assert {"obj", "link", "child", "ref", "heap", "m", "w"} <= set(names)
    declaration, macros = ROLES[role]
    macros = {"NAME": "with_@", "LAYOUT": "gc", "REF": "unsigned int"} | macros
    instance = "".join(f"#define SWMARK_INPLACE_{k} {v}\n" for k, v in macros.items())
    instance = f"{declaration}\n{instance}#include <swmark_inplace.h>\n"
    source = tmp_path / "names.c"
    source.write_text(
        "#include <stdbool.h>\n#include <stddef.h>\n"
        + LAYOUT
        + "".join(instance.replace("@", name) for name in names)
    )
    run(*cc.split(), *STRICT, "-fsyntax-only", f"-I{top}/module", source)
