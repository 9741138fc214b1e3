import pytest

from esocore import Subleq, UsageError
from tests.kernels.recorder import Notebook
from tests.translate.test_translations import HI, INCREMENT


@pytest.mark.parametrize("target", ["subleq", "turing"])
@pytest.mark.parametrize(("input", "output"), [("%input né\n", "né\n!"), ("", "!")])
def test_brainfuck_is_ready_to_paste(target, input, output):
    result = Notebook("brainfuck")(f"{input}%translate {target}\n,[.[-],]" + "+" * 33 + ".")
    assert result.shown.startswith("Checked: Brainfuck took")
    assert result.shown.endswith(output)
    assert Notebook(target)(result.stdout, answers=[]).stdout == output


def test_the_current_turing_machine_is_ready_to_paste():
    cell = Notebook("turing")
    cell(INCREMENT)
    before = cell.engine.snapshot()
    assert cell("%translate brainfuck").shown.endswith("halt\n1100\n")
    pasted = cell("%input 11\n%translate brainfuck").stdout
    assert cell.engine.snapshot() == before
    assert Notebook("brainfuck")(pasted).stdout == "halt\n100\n"


def test_a_translation_goes_to_a_file(tmp_path):
    path = tmp_path / "my hi.sq"
    assert Notebook("brainfuck")(f"%translate SUBLEQ {path}\n{HI}").stdout == ""
    assert Subleq().load(path).output == "Hi"


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("%translate\n+", "subleq or turing"),
        ("%translate js\n+", "The translations"),
        ("%translate subleq", "lines below"),
        ("%translate subleq no/such/folder/x\n+", "cannot write"),
    ],
)
def test_bad_use(code, message):
    with pytest.raises(UsageError, match=message):
        Notebook("brainfuck")(code)
