"""A line that looks like a check is applied to the cell's own program, or else fails the cell."""

import json
import random
from typing import NamedTuple

import pytest

from esocore import CheckError, EsoError, ParseError, RunError, UsageError
from esokernels.session import assist
from tests.kernels.recorder import Notebook, Recorder


class Exercise(NamedTuple):
    right: str
    wrong: str
    checks: list[str]
    comments: list[str]
    others: list[str]


def turing(rule):
    return f"input: a\nblank: _\nstart state: s\ntable:\n  s: {{a: {rule}}}"


EXERCISES = {
    "brainfuck": Exercise(
        "[-],+.",
        "[-],.",
        ["%input a\n%expect b", "%test a -> b", "%test\na -> b\nx y\n---"],
        ["my answer", "# first, read one.", "BEGIN HIDDEN TESTS"],
        ["%debug", "%show", "%reset"],
    ),
    "subleq": Exercise(
        "(-1) c; m c; c (-1); Z Z (-1)\n. c:0 m:-1 Z:0",
        "(-1) c; c (-1); Z Z (-1)\n. c:0 Z:0",
        ["%input a\n%expect b", "%test a -> b", "%test\na,b\nx,y\n---"],
        ["# my answer", "### BEGIN HIDDEN TESTS"],
        ["%debug", "%show", "%reset"],
    ),
    "forth": Exercise(
        ": sq dup * ; 3 sq .",
        ": sq dup + ; 3 sq .",
        ["%expect 9", "%test 4 sq . -> 16", "%test\n4 sq -> 16\n1 5 sq -> 1 25\n---"],
        ["\\ my answer", "( two\n  lines )", "\\ BEGIN HIDDEN TESTS"],
        ["%debug", "%show"],
    ),
    "js": Exercise(
        "function sq(x) { return x * x }\nsq(3)",
        "function sq(x) { return x + x }\nsq(3)",
        ["%expect 9", "%test sq(4) -> 16", "%test\nprint(sq(4)) -> 16\n[sq(5)] -> [25]\n---"],
        ["// my answer", "/* two\n lines */"],
        ["%debug", "%show", "%reset"],
    ),
    "turing": Exercise(
        turing("{write: b, R}"),
        turing("R"),
        ["%expect b", "%test a -> b", "%test\na,b\naa,bb\n---"],
        ["# my answer", "; so is this", "// and this"],
        ["%debug", "%debug aa", "%show", "%show rules", "%reset"],
    ),
}


def passes(notebook, code):
    try:
        notebook(code)
    except CheckError:
        return False
    return True


def scrambled(exercise, rng):
    """The lines above a program and those below it."""
    checks = rng.sample(exercise.checks, rng.randint(1, 3))
    others = rng.sample([*exercise.others, "%time", "%set max-steps 99999"], rng.randint(0, 3))
    remark = f"  {exercise.comments[0] if len(exercise.comments[0].split()) > 2 else '# so'}"
    checks = [c + remark if "---" not in c and rng.random() < 0.3 else c for c in checks]
    below = [c for c in checks if "%input" not in c and rng.random() < 0.3]
    above = [c for c in checks if c not in below] + others
    above += rng.choices([*exercise.comments, ""], k=rng.randint(0, 2))
    rng.shuffle(above)
    # Below the last command, a comment is part of the program and has to obey its syntax.
    while above and not above[-1].startswith("%"):
        above.pop()
    return above, below


@pytest.mark.parametrize("machine", EXERCISES)
def test_a_right_answer_passes_and_a_wrong_one_fails_in_any_order(machine):
    exercise, rng, notebook = EXERCISES[machine], random.Random(machine), Notebook(machine)
    for _ in range(40):
        above, below = scrambled(exercise, rng)
        # Each answer follows the other one, which must not be judged in its place.
        for program in (exercise.right, exercise.wrong):
            code = "\n".join([*above, program, *below])
            assert passes(notebook, code) == (program == exercise.right), code
            assert "read as part of the program" not in notebook.last.stderr


@pytest.mark.parametrize(
    "command", ["%run a", "%decide", "%convert", "%machine m", "%step 1", "%translate brainfuck"]
)
@pytest.mark.parametrize("seed", range(3))
def test_a_turing_test_is_about_the_body_whichever_command_takes_it(command, seed):
    exercise, notebook = EXERCISES["turing"], Notebook("turing")
    lines = [command, "%debug a", "%test a -> b"]
    random.Random(seed).shuffle(lines)
    for program, other in ((exercise.right, exercise.wrong), (exercise.wrong, exercise.right)):
        notebook(other)
        assert passes(notebook, "\n".join([*lines, program])) == (program == exercise.right)


def test_debug_above_decide_judges_this_machine():
    notebook = Notebook("turing")
    notebook(turing("R"))
    assert "never halts" in notebook(f"%debug\n%decide\n{turing('S')}").shown


def test_the_shared_cells(shared):
    for line in (shared / "checks.jsonl").read_text(encoding="utf-8").splitlines():
        case = json.loads(line)
        notebook, (*first, last) = Notebook(case["kernel"].removeprefix("eso-")), case["cells"]
        for code in first:
            notebook(code)
        if case["last"] == "ok":
            notebook(last)
        else:
            with pytest.raises(EsoError):
                notebook(last)


SLIPS = ["%%expect B", "% expect B", "%expct B", "%expect:B", "\uff05expect B", "%%test a -> b"]


@pytest.mark.parametrize("machine", EXERCISES)
@pytest.mark.parametrize("line", [*SLIPS, "%tset a -> b", "%Tests", "% test a -> b"])
def test_a_line_like_a_check_fails_the_cell_wherever_it_stands(machine, line):
    exercise = EXERCISES[machine]
    for lines in ([line], [exercise.comments[0], line], [exercise.right, line]):
        with pytest.raises(UsageError, match=r"like the check|no command|cell magics") as caught:
            Notebook(machine)("\n".join([*lines, exercise.right]))
        assert caught.value.position.line_text == line


def test_a_check_after_brainfuck_instructions_is_not_dropped():
    with pytest.raises(UsageError, match="like the check"):
        Notebook("brainfuck")("+++. %expect B")


def test_a_check_inside_a_comment_that_was_never_closed_counts():
    assert not passes(Notebook("forth"), "( my answer\n%expect 7\n( a sum )\n1 .")


@pytest.mark.parametrize(
    ("machine", "code", "printed"),
    [
        ("brainfuck", "% test the cell\n% expects nothing\n++++++++[>++++++++<-]>+.", "A"),
        ("brainfuck", "%% my program\n++++++++[>++++++++<-]>+.", "A"),
        ("brainfuck", "no %expect here\n++++++++[>++++++++<-]>+.", "A"),
        ("forth", ": %test 5 . ;\n%test", "5 "),
        ("js", "var test = 4; print(7\n% test)", "3"),
        ("js", "var test = 4; var r = 7\n%test\nprint(r)", "3"),
    ],
)
def test_a_program_that_only_resembles_a_check_runs(machine, code, printed):
    ran = Notebook(machine)(code)
    assert (ran.stdout, ran.stderr) == (printed, "")


def test_a_variable_called_test_does_not_switch_off_the_check():
    notebook = Notebook("js")
    notebook("var test = 1")
    assert not passes(notebook, "%test\ntest -> 2")
    assert not passes(notebook, "var a = 1\n%test a -> 2")


def test_expected_text_that_looks_like_a_comment_is_text():
    assert passes(Notebook("js"), "%expect 1 // the rest\nprint('1 // the rest')")
    assert not passes(Notebook("js"), '%expect "1 // the rest\\n"\nprint(1)')


def test_errors_keep_their_line_numbers_round_checks():
    with pytest.raises(RunError) as caught:
        Notebook("forth")("\\ one\n%test\n1 -> 1\n---\n2 .\n%expect 2\nnonsense")
    assert caught.value.position.line == 7
    with pytest.raises(ParseError) as caught:
        Notebook("turing")(f"%test\n%time\na accept\na b c d\n---\n{turing('R')}")
    assert caught.value.position.line == 4


@pytest.mark.parametrize("machine", EXERCISES)
@pytest.mark.parametrize("table", ["", "input,expected\n", "# none yet\n"])
def test_an_empty_table_fails_the_cell(machine, table):
    with pytest.raises(UsageError, match="needs rows"):
        Notebook(machine)(f"%test\n{table}---\n{EXERCISES[machine].right}")


class TestRows:
    def test_each_runs_on_a_copy(self):
        forth = Notebook("forth")
        forth("variable n  : bump 1 n +! n @ ;  7")
        assert "2 of 2 passed" in forth("%test\nbump -> 1\nbump . -> 1").shown
        assert forth("n @ . .").stdout == "0 7 "
        brainfuck = Notebook("brainfuck")
        assert "2 of 2 passed" in brainfuck("%test a b\n%test a b\n+>,<[->+<]>.").shown
        assert not any(brainfuck.engine.tape.contents())

    def test_an_error_or_an_endless_loop_costs_one(self):
        notebook = Notebook("forth")
        table = "%set max-steps 9999\n%test\noops -> 1\nspin -> 1\n1 -> 1\n---\n"
        with pytest.raises(CheckError, match="2 of 3 tests failed"):
            notebook(table + ": spin begin again ;")
        assert "FAIL (undefined word: oops)" in notebook.last.shown
        assert "FAIL (still running after 9,999 steps)" in notebook.last.shown

    def test_right_output_before_an_error_does_not_pass(self):
        assert not passes(Notebook("forth"), "%test 1 . oops -> 1")
        assert not passes(Notebook("brainfuck"), "%set max-steps 999\n%test a a\n,.[]")

    def test_a_program_that_reads_to_the_end_of_a_line_gets_one(self):
        code = "%set max-steps 99999\n%test {} -> ab\n,----------[++++++++++.,----------]"
        assert passes(Notebook("brainfuck"), code.format("ab"))
        assert not passes(Notebook("brainfuck"), code.format('"ab"'))

    def test_quoted_text_is_exact(self):
        assert passes(Notebook("brainfuck"), '%test "a\\n b" -> "a\\n b"\n,[.[-],]')
        assert not passes(Notebook("brainfuck"), '%test "a " -> "a"\n,[.[-],]')

    @pytest.mark.parametrize(
        ("row", "is_right"),
        [
            ("'a' + 'b' -> ab", True),
            ("'a' + 'b' -> \"ab\"", True),
            ("'9' -> 9", False),
            ("9 -> '9'", False),
            ("1 === 1 -> true", True),
            ('({a: [1, 2]}) -> {"a":[1,2]}', True),
            ("[1, 2] -> [1, 3]", False),
            ("1000001 -> 1000000", False),
            ("0.25 -> 0.5", False),
            ("'a -> b' => 'a -> b'", True),
        ],
    )
    def test_javascript_values(self, row, is_right):
        assert passes(Notebook("js"), f"%test {row}") == is_right

    def test_forth_flags(self):
        assert passes(Notebook("forth"), "%test 1 1 = 1 2 = -> true FALSE")

    def test_a_definition_is_no_row(self):
        with pytest.raises(ParseError, match="---"):
            Notebook("forth")("%test\n2 sq -> 4\n: sq dup * ;")

    def test_brainfuck_needs_a_program(self):
        with pytest.raises(UsageError, match="needs the program"):
            Notebook("brainfuck")("%test a -> b\nto do")

    def test_from_files(self, tmp_path, monkeypatch):
        monkeypatch.chdir(tmp_path)
        (tmp_path / "my tests.csv").write_text('in,out\nab,ab\n"a,\nb","a,\nb"\n', "utf-16")
        (tmp_path / "cat.b").write_text(",[.[-],]")
        notebook = Notebook("brainfuck")
        assert "2 of 2 passed" in notebook("%load cat.b\n%test my tests.csv", answers=[]).shown
        assert not notebook.last.prompts
        for name in ("none.csv", "tests.cvs"):
            with pytest.raises(UsageError, match="cannot read"):
                notebook(f"%load cat.b\n%test {name}")


class TestBeginners:
    @pytest.mark.parametrize("machine", EXERCISES)
    @pytest.mark.parametrize(
        ("line", "hint"), [("%%time", "Write %time"), ("%%forth", "%load_ext"), ("!ls", "terminal")]
    )
    def test_habits_from_python(self, machine, line, hint):
        with pytest.raises(UsageError, match=hint):
            Notebook(machine)(f"{line}\n{EXERCISES[machine].right}")

    def test_a_forth_error_says_how_to_get_the_stack_back(self):
        notebook = Notebook("forth")
        notebook("1 2 3")
        with pytest.raises(RunError, match="%undo brings it back"):
            notebook("swpa")
        assert notebook("%undo\n. . .").stdout == "3 2 1 "

    def test_save_says_that_the_program_was_left_out(self, tmp_path):
        assert "left out" in Notebook("forth")(f"%save {tmp_path}/a\n: f ;").stderr
        assert not Notebook("forth")(f"%save {tmp_path}/a\n\\ for later").stderr

    @pytest.mark.parametrize("top", ["%expect 3", "%debug", "%test 1 -> 1", "%test\n1 -> 1"])
    def test_a_console_waits_for_the_program(self, top):
        session = Notebook("forth").session
        assert assist.completeness(session, top) == "incomplete"
        assert assist.completeness(session, top + "\n") == "complete"


def test_a_silent_request_is_not_undone():
    notebook = Notebook("forth")
    notebook("1")
    notebook("2")
    notebook.session.execute("depth .", Recorder(), silent=True)
    assert notebook("%undo\ndepth .").stdout == "1 "


ESCAPE = "\x1b[2J\x9b\x07"


@pytest.mark.parametrize(
    ("machine", "code"),
    [
        ("turing", f"%machine a{ESCAPE}\n{turing('R')}"),
        ("turing", f"%use a{ESCAPE}"),
        ("turing", f"0 _ 1 r a{ESCAPE}"),
        ("turing", f"%show rules\n%debug\n%test a{ESCAPE} accept\n0 _ 1 r a{ESCAPE}"),
        ("forth", f"%load a{ESCAPE}"),
        ("subleq", f"%a{ESCAPE}"),
        ("js", f"var o = {{}}; o['a{ESCAPE}'] = 1; o"),
    ],
)
def test_terminal_escapes_in_names_stay_text(machine, code):
    notebook, said = Notebook(machine), ""
    try:
        notebook(code)
    except EsoError as error:
        said = str(error)
    said += notebook.last.shown + notebook.last.stderr
    assert "[2J" in said
    assert not set(said) & set("\x1b\x9b\x07")


@pytest.mark.parametrize("machine", ["forth", "forth64"])
def test_debug_does_not_switch_off_forths_own_tests(machine):
    cell = "%debug\n: sq dup {} ;\nT{{ 3 sq -> 9 }}T".format
    Notebook(machine)(cell("*"))
    with pytest.raises(RunError, match="test failed"):
        Notebook(machine)(cell("+"))


@pytest.mark.parametrize(
    ("machine", "row"),
    [
        *(("js", f"sq(3){gap}9") for gap in (" == ", " === ", " = ", ": ", " ", "->", " // ")),
        *(("forth", row) for row in ("3 sq 9", "3 sq = 9", "3 sq->9", "3 sq 9 =")),
    ],
)
def test_a_result_without_its_arrow_is_refused(machine, row):
    with pytest.raises(ParseError, match="not a row"):
        Notebook(machine)(f"%test {row}\n{EXERCISES[machine].wrong}")


@pytest.mark.parametrize(
    ("machine", "row", "is_right"),
    [
        ("forth", "255 -> $FF", True),
        ("forth", "254 -> $FF", False),
        ("forth", "65 5 -> 'A' %101", True),
        ("forth", "char A -> 'A'", True),
        ("forth", "200 dup * -> 40000", True),
        ("forth", "256 dup * -> 65536", False),
        ("forth", "1 2 --> <2> 1 +2", True),
        ("js", "undefined -> null", False),
        ("js", "null -> undefined", False),
        ("js", "null -> null", True),
        ("js", "undefined -> undefined", True),
        ("js", "NaN ⇒ NaN", True),
        ("js", "1 + 2 \u2013> 3", True),
        ("js", "1 + 2 \u2014> 4", False),
        ("js", "'it\u2019s'.length > 0 -> true", True),
        ("forth64", "3 negate \u2013> \u20133", True),
        ("forth64", "3 \u2013> \u20133", False),
        ("js", "1 < 5 -> TRUE", True),
        ("js", "'true' -> true", False),
        ("js", "x = 5; x --> 0 -> true", True),
    ],
)
def test_values_as_people_write_them(machine, row, is_right):
    assert passes(Notebook(machine), f"%test {row}") == is_right


def test_rows_that_are_not_judged_are_pointed_out():
    shown = Notebook("brainfuck")("%test\nstart -> end\na -> a\nb=b\n---\n,.").shown
    assert "Line 2 is read as a heading" in shown
    assert "1 of 1 passed. Nothing is expected of 1 more." in shown


def test_a_report_has_the_programs_warning_once():
    notebook = Notebook("subleq")
    program = "(-1) c; c (-1)\n. c:0 d:1 Z:0"
    passes(notebook, f"%set max-steps 999\n%test a -> a\n%test b -> b\n{program}")
    assert notebook.last.shown.count("has run on into its data") == 1
