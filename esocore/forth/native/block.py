"""A straight run of primitives as IR, with the stacks held in registers.

Primitives push and pop values that exist only at compile time. Nothing reaches the memory until
`commit`, which checks both stacks once for all the steps since the last commit. So any check that
fails before then can simply *refuse*: the machine still stands where the last commit left it, and
a slower tier takes the steps again and finds out what is wrong. No fault is handled here.

Reading an item before its check is safe, as a stack lies above `MIN_FENCE` and a block is short.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from copy import copy
from functools import partial

from esocore.forth.image.layout import Layout
from esocore.forth.native.context import Slot
from esocore.native.builder import I8, I64, Function, Value, Variable


class Core:
    """The machine as one native function sees it. Its first argument is the context."""

    def __init__(self, f: Function, layout: Layout) -> None:
        self.f = f
        self.layout = layout
        self.context = f.array(I64, f.arguments[0])
        self.base = self.context[Slot.MEMORY]
        self.memory = f.array(layout.bits, self.base)
        self.watched = f.array(I8, self.context[Slot.WATCHED])
        self.ip, self.sp, self.rp, self.fuel = (f.variable(I64, 0) for _ in range(4))
        self._busy = {Slot.IP: self.ip, Slot.SP: self.sp, Slot.RP: self.rp, Slot.FUEL: self.fuel}

    @property
    def end(self) -> Value:
        """The index above all code and stacks."""
        if self.layout.is_wide:
            return self.context[Slot.END]
        return self.f.constant(I64, self.layout.top)

    def load(self) -> None:
        """Take the busy registers from the context."""
        for slot, variable in self._busy.items():
            variable.set(self.context[slot])

    def store(self) -> None:
        """Put the busy registers in the context."""
        for slot, variable in self._busy.items():
            self.context[slot] = variable

    def index(self, address: Value) -> Value:
        """As `Layout.index`."""
        if not self.layout.is_wide:
            return address.unsigned(I64)
        return (address - self.layout.origin).rotate_right(3)

    def fetch(self, address: Value | int) -> Value:
        """A cell, as an index."""
        return self.memory[address].unsigned(I64)

    def put(self, address: Value | int, value: Value) -> None:
        self.memory[address] = value.unsigned(self.layout.bits)


class _InMemory:
    """A register that stays in its cell, since most code has no use for it."""

    def __init__(self, core: Core, index: int) -> None:
        self._core, self._index = core, index

    def get(self) -> Value:
        return self._core.fetch(self._index)

    def set(self, value: Value) -> None:
        self._core.put(self._index, value)


#: Gives the lowest or the highest value of a stack pointer.
_Bound = Callable[[], Value | int]


class Stack:
    """One stack during a block. Places count from where its pointer stood at the start."""

    def __init__(
        self, core: Core, pointer: Variable | _InMemory, floor: _Bound, ceiling: _Bound, margin: int
    ) -> None:
        self._core = core
        self._pointer = pointer
        self._floor, self._ceiling = floor, ceiling
        self._margin = margin
        self._start()

    def _start(self) -> None:
        self._loaded = self._pointer.get() if isinstance(self._pointer, Variable) else None
        self._place = self._committed = 0
        self._known: dict[int, Value] = {}
        self._unwritten: set[int] = set()
        self._lowest = self._highest = self._checked_lowest = self._checked_highest = 0

    @property
    def _base(self) -> Value:
        if self._loaded is None:
            self._loaded = self._pointer.get()
        return self._loaded

    @property
    def pointer(self) -> Value:
        """The index of the top item."""
        return self._base + self._place

    def move_to(self, pointer: Value) -> None:
        """After a commit, go on from another pointer, which the caller has checked."""
        self._pointer.set(pointer)
        self._start()

    def assume_top(self, value: Value) -> None:
        """Hear what the memory holds at the pointer."""
        self._known[self._place] = value

    def peek(self, depth: int = 0) -> Value:
        place = self._place - depth
        self._lowest = min(self._lowest, place - 1)
        if place not in self._known:
            self._known[place] = self._core.memory[self._base + place]
        return self._known[place]

    def pop(self) -> Value:
        value = self.peek()
        self._place -= 1
        return value

    def take(self, count: int) -> list[Value]:
        """Pop some items, and give them deepest first."""
        return [self.pop() for _ in range(count)][::-1]

    def push(self, *values: Value) -> None:
        for value in values:
            self._place += 1
            if self._known.get(self._place) is not value:
                self._known[self._place] = value
                self._unwritten.add(self._place)
        self._highest = max(self._highest, self._place)

    def has_margin(self, pointer: Value) -> Value:
        """Whether the stack could stand there between two blocks."""
        return pointer + self._margin <= self._ceiling()

    def depth_check(self) -> Iterator[Value]:
        """That the items taken so far were there, unless that has been checked before."""
        if self._lowest < self._checked_lowest:
            self._checked_lowest = self._lowest
            yield self._base + self._lowest >= self._floor()

    def room_check(self) -> Iterator[Value]:
        """Likewise, that there was room for those pushed, and that the margin is left."""
        if (reach := max(self._place, self._highest - self._margin)) > self._checked_highest:
            self._checked_highest = reach
            yield self.has_margin(self._base + reach)

    def write(self) -> None:
        """Bring the memory and the pointer up to date."""
        self._known = {place: v for place, v in self._known.items() if place <= self._place}
        for place in sorted(self._unwritten & self._known.keys()):
            self._core.memory[self._base + place] = self._known[place]
        self._unwritten = set()
        if self._place != self._committed:
            self._committed = self._place
            self._pointer.set(self.pointer)

    def fork(self) -> Stack:
        other = copy(self)
        other._known, other._unwritten = dict(self._known), set(self._unwritten)
        return other


class Block(ABC):
    """What a primitive is written against. The interpreter and the compiler fill in the rest.

    A primitive guards, then commits, then has its effects. `margin` is the spare room that each
    stack has at the start and must have at the end, so that most pushes need no check.
    Code is named by its index, in 64 bits.
    """

    #: Whether rare cases are handled too, such as a cell that is not aligned.
    is_thorough = False

    def __init__(self, core: Core, margin: int) -> None:
        self.core = core
        self.f = core.f
        self.layout = core.layout
        self.bits = core.layout.bits
        self.index = core.index
        self.at = at = core.layout.registers
        sp0, sp_limit, handler, rp_limit = (
            partial(core.fetch, index) for index in (at.sp0, at.sp_limit, at.handler, at.rp_limit)
        )
        floats, fp = core.layout.floats, _InMemory(core, core.layout.wide.fp)
        self.data = Stack(core, core.sp, sp0, sp_limit, margin)
        self.returns = Stack(core, core.rp, handler, rp_limit, margin)
        self.floats = Stack(core, fp, lambda: floats[0], lambda: floats[-1], margin)
        self.committed = False
        self._conditions: dict[str, Value] = {}

    @property
    @abstractmethod
    def w(self) -> Value:
        """The index of the xt being run."""

    @property
    @abstractmethod
    def after(self) -> Value:
        """The index just after the cell that held the xt."""

    @property
    @abstractmethod
    def operand(self) -> Value:
        """The cell at `after`."""

    @property
    @abstractmethod
    def body(self) -> Value:
        """The first cell of a constant's or a `does>` word's body."""

    @abstractmethod
    def refusal(self, *, overwrites: bool = False) -> str:
        """The label that gives up the steps since the last commit."""

    @abstractmethod
    def jump(self, target: Value) -> None:
        """Commit, and go on at `target`."""

    @abstractmethod
    def execute(self, xt: Value) -> None:
        """Run an xt that is known only now, within the same step."""

    def call(self, target: Value) -> None:
        """Go on at the start of a definition."""
        self.returns.push(self.address(self.after))
        self.jump(target)

    @abstractmethod
    def return_to(self, address: Value) -> None:
        """Go on at an address that came from the return stack."""

    def address(self, index: Value, offset: int = 0) -> Value:
        """As `Layout.address`, of the cell so many after the index."""
        if index.known is not None:
            return self.cell(self.layout.address(index.known + offset))
        return (index * self.layout.unit + self.layout.address(offset)).unsigned(self.bits)

    def cell(self, number: int) -> Value:
        return self.f.constant(self.bits, number)

    def within(self, index: Value, lowest: int, count: int = 1) -> Value:
        """Whether `count` cells at `index` lie between `lowest` and the end."""
        return (index - lowest).below(self.core.end - (count - 1 + lowest))

    def guard(self, condition: Value) -> None:
        """Refuse unless `condition` holds."""
        self._unless(condition, self.refusal())

    def guard_unwatched(self, address: Value) -> None:
        """Refuse if compiled code assumes the value of a cell."""
        self._unless(self.core.watched[address].eq(0), self.refusal(overwrites=True))

    def _unless(self, condition: Value, label: str) -> None:
        assert not self.committed, "it is too late to refuse"
        if condition.known:
            return
        onward = self.f.label()
        self.f.branch(condition, onward, label, likely=True)
        self.f.place(onward)

    @property
    def stacks(self) -> tuple[Stack, Stack, Stack]:
        return self.data, self.returns, self.floats

    def flag(self, condition: Value) -> Value:
        """All bits set, or none."""
        flag = condition.signed(self.bits)
        self._conditions[flag.name] = condition
        return flag

    def is_zero(self, x: Value) -> Value:
        return ~self._conditions[x.name] if x.name in self._conditions else x.eq(0)

    def check_depths(self) -> None:
        for stack in self.stacks:
            for check in stack.depth_check():
                self.guard(check)

    def commit(self) -> None:
        self.check_depths()
        for stack in self.stacks:
            for check in stack.room_check():
                self.guard(check)
        for stack in self.stacks:
            stack.write()
        self.committed = True

    @contextmanager
    def fork(self, condition: Value) -> Iterator[None]:
        """The body, which must jump away, runs if `condition` holds."""
        before = self.data, self.returns, self.floats, self.committed
        self.data, self.returns, self.floats = (stack.fork() for stack in before[:3])
        with self.f.when(condition):
            yield
        self.data, self.returns, self.floats, self.committed = before


#: Writes one primitive.
Writer = Callable[[Block], None]
