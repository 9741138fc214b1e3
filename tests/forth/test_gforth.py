"""What users of Gforth take for granted, at 64 bits."""

import json
import re
import shutil
import subprocess
import sys

import pytest

from esocore import Forth, RunError
from esocore.forth.diagnostics.redefinitions import redefinition_note
from tests.conftest import ROOT
from tests.forth.examples import lines_of, read_examples

EXAMPLES = read_examples("gforth.fth") | read_examples("library.fth")


@pytest.fixture
def forth():
    return Forth(bits=64)


@pytest.mark.parametrize("name", EXAMPLES)
def test_example(forth, name):
    source, output = EXAMPLES[name]
    assert lines_of(forth.run(source).output) == lines_of(output)
    assert forth.stack == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("body", "result"),
    [
        ("dup 3 and 0= if exit then { n } n n *", lambda n: n * n if n & 3 else n),
        ("{ w^ n } 2 n +! n @", lambda n: n + 2),
        ("dup s>f s>d { d: a f: b } a d>s b f>s +", lambda n: 2 * n),
        ("try dup 1 and throw iferror + then endtry", lambda n: n + n % 2),
        ("[: { n } n 1 and if 0 exit then n ;] execute", lambda n: 0 if n % 2 else n),
    ],
)
def test_compiled_code_agrees(plans, body, result):
    forth = Forth(bits=64)
    forth.run(f": f {body} ;  : sum 0 30000 0 do i f + loop ;  sum")
    assert forth.stack == [sum(map(result, range(30000)))]
    assert plans


@pytest.mark.skipif(not shutil.which("gforth"), reason="Gforth is not installed")
@pytest.mark.parametrize("name", [name for name in EXAMPLES if not name.startswith("ours")])
def test_gforth_agrees(name, tmp_path):
    source, output = EXAMPLES[name]
    (tmp_path / "example.fs").write_text(source, encoding="utf-8")
    command = ["gforth", "-e", "warnings off", "example.fs", "-e", "bye"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, input=b"", check=True)
    assert lines_of(done.stdout.decode()) == lines_of(output)


def test_the_recorded_cases(shared, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for line in (shared / "forth" / "gforth.jsonl").read_text().splitlines():
        case = json.loads(line)
        assert Forth(bits=64).run(case["program"]).output == case["output"], case["name"]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (': f s" no luck" exception throw ; f', "no luck"),
        (": f assert( 0 ) ; f", "assertion failed"),
        ("3 (bye)", "ended with status 3"),
        ('s" ls" system', "no shell"),
        (': f s" ls" system ; f', "no shell"),
        (": f begin key 0< until ; f", "after the end of its input"),
        (": f begin pad 9 accept until ; f", "after the end of its input"),
        ("1 2 sp@ 1+ @", "invalid memory address"),
        ("1 2 sp@ pad 16 move", "invalid memory address"),
        (": f postpone ;code ; f", "no assembler"),
        ("include no-such.fs", "cannot read no-such.fs"),
        ("r>", "return stack underflow"),
        (": f try ;", "unbalanced"),
        (": f [: ;", "unbalanced"),
        (": f { w^ x } 1 to x ;", "wrong kind"),
        (": f { f: x } 1 +to x ;", "wrong kind"),
        (": f if { x } then x ;", "undefined word: x"),
        (": f { x } [: x ;] ;", "undefined word: x"),
        (": f { x } r> drop ; : g 1 f ; g", "imbalance beside locals"),
        (": f { x } x >r rdrop x if rdrop then ; 0 f 1 f", "imbalance beside locals"),
        (": g 1 >r rdrop ; : f { x } g r@ ; 1 f", "imbalance beside locals"),
        (": f r> { x } x >r ; f", "imbalance beside locals"),
        (": f { x } x >r ; ' words >body f", "imbalance beside locals"),
        (": f [: { x } r@ ;] execute ; 1 f", "imbalance beside locals"),
        (": f { x } create r@ does> ; 1 f h", "imbalance beside locals"),
        (": f { x } >stderr ; 1 f", "imbalance beside locals"),
        ("5 constant c does> ;", "needs create"),
        ("create c does> nothing ;", "undefined word"),
        (": f 999 0 do <<# loop ; f", "pictured output"),
        ("3 0 [?do] [loop] [loop]", "return stack underflow"),
        ("stderr to outfile-id 1 0 /", "division by zero"),
    ],
)
def test_a_mistake_is_named_and_spoils_nothing(forth, source, message):
    with pytest.raises(RunError, match=message):
        forth.run(source)
    assert forth.run(": g { a } a . exit ; 7 g").output == "7 "


@pytest.mark.parametrize("engine", ["python", "subleq"])
def test_every_engine_shows_the_stack_growing_downward(engine):
    forth = Forth(bits=64, engine=engine)
    forth.run("1 258 3  sp@ cell+ @  sp@ 17 + c@  sp@ 4 cells + 9 swap !")
    assert forth.stack == [9, 258, 3, 258, 1]
    with pytest.raises(RunError, match="invalid memory address"):
        forth.run("1 2 sp@ 1+ @")


@pytest.mark.parametrize("engine", ["python", "auto", "subleq"])
def test_every_engine_wraps_the_count_of_a_shift(eager, engine):
    forth = Forth(bits=64, engine=engine)
    forth.run(": f 1 64 lshift  1 65 lshift  -1 64 rshift  -1 -1 rshift  1 63 lshift 0< ; f")
    assert forth.stack == [1, 2, -1, 1, -1]


def test_system_still_names_the_inner_words(forth):
    assert forth.run("system +order  bits .  system -order  [defined] bits .").output == "64 0 "


def test_a_program_takes_its_arguments_and_the_rest_are_run(tmp_path):
    (tmp_path / "a.fs").write_text(
        "argc ? 2 arg type  argv @ cell+ @ cstring>sstring type  next-arg type shift-args"
    )
    (tmp_path / "b.fs").write_text("argc ? next-arg . .")
    command = [sys.executable, "-m", "esocore", "run", "forth64", "a.fs", "é", "--", "-x", "b.fs"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True)
    assert done.stdout.decode() == "4 -xéé1 0 0 "


def test_accept_notes_the_end_of_the_input_once(forth):
    result = forth.run("pad 9 accept . pad 9 accept . pad 9 accept .", input="ab")
    assert result.output == "2 0 0 "
    assert result.warnings == ("note: the input has ended, so accept gives an empty line",)


@pytest.mark.parametrize(
    ("machine", "output"), [("forth64", b"\a\aabc 3  0 0 "), ("forth", b"3 0 0 ")]
)
def test_accept_echoes_a_piped_line(machine, output, tmp_path):
    (tmp_path / "a.fs").write_text("pad 3 accept . " * 3)
    command = [sys.executable, "-m", "esocore", "run", machine, tmp_path / "a.fs"]
    assert subprocess.run(command, input=b"abcde\n\n", capture_output=True).stdout == output


def test_quit_goes_on_with_piped_input(forth, tmp_path):
    (tmp_path / "a.fs").write_text(source := "1 . 5 quit 2 .")
    command = [sys.executable, "-m", "esocore", "run", "forth64", tmp_path / "a.fs"]
    done = subprocess.run(command, input=b": x\n. ; x quit\n3 .\n", capture_output=True, check=True)
    assert done.stdout == b"1 \n: x  compiled\n. ; x quit 5 \n3 . 3  ok\n"
    done = subprocess.run(command, input=b": unended 1\n", capture_output=True, check=True)
    assert done.stdout == b"1 \n: unended 1  compiled\n"
    assert forth.run(source, input="3 .").output == "1 "


def test_expect_stops_when_it_is_full_and_edit_line_goes_on(forth):
    source = "pad 2 expect span ?  pad 9 2 edit-line pad swap type  pad 9 expect span ?"
    assert forth.run(source, input="abc\nd\r\n").output == "2 ababc1 "


def test_redefinitions_are_reported_on_request(forth):
    result = forth.run("warnings @ 0<> .  : t ; : t ;  warnings on : t ; : u ;")
    assert (result.output, result.warnings) == ("-1 ", ("redefined t ",))


def test_a_counted_string_may_be_too_long_for_its_count(forth):
    assert forth.run(f': f c" {"a" * 299}b" ; f c@ . f 300 + c@ emit').output == "44 b"


def test_a_failed_assertion_writes_its_place(forth, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.fs").write_text(": f assert( 1 )\n assert( 0 ) ;")
    assert forth.run("include a.fs  ' f catch .").output == "a.fs:2: failed assertion-2 "


def test_pasted_words_are_mended_only_where_they_are_undefined(forth):
    dash, tick, blank = "\u2013", "\u2019", "\u00a0"
    source = f":{blank}f{blank}{dash}3 {dash} ; 5 {tick} f execute .  .\u201c hi\u201d"
    assert forth.run(source).output == "8 hi"
    assert forth.run(f"2 1 ' {dash} execute .  : {dash} 7 ; {dash} . 2 1 - .").output == "1 7 1 "


@pytest.mark.parametrize("bits", [16, 64])
def test_pasted_strings_and_locals_end_where_they_seem_to(bits):
    left, right, dashes = "\u201c", "\u201d", "\u2212" * 2
    source = f"""create x ,{left} ab{right} x count type
    : f {{ a {dashes} b }} .\\{left} c\\t{right} a . ;  1 f"""
    assert Forth(bits=bits).run(source).output == "abc\t1 "


def test_a_pasted_string_of_the_users_own_does_not_swallow_its_line(forth):
    with pytest.raises(RunError, match="undefined word: say\u201c"):
        forth.run(""": say" '"' parse type ;  say\u201c hi\u201d 1 .""")


def test_a_dump_has_gforths_form(forth):
    output = forth.run('s" Forth is a language" dump').output
    assert re.sub(r"\w+: ", "", output).split("\n") == [
        "",
        "46 6F 72 74  68 20 69 73 - 20 61 20 6C  61 6E 67 75  Forth is a langu",
        "61 67 65                 -                           age",
        "",
    ]


def test_a_file_that_is_run_has_a_source_id(forth, tmp_path):
    (tmp_path / "a.fs").write_text(
        "source-id 0> .  pad pad 80 source-id read-line 2drop type\ndata"
    )
    assert forth.load(tmp_path / "a.fs").output == "-1 data"
    assert forth.run("source-id .").output == "0 "


def test_clocks(forth):
    forth.run("utime 20 ms utime 2swap d- drop  cputime d+ d0>")
    elapsed, has_worked = forth.stack
    assert elapsed >= 20_000
    assert has_worked


def test_standard_error_is_apart_from_the_output(forth):
    result = forth.run(': f ." one" cr ." two" ; 1 . \' f stderr outfile-execute 2 .')
    assert (result.output, result.warnings) == ("1 2 ", ("one", "two"))
    result = forth.run(": g 1 . >stderr 2 . ; g 3 .")
    assert (result.output, result.warnings) == ("1 3 ", ("2 ",))


def test_a_redefined_built_in_word_is_noted_once(forth):
    def note(source):
        before = tuple(forth._engine.system.notes)
        forth.run(source)
        return redefinition_note(forth._engine.system, before, source)

    assert not note("require objects.fs")
    assert "built-in words I max." in note("variable I  : square ;  : max ;")
    assert not note("variable i")
    assert not note(": random ; : not ; : square ;")
    assert not note("vocabulary v  also v definitions : + ; previous definitions")


def test_a_key_is_waiting_at_the_end_of_piped_input():
    command = [sys.executable, "-m", "esocore", "run", "forth64", "-"]
    assert subprocess.run(command, input=b"key? . key .", capture_output=True).stdout == b"-1 4 "


@pytest.mark.parametrize(
    ("page", "output"),
    [
        ("forth-files.md", "1 4 9"),
        ("forth-gforth.md", "1.5 0 : mean { f: a f: b -- r } a b f+ 2e f/ ;"),
    ],
)
def test_the_manuals_example(forth, page, output, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (source,) = re.findall(r"```forth\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"), re.S)
    assert forth.run(source).output.split() == output.split()
