"""The Python API, errors, and saved machines."""

import copy
import math
import random
import threading

import pytest

from esocore import EsoError, JavaScript, RunError, SnapshotError, UsageError


def test_globals_last_and_can_be_read_and_written():
    js = JavaScript()
    js.globals["given"] = {"list": [1, 2.5, "é"], 0: None}
    js.run("var n = given.list.length; function f() { 1; } { var gone = 1; }")
    assert dict(js.globals) == {"given": {"0": None, "list": [1, 2.5, "é"]}, "n": 3, "f": "{ 1; }"}
    del js.globals["n"]
    assert "n" not in js.globals
    assert "Math" not in js.globals


def test_cycles_cross_in_both_directions():
    js, ring = JavaScript(), []
    ring.append(ring)
    js.globals["ring"] = ring
    assert js.run("ring[0] === ring").value == 1
    back = js.globals["ring"]
    assert back[0] is back


def test_python_functions_take_and_give_plain_data_on_the_calling_thread():
    js, threads = JavaScript(), []

    def describe(*values):
        threads.append(threading.current_thread())
        return {"count": len(values), "values": values}

    js.register("describe", describe)
    js.reset()
    assert js.run("describe([1], 'a').values").value == [[1], "a"]
    assert js.run("describe().count").value == 0
    assert set(threads) == {threading.current_thread()}


@pytest.mark.parametrize(
    ("function", "words"),
    [(lambda: 1 / 0, "ZeroDivisionError"), (object, "cannot hold"), (lambda: print, "cannot hold")],
)
def test_a_python_function_that_fails_is_an_error_in_the_script(function, words):
    js = JavaScript()
    js.register("native", function)
    with pytest.raises(RunError, match=words) as caught:
        js.run("\nnative()")
    assert caught.value.position.line == 2
    assert js.run("1").value == 1


def test_a_python_function_cannot_run_its_own_machine():
    js = JavaScript()
    js.register("again", lambda: js.run("1"))
    with pytest.raises(RunError, match="middle of a run"):
        js.run("again()")


def test_bad_registrations_are_refused():
    for name, function in (("two words", print), ("if", print), ("f", 5)):
        with pytest.raises(UsageError):
            JavaScript().register(name, function)


def test_an_error_has_its_place_and_the_call_stack(tier):
    js = JavaScript()
    js.run("function inner(n) {\n  return n ? inner(n - 1) : 1 % n;\n}")
    with pytest.raises(RunError) as caught:
        js.run("var o = {outer: function () { inner(3); }};\no.outer()")
    error = caught.value
    assert (error.position.line, error.position.column) == (2, 29)
    assert error.stack == (
        "in inner, called at <source>, line 2, column 14 (3 times)",
        "in inner, called at <source>, line 1, column 31",
        "in o.outer, called at <source>, line 2, column 1",
    )


STATE = """
    var shared = {n: 1}; var pair = [shared, shared]; shared.pair = pair; shared.only_read;
    const fixed = [NaN, -Infinity, -0, 0.1, true, null, '\\xff', print, 'x'.repeat(600) + 'y'];
    function twice(x) { return 2 * x; } var named = function me(n) { return n ? me(0) : 'me'; };
    Array.prototype.first = function () { return this[0]; }; Math.tau = 2 * Math.PI;
"""


def test_a_saved_machine_keeps_sharing_cycles_constants_and_methods(tmp_path):
    first, js = JavaScript(), JavaScript()
    first.run(STATE)
    first.save(tmp_path / "state")
    js.restore(tmp_path / "state")
    program = "[pair[0] === pair[1], shared.pair === pair, shared.length, twice(4), named(1)]"
    assert js.run(program).value == [1, 1, 3, 8, "me"]
    assert js.run("[[5].first(), Math.tau, String(7), 1 / fixed[2]]").value == (
        [5, math.tau, "7", -math.inf]
    )
    assert js.run("fixed[7](fixed[6])").data == b"\xff"
    assert set(js.globals) == {"shared", "pair", "fixed", "twice", "named"}
    with pytest.raises(RunError, match="constant"):
        js.run("fixed = 1")


def test_a_saved_machine_holds_only_the_name_of_a_python_function(tmp_path):
    first, js = JavaScript(), JavaScript()
    first.register("answer", lambda: 42)
    first.run("var alias = answer")
    first.save(tmp_path / "state")
    js.restore(tmp_path / "state")
    with pytest.raises(RunError, match="not registered"):
        js.run("alias()")
    js.register("answer", lambda: 43)
    assert js.run("alias()").value == 43


def damage(state, chance):
    """Replace or remove one part of a state, at any depth."""
    holder = state
    while True:
        key = chance.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        if not isinstance(holder[key], (list, dict)) or not holder[key] or chance.random() < 0.15:
            break
        holder = holder[key]
    junk = [None, -1, 2**70, 1.5, "€", "", [], {}, [[]], b"x", ["object", 999], ["function", 0], 3]
    if chance.random() < 0.2:
        del holder[key]
    else:
        holder[key] = chance.choice(junk)


def test_a_damaged_state_is_refused_whole_or_gives_a_working_machine():
    source, chance, refused = JavaScript(), random.Random(1), 0
    source.run(STATE)
    good = source._engine.snapshot()
    for _ in range(200):
        js, bad = JavaScript(), good._replace(state=copy.deepcopy(good.state))
        damage(bad.state, chance)
        js.run("var before = 1")
        try:
            js._engine.restore(bad)
        except SnapshotError:
            refused += 1
            assert dict(js.globals) == {"before": 1}
            continue
        assert "before" not in str(js)
        try:
            js.run("console.log(shared, fixed, keys(pair), twice(1), pair.join())")
        except EsoError as error:
            assert error.position
    assert 80 < refused < 200
