"""Forth in a notebook."""

import pytest

from esocore import RunError, UsageError
from esocore.core.tiers import Tier
from esocore.forth import processors
from esokernels.session import assist
from tests.kernels.recorder import Notebook


@pytest.fixture
def cell():
    return Notebook("forth")


def test_a_cell_shows_its_output_and_then_the_stack(cell):
    shown = cell("1 . 2 -3")
    assert (shown.stdout, shown.shown) == ("1 ", "<2> 2 -3")
    assert cell("hex FF").shown == "<3> 2 -3 FF (base 16)"
    assert cell("drop 2drop").bundles == []


def test_a_deep_stack_shows_its_top(cell):
    text = cell(": many 500 0 do i loop ; many").shown
    assert text.startswith("<500> … 476 ")
    assert text.endswith(" 499")


def test_a_percent_sign_may_start_a_program(cell):
    assert cell("%101 .").stdout == "5 "
    cell(": %of 100 */ ; 50 80")
    assert cell("%of .").stdout == "40 "
    with pytest.raises(UsageError, match="Did you mean %show"):
        cell("%shwo")


def test_input_comes_from_the_user_or_the_queue(cell):
    read = "pad 20 accept pad swap type"
    assert cell(f"{read}\n1 .", answers=["typed"]).stdout == "typed1 "
    assert cell(f"%input queued\n{read}").stdout == "queued"


def test_errors_count_lines_from_the_top_of_the_cell(cell):
    with pytest.raises(RunError) as caught:
        cell("%input x\n1\n oops")
    assert caught.value.position[:3] == ("cell", 3, 2)


def test_undo_takes_back_words_stack_and_help(cell):
    cell(": w ( -- one ) 1 ; w")
    cell(": w ( -- two ) 2 ; w")
    cell("%undo")
    assert cell("w").shown == "<2> 1 1"
    assert "( -- one )" in cell.session.language.describe("w")


def completions(cell, code):
    return assist.complete(cell.session, code, len(code)).matches


def test_completion_comes_from_the_live_dictionary(cell):
    cell("marker gone  : zig-zag ;  : Zigs ;")
    assert completions(cell, "1 zi") == ["Zigs", "zig-zag"]
    assert completions(cell, "2SW") == ["2SWAP"]
    cell("gone")
    assert completions(cell, "zi") == []
    assert completions(cell, "variable zinc  zi") == ["zinc"]


def help_on(cell, word):
    return assist.inspect(cell.session, f"1 {word} ", len(word) + 3)


def test_shift_tab_explains_built_in_words_and_the_users(cell):
    cell(": Area ( w h -- n ) \\ The area of a box.\n  * ;\nvariable score \\ Points.\n9 score !")
    assert help_on(cell, "SWAP").startswith("swap ( x1 x2 -- x2 x1 )\n")
    assert help_on(cell, "area") == "Area ( w h -- n )\nThe area of a box.\nYour word (colon)"
    assert help_on(cell, "score") == "score\nPoints.\nYour word (variable): 9"
    assert help_on(cell, "nonesuch") is None


def test_the_help_of_a_forgotten_word_goes_with_it(cell):
    cell("marker gone : w ( old -- ) ;")
    cell('gone marker gone  s" : v ;" evaluate')
    assert "old" not in help_on(cell, "v")


def test_show_draws_the_stacks_and_the_users_words(cell):
    cell(": <b> ( <i> -- ) ; 7 constant k  create row 1 , 2 ,  create big 20 allot  : <b> ; 5")
    shown = cell("%show")
    rows = [" ".join(line.split()) for line in shown.shown.split("\n")]
    assert rows[:2] == ["stack <1> 5", "return stack <0>"]
    assert rows[3:7] == [
        "k constant 7",
        "row data 1 2",
        "big data 0 0 0 0 0 0 0 0 … (20 cells)",
        "<b> colon",
    ]
    assert "&lt;b&gt;" in shown.html
    assert "<b>" not in shown.html


def test_a_console_asks_for_the_rest_of_a_definition(cell):
    assert assist.completeness(cell.session, ": a 1") == "incomplete"
    assert assist.completeness(cell.session, ": a 1\n;") == "complete"


def test_native_code_is_started_before_any_cell(cold, tiers):
    processors._warm_up.cache_clear()
    notebook = Notebook("forth")
    (ordered,) = cold.values()
    assert ordered.wait(60, print)
    tiers.clear()
    assert notebook("2 3 + .").stdout == "5 "
    assert tiers[Tier.REFERENCE] < 20 < tiers[Tier.NATIVE]  # the halts, of thousands of steps


def test_only_the_64_bit_kernel_notes_a_redefined_built_in_word(cell):
    assert not cell(": max ;").stderr
    assert "built-in word max" in Notebook("forth64")(": max ;").stderr


def test_a_report_leaves_out_steps_which_depend_on_the_image(cell):
    assert cell("%test 1 2 + -> 3").shown.split("\n")[:2] == [
        "code   expected  result",
        "1 2 +  3         3       pass",
    ]


def test_a_row_may_expect_a_pasted_minus_sign():
    rows = "%test\n-3 -> \u22123\n-1e-2 -> \u20131e\u20132\n8211 -> '\u2013'"
    assert "3 of 3 passed" in Notebook("forth64")(rows).shown
