# SPDX-License-Identifier: GPL-2.0 OR MIT
"""A second table, a list in a cell, and a row with too many cells."""
import pytest

TABLE, LIST, WIDE, NUMBERS = "second table", "a list", "more cells", "more numbers"
MANY = "".join(f"n{i},n{i + 1}\n" for i in range(1500))
WEIGHTED = MANY.replace("\n", ",1\n")


def markdown(*rows, rule="|---|---|"):
    lines = ["| {} | {} |".format(*row.split("/")) for row in rows]
    return "\n".join([lines[0], rule, *lines[1:], ""])


def mysql(*rows):
    lines = markdown(*rows, rule="+---+---+")
    return f"+---+---+\n{lines}+---+---+\n"


def psql(*rows):
    lines = [" {:6} | {}".format(*row.split("/")) for row in rows]
    return "\n".join([lines[0], "--------+-----", *lines[1:], "(2 rows)", "", ""])


def mtx(kind, body):
    return f"%%MatrixMarket matrix {kind} general\n{body}"


FIRST = markdown("source/target", "a/b")

# The file, the line of the warning, and its words.
WARNED = {
    "markdown, swapped": (FIRST + "\n" + markdown("target/source", "c/b"), 5, TABLE),
    "markdown, other words": (FIRST + "## B\n" + markdown("a/v1", "a/1"), 5, TABLE),
    "markdown, no gap": (FIRST + "| b | c |\n" + markdown("p/q", "c/p"), 5, TABLE),
    "markdown, short rule": (FIRST + markdown("p/q", "c/b", rule="|-|-|"), 4, TABLE),
    "markdown, one row each": (FIRST + markdown("p/q", "c/b"), 4, TABLE),
    "mysql": (mysql("p/q", "a/b") + mysql("x/y", "c/b"), 7, TABLE),
    "psql": (psql("p/q", "a/b") + psql("x/y", "c/b"), 6, TABLE),
    "psql, no rows": (psql("p/q", "a/b") + psql("x/y"), 6, TABLE),
    "sqlite": ("p  q\n-  -\na  b\nx  y\n-  -\nc  b\n", 4, TABLE),
    "csv, swapped": ("source,target\na,b\ntarget,source\nc,b\n", 3, TABLE),
    "csv, a node like a heading": ("from,to\na,to\nto,from\nc,b\n", 3, TABLE),
    "csv, other words": ("from,to\na,b\nCallee,Caller\nc,b\n", 3, TABLE),
    "csv, other columns": ("from,to,n\na,b,1\nn,from,to\n1,b,c\n", 3, TABLE),
    "csv, the nodes": ("Source,Target\na,b\nId,Label\na,App\n", 3, TABLE),
    "csv, after a gap": ("from,to\na,b\n\nservice,owner\na,ann\n", 4, TABLE),
    "csv, among numbers": ("from,to\n1,2\n2,3\np,q\n4,3\n", 4, TABLE),
    "csv, narrower": ("from,to,n\na,b,1\npkg,size\na,7\n", 3, TABLE),
    "csv, far down": (f"from,to\n{MANY}callee,caller\nc,b\n", 1502, TABLE),
    "csv, no first header": (f"{MANY}target,source\nc,b\n", 1501, TABLE),
    "snap": ("# FromId ToId\n1 2\n# ToId FromId\n3 2\n", 3, TABLE),
    "an array": (psql("source/target", "app/{lib,log}", "lib/{core}"), 3, LIST),
    "arrays of one": (psql("source/target", "app/{lib}", "lib/{core}"), 3, LIST),
    "an array of sources": (psql("source/target", "{a,b}/c"), 3, LIST),
    "pandas": ("from,to\napp,\"['lib', 'log']\"\n", 2, LIST),
    "pandas, one name": ("from,to\napp,['lib']\n", 2, LIST),
    "numpy": ("from,to\napp,['lib' 'log']\n", 2, LIST),
    "json": ('from\tto\napp\t["lib","log"]\n', 2, LIST),
    "duckdb": (markdown("from/to", "app/[lib, log]"), 3, LIST),
    "r": ('from\tto\napp\tc("lib", "log")\n', 2, LIST),
    "a tuple": ("from\tto\napp\t('lib', 'log')\nlib\tcore\n", 2, LIST),
    "between blanks": ("app {lib,log}\nlib core\ncore app\n", 1, LIST),
    "group_concat": ("from\tto\napp\tlib,log\nold\tcore\n", 2, LIST),
    "the last is a node": ("from,to\napp,log; lib\nlib,core\n", 2, LIST),
    "numbers": ("from,to\n1,2|3\n4,2\n", 2, LIST),
    "line breaks": ('from,to\napp,"lib\nlog"\nlib,core\n', 2, LIST),
    "html breaks alone": (markdown("from/to", "app/lib<br>log", "x/y"), 3, LIST),
    "html breaks": (markdown("from/to", "app/lib<br>log", "lib/core"), 3, LIST),
    "a list far down": (f'from,to\n{MANY}x,"n1, n2"\n', 1502, LIST),
    "psql, two lines": (psql("from/to", "app/lib +", "/log"), 3, "psql's '+'"),
    "a comma in a name": ("from,to,n\na,b,1\nAcme, Inc,b,0.5\n", 3, WIDE),
    "a blank in a name": ("from to n\na b 1\nNew York b 0.5\n", 3, WIDE),
    "a third end": ("from,to\n1,2\n2,3\n3,4,5\n", 4, WIDE),
    "a third end in each row": ("from,to\na,b,c\nb,c,d\n", 2, WIDE),
    "after an empty cell": ("from,to\na,b\nb,c\nc,d,,e\n", 4, WIDE),
    "no header": ("a,b,1\na,c,2\nc,Acme, Inc,3\n", 3, WIDE),
    "two rows in one, far down": (f"{WEIGHTED}a,b,1,c,d,1\n", 1501, WIDE),
    "aligned": ("p  q\n-  -\na  b\nb  c  d\n", 4, WIDE),
    "mtx, pattern": (mtx("coordinate pattern", "3 3 1\n1 2 3\n"), 3, NUMBERS),
    "mtx, real": (mtx("coordinate real", "3 3 1\n1 2 3 0.5\n"), 3, NUMBERS),
    "mtx, complex": (mtx("coordinate complex", "3 3 1\n1 2 3 0 1\n"), 3, NUMBERS),
    "mtx, dense": (mtx("array real", "1 1\n0 1\n"), 3, NUMBERS),
    "dimacs, arcs": ("p sp 4 1\na 1 2 9 a 3 4 9\n", 2, NUMBERS),
    "dimacs, edges": ("p edge 4 2\ne 1 2\ne 2 3 4\n", 3, NUMBERS),
    "dimacs, the first edge": ("p edge 4 2\ne 2 3 4\ne 1 2\n", 2, NUMBERS),
    "pace": ("p tw 3 1\n1 2 3\n", 2, NUMBERS),
}

# The file and its graph.
CLEAN = {
    "the same header": (FIRST + "\n" + FIRST.replace("---", "-"), "a>b|a>b"),
    "the same header in quotes": ('from,to\na,b\n"from", "to"\nb,c\n', "a>b|b>c"),
    "the same, wider": ("p  q\n-  -\na  b\np    q\n---  -\nbcd  a\n", "a>b|bcd>a"),
    "the same, narrower": ("from|to|n\n---+---+---\na|b|1\nfrom|to\n", "a>b"),
    "groups": (
        mysql("p/q", "a/b") + "| c | d |\n+---+---+\n| e | f |\n",
        "a>b|c>d|e>f",
    ),
    "groups without a border": (FIRST + markdown("b/c", "d/e"), "a>b|b>c|d>e"),
    "a flow": (
        "source,target,n\nsource,a,1\nsource,target,1\n",
        "source>a|source>target",
    ),
    "nodes like headings": ("from,to\nparent,child\nchild,x\n", "child>x|parent>child"),
    "numbered nodes": ("from,to\na,b\nnode1,node2\nc,d\n", "a>b|c>d|node1>node2"),
    "a gap": ("from,to\na,b\n\nold,lib\nlib,c\n\nxx,y\n", "a>b|lib>c|old>lib|xx>y"),
    "a weight left out": ("from,to,n\nold,junk\na,b,1\n", "a>b|old>junk"),
    "two lines": ('from,to\na,"b\nand so on"\nb,c\n', "a>b\\x0aand so on|b>c"),
    "people": ('from,to\nx,"Smith, John"\ny,"Doe, Jo"\n', "x>Smith, John|y>Doe, Jo"),
    "places": ('from,to\nTexas,"Austin, Texas"\n', "Texas>Austin, Texas"),
    "points": ("from\tto\n[0, 0]\t[0, 1]\n", "[0, 0]>[0, 1]"),
    "sets": ("from\tto\n{0}\t{0,1}\n{0,1}\t{1,2}\n", "{0,1}>{1,2}|{0}>{0,1}"),
    "guids": ("from,to\na,{12-34}\nb,{56-78}\n", "a>{12-34}|b>{56-78}"),
    "operators": ("from,to\na,[]\na,g++\n", "a>[]|a>g++"),
    "templates": ("from\tto\nint\tf<a,int,b>\n", "int>f<a,int,b>"),
    "chemicals": ("from\tto\na\t1,2-diol\na\tb\n", "a>1,2-diol|a>b"),
    "a weight without a heading": ("from to\na b 0.5\n", "a>b"),
    "a date and a time": ("from to time\na b 2020-01-01 12:00\n", "a>b"),
    "some weights": ("a,b,\nb,c,\nc,a,5\n", "a>b|b>c|c>a"),
    "mtx, a comment": (mtx("coordinate pattern", "2 2 1\n1 2 % a b\n"), "1>2"),
    "dimacs, weights": ("p edge 2 1\ne 1 2 7\n", "1>2|2>1"),
    "dimacs, costs": ("p min 2 1\na 1 2 0 4 1\n", "1>2"),
}


@pytest.mark.parametrize("case", WARNED)
def test_it_is_told(client, case):
    text, line, words = WARNED[case]
    said = client.read(text, "--quiet")[1]
    assert said.startswith(f"swmark: graph:{line}: warning") and words in said, said
    assert said.count("\n") == 1, said


@pytest.mark.parametrize("case", CLEAN)
def test_clean_file(client, case):
    text, want = CLEAN[case]
    assert client.read(text, "--quiet") == (want.split("|"), "")


def test_chosen_columns_can_shift_too(client):
    text = "note,p,q\nx,a,b\nx, y,b,c\n"
    assert WIDE in client.read(text, "--columns", "p,q")[1]
