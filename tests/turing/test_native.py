"""The native loop against the plain one, and the plain one against the textbook."""

from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from esocore import LimitError, Turing
from esocore.native import jit
from esocore.turing import native, stepper
from esocore.turing.model import Action, Definition
from esocore.turing.plain import PlainLoop
from esocore.turing.tape import Configuration
from tests.turing.support import BB4, BB5, FOREVER, loaded, machines, yaml

MEMORY = 10**6


def native_loop(definition, now):
    compilation = native.compilation(definition.tapes, now.tapes[0].cells.itemsize)
    library = compilation.wait(60, lambda _: None) or pytest.skip("there is no native code here")
    return native.NativeLoop(library, definition, now.alphabet, MEMORY)


def run_both(definition, input, limits):
    plain, fast = (Configuration.initial(definition, input) for _ in range(2))
    plain_output, fast_output = bytearray(), bytearray()
    plain_loop, fast_loop = (
        PlainLoop(definition, plain.alphabet, MEMORY),
        native_loop(definition, fast),
    )
    for limit in limits:
        end = plain.steps + limit
        plain_loop.run(plain, limit, plain_output, iter(()))
        while fast.steps < end and fast.verdict(definition) == "running":
            assert fast_loop.run(fast, end - fast.steps, fast_output)
        assert fast == plain
        assert fast_output == plain_output
    return plain


@settings(max_examples=100)
@given(
    machines(tapes=(1, 1, 2, 3), prints=b"\0x"),
    st.text("ab_c", max_size=8),
    st.lists(st.integers(0, 400), min_size=1, max_size=3),
)
def test_native_code_matches_the_plain_loop(definition, input, limits):
    run_both(definition, input, limits)


@settings(max_examples=40)
@given(st.lists(st.from_regex("[012][LR][ABC]", fullmatch=True), min_size=9, max_size=9))
def test_machines_that_never_halt_match(entries):
    machine = Turing()
    machine.define("_".join("".join(entries[at : at + 3]) for at in (0, 3, 6)))
    assert run_both(machine._engine.definition, "", [1, 1000]).steps == 1001


@settings(max_examples=40)
@given(machines(tapes=(1, 2)), st.text("ab", max_size=5))
def test_the_plain_loop_matches_the_textbook(definition, input):
    tapes = [dict(enumerate(input)), *({} for _ in range(definition.tapes - 1))]
    state, heads, steps = "q", [0] * definition.tapes, 0
    while steps < 100:
        read = tuple(tape.get(head, "_") for tape, head in zip(tapes, heads, strict=True))
        if not (rules := definition.match(state, read)):
            break
        action = rules[0].action
        for index, tape in enumerate(tapes):
            tape[heads[index]] = action.write[index] or read[index]
            heads[index] += action.move[index]
        state, steps = action.target, steps + 1
    machine = loaded(definition, max_steps=100, engine="python")
    machine.run(input=input)
    texts = ["".join(tape.get(at, "_") for at in range(-100, 106)).strip("_") for tape in tapes]
    assert (machine.state, machine.steps, list(machine.tapes)) == (state, steps, texts)
    assert [tape.position for tape in machine._engine.now.tapes] == heads


def test_an_alphabet_of_more_than_256_symbols():
    symbols = [chr(0x4E00 + number) for number in range(300)]
    row = {(a,): (Action((b,), (0,), "q"),) for a, b in pairwise(symbols)}
    now = run_both(Definition({"q": row}, "q", symbols[0]), "", [1000])
    assert (now.steps, now.text(), now.tapes[0].ones()) == (299, symbols[-1], 1)


def test_more_output_than_the_native_buffer_holds():
    machine = Turing(max_steps=200_000)
    assert machine.run(yaml("q: {any: {print: x, S}}")).data == b"x" * 200_000


def test_the_five_state_busy_beaver():
    result = Turing().run(BB5)
    assert (result.verdict, result.steps, result.ones) == ("halt", 47_176_870, 4098)


def test_a_small_machine_never_asks_for_native_code(monkeypatch):
    monkeypatch.setattr(stepper, "_compiled", set())
    monkeypatch.setattr(native, "compilation", pytest.fail)
    assert Turing().run(BB4).steps == 107
    assert Turing(max_steps=20_000).run(FOREVER).steps == 20_000


def test_the_plain_loop_takes_over_without_native_code(monkeypatch):
    monkeypatch.setenv("ESOCORE_NATIVE", "off")
    monkeypatch.setattr(jit, "_told", False)
    monkeypatch.setattr(native, "compilation", native.compilation.__wrapped__)
    result = Turing(max_steps=50_000).run(FOREVER)
    assert result.steps == 50_000
    assert ["plain engine" in warning for warning in result.warnings] == [True]


def test_the_plain_loop_takes_over_when_the_table_is_full(monkeypatch):
    monkeypatch.setattr(native, "_MAX_WORDS", 20)
    fast, plain = Turing(max_steps=60_000), Turing(max_steps=60_000, engine="python")
    assert fast.run(BB5) == plain.run(BB5)


@pytest.mark.parametrize("engine", ["auto", "python"])
@pytest.mark.parametrize("move", "LR")
def test_a_tape_that_grows_for_ever_meets_the_limit(engine, move):
    machine = Turing(max_memory=50_000, engine=engine)
    with pytest.raises(LimitError, match="more than 50,000 bytes"):
        machine.run(f"1{move}A1{move}A")
    assert machine.tape == "1" * machine.steps
    machine.set(max_memory=10**6)
    assert machine.step(100).verdict == "running"
    assert machine.tape == "1" * machine.steps
