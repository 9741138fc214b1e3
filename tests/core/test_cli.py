import json
import os
import subprocess
import sys

import pytest

import esocore
from tests.programs import every_machine, every_reader


@pytest.fixture
def command(tmp_path):
    """Run `esocore ARGUMENTS` in a folder that holds `files`."""

    def run(*arguments, stdin=b"", files=None, **variables):
        for name, content in (files or {}).items():
            (tmp_path / name).write_bytes(content)
        done = subprocess.run(
            [sys.executable, "-m", "esocore", *arguments],
            input=stdin,
            capture_output=True,
            cwd=tmp_path,
            env={**os.environ, **variables},
        )
        assert b"Traceback" not in done.stderr
        return done.returncode, done.stdout, done.stderr.decode()

    return run


@every_machine
def test_standard_output_is_exactly_the_programs_bytes(command, programs):
    program = programs.accent.encode("latin-1")
    assert command("run", programs.machine, "-", stdin=program) == (0, b"\xc3\xa9", "")


@every_reader
def test_standard_input_is_the_programs_input(command, programs):
    files = {"echo": programs.echo.encode("utf-16")}
    assert command("run", programs.machine, "echo", stdin=b"\xff\r", files=files)[1] == b"\xff\r"


@every_machine
def test_an_error_names_the_file_and_line(command, programs):
    files = {"bad": programs.broken.encode()}
    status, _, message = command("run", programs.machine, "bad", files=files)
    assert status == 1
    assert "at bad, line 2" in message


@every_machine
def test_the_step_limit_is_status_1(command, programs):
    program = programs.spin if programs.machine != "brainfuck" else "+[]"
    arguments = ("run", programs.machine, "--max-steps", "5000", "-")
    status, _, message = command(*arguments, stdin=program.encode())
    assert status == 1
    assert "still running after" in message


def test_files_share_one_machine_and_one_input(command):
    files = {"a.b": b",>", "b.b": b",.<."}
    assert command("run", "brainfuck", "a.b", "b.b", stdin=b"xy", files=files)[1] == b"yx"


def test_nothing_runs_if_a_file_is_missing(command):
    status, output, message = command("run", "brainfuck", "a.b", "b.b", files={"a.b": b"+."})
    assert (status, output) == (2, b"")
    assert "cannot read b.b" in message


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((), "usage"),
        (("runn",), "Did you mean run?"),
        (("run",), "name comes first"),
        (("run", "fourth", "-"), "Did you mean forth?"),
        (("run", "brainfuck"), "FILE"),
        (("run", "brainfuck", "-", "--bits", "7"), "one of 8, 16, 32"),
        (("run", "brainfuck", "-", "--json"), "--json"),
    ],
)
def test_bad_usage_is_status_2(command, arguments, cause):
    status, output, message = command(*arguments)
    assert (status, output) == (2, b"")
    assert cause in message


@pytest.mark.parametrize("name", ["run", "convert", "decide", "census", "forth-image"])
def test_every_command_has_help(command, name):
    status, output, _ = command(name, "--help")
    assert status == 0
    assert output.startswith(f"usage: esocore {name}".encode())


def test_the_version(command):
    assert command("--version")[1].decode().split() == ["esocore", esocore.__version__]


def test_json_stands_alone_on_standard_output(command):
    _, output, message = command("run", "turing", "-", "--json", stdin=b"jxPA~@")
    assert json.loads(output)["steps"] == 1
    assert message == "A"


@pytest.mark.parametrize(
    ("machine", "program"),
    [
        ("brainfuck", b"+[]"),
        ("subleq", b"0 0 0"),
        ("turing", b"0RB0RB_0LA0LA"),
        ("forth", b": spin begin again ; spin"),
    ],
)
def test_without_native_code_the_plain_engine_runs_and_says_so_once(command, machine, program):
    arguments = ("run", machine, "-", "--max-steps", "500000")
    _, _, message = command(*arguments, stdin=program, ESOCORE_NATIVE="off")
    assert message.count("using the plain engine") == 1
    assert "still running after" in message


def test_closed_standard_streams_are_empty_ones():
    script = "import sys; sys.stdin = sys.stdout = None; from esocore.cli import entry; entry()"
    arguments = [sys.executable, "-c", script, "run", "brainfuck", "-"]
    done = subprocess.run(arguments, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
