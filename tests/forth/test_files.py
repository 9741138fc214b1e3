"""The File-Access words, and what the option `files`, undoing and saving mean for them."""

import os
import re
import shutil
from pathlib import Path

import pytest

from esocore import Forth, RunError
from esocore.core.console import Console
from esocore.core.run import Status
from esocore.core.source import Source
from tests.kernels.recorder import Notebook

LINES = """: lines ( id -- ) >r begin pad 80 r@ read-line throw while pad swap type ." |" repeat
    drop r> close-file throw ;  s" in.txt" r/o open-file throw lines"""
CREATE = 's" out.txt" w/o create-file throw value out  '
WRITES = [
    's" in.txt" w/o open-file nip',
    's" in.txt" r/o create-file nip',
    's" in.txt" delete-file',
    's" in.txt" s" other" rename-file',
    's" folder" 511 =mkdir',
]
READS = ['s" in.txt" r/o open-file nip', 's" in.txt" file-status nip', 's" ." open-dir nip']
DENIED = -525


@pytest.fixture
def forth(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in.txt").write_text("one\ntwo\n")
    return Forth(bits=64)


@pytest.mark.slow
def test_the_whole_suite_as_it_stands(shared, forth):
    shutil.copytree(shared / "forth" / "forth2012", ".", dirs_exist_ok=True)
    output = forth.run("include runtests.fth", input="a line for accept\n").output
    assert re.search(r"^File-access +0$.*^Total +0$", output, re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize(
    "data", [b"a\n\nb\n", b"a\n\nb", b"a\r\n\r\nb\r\n", b"a\r\rb", b"\xef\xbb\xbfa\n\nb\n"]
)
def test_lines_as_people_save_them(forth, data):
    Path("in.txt").write_bytes(data)
    assert forth.run(LINES).output == "a||b|"


def test_a_long_line_comes_in_parts(forth):
    Path("in.txt").write_text("x" * 100 + "\n")
    assert forth.run(LINES).output == "x" * 80 + "|" + "x" * 20 + "|"


def test_a_file_larger_than_the_window_is_copied_whole(forth):
    Path("in.txt").write_bytes(data := bytes(range(251)) * 200)
    forth.run(CREATE + 's" in.txt" slurp-file  over 9 out write-file throw')
    forth.run("9 /string out write-file throw  out close-file throw")
    assert Path("out.txt").read_bytes() == data


def test_reading_and_writing_in_turn(forth):
    source = """s" in.txt" r/w open-file throw value f  f key-file emit  s" NE" f write-file throw
        f key-file .  f file-position throw d.  6. f resize-file throw  f file-size throw d.
        pad 9 f read-file throw .  f file-eof? .  f close-file throw  f close-file ."""
    assert forth.run(source).output == "o10 4 6 2 -1 -521 "
    assert Path("in.txt").read_text() == "oNE\ntw"


@pytest.mark.parametrize("end", ["", "bye", "1 0 /"])
def test_what_is_written_is_on_disk_when_the_cell_ends(forth, end):
    try:
        forth.run(CREATE + f's" text" out write-line throw {end}')
    except RunError:
        assert "/" in end
    assert Path("out.txt").read_text() == "text\n"


def test_standard_streams(forth):
    source = (
        "pad 9 stdin read-line throw drop pad swap stdout write-line throw  stdin slurp-fid type"
    )
    assert forth.run(source, input="ab\r\ncd\n").output == "ab\ncd\n"


def test_output_can_go_to_a_file(forth):
    assert forth.run(CREATE + "out to outfile-id 1 . stdout to outfile-id 2 .").output == "2 "
    assert Path("out.txt").read_text() == "1 "


def test_a_thrown_ior_names_the_file(forth):
    with pytest.raises(RunError, match=r"no such file or directory: In\.text") as caught:
        forth.run('s" In.text" slurp-file')
    assert "in.txt" in caught.value.hint
    with pytest.raises(RunError, match="is a directory"):
        forth.run('s" ." slurp-file')


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="there are no named pipes")
def test_a_pipe_is_refused_and_not_waited_for(forth):
    os.mkfifo("pipe")
    with pytest.raises(RunError, match="not supported: pipe"):
        forth.run('s" pipe" slurp-file')


def test_a_folder_is_listed(forth):
    source = """s" ." open-dir throw value d
        : names begin pad 80 d read-dir throw while pad swap type space repeat drop ; names"""
    assert forth.run(source).output == ". .. in.txt "


def test_blocks_in_a_file(forth):
    forth.run('use b.fb  2 block 1024 blank  s" 42 ." 2 block swap move update flush')
    assert Path("b.fb").read_bytes()[2048:] == b"42 .".ljust(1024)
    assert Forth(bits=64, files="read").run("use b.fb 2 load 9 block c@ .").output == "42 32 "
    assert forth.run("use in.txt  0 block 3 type  0 updated? .  use b.fb").output == "one0 "
    Path("c.fb").write_bytes(b" " * 1024 + b"7 .")
    assert forth.run('s" c.fb" block-included 2 load').output == "7 42 "


def test_require_knows_a_file_by_any_name_and_takes_no_dictionary(forth):
    Path("sub").mkdir()
    Path("sub/data.fs").write_text("1 ,")
    Path("data.fs").write_text("2 ,")
    Path("sub/main.fs").write_text("require data.fs require ../data.fs")
    source = "marker m create t require sub/main.fs require data.fs require ./sub/data.fs"
    for _ in range(2):
        assert forth.run(source + " t 2@ . . here t - . m").output == "1 2 16 "


def test_a_file_that_is_run_counts_as_included_unless_it_fails(forth):
    Path("a.fs").write_text("require b.fs 1 . ready")
    Path("b.fs").write_text("require a.fs 2 .")
    with pytest.raises(RunError, match="undefined word: ready"):
        forth.load("a.fs")
    assert forth.run("marker m  : ready ;  require a.fs").output == "2 1 "
    forth.run("m  : ready ;")
    assert forth.load("a.fs").output == "2 1 "
    with pytest.raises(RunError):
        forth.run("nothing")
    assert forth.run("require a.fs").output == ""


def test_fpath_and_include_file(forth):
    Path("lib").mkdir()
    Path("lib/a.fs").write_text("skipped\n2 . sourceline# .")
    source = 's" lib/a.fs" r/o open-file throw  pad 80 2 pick read-line drop 2drop  include-file'
    assert forth.run(source).output == "2 2 "
    assert forth.run(": skipped ; fpath+ lib  require a.fs").output == "2 2 "
    source = 'variable p  p path= no|lib  s" a.fs" p open-path-file . type close-file .'
    assert forth.run(source).output == "0 lib/a.fs0 "


@pytest.mark.parametrize(("access", "denied"), [("read", WRITES), ("off", WRITES + READS)])
def test_the_option_files(forth, access, denied):
    forth.set(files=access)
    forth.run("  ".join(WRITES + READS))
    assert forth.stack == [DENIED if source in denied else 0 for source in WRITES + READS]
    assert [path.read_text() for path in Path().iterdir()] == ["one\ntwo\n"]
    with pytest.raises(RunError, match=f"the option files is {access}: new"):
        forth.run("use new")


def test_off_hides_the_environment_but_not_the_library(forth, monkeypatch):
    monkeypatch.setenv("COLOUR", "red")
    assert forth.run('s" COLOUR" getenv type').output == "red"
    forth.set(files="off")
    assert forth.run('s" COLOUR" getenv . .  require random.fs').output == "0 0 "


def test_the_option_holds_for_files_that_are_open_already(forth):
    forth.run(CREATE)
    forth.set(files="read")
    with pytest.raises(RunError, match="files is read"):
        forth.run('s" x" out write-file drop')
    assert not Path("out.txt").read_text()


def test_a_saved_machine_reads_on_from_its_position(forth):
    forth.run('s" in.txt" r/o open-file throw value f  f key-file emit')
    forth.save("m.eso")
    other = Forth(bits=64)
    other.restore("m.eso")
    assert other.run("f key-file emit").output == forth.run("f key-file emit").output == "n"


def test_the_player_never_writes(forth):
    engine = forth._engine
    trace = engine.trace(engine.parse(Source(CREATE)), Console())
    with pytest.raises(RunError, match="the player never writes"):
        while trace.advance(1000) is Status.RUNNING:
            pass
    assert not Path("out.txt").exists()


def test_undo_goes_back_in_a_file_but_leaves_what_was_written(forth):
    cell = Notebook("forth64")
    cell(CREATE + 's" in.txt" r/o open-file throw value f')
    assert cell("f key-file dup emit out emit-file throw  f close-file throw").stdout == "o"
    cell("%undo")
    assert cell("f key-file emit").stdout == "o"
    assert Path("out.txt").read_text() == "o"


@pytest.mark.slow
def test_files_work_on_pure_subleq(forth):
    assert Forth(bits=64, engine="subleq").run(LINES).output == "one|two|"


def test_a_file_that_the_program_rewrites_is_included_afresh(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    source = """: run s" made.fs" w/o create-file throw >r r@ write-line throw r> close-file throw
        s" made.fs" included ;  s" 1 ." run  s" 2 ." run  s" 1 ." run"""
    assert Forth(bits=64).run(source).output == "1 2 1 "


def test_a_missing_file_of_gforths_says_what_to_do():
    with pytest.raises(RunError) as caught:
        Forth(bits=64).run("require gray.fs")
    assert "copy it from Gforth" in caught.value.hint
