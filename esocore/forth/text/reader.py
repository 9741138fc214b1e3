"""The texts that one run reads: its cell, and the files that it includes."""

from __future__ import annotations

import os
from typing import NamedTuple

from esocore.core import interrupts
from esocore.core.console import to_bytes, to_text
from esocore.core.errors import EsoError, Position
from esocore.core.options import Options
from esocore.core.source import Source
from esocore.forth.image.addresses import WIDE
from esocore.forth.image.layout import Corruption
from esocore.forth.text.lexer import cleaned
from esocore.forth.text.paths import locate, missing_hint


class Text(NamedTuple):
    """A source as the image reads it."""

    source: Source
    lines: list[str]

    @classmethod
    def of(cls, source: Source, bits: int) -> Text:
        """The 64-bit image mends a pasted word itself, and only if it is undefined."""
        text = cleaned(source.text, keeps_words=bits == WIDE)
        return cls(source, text.removesuffix("\n").split("\n"))


class Place(NamedTuple):
    """A stretch of a text: the text's number, a line from 1, and a column from 0 in bytes."""

    text: int
    line: int
    column: int
    length: int = 0


class Reader:
    """Numbers the texts of one run. The cell is number 0."""

    def __init__(self, cell: Text, options: Options) -> None:
        self._max_source = options.number("max-source")
        self._bits = options.number("bits")
        self._may_read = options["files"] != "off"
        self._texts = [cell]
        #: For each text, the line that was read last.
        self._reached = {0: 0}
        self._numbers: dict[tuple[str, str], int] = {}
        #: For each file, where it was last included.
        self._included_at: dict[int, Place] = {}

    def text(self, number: int) -> Text:
        if number >= len(self._texts):
            raise Corruption("it lost its place in the source")
        return self._texts[number]

    def _number(self, text: int, line: int) -> int:
        """The true number of a line. The image counts in a cell, which wraps in a long text."""
        if len(self.text(text).lines) < (size := 1 << self._bits) - 1:
            return line
        reached = self._reached[text]
        return reached + (line - reached + size // 2) % size - size // 2

    def lines(self, text: int, line: int, count: int = 1) -> list[str]:
        """Up to `count` lines from that one on."""
        number = self._number(text, line)
        return self.text(text).lines[number - 1 : number - 1 + count] if number > 0 else []

    def read(self, text: int, line: int) -> bytes | None:
        """A line for the image, or None past the end."""
        self._reached[text] = self._number(text, line)
        return next(map(to_bytes, self.lines(text, line)), None)

    def include(self, name: str, parent: int, place: Place) -> int:
        """Number the file `name`.

        It keeps its number until it changes. One that cannot be read raises an `EsoError`.
        """
        includer = self.text(parent).source.path or ""
        path, shown = locate(name, includer, may_read=self._may_read, is_wide=self._bits == WIDE)
        with interrupts.allowed():
            try:
                source = Source.from_file(path, self._max_source)
            except EsoError as error:
                error.hint = error.hint or missing_hint(name, includer)
                raise
            source.name = shown
            if (key := (os.path.normpath(path), source.text)) not in self._numbers:
                self._texts.append(Text.of(source, self._bits))
                self._numbers[key] = len(self._texts) - 1
        number = self._numbers[key]
        self._included_at[number], self._reached[number] = place, 0
        return number

    def position(self, place: Place) -> Position | None:
        """A place as the user sees it. A wrecked system's may be nowhere."""
        if place.text >= len(self._texts) or not (lines := self.lines(place.text, place.line)):
            return None
        source, line = self._texts[place.text].source, to_bytes(lines[0])
        column = len(to_text(line[: place.column]))
        length = len(to_text(line[place.column : place.column + place.length]))
        number = source.first_line + self._number(place.text, place.line) - 1
        return Position(source.name, number, column + 1, lines[0], max(1, length))

    def includers(self, place: Place) -> list[Position]:
        """The places that led to the text of `place`, nearest first."""
        seen, positions = set(), []
        while place.text in self._included_at and place.text not in seen:
            seen.add(place.text)
            place = self._included_at[place.text]
            positions.append(self.position(place))
        return [position for position in positions if position]
