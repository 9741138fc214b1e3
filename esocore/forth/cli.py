"""`esocore forth-image`: write the Forth system as a `.dec` file that any SUBLEQ machine runs."""

from __future__ import annotations

import argparse
import sys

from esocore.files import write_atomically
from esocore.forth.image import CELL_SIZES, image_text
from esocore.forth.machine import Forth
from esocore.forth.seed import Seed
from esocore.forth.sources import system_source
from esocore.source import file_error


def rebuild(bits: int) -> str:
    """The image that the present image prints when it is fed the source."""
    return Forth(bits=bits).run(system_source()).output


def bootstrap(bits: int) -> str:
    """The image that the source gives with no image at hand."""
    return Seed(bits).run(system_source())


def main(arguments: list[str]) -> int:
    given = _parser().parse_args(arguments)
    data = given.make(given.bits).encode("ascii")
    if given.output == "-":
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
        return 0
    try:
        write_atomically(given.output, data)
    except OSError as error:
        raise file_error("write", given.output, error) from None
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="esocore forth-image",
        description="Write the Forth system as a SUBLEQ image, one decimal cell to a line.",
        allow_abbrev=False,
    )
    parser.add_argument("--bits", type=int, choices=CELL_SIZES, default=16, help="the cell size")
    parser.add_argument("--output", "-o", default="-", metavar="FILE", help="where to write it")
    ways = parser.add_mutually_exclusive_group()
    for flag, make, summary in (
        ("--rebuild", rebuild, "have the image compile its own source"),
        ("--bootstrap", bootstrap, "compile the source without using an image"),
        ("--source", lambda _: system_source(), "write the source instead, as one program"),
    ):
        ways.add_argument(flag, dest="make", action="store_const", const=make, help=summary)
    parser.set_defaults(make=image_text)
    return parser
