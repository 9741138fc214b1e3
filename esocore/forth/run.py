"""One cell or file on its way through the image, and the host's side of its requests."""

from __future__ import annotations

import os
import time
from bisect import bisect_left
from collections.abc import Callable

from esocore.core.console import Console, Terminal, to_bytes, to_text
from esocore.core.errors import EsoError, Position, RunError
from esocore.core.run import SLICE_SECONDS, Run, Status
from esocore.forth.diagnostics.invariants import check_ready, check_running
from esocore.forth.diagnostics.overwrites import check_words
from esocore.forth.image.addresses import WIDE
from esocore.forth.image.headers import LENGTH, NAME
from esocore.forth.image.layout import Corruption
from esocore.forth.processors import Processor
from esocore.forth.state import surfaces
from esocore.forth.state.system import Note, Request, System
from esocore.forth.text.reader import Reader
from esocore.forth.text.sizes import WIDER

_MAX_WARNINGS = 3
#: How much of a definition is kept, for its stack comment and help.
_NOTE_LINES, _NOTE_CHARACTERS = 3, 400
#: Input comes only when it is asked for, so `key?` asks for some after so many refusals in a row.
#: If none will come, it then lets `key` report the end, so that a loop that waits for a key stops.
_MAX_POLLS = 1000
#: The method for each request. Bound ones would form a circle, and keep an old memory alive.
_SERVICES: dict[int, str] = {
    Request.READY: "_ready",
    Request.LINE: "_line",
    Request.OPEN: "_open",
    Request.FAILED: "_failed",
    Request.TOO_BIG: "_note_too_big",
    Request.DEFINED: "_defined",
    Request.SLEEP: "_sleep",
    Request.KEY_READY: "_key_ready",
    Request.CLOCK: "_clock",
    Request.BYE: "_bye",
    Request.PATH: "_path",
    Request.PIPED: "_piped",
}


class ForthRun(Run):
    """Runs a ready system until it is ready again."""

    def __init__(
        self, system: System, processor: Processor, reader: Reader, console: Console
    ) -> None:
        self._system = system
        self._processor = processor
        self._reader = reader
        self._console = console
        self._before = system.checkpoint()
        self._halted = self._over = False
        self._file_error: EsoError | None = None
        self._too_big: set[str] = set()
        self._wake_at: float | None = None
        self._polls = 0
        system.cpu.take_memory()  # max-memory may have changed
        system.cpu.host.begin_run()
        processor.begin(console)
        system.answer(0)

    def advance(self, limit: int) -> Status:
        goal, deadline = self.steps + limit, time.monotonic() + SLICE_SECONDS
        try:
            while (status := self._go_on(goal - self.steps)) is Status.RUNNING:
                if self.steps >= goal or time.monotonic() > deadline:
                    break
        except Corruption as corruption:
            raise self._corrupted(corruption) from None
        return status

    def _go_on(self, limit: int) -> Status:
        """Run up to a request, and serve it. One that must wait is served again next time."""
        if not self._halted:
            try:
                status = self._processor.advance(limit)
            finally:
                self.steps = self._processor.steps
            if status is Status.WAITING:
                return self._wait()
            if status is not Status.DONE:
                return status
            self._halted = True
        number, *arguments = self._system.request
        if number not in _SERVICES:
            raise Corruption("it halted for no reason")
        serve: Callable[..., Status] = getattr(self, _SERVICES[number])
        return serve(*arguments)

    def _answer(self, value: int) -> Status:
        self._system.answer(value)
        self._halted = False
        return Status.RUNNING

    def position(self) -> Position | None:
        return self._reader.position(self._system.place) if self.steps else None

    # Ending

    def _ready(self, *_: int) -> Status:
        self._finish()
        return Status.DONE

    def _finish(self) -> None:
        self._system.cpu.host.end_run(self._console)
        check_ready(self._system)
        check_words(self._system, self._before)
        self._over = True

    def _bye(self, *_: int) -> Status:
        self.ends_session = True
        return self._answer(0)

    def _failed(self, *_: int) -> Status:
        from esocore.forth.diagnostics.failure import failure  # most runs never need it

        error = failure(self._system, self._reader, self._file_error)
        self._restart()
        raise error

    def _restart(self) -> None:
        check_running(self._system)
        self._system.restart()
        self._finish()

    def abandon(self) -> None:
        try:
            if not self._over:
                self._processor.settle()
                self._restart()
        except Corruption:
            self._go_back()

    def _corrupted(self, corruption: Corruption) -> RunError:
        position = self.position()
        self._go_back()
        return RunError(
            f"the program wrecked the Forth system: {corruption}",
            position,
            hint="The machine is back as it was before. Look for a store to a wrong address "
            "or outside an array, or a return stack that is out of balance.",
        )

    def _go_back(self) -> None:
        self._system.go_back(self._before)
        self._processor.forget()
        self._over = True

    # Source

    def _line(self, text: int, number: int, buffer: int, size: int) -> Status:
        if (line := self._reader.read(text, number)) is None:
            return self._answer(-1)
        if len(line) <= size:
            self._system.write(buffer, line)
        return self._answer(min(len(line), self._system.cpu.mask - 1))

    def _open(self, name: int, length: int, parent: int, _: int) -> Status:
        self._file_error = None
        try:
            number = self._reader.include(
                self._system.text(name, length), parent, self._system.place
            )
        except EsoError as error:
            self._file_error = error
            return self._answer(0)
        if (source := self._reader.text(number).source).guessed:
            self._console.warn(source.guess_warning)
        return self._answer(number)

    def _path(self, text: int, buffer: int, size: int, is_whole: int) -> Status:
        source = self._reader.text(text).source
        whole = os.path.realpath(source.path) if source.path else ""
        name = os.fsencode(whole if is_whole else source.name)[:size]
        self._system.write(buffer, name)
        return self._answer(len(name))

    def _note_too_big(self, text: int, length: int, *_: int) -> Status:
        literal, bits = self._system.text(text, length), self._system.layout.bits
        if literal not in self._too_big and len(self._too_big) < _MAX_WARNINGS:
            position = self.position()
            where = f"{position.name}, line {position.line}: " if position else ""
            advice = f" {WIDER}" if bits != WIDE and not self._too_big else ""
            self._console.warn(
                f"{where}{literal} does not fit in {bits}-bit cells, and has wrapped.{advice}"
            )
            self._too_big.add(literal)
        return self._answer(0)

    def _defined(self, address: int, text: int, line: int, column: int) -> Status:
        system, notes = self._system, self._system.notes
        first, *below = (self._reader.lines(text, line, _NOTE_LINES) if line else []) or [""]
        rest = to_text(to_bytes(first[: column + _NOTE_CHARACTERS])[column:])
        nt = system.layout.index(address)
        name = system.text(system.layout.address(nt + NAME), system.cells(nt, NAME)[LENGTH])
        del notes[bisect_left(notes, nt, key=lambda note: note["header"]) :]  # forgotten words
        notes.append(Note(header=nt, name=name, text="\n".join([rest, *below])[:_NOTE_CHARACTERS]))
        return self._answer(0)

    # Time and the keyboard

    def _sleep(self, milliseconds: int, *_: int) -> Status:
        now = time.monotonic()
        self._wake_at = self._wake_at or now + milliseconds / 1000
        if now < self._wake_at:
            time.sleep(min(self._wake_at - now, SLICE_SECONDS))
            return Status.RUNNING
        self._wake_at = None
        return self._answer(0)

    @property
    def _terminal(self) -> Terminal | None:
        """Only the 64-bit system takes keys as they are pressed."""
        return self._console.terminal if self._system.layout.is_wide else None

    def _wait(self) -> Status:
        if self._terminal and surfaces.wants_line(self._system):
            self._terminal.lines()
        elif self._terminal:
            self._console.input += self._terminal.keys()
        return Status.RUNNING if self._console.input else Status.WAITING

    def _key_ready(self, *_: int) -> Status:
        console = self._console
        if self._terminal:
            console.input += self._terminal.keys()
            return self._answer(0 if console.starved else -1)
        self._polls += 1
        is_patient = self._polls > _MAX_POLLS
        if console.starved and (is_patient or console.piped):
            return Status.WAITING
        is_at_end = console.piped and console.ended and self._system.layout.is_wide  # as in Gforth
        if not (console.input or is_patient or is_at_end):
            return self._answer(0)
        self._polls = 0
        return self._answer(-1)

    def _piped(self, *_: int) -> Status:
        return self._answer(-self._console.piped)

    def _clock(self, buffer: int, *_: int) -> Status:
        self._system.write(buffer, list(self._now()[5::-1]))
        return self._answer(0)

    def _now(self) -> time.struct_time:
        return time.localtime()
