"""Each kind of surprise has a warning that says what to write instead."""

import pytest

from esocore import JavaScript, RunError
from esocore.core.tiers import Tier
from esocore.js.values.model import Object
from tests.kernels.recorder import Notebook


@pytest.mark.parametrize(
    ("program", "words"),
    [
        ("10 - 3 - 2", "Write (10 - 3) - 2"),
        ("function never(a, b) { return a == 1 && b == 2; }", "Write (a == 1) && (b == 2)"),
        ("var x = 1; x += 5 - 2", "Write x += (5 - 2)"),
        ("'a' + 1 + 2", "1 and 2 are added here"),
        ("1 + 2 + 'a'", "1 and 2 are joined here"),
        ("49 * 1 / 49", "(a * b) / c"),
        ("0.5 < 1", "Math.sign(a - b) < 0"),
        ("0.5 == 0", "Write ==="),
        ("if ('text') 1", "s !== ''"),
        ("!'text'", "is 1 here, and false in"),
        ("var n = 0 || 5", "gives only 0 or 1"),
        ("var n = 0; 0 && n++", "runs its right side"),
        ("function act() { print(1); } 1 || act()", "runs its right side"),
        ("var a = []; 0 && a.push(1)", "runs its right side"),
        ("{ const a = typeof a; }", "which is an error"),
        ("7.5 % 2", "whole numbers"),
        ("1 / (-4 % 2)", "other sign"),
        ("'x' * 2", "NaN"),
        ("'' + 1234567", "String(x)"),
        ("'' + (1 < 2)", "'true'"),
        ("(1 < 2) === 1", "Comparisons give the numbers"),
        ("var o = {}; o[1234567] = 1", "six digits"),
        ("var a = []; a[3]; a.length", "Reading a missing property creates it"),
        ("var o = {}; o.k; keys(o)", "only read"),
        ("({a: 1}).length", "keys(x).length"),
        ("'abc'[5]", "charAt"),
        ("'é'.length", "UTF-8 bytes"),
        ("var u; u.k", "property of undefined"),
        ("var u; u.k = 1", "becomes an object"),
        ("var a = [1]; delete a[0]", "splice"),
        ("var f = [].push", "can only be called"),
        (r"'a\tb'", r"Write \x09"),
        ("010", "octal"),
        ("print(1, 2)", "last argument"),
        ("'1 + 2'()", "calls a string"),
        ("function f() { 5; } var r = f()", "return statement"),
        ("function f() { return\n5 }", "next line"),
        ("function f() { return arguments.length; } f()", "passes one argument"),
        ("function f(a) { a = 2; return arguments[0]; }", "linked"),
        ("function add(n) { return function () { return n; }; } add(1)()", "capture nothing"),
        ("var n = 1; function f() { return n; } function g(n) { return f(); } g(2)", "n is 2 here"),
        ("var n = 1; function f() { n = 3; } function g(n) { f(); } g(2)", "another variable n"),
        ("if (1) { var y = 1; } y", "ends with its block"),
        ("var x = 1; { var x = 2; } x", "x is 1 here, and 2"),
        ("var b = 1; function f() { var a = 1, b = 2; } f()", "only its first name"),
        ("function f() { made = 1; } f(); made", "made is undefined here, and 1"),
        ("var total = 1; totl", "Did you mean total?"),
        ("var f; for (let i = 0; i < 2; i++) { if (i) f(); f = function () { i; }; }", "i is 1"),
        ("undefined = 1", "cannot in standard"),
        ("Math.PI = 3", "cannot in standard"),
        ("var a = [5]; a[1]; console.log([a])", "only read"),
        ("Array(2).slice().forEach(isNaN)", "holes"),
        ("keys(Array(2))", "holes"),
        ("var a = Array(2); a[0] = undefined; a.forEach(isNaN)", "holes"),
        ("var a = Array(2); a[0] = undefined; a.shift(); keys(a)", "holes"),
        ("var a = Array(2); a[0] = undefined; a.reverse(); a[1] = 1; a.forEach(isNaN)", "holes"),
        ("({__proto__: {}})", "__proto__ is an ordinary"),
        ("var o = {}; o.__proto__ = {}", "__proto__ is an ordinary"),
        ("Array.prototype.last = 1; for (var k in []) {}", "leaves out Array.prototype.last"),
        ("function area() {} area.name", "predefined in standard"),
        ("function area(r) {} String(area)", "string of its source"),
        ("typeof Map", "predefined in standard"),
        ("typeof Math.fround", "predefined in standard"),
        ("typeof Object", "'function' in standard"),
        ("typeof this", "an object in standard"),
        (r"'\xe9'", "one byte"),
        ("String.fromCharCode(233)", "the code 233"),
        ("'😀'.split('')", "two in standard"),
        ("({valueOf() { return 5; }}) == 5", "do not call valueOf"),
        ("[1, 2] == '1,2'", "true in standard"),
        ("var a = [1]; function f() { return a; } function g(a) { f(); } g([2])", "another one"),
    ],
)
def test_a_surprise_draws_one_warning(program, words, tier):
    for text in (program, f"while (1) {{ {program}; break; }}"):
        (warning,) = JavaScript().run(text).warnings
        assert words in warning
        assert "line 1, column" in warning
    assert JavaScript(warnings="off").run(program).warnings == ()


@pytest.mark.parametrize(
    "change",
    [
        *("a[1] = u", "a[3] = u", "a.push(u)", "a.push(u, 1)", "a.unshift(u)", "a.fill(u, 1)"),
        *("a.splice(1, 1, u)", "a[0] = u; a.reverse()", "a[2] = u; a = a.slice()"),
        *("a = a.concat(u)", "a = [u].concat(a)", "a = a.concat(Array(1)); a[0] = u; a.pop()"),
    ],
)
def test_a_none_that_was_stored_is_no_hole(change, tier):
    program = f"var u, a = Array(3); for (var i = 0; i < 3; i++) a[i] = i; {change}; a.map(isNaN)"
    for text in (program, f"while (1) {{ {program}; break; }}"):
        assert JavaScript().run(text).warnings == ()


@pytest.mark.parametrize("use", ["a.indexOf(u)", "a.some(isNaN)", "keys(a.slice(0, 1))"])
def test_a_hole_that_is_not_met_draws_no_warning(use):
    assert JavaScript().run(f"var u, a = Array(2); a[0] = u; {use}").warnings == ()


@pytest.mark.parametrize("undone", ["a.slice()", "a.reverse()", "a.fill(1)", "a[1] = undefined"])
def test_undo_brings_back_which_nones_are_holes(undone):
    cell = Notebook("js")
    for text in ("var a = Array(2); a[0] = undefined;", undone, "%undo"):
        cell(text)
    assert "holes" in cell("keys(a)").stderr
    assert cell("a[1] = 1; keys(a)").stderr == ""


def test_a_queue_with_holes_is_not_searched_for_them_at_every_shift(monkeypatch):
    searches, has_holes = [], Object.has_holes
    monkeypatch.setattr(Object, "has_holes", lambda *a: searches.append(a) or has_holes(*a))
    program = "var u, a = Array(99); for (var i = 0; i < 50; i++) { a.push(u); a.shift(); } keys(a)"
    assert "holes" in JavaScript().run(program).warnings[0]
    assert len(searches) < 5


def test_the_value_that_a_cell_shows_is_checked():
    (warning,) = JavaScript().run("0 || 'shown'").warnings
    assert "gives only 0 or 1" in warning


def test_a_place_warns_once_however_often_it_runs():
    js = JavaScript()
    assert (
        len(js.run("function f(x) { return x < 0.5; } for (i = 0; i < 999; i++) f(0)").warnings)
        == 1
    )
    assert js.run("f(0)").warnings == ()


@pytest.mark.parametrize(
    "late",
    [
        "x = 0.5; get() < 1",
        "function hide(x) { return get(); } hide(7)",
        "for (var i = 0; i < 500; i++) { var x = i < 499 ? 1 : 2; } get()",
    ],
)
def test_code_that_has_been_compiled_still_warns(late, tiers):
    js = JavaScript()
    hot = "var x = 1; function get() { return x; } for (var i = 0; i < 500; i++) get();"
    assert js.run(hot).warnings == ()
    assert tiers[Tier.COMPILED] > 0
    assert len(js.run(late).warnings) == 1


def test_generated_strings_cannot_flood_the_warnings():
    warnings = JavaScript().run("for (i = 0; i < 400; i++) eval(i + ' - 1 - 1')").warnings
    assert len(warnings) == 201
    assert "no more" in warnings[-1]


def test_the_second_name_after_var_warns_only_where_it_is_set():
    program = "var b = 2; function f() { var a = 5, b = 6; return a + b; } f()"
    (warning,) = JavaScript().run(program).warnings
    assert "a var of its own" in warning


def test_calling_what_a_closure_would_hold_says_why_it_is_gone():
    with pytest.raises(RunError, match="Functions capture nothing"):
        JavaScript().run("function wrap(f) { return function () { return f(); }; } wrap(print)()")


def test_a_skipped_side_that_sets_an_outer_variable_before_hiding_it_warns():
    first, second = JavaScript().run("var b = 2; 1 || (function () { b = 3; let b; })()").warnings
    assert "runs its right side" in first
    assert "Declare b before this use" in second
