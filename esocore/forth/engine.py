"""The Forth machine: an image in a memory, and a processor to run it.

A saved machine holds the image that it ran on, since its words point into that image. So it opens
in any later release, whose own image may differ; a reset then brings the new one.
"""

from __future__ import annotations

from array import array
from functools import lru_cache
from types import MappingProxyType
from typing import TYPE_CHECKING

from esocore.core.console import Console
from esocore.core.engine import Engine
from esocore.core.errors import SnapshotError, UsageError
from esocore.core.options import Value, choice
from esocore.core.picture import Picture
from esocore.core.source import Source
from esocore.core.state import Checkpoint, Fields, State, damaged, pack
from esocore.forth.diagnostics.invariants import check_ready
from esocore.forth.image.image import CELL_SIZES, Image, load_image
from esocore.forth.image.layout import Corruption
from esocore.forth.primitives.actions import PRIMITIVES
from esocore.forth.primitives.host import Host
from esocore.forth.processors import PROCESSORS
from esocore.forth.run import ForthRun
from esocore.forth.state import pages, surfaces
from esocore.forth.state.system import Note, System
from esocore.forth.text.reader import Reader, Text

if TYPE_CHECKING:
    from esocore.core.trace import Trace

_POINTER_BYTES = 8


class ForthEngine(Engine[Text]):
    """Dictionary, stacks, base, blocks and tasks all live in `system.memory`."""

    name = "forth"
    declared = (
        choice("bits", CELL_SIZES, "the size of a cell"),
        choice("engine", PROCESSORS, "native code where it pays, plain Python, or pure SUBLEQ"),
        choice("files", ("on", "read", "off"), "what a program may do with files"),
    )

    system: System
    #: The pages of the last checkpoint.
    _kept: pages.Pages = MappingProxyType({})

    def reset(self) -> None:
        system = System(load_image(self.options.number("bits")), Host(self.options))
        system.restart()
        self._take(system)

    def _take(self, system: System) -> None:
        self.system = system
        self.takes_arguments = system.layout.is_wide
        self._processor = PROCESSORS[self.options.word("engine")](system.cpu)

    def warm_up(self, seconds: float = 0) -> None:
        """Get native code ready while nobody is waiting for a run, for up to `seconds`."""
        self._processor.warm_up(seconds)

    def option_changed(self, name: str, old: Value) -> None:
        if name == "engine":
            self._take(self.system)
        elif name == "bits":
            if not self.system.is_empty:
                raise UsageError(
                    f"the machine holds {old}-bit words or data, so its cell size cannot change",
                    hint=f"Start afresh with a cell of the two lines  %reset  and  %set bits "
                    f"{self.options['bits']}  (in Python: reset, then set), and run your "
                    "definitions again. Nothing has been lost so far.",
                )
            self.reset()

    def parse(self, source: Source) -> Text:
        return Text.of(source, self.options.number("bits"))

    def start(self, program: Text, console: Console) -> ForthRun:
        return ForthRun(self.system, self._processor, self._reader(program), console)

    def trace(self, program: Text, console: Console) -> Trace:
        from esocore.forth.trace import ForthTrace

        copy = System(self.system.image, Host(self.options, is_replay=True))
        copy.go_back(self.system.checkpoint())
        return ForthTrace(copy, self._reader(program), console)

    def _reader(self, program: Text) -> Reader:
        return Reader(program, self.options)

    def picture(self) -> Picture:
        from esocore.forth.picture import draw

        return draw(self.system)

    def drawing(self) -> Picture:
        """What the program has drawn; empty if nothing."""
        from esocore.forth.drawing.formats import picture

        canvas = surfaces.canvas(self.system)
        return picture(canvas) if canvas else Picture()

    def summary(self, *, as_json: bool) -> str:
        """A picture that would otherwise be lost."""
        canvas = surfaces.canvas(self.system)
        if not canvas or not surfaces.is_unsaved(self.system):
            return ""
        from esocore.forth.drawing.formats import sketch

        return f'\n{sketch(canvas)}\nTo keep this picture, end with  s" name.png" save-png\n'

    def checkpoint(self) -> Checkpoint:
        image, values = self.system.image, dict(self.options.values)
        kept = self.system.checkpoint()
        size, self._kept = pages.added_size(self._kept, kept.pages), kept.pages

        def restore() -> None:
            self.options.values.update(values)
            system = System(image, Host(self.options))
            system.go_back(kept)
            self._take(system)

        return Checkpoint(size + _POINTER_BYTES * len(kept.notes), restore)

    def capture(self) -> State:
        system = self.system
        checkpoint = system.checkpoint()
        state: State = {
            "image": _packed(system.image),
            "memory": pages.to_state(system.space, checkpoint.pages),
            "notes": list(checkpoint.notes),
        }
        if system.layout.is_wide:
            state["low"], state["high"] = checkpoint.bounds
        return state

    def install(self, state: Fields) -> None:
        try:
            system = System(self._image(state), Host(self.options))
        except (ValueError, LookupError) as error:
            raise damaged(f"its image is not a Forth system: {error}") from None
        if system.layout.is_wide:
            _resize(system, state.get("low", int), state.get("high", int))
        pages.from_state(system.space, state.groups("memory"))
        system.cpu.take_memory()
        system.notes = [_note(fields, system) for fields in state.groups("notes")]
        try:
            check_ready(system)
        except Corruption as corruption:
            raise damaged(str(corruption)) from None
        self._take(system)

    def _image(self, state: Fields) -> Image:
        bits = self.options.number("bits")
        ours = load_image(bits)
        cells: array[int] = state.cells("image", ours.cells.typecode)
        image = ours if cells == ours.cells else Image(bits, cells)
        if unknown := set(image.routines.values()) - PRIMITIVES.keys():
            raise ValueError(f"this release has no primitive {min(unknown)}")
        return image


@lru_cache(maxsize=len(CELL_SIZES))
def _packed(image: Image) -> bytes:
    return pack(image.cells)


def _resize(system: System, low: int, high: int) -> None:
    try:
        system.space.resize(low, high)
    except ValueError as error:
        raise damaged(str(error)) from None
    except (MemoryError, OSError, OverflowError):
        raise SnapshotError("the saved machine is too large for this computer's memory") from None


def _note(fields: Fields, system: System) -> Note:
    header = fields.integer("header", system.layout.fence, system.space.end)
    return Note(header=header, name=fields.get("name", str), text=fields.get("text", str))
