"""Runs slices natively, and decides when compiling pays.

Compiled code is right only while the cells that it assumes keep their values. Those cells are
watched, and a store to one drops all the code. A compilation must be earned by interpreting, and
costs more after each such loss, so no program can keep the compiler busy or the memory growing.
"""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Set
from functools import partial
from time import monotonic
from weakref import WeakMethod

from esocore.core.console import Console
from esocore.core.run import SLICE_SECONDS, Status
from esocore.core.tiers import Tier, steps_by_tier
from esocore.forth.native import compiler, interpreter, names
from esocore.forth.native.context import BLOCK_BITS, SAMPLES, Slot, Stop
from esocore.forth.native.plan import Plan, make_plan
from esocore.forth.primitives.memory import zeros
from esocore.forth.reference import Reference
from esocore.native import jit

#: The samples that earn a compilation, at first and at most.
FIRST_THRESHOLD = SAMPLES
_MAX_THRESHOLD = 64 * SAMPLES
#: Times the threshold, the interpreted steps that pay for compiling one.
_PRICE = 30
#: Likewise, the steps that pay for each place when none stands out, so that all must be compiled.
_FLAT_PRICE = 3000
#: Likewise, the headers walked that pay for a small hash table.
_WALK_PRICE = 1000
_MAX_LISTS = 24
_MAX_REGIONS = (1 << 16 - BLOCK_BITS) - 1
#: A place is hot if it has one sample in so many. The others count if they have most between them.
_HOT_SHARE = 128

# The allowances of one native call.
_FUEL = 2_000_000
_WORK = 2_000_000
_BUFFER = 4096
#: The steps between two looks at what is due.
_REVIEW_STEPS = 10_000

_EFFORT = jit.Effort(("sroa", "sccp", "simplify_cfg"), 0, 1)


def _places(samples: Counter[int]) -> int:
    """How many equally hot places would give as many pairs of samples that are the same."""
    return samples.total() ** 2 // (1 + sum(count * (count - 1) for count in samples.values()))


class Tiers:
    """The native path of one machine. The reference takes the steps that native code refuses."""

    def __init__(self, cpu: Reference, interpret: jit.NativeFunction) -> None:
        self._cpu = cpu
        self.interpret = interpret
        #: The steps that it has taken.
        self.interpreted = 0
        # That count at some moments: of the past, and when the next look and the next plan are due.
        self._forgot_at = self._ordered_at = self._look_at = self._plan_at = 0
        #: Whether it has run a program in which no place stands out.
        self.has_been_flat = False
        self._threshold = FIRST_THRESHOLD
        self._plans: list[Plan] = []
        self._compiled: set[int] = set()
        self._libraries: list[jit.Library] = []
        self._coming: jit.Compilation | None = None
        self._input, self._output = (memoryview(bytearray(_BUFFER)) for _ in range(2))
        self._samples = array("Q", [0]) * SAMPLES
        self._regions = array("Q", [0]) * (_MAX_REGIONS + 1)
        self._context = array("q", [0]) * len(Slot)
        self._context.frombytes(interpreter.built_in_opcodes(cpu))
        self._addresses = [jit.address(x) for x in (self._context, self._input, self._output)]
        self._context[Slot.OUTPUT_END] = jit.address(self._output) + _BUFFER
        self._tables = {
            Slot.OPCODES: interpreter.opcodes(cpu.layout),
            Slot.REGIONS: self._regions,
            Slot.SAMPLES: self._samples,
        }
        for slot, table in self._tables.items():
            self._context[slot] = jit.address(table)
        self._lists, self._headers = dict(cpu.built_in), list[int]()
        self._hash_names()
        self._follow_memory()
        check = WeakMethod(self._check_write)  # a circle would keep a large memory alive
        cpu.space.on_write = lambda start, stop: (alive := check()) and alive(start, stop)

    def _follow_memory(self) -> None:
        """Make the tables that have an item for each cell, as the memory is new or has grown."""
        space, fence = self._cpu.space, self._cpu.layout.fence
        self._memory = space.cells
        self._watched, self._entries = zeros(len(space.cells)), zeros(space.end, "H")
        self._watched[:fence] = b"\1" * fence
        for plan in self._plans:
            self._watch(plan, 1)
        self._watch_names()
        for region, plan in enumerate(self._plans[: len(self._libraries)], 1):
            self._open(plan, region)
        for slot, value in (
            (Slot.MEMORY, jit.address(space.bytes)),
            (Slot.WATCHED, jit.address(self._watched)),
            (Slot.ENTRIES, jit.address(self._entries)),
            (Slot.DIRTY, jit.address(space.dirty)),
            (Slot.LOW, space.low),
            (Slot.END, space.end),
            (Slot.SIZE, len(space.bytes)),
            (Slot.MASK, len(space.bytes) - 1),
            (Slot.CELLS, len(space.cells)),
        ):
            self._context[slot] = value

    def _watch(self, plan: Plan, flag: int) -> None:
        for index in plan.assumed:
            self._watched[index] = flag

    def _hash_names(self) -> None:
        self._tables[Slot.NAMES] = table = names.table(self._cpu.layout, self._lists)
        self._context[Slot.NAMES], self._context[Slot.WALKED] = jit.address(table), 0

    def _watch_names(self) -> None:
        for index in self._headers:
            self._watched[index] = 1
        for head in self._lists:
            self._watched[self._cpu.layout.index(head)] = names.HASHED

    def _hash_if_due(self) -> None:
        """Add a list of the user's to the table, once walking has cost as much as that will."""
        due = self._threshold * (_WALK_PRICE + len(self._tables[Slot.NAMES]) // 8)
        if self._context[Slot.WALKED] < due or not self._cpu.layout.is_wide:
            return
        if len(self._lists) == _MAX_LISTS:
            self.forget()
        head = self._context[Slot.WALKED_FROM]
        found, cells = names.read_list(self._cpu.space, head, self._lists)
        if found:
            self._lists[head] = found
            self._headers += cells
        self._hash_names()
        self._watch_names()

    def _forget_names(self) -> None:
        for index in self._headers:
            self._watched[index] = index < self._cpu.layout.fence
        self._lists, self._headers = dict(self._cpu.built_in), []
        self._hash_names()

    def _open(self, plan: Plan, region: int) -> None:
        for number, head in enumerate(plan.entries):
            self._entries[head] = region << BLOCK_BITS | number

    def _check_write(self, start: int, stop: int) -> None:
        """Hear that a service of the host is about to write some cells."""
        if (self._plans or self._headers) and self._watched[start:stop].tobytes().strip(b"\0"):
            self.forget()

    def advance(self, limit: int) -> Status:
        """Take up to `limit` steps of one slice. `DONE` is a halt."""
        cpu = self._cpu
        goal, deadline = cpu.steps + limit, monotonic() + SLICE_SECONDS
        next_review = 0
        cpu.load()  # which checks the registers
        while cpu.steps < goal and monotonic() < deadline:
            if cpu.memory is not self._memory:
                self._follow_memory()
            if cpu.steps >= next_review:  # and not at every service
                next_review = cpu.steps + _REVIEW_STEPS
                self._compile_if_due()
                self._hash_if_due()
            stop = self._call(cpu.console, min(goal - cpu.steps, _FUEL))
            if stop == Stop.OVERWRITES:
                self.forget()
                self._threshold = min(2 * self._threshold, _MAX_THRESHOLD)
            elif stop == Stop.REFUSED and (status := cpu.advance(1)) is not Status.RUNNING:
                return status
        return Status.RUNNING

    def lower_threshold(self) -> None:
        """Start a new run: to use a marker in every cell is not to patch code."""
        self._threshold = max(self._threshold // 2, FIRST_THRESHOLD)

    def forget(self) -> None:
        """Drop all compiled regions. Whoever else changes code in the memory must call this."""
        for plan in self._plans:
            self._watch(plan, 0)
            for head in plan.entries:
                self._entries[head] = 0
        if self._headers:
            self._forget_names()
        self._plans, self._libraries, self._coming = [], [], None
        self._compiled, self._look_at, self._plan_at = set(), 0, 0
        self._forgot_at = self._ordered_at = self.interpreted
        self._context[Slot.SAMPLED] = 0

    def _call(self, console: Console, fuel: int) -> int:
        context, (at, first_in, first_out) = self._context, self._addresses
        if waiting := console.input[:_BUFFER]:
            self._input[: len(waiting)] = waiting
        context[Slot.INPUT], context[Slot.INPUT_END] = first_in, first_in + len(waiting)
        context[Slot.OUTPUT] = first_out
        context[Slot.FUEL], context[Slot.WORK], context[Slot.COMPILED] = fuel, _WORK, 0
        stop = self.interpret(at)
        compiled = context[Slot.COMPILED]
        interpreted = fuel - context[Slot.FUEL] - compiled
        self._cpu.steps += compiled + interpreted
        self.interpreted += interpreted
        steps_by_tier[Tier.COMPILED] += compiled
        steps_by_tier[Tier.NATIVE] += interpreted
        if waiting:
            del console.input[: context[Slot.INPUT] - first_in]
        if written := context[Slot.OUTPUT] - first_out:
            console.output += self._output[:written]
        return stop

    def _compile_if_due(self) -> None:
        """Take up code that is ready, or order some if it is due."""
        if self._coming:
            if library := self._coming.wait(0, self._cpu.console.warn):
                self._adopt(library)
        elif self._context[Slot.SAMPLED] >= self._threshold and self.interpreted >= self._look_at:
            samples = Counter(self._samples[: self._context[Slot.SAMPLED]])
            price, flat_price = _PRICE * self._threshold, _FLAT_PRICE * self._threshold
            self._context[Slot.SAMPLED] = 0
            total = samples.total()
            hot = {ip for ip, count in samples.items() if count * _HOT_SHARE >= total}
            if 2 * sum(map(samples.__getitem__, hot)) >= total:
                self.compile(hot, price=price)
            elif self.interpreted - self._forgot_at >= flat_price * _places(samples):
                self.compile(hot, samples.keys() - hot, price)
            else:
                self.has_been_flat = True
                self._look_at = self.interpreted + 4 * flat_price  # since looking takes time too

    def compile(self, hot: Set[int], warm: Set[int] = frozenset(), price: int = 0) -> None:
        """Order a region round some starts of words and loops, if it has been earned.

        Each of its steps costs `price` interpreted ones. Paying first keeps the compiler free of
        what is hot only for a moment, such as the reading of a long source.
        """
        if price and self.interpreted < self._plan_at:
            return
        if len(self._plans) == _MAX_REGIONS:
            self.forget()
        plan = make_plan(self._cpu.space, hot, warm, self._compiled)
        self._plan_at = self._ordered_at + price * sum(map(len, plan.blocks.values()))
        if self.interpreted < self._plan_at:
            return
        self._ordered_at = self.interpreted
        self._compiled.update(hot, plan.entries)
        self._watch(plan, 1)
        self._plans.append(plan)
        self._coming = jit.Compilation(partial(compiler.region_ir, plan), [compiler.NAME], _EFFORT)

    def _adopt(self, library: jit.Library) -> None:
        self._libraries.append(library)
        region = len(self._libraries)
        self._regions[region] = library.addresses[compiler.NAME]
        self._open(self._plans[-1], region)
        self._coming = None
        self._context[Slot.SAMPLED] = 0
