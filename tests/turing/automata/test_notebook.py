"""The weaker machines in cells, from Python and on the command line."""

import json

import pytest

from esocore import Turing, UsageError
from esocore.cli import main
from esocore.core.console import Console
from esocore.core.errors import CheckError
from esokernels.widgets.automata import RecognitionDebugger
from tests.kernels.recorder import Notebook
from tests.turing.automata.support import BALANCED, ENDS_AB, EVEN, PUSHDOWN, SUMS
from tests.turing.support import INCREMENT

ALL = [EVEN, ENDS_AB, "regex: a*b*", BALANCED, PUSHDOWN]


@pytest.fixture
def cell():
    return Notebook("turing")


def test_a_new_machine_says_what_it_is(cell):
    assert cell(EVEN).shown.splitlines() == [
        "DFA over {a, b}: 2 states, 4 moves.",
        "It accepts the empty word. %run INPUT tries another.",
    ]


def test_an_nfa_shows_its_live_states(cell):
    assert cell(f"%run aab\n{ENDS_AB}").shown.splitlines() == [
        "Accepted after 3 steps in states {q0,q2}.",
        "input  a  a  b",
        "  step  read  live states",
        "  0           q0",
        "  1     a     q0, q1",
        "  2     a     q0, q1",
        "> 3     b     q0, q2",
    ]
    assert "'c' is not in the alphabet" in cell("%run ac").shown


def test_a_pushdown_automaton_shows_its_stack(cell):
    cell(PUSHDOWN)
    *_, step, heading, first, _, _ = cell("%step 2 aabb").shown.splitlines()
    assert step.split() == [">", "2", "p", "bb", "AAZ"]
    assert (heading.strip(), first.strip()) == ("3 live branches", "(p, bb, AAZ)")
    assert "Accepted after 6 steps in state f." in cell("%continue").shown
    assert "no branch reads b, symbol 3" in cell("%run abb").shown


def test_a_grammar_shows_its_derivation_and_trees(cell):
    shown = cell(f"%run ab\n{BALANCED}")
    assert shown.shown.splitlines()[2:] == ["S ⇒ aSb ⇒ ab", "S", "├─ a", "├─ S", "│  └─ ε", "└─ b"]
    assert 'colspan="3"' in shown.html
    assert "second tree" not in cell(f"%run a+a\n{SUMS}").shown
    assert "second tree" in cell("%run a+a+a").shown
    assert "<b>" not in cell('%run <b>\nS -> "<b>"').html


@pytest.mark.parametrize("source", ALL)
def test_every_kind_is_tested_saved_undone_and_debugged(cell, source, tmp_path):
    cell(f"%test\naab{'b' * (source in ALL[3:])} accept\nba 0\n---\n{source}")
    for row in ("ba accept", "ba halt", "ba -> ba"):
        with pytest.raises(CheckError):
            cell(f"%test {row}")
    cell("%machine mine")
    cell("%step 1 aabb")
    before = cell("%show").shown
    cell(f"%save {tmp_path / 'm.eso'}")
    cell(INCREMENT)
    cell("%undo")
    assert cell("%show").shown == before
    other = Notebook("turing")
    other(f"%restore {tmp_path / 'm.eso'}")
    assert other("%show").shown == before
    assert other.engine.named == cell.engine.named
    assert "Rejected" in other("%debug ba").shown
    assert "mine (" in other("%show rules").shown
    other("%run ba\n%expect reject")
    with pytest.raises(CheckError):
        other("%run ba\n%expect accept")


@pytest.mark.parametrize("command", ["%decide", "%accelerate", "%translate brainfuck"])
def test_what_needs_a_turing_machine_says_how_to_get_one(cell, command):
    cell(EVEN)
    with pytest.raises(UsageError, match="%construct turing"):
        cell(command)


def test_the_branches_of_a_run_are_drawn(cell):
    assert cell(f"%run ab\n%show branches\n{ENDS_AB}").shown.splitlines()[1:6] == [
        "q0",
        "├─ a → q0",
        "│  b → q0  (reject)",
        "└─ a → q1",
        "   b → q2  (accept)",
    ]
    shown = cell(f"%run ab\n%show branches\n{PUSHDOWN}").shown
    assert "(f, ab, Z)  (reject)" in shown
    assert "(f, ε, Z)  (accept)" in shown
    assert "goes on" in cell("%run a\n%show branches\naccept: q\nδ(p,ε,ε) = {(p,A), (p,B)}").shown
    assert "Two parse trees" in cell(f"%run a+a+a\n%show tree\n{SUMS}").shown


@pytest.mark.parametrize("source", [EVEN, ENDS_AB, "regex: a*b*", PUSHDOWN])
def test_a_diagram_is_shown_and_exported(cell, source):
    assert "<img" in cell(f"%run ab\n%show diagram\n{source}").html
    assert "digraph" in cell("%convert dot").stdout


def test_the_player_lights_every_live_state(cell):
    cell(ENDS_AB)
    console = Console(b"ab", ended=True)
    trace = cell.engine.trace(cell.engine.unchanged(), console)
    player = RecognitionDebugger(trace, console, cell.engine.options)
    [frame] = player.seek(1)["frames"]
    assert (frame["states"], len(frame["fired"])) == (["q0", "q1"], 2)
    player.restart("b")
    assert player.extent()["ending"]["kind"] == "reject"


def test_a_chain_hands_a_tape_to_an_automaton(cell):
    cell(f"%machine next\n{INCREMENT}")
    cell("%machine power\nregex: 10*")
    assert "Accepted" in cell("%chain next power on 111").shown


def test_compare_is_exact_for_regular_languages(cell):
    cell(f"%machine nfa\n{ENDS_AB}")
    assert "equivalent" in cell("%compare nfa\n(a|b)*ab").shown
    with pytest.raises(CheckError, match=f"'{'a' * 50}': this machine accepts it, and nfa rejects"):
        cell("(a|b)*ab | a^{50}\n%compare nfa")
    assert "differ on 'ab'" in cell("%compare nfa\n%expect differ\nregex: a*ba").shown
    with pytest.raises(CheckError, match="expected a difference"):
        cell("%compare nfa nfa\n%expect differ")


def test_compare_never_calls_other_machines_equal(cell):
    cell(f"%machine g\n{BALANCED}")
    cell(f"%machine p\n{PUSHDOWN}")
    cell("%construct turing g as t")
    for command, length in (("g p", 40), ("p t --length 4", 4)):
        shown = cell(f"%compare {command}").shown
        assert f"up to length {length}," in shown
        assert "equ" not in shown
    with pytest.raises(CheckError, match="'aabb'"):
        cell("%compare t\nS -> ab | ε")


@pytest.mark.parametrize(
    "attempt",
    [
        "%compare nfa\n# your machine here",
        "%machine mine\n%compare nfa\n# your machine here",
        "%compare nfa",
        "%compare nfa nfa\nregex: a",
        "%machine nfa\n%compare nfa\nregex: a",
        f"%compare nfa --kind dfa\n{ENDS_AB}",
        f"%compare nfa --states 2\n{ENDS_AB}",
        "%compare nfa\n%expect reject\nregex: a",
    ],
)
def test_compare_passes_no_cell_without_the_right_machine(cell, attempt):
    cell(f"%machine nfa\n{ENDS_AB}")
    with pytest.raises((CheckError, UsageError)):
        cell(attempt)


def test_turing_machines_that_compute_are_compared_by_their_tapes():
    machine = Turing()
    machine.define(INCREMENT, "right")
    machine.define(INCREMENT.replace("write: 0", "write: 1"), "wrong")
    assert machine.compare("right", "right", length=3).passed
    assert machine.compare("right", "wrong").word == "1"
    machine.define("0 * * r 0", "endless")
    found = machine.compare("right")
    assert (found.passed, found.differs, found.word) == (False, False, "")


def test_machines_that_accept_every_word_are_compared_by_their_tapes():
    machine, swap = Turing(), "δ(q, a) = (q, b, R)\nδ(q, b) = (q, a, R)\nδ(q, _) = (qacc, _, R)"
    machine.define(swap, "swap")
    machine.define(swap.replace("(q, a, R)", "(q, b, R)"))
    assert machine.compare("swap", length=2).word == "b"
    found = machine.compare("swap", length=2, symbols="abc")
    assert found.passed
    assert "tapes are not compared" in str(found)


def test_stray_symbols_do_not_shorten_the_words_that_are_tried():
    machine = Turing()
    machine.define("S -> aSb | bSa | SS | ε", "right")
    machine.define("S -> aSb | bSa | SS | aaaaaaaa | T | ε\nT -> cT | dT | eT | fT | gT")
    assert machine.compare("right").word == "a" * 8


def test_a_symbol_that_is_written_only_after_it_is_read_is_input():
    shift = """δ(q0, a) = (q1, X, R)\nδ(q1, a) = (q1, a, R)\nδ(q1, _) = (qacc, _, R)
        δ(q1, +) = (q2, X, R)\nδ(q2, _) = (q3, +, L)\nδ(q3, X) = (qacc, X, R)"""
    machine = Turing()
    machine.define(shift, "right")
    assert "{+, a}" in str(machine.compare("right", "right", length=3))
    machine.define(shift.replace("(qacc, X, R)", "(qrej, X, R)"))
    assert machine.compare("right").word == "a+"


@pytest.mark.parametrize(
    "more",
    [
        "δ(q1, +) = (q2, Y, L)\nδ(q2, X) = (q1, X, R)\nδ(q1, Y) = (q3, +, R)",
        "δ(q1, +) = (q2, Y, L)\nδ(q2, X) = (q1, +, R)\nδ(q1, Y) = (q3, Y, R)",
        "δ(q1, Y) = (q3, Y, R)\nδ(unused, a) = (q1, Y, R)",
    ],
    ids=["restored", "written after such a symbol", "written by a dead rule"],
)
def test_a_mark_is_not_taken_for_input(more):
    start = "δ(q0, a) = (q1, X, R)\nδ(q1, _) = (qacc, _, R)\nδ(q3, _) = (qacc, _, R)\n" + more
    machine = Turing()
    machine.define(start.replace("Y", "Z"), "right")
    machine.define(start)
    assert machine.compare("right").passed


def test_a_word_that_is_one_symbol_to_only_one_machine_is_no_difference():
    machine = Turing()
    machine.define("S -> id S | ε", "words")
    machine.define("regex: (id)*")
    assert machine.compare("words").passed


def test_the_command_line(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, source in (("nfa.txt", ENDS_AB), ("even.txt", EVEN), ("g.txt", BALANCED)):
        (tmp_path / name).write_text(source.replace("\n", "\r\n"), encoding="utf-16", newline="")
    assert main(["convert", "nfa.txt", "--construct", "minimal", "-o", "dfa.jff"]) == 0
    assert main(["compare", "nfa.txt", "dfa.jff"]) == 0
    assert "equivalent" in capsys.readouterr().out
    assert main(["compare", "even.txt", "g.txt", "--json"]) == 1
    assert json.loads(capsys.readouterr().out)["word"] == "b"
    assert main(["run", "turing", "g.txt", "--tape", "ab"]) == 0
    assert capsys.readouterr().out == "result: accept\nsteps: 2\nderivation: S ⇒ aSb ⇒ ab\n"
