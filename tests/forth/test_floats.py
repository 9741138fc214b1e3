"""Floating point. The outputs are those of Gforth 0.7.3."""

import pytest

from esocore import EsoError, Forth
from tests.forth.test_trace import moments, trace_of
from tests.kernels.recorder import Notebook

PRINTED = {
    "1.5e 2.25e f+ f. 1e 3e f/ f. 1e20 f. -1e-5 f. 0e f. -0e f.": (
        "3.75 0.333333333333333 100000000000000000000. -0.00001 0. -0. "
    ),
    "-1234.5e fs. 1e-5 fe.": "-1.23450000000000E3 10.0000000000000E-6 ",
    "3 set-precision precision . 999.9e f. 123456e fdup f. fe.": "3 1000. 123000. 123.E3 ",
    "1 set-precision 0.95e f.": "1. ",
    "1e 0e f/ fdup f. fnegate fs. 0e fln f.": "inf-in-in",
    "0e 0e f/ fabs fe. -1e fsqrt fabs fnegate fdup f. 6 2 1 f.rdp": "nan-na-nan  ",
    "12.3456789e 7 3 1 f.rdp 1.23456e-4 8 3 1 f.rdp -0.5e 4 2 1 f.rdp": " 12.3461.235E-4-.50",
    "0.0006e 7 3 0 f.rdp 999.9996e 7 3 1 f.rdp -1e100 4 2 1 f.rdp": "  0.0011.000E3****",
    "1e5 0.5e f.s": "<2>     100000.00000 5.00000000000E-1 ",
    "2.5e fround f. 3.5e fround f. -2.5e floor f. -2.5e ftrunc f. -5e 3e fmod f.": (
        "2. 4. -3. -2. -2. "
    ),
    "1e30 f>d 2dup d. d>f f. -2.7e f>d d. -7. d>f f>s .": (
        f"1000000000000000019884624838656 1{'0' * 30}. -2 -7 "
    ),
    "0.1e pad sf! pad sf@ f. 1 sfloats . 1 floats .": "0.100000001490116 4 8 ",
    "1e 2e 3e 2 fpick f. ftuck fnip fmax fmin f. fdepth .": "1. 1. 0 ",
    "1e 1.05e 0.1e f~ . 0e -0e 0e f~ . 100e 101e -0.001e f~ .": "-1 0 0 ",
    "pi fconstant p  2e fvalue v  fvariable x  : t p v f* to v ;  t v x f!  x f@ f.": (
        "6.28318530717959 "
    ),
    's" 1.5+1" >float . f. s" 9 " >float . s" e" >float .': "-1 15. 0 0 ",
    ": t 2e 3e 1 throw ; 1e ' t catch . f.": "1 1. ",
    "create a 1e f, 2e f,  2e a 8 a 8 2 faxpy  a 8 a 8 2 v* f.": "45. ",
    "hex 1e decimal .": "30 ",
}


@pytest.mark.parametrize("engine", ["python", "auto", "subleq"])
def test_what_programs_print(eager, engine):
    forth = Forth(bits=64, engine=engine)
    tidy = " clearstacks 15 set-precision"
    assert {source: forth.run(source + tidy).output for source in PRINTED} == PRINTED


def test_see_shows_floats_as_literals():
    shown = Forth(bits=64).run(": t 1.5e 1e-7 f+ ;  0.1e fconstant c  see t see c").output
    assert shown == ": t 1.5e 1e-7 f+ ;\n0.1e fconstant c\n"


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("1e f+", "float stack underflow at f\\+"),
        (": t begin 1e again ; t", "float stack overflow in t"),
        ("1e 1 fpick", "float stack underflow"),
        ("1e 0 f!", "invalid memory address"),
        ("1e 0 5 represent", "invalid memory address"),
        ("1e 9999999 2 1 f.rdp", "too long"),
        ("3e fvalue v  1 +to v", "wrong kind"),
        ("2d", "undefined word"),
    ],
)
def test_a_fault_is_an_error_that_empties_the_float_stack(eager, source, message):
    forth = Forth(bits=64)
    with pytest.raises(EsoError, match=message):
        forth.run(source)
    assert forth.floats == []


def test_floats_are_shown_after_a_cell_and_come_back_with_undo():
    cell = Notebook("forth64")
    assert cell("1.5e 1e-7").shown == "F: <2> 1.5e 1e-7"
    assert cell("f+ fdrop 7 2e").shown == "<1> 7  F: <1> 2e"
    cell("%undo")
    assert cell("fdrop").shown == "F: <1> 1.5e"


def test_words_that_hold_floats_are_shown_as_such():
    cell = Notebook("forth64")
    cell("fvariable x  1.5e x f!  2e fconstant c  3e fvalue v  variable n")
    rows = [line.split() for line in cell("%show").shown.splitlines()]
    assert rows[3:7] == [
        ["x", "fvariable", "1.5e"],
        ["c", "fconstant", "2e"],
        ["v", "fvalue", "3e"],
        ["n", "variable", "0"],
    ]
    assert cell("see x see v").stdout == "fvariable x\n3e fvalue v\n"


def test_a_float_without_its_exponent_is_explained():
    with pytest.raises(EsoError) as caught:
        Forth(bits=64).run("1.5 2.5 f+")
    assert "1.5e" in caught.value.hint


def test_the_player_shows_the_float_stack():
    trace, _ = trace_of(": t 2e f* ;  1.5e t", Forth(bits=64))
    assert ("f*", "", "↩ interpreter", "1.5e 2e") in moments(trace)


@pytest.mark.parametrize(
    ("row", "passes"),
    [
        ("1e third -> 0.333333333333333e", True),
        ("3e third 7 -> 7 1.0", True),
        ("1e third -> 0.333e", False),
        ("3e third -> 1", False),
        ("1 -> 1e", False),
        ("1 2e -> 1", False),
    ],
)
def test_a_row_of_tests_sees_both_stacks(row, passes):
    cell = Notebook("forth64")
    cell(": third 3e f/ ;  9e")
    try:
        cell(f"%test\n{row}")
    except EsoError:
        assert not passes
    else:
        assert passes
