"""One Forth system between cells: its memory, and what a host may read and change there."""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple, TypedDict

from esocore.core.console import Console, to_text
from esocore.core.errors import LimitError, RunError
from esocore.core.run import Status
from esocore.forth.image.image import Image
from esocore.forth.image.layout import Corruption, layout_of
from esocore.forth.image.throws import Throw
from esocore.forth.primitives.host import Host
from esocore.forth.primitives.memory import memory_for
from esocore.forth.reference import Reference
from esocore.forth.state import pages
from esocore.forth.text.reader import Place

#: Far more than a restart needs.
_RESTART_SLICES = 10
#: The longest search order that is believed.
_MAX_LISTS = 64
_MAX_TEXT = 4096


class Request(IntEnum):
    """What the image asks for when it halts."""

    READY = 1
    LINE = 2
    OPEN = 3
    FAILED = 4
    TOO_BIG = 5
    DEFINED = 6
    SLEEP = 7
    KEY_READY = 8
    CLOCK = 9
    BYE = 10
    PATH = 11
    PIPED = 12


class Note(TypedDict):
    """One of the user's words, and the text after its name, which its help comes from."""

    header: int
    name: str
    text: str


class Checkpoint(NamedTuple):
    """All of a system's state. Nothing in it is ever changed."""

    pages: pages.Pages
    notes: tuple[Note, ...]
    #: The lowest address, and the first one above the memory.
    bounds: tuple[int, int]


class System:
    """A memory that starts as `image`. `restart` makes it ready for its first cell.

    The host names a cell by its index. Only text, and the heap, are reached by address.
    """

    def __init__(self, image: Image, host: Host) -> None:
        self.image = image
        self.layout = layout_of(image)
        self.places = self.layout.places
        self.space = memory_for(self.layout)
        self.cpu = Reference(self.space, host)
        self.cpu.built_in, self.cpu.built_in_xts = image.lists, image.xts
        #: In the order of their headers.
        self.notes: list[Note] = []
        self._pages: pages.Pages = {}
        #: Whether `_pages` were read from a ready system that has not been touched since.
        self._untouched = False

    # Reading and writing

    @property
    def memory(self) -> memoryview[int]:
        """The cells. They move when the memory grows."""
        return self.space.cells

    def cells(self, index: int, count: int) -> list[int]:
        if index + count > self.space.end:
            raise Corruption("it pointed outside the memory")
        return self.memory[index : index + count].tolist()

    def pointer(self, index: int) -> int:
        """The index of the cell whose address is in the cell at `index`; 0 stays 0."""
        address = self.cells(index, 1)[0]
        return address and self.layout.index(address)

    def text(self, address: int, length: int) -> str:
        """Some characters, cut to a length that suits a message."""
        try:
            return to_text(self.space.read(address, min(length, _MAX_TEXT)))
        except Throw:
            raise Corruption("it pointed outside the memory") from None

    def write(self, address: int, data: bytes | list[int]) -> None:
        """Store characters, or cells."""
        self._untouched = False
        try:
            if isinstance(data, bytes):
                self.space.write(address, data)
            else:
                for offset, cell in enumerate(data):
                    self.space.store(address + offset * self.layout.unit, cell)
        except Throw:
            raise Corruption("it pointed outside the writable memory") from None

    @property
    def request(self) -> list[int]:
        """The number of the request that the image halted with, and its arguments."""
        return self.cells(self.places.request, 5)

    def answer(self, value: int) -> None:
        self.write(self.layout.address(self.places.request), [0, value & self.cpu.mask])

    @property
    def place(self) -> Place:
        """The last word that was read from the cell or a file."""
        return Place(*self.cells(self.places.place, 4))

    @property
    def here(self) -> int:
        """The index of the first cell that the dictionary has no part of."""
        return self.layout.index(
            self.memory[self.places.dp] + self.layout.unit - 1 & -self.layout.unit
        )

    @property
    def base(self) -> int:
        """The base that numbers are shown in: the program's, if it makes sense."""
        base = self.memory[self.places.base]
        return base if 2 <= base <= 36 else 10

    @property
    def stack(self) -> list[int]:
        """The data stack of a ready system as signed numbers, bottom first."""
        cpu = self.cpu
        cpu.load()
        return [cpu.signed(cell) for cell in self.memory[cpu.sp0 + 1 : cpu.sp + 1]]

    @property
    def floats(self) -> list[float]:
        """The float stack, bottom first. The smaller systems have none."""
        if not self.layout.is_wide:
            return []
        cells = self.memory[self.layout.floats.start + 1 : self.cpu.fp + 1]
        return list(cells.cast("B").cast("d"))

    def push(self, numbers: list[int]) -> None:
        """Put numbers on the stack of a ready system, all or none."""
        cpu = self.cpu
        cpu.load()
        if cpu.sp + len(numbers) > cpu.sp_limit:
            raise LimitError(f"stack overflow: it holds {cpu.sp_limit - cpu.sp0:,} items")
        for number in numbers:
            cpu.push(number)
        cpu.store()
        self._untouched = False

    def pop(self) -> int:
        """Take a signed number from the stack of a ready system."""
        cpu = self.cpu
        cpu.load()
        if cpu.sp == cpu.sp0:
            raise RunError("stack underflow: there is nothing to pop")
        number = cpu.signed(cpu.pop())
        cpu.store()
        self._untouched = False
        return number

    def clear_stacks(self) -> None:
        """Empty the data and float stacks of a ready system."""
        cpu = self.cpu
        cpu.load()
        cpu.sp, self._untouched = cpu.sp0, False
        if self.layout.is_wide:
            cpu.fp = self.layout.floats.start
        cpu.store()

    @property
    def is_empty(self) -> bool:
        """Whether there is nothing in the dictionary, on the heap or on the stack."""
        has_heap = self.memory[self.places.heap] != self.layout.top
        return self.here == self.places.dp0 and not has_heap and not (self.stack or self.floats)

    def word_lists(self) -> list[int]:
        """The index of every word list, newest first. A variable may serve as one too."""
        found: dict[int, None] = {}
        address = self.pointer(self.places.wordlists)
        while address:
            if address in found:
                raise Corruption("the list of word lists was overwritten")
            found[address] = None
            address = self.pointer(address + 1)
        for address in (*self.search_order(), self.pointer(self.places.current)):
            if address not in found and not self.places.dp0 <= address < self.here:
                raise Corruption("the search order was overwritten")
            found[address] = None
        return list(found)

    def search_order(self) -> list[int]:
        """The word lists that are searched, in that order."""
        count = min(self.memory[self.places.order], _MAX_LISTS)
        return [self.pointer(self.places.context + at) for at in reversed(range(count))]

    # Recovering

    def restart(self) -> None:
        """Empty the stacks and drop a half-made definition, whatever the system was doing."""
        self.memory[: self.layout.fence] = self.image.cells
        self.memory[self.places.hosted] = 1
        self.cpu.take_memory()
        self.answer(0)
        cpu = Reference(self.space, self.cpu.host)
        cpu.console = Console(ended=True)
        statuses = (cpu.advance(1 << 30) for _ in range(_RESTART_SLICES))
        if Status.DONE not in statuses or self.request[0] != Request.READY:
            raise Corruption("it could not be restarted")

    def checkpoint(self) -> Checkpoint:
        if not self._untouched:
            self._pages = pages.read(self.space, self._pages)
            self._untouched = self.request[0] == Request.READY
        return Checkpoint(self._pages, tuple(self.notes), (self.space.low, self.space.high))

    def go_back(self, checkpoint: Checkpoint) -> None:
        self.space.resize(*checkpoint.bounds)
        pages.write(self.space, checkpoint.pages)
        self.cpu.take_memory()
        self._pages, self._untouched = checkpoint.pages, False
        self.notes = list(checkpoint.notes)
