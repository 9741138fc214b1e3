"""`esocore convert`: write a Turing machine in another format."""

from __future__ import annotations

import argparse
import os
import sys

from esocore import driver
from esocore.console import Console
from esocore.errors import UsageError
from esocore.files import write_atomically
from esocore.runner import read_source
from esocore.source import file_error
from esocore.turing.engine import TuringEngine
from esocore.turing.formats.catalogue import SUFFIXES
from esocore.turing.formats.writing import WRITERS

_OPTIONS = ("format", "max-rules", "max-source")


def convert(arguments: list[str]) -> int:
    given = vars(_parser().parse_intermixed_args(arguments))
    output = given.get("output")
    format = given.get("to") or SUFFIXES.get(os.path.splitext(output or "")[1].lower())  # noqa: PTH122
    if not format:
        raise UsageError(
            "name the format to write with --to", hint=f"The formats: {', '.join(WRITERS)}."
        )
    engine = TuringEngine(**{name: given[name] for name in _OPTIONS if name in given})
    console = Console()
    source = read_source(given["file"], engine.options.number("max-source"))
    engine.define(driver.parse(engine, source, console), console)
    written = engine.write(format, given.get("symbols", ""))
    for remark in (*console.warnings, *written.notes):
        print(remark, file=sys.stderr)
    if output in (None, "-"):
        sys.stdout.buffer.write(written.data)
        sys.stdout.buffer.flush()
        return 0
    try:
        write_atomically(output, written.data)
    except (OSError, ValueError) as error:
        raise file_error("write", output, error) from None
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="esocore convert",
        description="Write a Turing machine in another format, or say why that cannot hold it.",
        argument_default=argparse.SUPPRESS,
        allow_abbrev=False,
    )
    parser.add_argument("file", metavar="FILE", help="a machine; - is standard input")
    parser.add_argument("--to", metavar="|".join(WRITERS), help="the format to write")
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="where to write; .yaml, .jff and .paul imply --to"
    )
    parser.add_argument("--symbols", metavar="TEXT", help="more symbols for wildcards to cover")
    for option in map(TuringEngine().options.find, _OPTIONS):
        parser.add_argument(
            f"--{option.name}", dest=option.name, metavar=option.expects, help=option.help
        )
    return parser
