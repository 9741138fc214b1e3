"""The files that stand in for Gforth's library."""

import shutil
import subprocess

import pytest

from esocore import Forth
from tests.forth.examples import lines_of, read_examples

EXAMPLES = read_examples("library.fth")


@pytest.mark.parametrize("name", EXAMPLES)
def test_example(name):
    source, output = EXAMPLES[name]
    forth = Forth(bits=64)
    assert lines_of(forth.run(source).output) == lines_of(output)
    assert forth.stack == []


@pytest.mark.skipif(not shutil.which("gforth"), reason="Gforth is not installed")
@pytest.mark.parametrize("name", [name for name in EXAMPLES if not name.startswith("ours")])
def test_gforth_agrees(name, tmp_path):
    source, output = EXAMPLES[name]
    program = tmp_path / "example.fs"
    program.write_text(f"warnings off\n{source}bye", encoding="utf-8")
    printed = subprocess.check_output(["gforth", program], input="", encoding="utf-8")
    assert lines_of(printed) == lines_of(output)
