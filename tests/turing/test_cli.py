"""`esocore run turing` and `esocore convert`."""

import json
import subprocess
import sys

import pytest

from tests.turing.support import BB2, BB4, HAS_AB, INCREMENT, SWAP


@pytest.fixture
def esocore(tmp_path):
    files = {"inc.yaml": INCREMENT, "bb.tm": BB4, "ab.tm": HAS_AB, "hi.paul": "jxX\xe9~@"}
    for name, text in (files | {"swap.jff": SWAP["jflap"]}).items():
        (tmp_path / name).write_bytes(text.encode("latin-1"))

    def run(line, stdin=""):
        command = [sys.executable, "-m", "esocore", *line.split()]
        done = subprocess.run(command, input=stdin.encode(), capture_output=True, cwd=tmp_path)
        return done.returncode, done.stdout.decode("latin-1"), done.stderr.decode()

    return run


def test_a_run_ends_with_its_verdict_steps_and_tape(esocore):
    summary = "result: reject\nsteps: 1\nstate: swap (no rule for state swap reading c)\ntape: bc\n"
    assert esocore("run turing swap.jff --tape ac") == (0, summary, "")


def test_json_at_the_step_limit(esocore):
    status, output, errors = esocore("run turing bb.tm --json --max-steps 2")
    assert json.loads(output) == {"result": "running", "steps": 2, "ones": 2, "tape": "11"}
    assert status == 1
    assert "still running after 2 steps" in errors


def test_files_share_one_tape_which_a_pipe_can_fill(esocore):
    assert "tape: 101\n" in esocore("run turing inc.yaml inc.yaml", stdin="11\n")[1]


@pytest.mark.parametrize("line", ["bb.tm", "hi.paul", "inc.yaml --tape 1", "swap.jff --tape="])
def test_an_open_pipe_is_not_waited_for_where_no_tape_is_wanted(esocore, tmp_path, line):
    command = [sys.executable, "-m", "esocore", "run", "turing", *line.split()]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.DEVNULL}
    with subprocess.Popen(command, cwd=tmp_path, **pipes) as process:
        assert process.wait(60) == 0


def test_a_machine_from_standard_input(esocore):
    assert json.loads(esocore("run turing - --json", stdin=BB2)[1])["steps"] == 6


def test_paul_writes_its_bytes_alone(esocore):
    assert esocore("run turing hi.paul") == (0, "\xe9", "")


def test_convert(esocore):
    assert esocore("convert bb.tm -o bb.paul") == (0, "", "")
    assert esocore("convert bb.paul --to bbchallenge") == (0, BB4 + "\n", "")


def test_convert_says_why_not_and_writes_nothing(esocore, tmp_path):
    status, output, errors = esocore("convert ab.tm --to morphett -o ab.txt")
    assert (status, output) == (1, "")
    assert "non-deterministic" in errors
    assert not (tmp_path / "ab.txt").exists()
    assert esocore("convert ab.tm")[0] == 2
