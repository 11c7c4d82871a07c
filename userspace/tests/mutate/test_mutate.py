# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The mutant generator, the lists of survivors and the tests of the theorems."""
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).resolve().parents[3]))
from userspace.tests.mutate import generator, lists, subjects, trial  # noqa: E402

SUBJECTS = subjects.MODULE + subjects.INPLACE + subjects.PROVED
SOURCE = """\
static int f(int a, int b)
{
\tunsigned int n = 0;

\t/* if (a < b) */
\tif (g(a || b) &&
\t    b)
\t\th(a) /*@ ghost (1) */;
\tfor (; a; a--)
\t\tgoto out;
\treturn n;
}
"""


def changes(kind):
    """What each mutant has in place of the original, without the white space."""
    body = re.compile(r"if \(a < b\) \*/(.*)return n;", re.S)
    found = generator.mutants("f.c", SOURCE, [kind])
    return {m.name: "".join(body.search(m.source)[1].split()) for m in found}


def test_statements_are_deleted_but_not_declarations():
    assert changes(generator.deletions) == {
        "f: h(a); [deleted]": "if(g(a||b)&&b);for(;a;a--)gotoout;",
        "f: goto out; [deleted]": "if(g(a||b)&&b)h(a)/*@ghost(1)*/;for(;a;a--);",
    }


@pytest.mark.parametrize(
    "kind, heads",
    [
        (generator.decisions, ["if((g(a||b)&&b)&&0)", "if((g(a||b)&&b)||1)"]),
        (generator.guards, ["if(0)", "if(1)", "if(b)", "if(g(a||b))", "for(;1;a--)"]),
        (generator.swaps, ["if(g(a&&b)&&b)", "if(g(a||b)||b)", "for(;a;a++)"]),
    ],
)
def test_conditions_and_operators_are_changed(kind, heads):
    parts = (re.split(r"h\(a\).*?;|gotoout;", text) for text in changes(kind).values())
    same = "if(g(a||b)&&b)", "for(;a;a--)", ""
    assert sorted(p for each in parts for p in each if p not in same) == sorted(heads)


@pytest.mark.parametrize("subject", SUBJECTS, ids=lambda subject: subject.name)
def test_each_listed_survivor_names_a_line_of_the_source(subject):
    mutants = subject.mutants()
    assert mutants, f"no function in {subject.files}"
    if advice := lists.stale(subject.survivors, mutants):
        pytest.fail(advice, pytrace=False)


def test_each_list_has_a_subject():
    lists = set((subjects.HERE / "survivors").rglob("*.txt"))
    assert lists and lists <= {subject.survivors for subject in SUBJECTS}


def test_a_stale_entry_is_shown_with_its_likely_new_name(tmp_path):
    path = tmp_path / "f.txt"
    path.write_text("# A reason.\nf: goto out; [deleted]\nf: h(b); [deleted]\n")
    mutants = generator.mutants("f.c", SOURCE, [generator.deletions])
    assert lists.stale(path, mutants).splitlines()[1:3] == [
        "  gone:    f: h(b); [deleted]",
        "  similar: f: h(a); [deleted]",
    ]


@pytest.mark.parametrize("text", ["f: h(a); [deleted]\n", "# A reason.\n"])
def test_an_entry_needs_a_reason_and_a_reason_an_entry(tmp_path, text):
    (tmp_path / "f.txt").write_text(text)
    with pytest.raises(SystemExit, match="give a reason"):
        lists.listed(tmp_path / "f.txt")


@pytest.mark.parametrize(
    "tried, alive, advice",
    [
        ("ab", "a", None),
        ("b", "", None),
        ("ab", "ab", "These survive"),
        ("aa", "aa", "These survive"),
        ("ab", "", "These are caught"),
    ],
)
def test_a_run_must_agree_with_the_list(monkeypatch, capsys, tried, alive, advice):
    def named(letters):
        return [generator.Mutant("f.c", 1, "f", x, "deleted", "") for x in letters]

    monkeypatch.setattr(lists, "listed", lambda path: lists.names(named("a")))
    agreed = lists.verdict(SUBJECTS[0], named(tried), named(alive))
    assert agreed == (advice is None)
    assert (advice or "accounted for\n") in capsys.readouterr().out


def test_a_trial_builds_each_mutant_and_ends_an_endless_one(tmp_path, monkeypatch):
    for name in ("module", "userspace"):
        (tmp_path / name).mkdir()
    (tmp_path / "Makefile").write_text(
        "$(B)/f: module/f.c\n\tmkdir -p $(B) && $(CC) -o $@ $<\n"
    )
    source = (
        "int main(int n, char **v)\n"
        "{\n\tv++;\n\twhile (n == 1)\n\t\tn--;\n\tn++;\n\treturn n != 1;\n}\n"
    )
    (tmp_path / "module/f.c").write_text(source)
    monkeypatch.setattr(trial, "TOP", tmp_path)
    monkeypatch.setattr(trial, "BASE", tmp_path / "base")
    mutants = list(generator.mutants("module/f.c", source, [generator.deletions]))
    test = subjects.Test("f", [""], seconds=1)
    subject = subjects.Subject("f", ["module/f.c"], [test])
    assert [m.line for m in mutants] == ["v++;", "n--;", "n++;"]
    assert trial.survivors(subject, mutants, 1) == mutants[:1]
    failing = replace(subject, tests=[replace(test, runs=["argument"])])
    with pytest.raises(SystemExit, match="fails the tests as it is"):
        trial.survivors(failing, mutants, 1)


@pytest.mark.parametrize("name", [*subjects.MARKERS, "inplace"])
def test_the_code_passes_the_tests_of_its_theorem(build, name):
    done = subprocess.run([build / "tests/theorem-check", name], capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
