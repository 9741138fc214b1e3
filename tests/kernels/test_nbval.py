"""Users test their own notebooks with nbval."""

import subprocess
import sys

import nbformat
from nbformat.v4 import new_code_cell, new_notebook, new_output


def test_nbval_compares_outputs_and_overlooks_the_progress_line(tmp_path):
    def cell(code, saved):
        outputs = [new_output("stream", name="stdout", text=saved)]
        return new_code_cell(code, outputs=outputs, execution_count=1)

    cells = [cell("1 . 1800 ms 2 .", "1 2 "), cell("3 .", "4 ")]
    spec = {"name": "eso-forth", "display_name": "Forth"}
    nbformat.write(new_notebook(cells=cells, metadata={"kernelspec": spec}), tmp_path / "a.ipynb")
    command = [sys.executable, "-m", "pytest", "--nbval", "-q", "a.ipynb"]
    report = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    assert "1 failed, 1 passed" in report
    assert "FAILED a.ipynb::Cell 1" in report
