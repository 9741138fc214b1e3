"""The notebook's side: values, `%show`, `%undo`, completion and help."""

import pytest

from esocore import UsageError
from tests.kernels.recorder import Notebook


@pytest.fixture
def cell():
    return Notebook("js")


@pytest.mark.parametrize(
    ("code", "shown"),
    [
        ("1 / 4", "0.25"),
        (r"'it\'s\n\xff é'", r"'it\'s\n\xff é'"),
        ("({a: [1, {}], 'b c': null, 3: undefined})", "{3: undefined, a: [1, {}], 'b c': null}"),
        ("var a = []; a[2] = 1; a", "[2: 1]"),
        ("(function () { 1; })", "function () { 1; }"),
        ("if (1) 'yes'", "'yes'"),
        ("var quiet = 1", ""),
        ("function quiet() {}", ""),
        ("for (let i = 0; i < 2; i++) i", ""),
        ("print('')", ""),
    ],
)
def test_the_last_value_is_shown(cell, code, shown):
    assert cell(code).shown == shown


def test_large_values_are_laid_out_and_cut_short(cell):
    lines = cell("({rows: Array(5000).fill(12345)})").shown.splitlines()
    assert lines[:2] == ["{", "  rows: ["]
    assert "... 4,900 more" in lines[-3]
    assert max(map(len, lines)) <= 80


def test_warnings_go_to_standard_error(cell):
    ran = cell("print(10 - 3 - 2)")
    assert (ran.stdout, "(10 - 3) - 2" in ran.stderr) == ("9", True)
    assert cell("%set warnings off\n10 - 3 - 2").stderr == ""


def test_show_lists_the_globals_as_text(cell):
    cell("var tag = '<b>x</b>'; var list = [1, 2]")
    ran = cell("%show")
    assert [line.split()[0] for line in ran.shown.splitlines()] == ["name", "list", "tag"]
    assert "<b>" not in ran.html
    assert cell("%show list[1]").shown == "2"
    with pytest.raises(UsageError, match="Did you mean list"):
        cell("%show lisp")


def test_undo_keeps_shared_and_cyclic_objects(cell):
    cell("var a = {n: 1}; var b = [a]; a.b = b")
    cell("a.n = 2; b.pop()")
    cell("%undo")
    assert cell("a.n += 10; [b[0].n, a.b === b]").shown == "[11, 1]"


def test_completion_covers_globals_properties_and_methods_and_creates_nothing(cell):
    cell("var point = {x: 1, tags: ['a']}")
    language = cell.session.language
    assert {"point", "Math", "while"} <= set(language.completions("p", ""))
    assert {"point.x", "point.tags"} <= set(language.completions("point.", ""))
    assert "point.tags[0].charAt" in language.completions("point.tags[0].ch", "")
    assert "point.nothing.push" in language.completions("point.nothing.pu", "")
    assert cell("keys(point)").shown == "['x', 'tags']"


def test_help_covers_globals_properties_methods_and_keywords(cell):
    cell("var list = [1]; function twice(x) { return 2 * x; }")
    describe = cell.session.language.describe
    assert describe("twice") == "twice = function (x) { return 2 * x; }"
    assert describe("list") == "list: array\n[1]"
    assert describe("list.slice").startswith("Array.prototype.slice(start, end)")
    assert describe("Math.floor").startswith("Math.floor(x)")
    assert describe("typeof").startswith("typeof value")
    assert describe("nothing") is None
