"""What the host does for the image: cells, files, input, time, and the Python interface."""

import datetime
import subprocess
import sys
import time

import pytest

from esocore import Forth, LimitError, RunError, UsageError
from esocore.core.console import Console
from esocore.core.run import Status
from esocore.core.source import Source
from esocore.forth.engine import ForthEngine
from esocore.forth.text.reader import Place, Reader, Text


@pytest.fixture
def forth():
    return Forth()


def test_words_stack_and_base_last_from_run_to_run(forth):
    forth.run(": twice\n  2* ;  hex 10")
    assert forth.run("twice dup .").output == "20 "
    assert forth.stack == [32]


def test_running_a_definition_again_replaces_it_silently(forth):
    forth.run(": answer 1 ;")
    result = forth.run(": answer 2 ; answer .")
    assert (result.output, result.warnings) == ("2 ", ())


@pytest.mark.parametrize("bits", [16, 32])
def test_push_and_pop(bits):
    forth = Forth(bits=bits)
    forth.push(-5, 2**bits - 1, True)
    assert forth.stack == [-5, -1, 1]
    forth.run("- *")
    assert (forth.pop(), forth.stack) == (10, [])
    with pytest.raises(RunError, match="underflow"):
        forth.pop()
    with pytest.raises(UsageError, match=f"{bits}-bit"):
        forth.push(1, 2**bits)
    with pytest.raises(TypeError):
        forth.push(1.5)
    with pytest.raises(LimitError, match="overflow"):
        forth.push(*[0] * 20_000)
    assert forth.stack == []


def test_a_stack_filled_from_python_does_not_lock_the_machine(forth):
    forth.push(*[7] * 1024)
    with pytest.raises(LimitError, match="stack overflow"):
        forth.run("drop")
    assert forth.run("1 .").output == "1 "


def test_words_are_listed_newest_first_and_once(forth):
    forth.run(": One ; : two ; : ONE ;  vocabulary hidden  also hidden definitions : secret ;")
    assert forth.words()[:4] == ["secret", "hidden", "ONE", "two"]
    forth.run("only definitions")
    assert "secret" not in forth.words()
    assert "dup" in forth.words()


def test_a_variable_can_serve_as_a_word_list(forth):
    forth.run("variable mine  mine +order definitions  : inside 4 ;")
    assert forth.run("inside .").output == "4 "


def test_the_cell_size_changes_only_on_an_empty_machine(forth):
    forth.set(bits=32)
    assert forth.run("100000 .").output == "100000 "
    forth.run(": kept ;")
    with pytest.raises(UsageError, match="%reset  and  %set bits 16"):
        forth.set(bits=16)
    assert forth.options["bits"] == 32
    assert "kept" in forth.words()


def test_a_literal_that_does_not_fit_is_noted(forth):
    result = forth.run("65535 drop\n100000 . 100000 drop")
    assert result.output == "-31072 "
    [note] = result.warnings
    assert "line 2: 100000 does not fit in 16-bit cells" in note
    assert "eso-forth64" in note
    assert len(forth.run(" ".join(f"{n} drop" for n in range(70_000, 70_020))).warnings) == 3


def test_key_and_accept_read_the_input_not_the_source(forth):
    result = forth.run("key emit pad 20 accept\npad swap type key .", input="!two words\r\n")
    assert result.output == "!two words-1 "


def test_long_input_reaches_native_code_whole(eager, forth):
    text = "0123456789" * 1500
    assert forth.run(": cat begin key dup 0>= while emit repeat ; cat", text).output == text


@pytest.mark.parametrize(("piped", "polls"), [(False, 1000), (True, 0)])
def test_polling_for_a_key_asks_for_input_in_the_end(forth, piped, polls):
    engine, console = forth._engine, Console()
    console.piped = piped
    source = Source(": poll 0 begin key? 0= while 1+ repeat ; poll key")
    run = engine.start(engine.parse(source), console)
    for expected in (Status.WAITING, Status.DONE):
        while (status := run.advance(10**9)) is Status.RUNNING:
            pass
        assert status is expected
        console.input += b"A"
    assert forth.stack == [polls, 65]


def test_ms_sleeps_in_slices(forth, monkeypatch):
    naps = []
    monkeypatch.setattr(time, "sleep", naps.append)
    monkeypatch.setattr(time, "monotonic", lambda: 1 + sum(naps))
    forth.run("500 ms")
    assert sum(naps) == pytest.approx(0.5)
    assert max(naps) < 0.1


def test_the_clock(forth):
    before = datetime.datetime.now().replace(microsecond=0)
    forth.run("time&date")
    assert before <= datetime.datetime(*reversed(forth.stack)) <= datetime.datetime.now()


def test_bye_ends_the_run_and_keeps_the_machine(forth):
    assert forth.run(": kept 1 ; 2 . 3 bye 4 .").output == "2 "
    assert forth.run("kept + .").output == "4 "


def test_a_very_long_line(forth):
    assert forth.run("1" + " " * 5000 + "2 + .").output == "3 "
    with pytest.raises(RunError, match="too long"):
        forth.run("1" + " " * 70_000 + "2 + .")


def test_more_lines_than_a_cell_can_count():
    lines = [str(number) for number in range(1, 66_001)]
    reader = Reader(Text.of(Source("\n".join(lines)), 16), ForthEngine().options)
    assert [reader.read(0, int(line) % 65_536).decode() for line in lines] == lines
    assert reader.position(Place(0, 66_000 % 65_536, 0)).line == 66_000
    assert reader.read(0, 66_001 % 65_536) is None


def test_includes_are_found_beside_the_including_file_first(forth, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib/main.fth").write_text("include near.fth 2 .\ninclude far.fth")
    (tmp_path / "lib/near.fth").write_bytes("1 .\r\n".encode("utf-16"))
    (tmp_path / "near.fth").write_text("99 .")
    (tmp_path / "far.fth").write_text("3 .")
    assert forth.run('s" lib/main.fth" included 4 .').output == "1 2 3 4 "


def test_the_systems_own_sources_can_be_included_from_anywhere(forth, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(RunError) as caught:
        forth.run("include system/29-editor.fth")  # which needs the metacompiler
    assert caught.value.position.name == "system/29-editor.fth"


def test_an_error_in_a_file_names_the_file_and_who_included_it(forth, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "bad.fth").write_text(": good ;\n  oops")
    with pytest.raises(RunError, match="undefined word: oops") as caught:
        forth.run("\ninclude bad.fth")
    assert caught.value.position[:3] == ("bad.fth", 2, 3)
    assert caught.value.stack == ("included at <source>, line 2, column 1",)
    assert "good" in forth.words()


def test_files_that_cannot_be_included(forth, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "self.fth").write_text("include self.fth")
    (tmp_path / "big.fth").write_text(" " * 200)
    forth.set(max_source=100)
    causes = {"none.fth": "no such file", "self.fth": "too deeply", "big.fth": "larger than 100"}
    for name, cause in causes.items():
        with pytest.raises(RunError, match=cause):
            forth.run(f"include {name}")
    assert forth.run('s" none.fth" \' included catch .').output == "-38 "


def test_the_command_line_prints_only_the_output_and_stops_at_bye(tmp_path):
    (tmp_path / "a.fth").write_text(": echo begin key? while key emit repeat ; 1 2")
    (tmp_path / "b.fth").write_text("echo bye")
    (tmp_path / "c.fth").write_text(".( never)")
    command = [sys.executable, "-m", "esocore", "run", "forth", "a.fth", "b.fth", "c.fth"]
    done = subprocess.run(command, cwd=tmp_path, input=b"piped", capture_output=True, check=True)
    assert (done.stdout, done.stderr) == (b"piped", b"")


def test_a_loop_that_waits_for_a_key_stops_at_the_end_of_the_input(forth):
    forth.run(": drain begin key? while key . repeat ;  : await begin key? until key . ;")
    assert forth.run("drain await drain", input="a").output == "97 -1 "
