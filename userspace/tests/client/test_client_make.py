# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Makefiles, depfiles, and the database that make prints."""
import re
import subprocess

import pytest

RECIPE = "\n\tcc -c\n"

# The text, its edges and lone nodes, and the name of the file.
CLEAN = {
    "./": ("app: ./app.o" + RECIPE + "app.o: app.c\n", "app>app.o,app.o>app.c", "g.mk"),
    "./ twice": ("./a.o: .//./a.c ./\na.c:\n", "./a.o>a.c,./a.o>./", "g"),
    "./ alone": ("a.o: ./o.h\nb.o: .//o.h\n", "a.o>./o.h,b.o>./o.h", "g.d"),
    "./ and no recipe": ("app: ./a.o\na.o: a.c\n", "app>a.o,a.o>a.c", "g"),
    "./ and a number": ("a: ./1\n1: ./2\n", "a>1,1>./2", "g.mk"),
    "one path": ("a.o: x/../b.h\nc.o: x/../b.h\n", "a.o>x/../b.h,c.o>x/../b.h", "g"),
    "two files": ("a.o: ../b.h b.h /b.h\n", "a.o>../b.h,a.o>b.h,a.o>/b.h", "g"),
    "= first": ("b.o: mode=fast/b.c o.h\n", "b.o>mode=fast/b.c,b.o>o.h", "g.d"),
    "= first, piped": ("b.o: m=1/b.c \\\n o.h\n", "b.o>m=1/b.c,b.o>o.h", "g"),
    "= in a target": ("M=1/b.o: b.c\nM=1/b.h:\n", "M=1/b.o>b.c,M=1/b.h", "g.d"),
    "= and a blank": ("a.o: x\\ =\\ y.c\n", "a.o>x = y.c", "g.d"),
    "= opens a name": ("a.o: a.c =b.h\n", "a.o>a.c,a.o>=b.h", "g.d"),
    "; in a name": ("a.o: a;b.c \\\n c.h\n", "a.o>a;b.c,a.o>c.h", "g"),
    "# in a name": ("a#.o: a#b.c c.h # d\n", "a#.o>a#b.c,a#.o>c.h", "g.d"),
    "| in a name": ("a.o: a|b.c | c\n", "a.o>a|b.c,a.o>c", "g.d"),
    "% in names": ("a%20b.o: a%20b.c\n", "a%20b.o>a%20b.c", "g.d"),
    "wildcards in names": ("a.o: [i].c a*?.h\n", "a.o>[i].c,a.o>a*?.h", "g.d"),
    "brackets": ("a.o: P\\ (x86)/a(1).h\n", "a.o>P (x86)/a(1).h", "g"),
    "$, piped": ("a.o: a$$b.c\n", "a.o>a$b.c", "g"),
    "quotes": ('"a b.o": a.c \\\n "my #/io.h"\n', "a b.o>a.c,a b.o>my #/io.h", "g.d"),
    "quotes, piped": ('a.o: a.c \\\n "o.h"\n', "a.o>a.c,a.o>o.h", "g"),
    "keywords": ("Include x: y\ndefine: z\n", "Include>y,x>y,define>z", "g.mk"),
    "signs of a makefile": ("a: b;c d\nb: c|d#e\n", "a>b,b>c,b>d", "g.mk"),
    "a variable of a target": ("a.o: S=x/a.c\na.o: b" + RECIPE, "a.o>b", "g"),
    "flags of a target": ("a.o: CFLAGS=-I../x\na.o: \\\n b\n", "a.o>b", "g"),
    "an assignment that goes on": ("X \\\n = a: b\nc: d\n", "c>d", "g.mk"),
    "&::": ("a b &:: c" + RECIPE, "a>c,b>c", "g"),
    "a recipe prefix": (".RECIPEPREFIX = >\na: b\n>echo c: d\n", "a>b", "g"),
    "a form feed": ("a: b\n\f\nb: c\n", "a>b,b>c", "g.mk"),
    "defines": (
        "private define X\ndefine Y\nendef\n\tendef\nc: d\nendef\n"
        "override undefine X\na: b\n",
        "a>b",
        "g.mk",
    ),
    "one archive member": ("x.a: x.a(a.o)\n", "x.a>x.a(a.o)", "g.mk"),
    "a hidden file": (".config.mk: a\n.stamp:\n", ".config.mk>a,.stamp", "g.mk"),
}

# The text, words of the warning, and the name of the file.
WARNED = {
    "..": ("a.o: src/../i/o.h\nb.o: i/o.h\n", "'src/../i/o.h' and 'i/o.h'", "g"),
    ".. twice": ("a.o: a/../o.h\nb.o: b/../o.h\n", "'b/../o.h' and 'a/../o.h'", "g"),
    "//": ("a.o: i/o.h i//o.h\n", "'i//o.h' and 'i/o.h'", "g"),
    "/./": ("a.o: /i/./o.h /i/o.h\n", "'/i/./o.h' and '/i/o.h'", "g"),
    "./ in a list": ("a: ./b\nb: c\n", "'./b' and 'b'", "g"),
    "a last slash": ("a: out/\nout:\n", "'out/' and 'out'", "g.mk"),
    "backslash": ("a.o: i\\o.h i/o.h\n", "two spellings", "g.d"),
    "archive": ("x.a: x.a(a.o b.o)" + RECIPE, "archive", "g"),
    "archive target": ("x.a( a.o ): b\n", "archive", "g.mk"),
    "suffix rule": (".c.o:" + RECIPE + "a: a.o\n", "'.c.o' is a suffix rule", "g"),
    "one suffix": (".sh:" + RECIPE + "a: b\n", "suffix rule", "g"),
    "own suffix": (".SUFFIXES: .md\n.md:" + RECIPE + "a: b\n", "suffix rule", "g"),
    "later suffix": (".x.z:" + RECIPE + "a: b\n.SUFFIXES: .x .z\n", "suffix rule", "g"),
    "static pattern": ("a.o: %.o: %.c\n", "'%.o:' is not evaluated", "g.d"),
    "second colon": ("a: b: c\n", "second colon", "g.mk"),
    "?": ("a: b?.c\n", "'b?.c' is not", "g.mk"),
    "[]": ("a: b[12].c" + RECIPE, "'b[12].c' is not", "g"),
    "* in a depfile": ("a.o: i/*.h\n", "'i/*.h' is not", "g.d"),
    "~": ("a: ~/b\n", "'~/b' is not", "g.mk"),
    "-l": ("a: -lm\n", "'-lm' is not", "g.mk"),
    "$$": (".SECONDEXPANSION:\na: $$@.c\n", "'$$@.c' is not", "g"),
    "VPATH": ("VPATH=src:lib\na: b\n", "'VPATH=src:lib' is not", "g.mk"),
    "extra": ("a: b\na: .EXTRA_PREREQS = c\n", ".EXTRA_PREREQS", "g.mk"),
    "eval": ("X := $(eval a: c)\na: b\n", "is not evaluated", "g"),
    "load": ("load x.so\na: b\n", "'load x.so' is not", "g.mk"),
    "\\;": ("a: b\\;c\n", "escape", "g.mk"),
    "\\=": ("a: b\\=c\n", "escape", "g.mk"),
    "quotes": ('a: "b c"' + RECIPE, "quote", "g.mk"),
    "single quotes": ("a.o: 'b c.h'\n", "quote", "g.d"),
    "no endef": ("a: b\ndefine X\nb: c\n", "endef", "g.mk"),
    "a file or not": ("a.o: k=v\n", "'k=v' is read as an assignment", "g.d"),
    "a variable or not": ("a.o: S=a.c \\\n\n", "'S=a.c' is read as a file", "g"),
    "a path in a makefile": ("a: m=1/b.c\n", "'m=1/b.c' is read as an", "g.mk"),
}

OBJECTS = "all: a.o b.o\ntest: t.o\n%.o: %.c o.h\n\tcc -c $<\n.PHONY: all test\n"
ALL = ["a.c", "a.o", "all", "b.c", "b.o", "o.h"]


@pytest.fixture
def database(client):
    def run(makefile, command="make -kqp all", files="a.c b.c t.c o.h".split()):
        client.write(makefile, "Makefile")
        for name in files:
            client.write("", name)
        env = {"PATH": client.env["PATH"], "LC_ALL": "C"}
        more = {"cwd": client.folder, "env": env, "capture_output": True, "text": True}
        return subprocess.run(command, shell=True, **more).stdout

    return run


def ask(client, text, *args):
    done = client.mark(text, "--quiet", *args)
    assert done.returncode == 0, done.err
    return sorted(done.out.splitlines()), done.err


@pytest.mark.parametrize("case", CLEAN)
def test_clean(client, case):
    text, want, name = CLEAN[case]
    assert client.read(text, name=name) == (sorted(want.split(",")), "")


@pytest.mark.parametrize("case", WARNED)
def test_warned(client, case):
    text, words, name = WARNED[case]
    assert words in client.read(text, "--quiet", name=name)[1]


@pytest.mark.parametrize("name", ["g.d", "g"])
def test_an_absolute_spelling(client, name):
    text = f"a.o: {client.folder}/o.h\nb.o: o.h\n"
    assert "two spellings" in client.read(text, name=name)[1]


def test_a_suffix_with_prerequisites_keeps_its_edges(client):
    assert client.read(".h: a\n", name="g.mk")[0] == [".h>a"]


@pytest.mark.parametrize(
    "root", ["--root=a.o", "--root=./a.o", "--root-match=./*.o", "--root-match=*.o"]
)
def test_a_root_in_either_spelling(client, root):
    assert ask(client, "./a.o: ./a.c\n", root) == (["./a.c", "./a.o"], "")
    assert ask(client, "./a.o: a.c\na.o:\n", root) == (["a.c", "a.o"], "")


def test_a_pattern_sees_the_dot(client):
    assert ask(client, "a.o: ./o.h\n", "--root-match=*/o.h") == (["./o.h"], "")


def test_a_list_keeps_its_dots(client):
    assert client.read("a.js: ./b.js\n") == (["a.js>./b.js"], "")


def test_gcc_with_signs_in_names(client, database):
    names = ["m=1.h", "a;b.h", "a|b.h", "50%.h", "[i].h", "a*.h", "a(1).h", "a&:b.h"]
    client.write("".join(f'#include "./{name}"\n' for name in names), "k=v.c")
    text = database("", "gcc -nostdinc -MM -MP k=v.c", names)
    want = sorted(f"k=v.o>{name}" for name in ["k=v.c", *names])
    assert client.read(text, "--format", "make") == (want, "")


def test_our_advice_gives_the_whole_graph(client, database):
    command = re.search("pipe in '(.*)'", client.read(OBJECTS)[1])[1]
    assert ask(client, database(OBJECTS, command), "--root=all") == (ALL, "")


@pytest.mark.parametrize("args", [["--root=a.o"], ["--root=o.h", "--reverse"]])
def test_a_make_that_stopped_early(client, database, args):
    said = ask(client, database(OBJECTS, "make -qp"), *args)[1]
    assert said.count("warning") == 1 and "unfinished" in said and "implicit" in said


@pytest.mark.parametrize("args", [["--root=test"], ["--root=o.h", "--reverse"]])
def test_a_question_beyond_the_goals(client, database, args):
    said = ask(client, database(OBJECTS), *args)[1]
    assert "unfinished" in said and "'t.o'" in said
    got, said = ask(client, database(OBJECTS, "make -kqp all test"), *args)
    assert "t.o" in got and not said


def test_other_goals_without_patterns_are_no_worry(client, database):
    text = database("all: a.o\ninstall: all t.c\n\tcp\nclean:\n\trm\n")
    want = ["a.c", "a.o", "all", "install"]
    assert ask(client, text, "--root=a.c", "--reverse") == (want, "")
    text = database("all: a b\na: a.c\n\tcc\nb: b.c\n\tcc\n", "make -rqp")
    assert ask(client, text, "--root=b") == (["b", "b.c"], "")


def test_a_database_has_no_escapes(client, database):
    names = ["x#y", "#z", "a$$b", "$(c)", "d:e", "f\\g", "50%", "k=v"]
    makefile = "E==\nall: x\\#y \\#z a$$$$b $$(c) d\\:e f\\g 50% k$(E)v\n\\#z: d\\:e\n"
    want = sorted(["#z>d:e", *(f"all>{name}" for name in names)])
    assert client.read(database(makefile, files=names)) == (want, "")


def test_values_and_recipes_are_no_rules(client, database):
    makefile = (
        "$(info Building: now)\ndefine V\nq: r\n\n# Files\n\ns: t\nodd\nendef\n"
        "define W\nq: r\n\ns: t\nendef\nNOW := $(V)\nall: T := $(W)\n"
        ".RECIPEPREFIX = >\nall: a.o\n>echo \\\n\n>echo u: v\n.c.o:\n>cc\n"
    )
    for command in "make -kqp all", "make -wknp all":
        assert client.read(database(makefile, command)) == (["a.o>a.c", "all>a.o"], "")


def test_blanks_at_the_ends_of_lines(client, database):
    text = database(OBJECTS).replace("\n", " \n")
    assert ask(client, text, "--root=all") == (ALL, "")


def test_the_section_of_files_alone(client, database):
    text = database("all: a.o\n", "make -kqp | sed -n '/^# Files/,$p'")
    assert client.read(text) == (["a.o>a.c", "all>a.o"], "")


def test_a_blank_in_a_database(client, database):
    got, said = client.read(database("all: my\\ notes\nmy\\ notes: a.c\n"))
    assert "my notes>a.c" in got and "'my notes' has a blank" in said


def test_a_recursive_make(client, database):
    (client.folder / "sub").mkdir()
    client.write("all: x\nx:\n", "sub/Makefile")
    assert "recursive" in client.read(database("all:\n\t$(MAKE) -C sub\n"))[1]


def test_a_make_that_starts_again(client, database):
    text = database("all: a.o\ninclude x.mk\nx.mk:\n\techo 'a.o: o.h' >$@\n")
    assert ask(client, text, "--root=a.o") == (["a.c", "a.o", "o.h"], "")


def test_a_database_that_is_not_whole(client, database):
    text = database(OBJECTS)
    assert "cut short" in client.read(text[: text.index("# files hash")])[1]
    german = text.replace("Make data base, printed on", "Make-Datenbank; erstellt am")
    assert "LC_ALL=C" in client.refusal(german.replace("# Files", "# Dateien"))
