"""The inner interpreter as native code, compiled once for each image.

It runs any thread at once, enters compiled regions where a jump lands on one, and samples the
calls and loops that it had to run itself, which tells the compiler what is hot.
"""

from __future__ import annotations

from array import array
from enum import Enum, auto

from esocore.forth.image.layout import Layout
from esocore.forth.native.block import Block, Core
from esocore.forth.native.context import BLOCK_BITS, SAMPLE_PERIOD, SAMPLES, Slot, Stop
from esocore.forth.native.primitives import WRITERS
from esocore.forth.native.uncompiled import UNCOMPILED
from esocore.forth.primitives.cpu import Cpu
from esocore.forth.primitives.effects import WITH_OPERAND
from esocore.native.builder import I8, I16, I64, Module, Value
from esocore.native.warm_up import ENTRY

#: The opcodes of a routine that is refused, such as `(halt)`, and of a word that is not built in.
_OTHER, _UNKNOWN = range(2)
#: A longer chain of deferred words is probably a circle.
_MAX_HOPS = 100
#: Makes the gaps between samples uneven, so that they keep step with no cycle of the program.
_SCATTER = 0x9E3779B97F4A7C15
#: A dispatch of its own makes a primitive quicker to run, and the interpreter slower to compile.
_COMMON = """(colon) exit (literal) (0branch) (branch) (loop) (constant) (create) (value) (local@) i
    dup drop swap over rot 2dup >r r> r@ @ ! +! c@ + - * 1+ 1- cells and or xor lshift rshift = < 0=
"""


class _Way(Enum):
    """How `ip` was reached. A region may start after any jump; calls and loops are sampled too."""

    STRAIGHT = auto()
    JUMPED = auto()
    SAMPLED = auto()


def _routines(layout: Layout) -> dict[int, str]:
    """By opcode."""
    names = sorted({name for _, name in layout.routines} & (WRITERS.keys() | UNCOMPILED))
    return dict(enumerate(names, _UNKNOWN + 1))


def opcodes(layout: Layout) -> array[int]:
    """The table for `Slot.OPCODES`."""
    by_name = {name: opcode for opcode, name in _routines(layout).items()}
    table = array("B", [_OTHER]) * layout.nucleus_end
    for address, name in layout.routines:
        table[address] = by_name.get(name, _OTHER)
    return table


def built_in_opcodes(cpu: Cpu) -> bytearray:
    """The table that follows the context: the opcode of each xt of the image, which cannot change.

    A byte for each address, and a place that needs no pointer, each save a dispatch an instruction.
    """
    layout, by_routine = cpu.layout, opcodes(cpu.layout)
    table = bytearray([_UNKNOWN]) * (8 * layout.fence)
    for xt in cpu.built_in_xts:
        if (routine := cpu.memory[xt]) < layout.nucleus_end <= xt:
            table[xt * layout.unit] = by_routine[routine]
    return table


def interpreter_ir(layout: Layout, *, is_threaded: bool) -> Module:
    """A function of the context, which gives a `Stop`. The registers must be sound.

    If it `is_threaded`, the common primitives each end in a dispatch of their own.
    """
    module = Module()
    _Interpreter(Core(module.function(ENTRY, "context"), layout), is_threaded).write()
    return module


class _Interpreter:
    def __init__(self, core: Core, is_threaded: bool) -> None:
        self.core = core
        self.f = f = core.f
        self.threaded = _COMMON.split() if is_threaded else []
        #: Of the xt being run, from the start of the image.
        self.offset = f.variable(I64, 0)
        #: A copy of the top item, which saves a step from waiting for the memory.
        self.top = f.variable(core.layout.bits, core.memory[core.layout.registers.tos])
        self.decode, self._enter, self._note, self._outside, self._no_fuel, self._rare = (
            f.label() for _ in range(6)
        )
        self.onward = {way: f.label() for way in _Way}
        self.stops = {stop: f.label() for stop in Stop}
        self._cases = {name: f.label() for name in _routines(core.layout).values()}
        self._table = [self.stops[Stop.REFUSED], self.decode, *self._cases.values()]
        # Each way out of each dispatch adds to the time to compile, so the rare ones go round.
        common = (self._cases[n] if n in self.threaded else self._rare for n in self._cases)
        self._first_table = [*self._table[:2], *common] if is_threaded else self._table
        self._built_in = f.array(I8, f.arguments[0])
        self._entries = f.array(I16, core.context[Slot.ENTRIES])

    def write(self) -> None:
        core, at = self.core, self.core.layout.registers
        busy = {at.ip: core.ip, at.sp: core.sp, at.rp: core.rp}
        for address, variable in busy.items():
            variable.set(core.fetch(address))
        core.fuel.set(core.context[Slot.FUEL])
        core.context[Slot.HOP_FUEL] = -1
        core.memory[core.sp] = self.top
        self.f.jump(self.onward[_Way.JUMPED])
        for way, label in self.onward.items():
            self.f.place(label)
            self.go_on(way)
        self._write_sample()
        self._write_entry()
        self._write_decode()
        for name, label in self._cases.items():
            self.f.place(label)
            _Step(self, name).write()
        result = self._write_stops()
        for address, variable in busy.items():
            core.put(address, variable)
        core.memory[at.tos] = core.memory[core.sp]
        core.context[Slot.FUEL] = core.fuel
        self.f.ret(result)

    def go_on(self, way: _Way) -> None:
        """Start the step at `ip`. A thread that runs off the end of the memory meets zeros."""
        f, core = self.f, self.core
        if way is not _Way.STRAIGHT:
            f.jump_if(~core.ip.below(core.end), self._outside, likely=False)
            f.jump_if(self._entries[core.ip].ne(0), self._enter, likely=False)
        if way is _Way.SAMPLED:
            core.context[Slot.UNTIL_SAMPLE] = until_sample = core.context[Slot.UNTIL_SAMPLE] - 1
            f.jump_if(until_sample <= 0, self._note, likely=False)
        core.fuel.set(core.fuel - 1)
        f.jump_if(core.fuel < 0, self._no_fuel, likely=False)
        self.offset.set(core.fetch(core.ip) - core.layout.origin)
        is_built_in = self.offset.below(core.layout.fence * core.layout.unit)
        f.jump_if(~is_built_in, self.decode, likely=False)
        f.jump_by_table(self._opcode, self._first_table)

    @property
    def w(self) -> Value:
        return self.offset.rotate_right(3) if self.core.layout.is_wide else self.offset.get()

    @property
    def _opcode(self) -> Value:
        return self._built_in[self.offset + 8 * len(Slot)]

    def _write_sample(self) -> None:
        f, context = self.f, self.core.context
        f.place(self._note)
        sampled = context[Slot.SAMPLED]
        scatter = (sampled * sampled * _SCATTER) >> 32
        context[Slot.UNTIL_SAMPLE] = (scatter & (SAMPLE_PERIOD - 1)) + SAMPLE_PERIOD // 2
        f.array(I64, context[Slot.SAMPLES])[sampled & (SAMPLES - 1)] = self.core.ip
        context[Slot.SAMPLED] = sampled + 1
        f.jump(self.onward[_Way.STRAIGHT])

    def _write_entry(self) -> None:
        """Run the region that has a block at `ip`, and go on from wherever it stops."""
        f, core = self.f, self.core
        f.place(self._enter)
        entry, fuel = self._entries[core.ip].unsigned(I64), core.fuel.get()
        core.store()
        region = f.array(I64, core.context[Slot.REGIONS])[entry >> BLOCK_BITS]
        stop = f.call(region, f.arguments[0], entry & ((1 << BLOCK_BITS) - 1))
        core.load()
        self.top.set(core.memory[core.sp])
        core.context[Slot.COMPILED] = core.context[Slot.COMPILED] + (fuel - core.fuel)
        f.branch(stop.eq(Stop.MOVED_ON), self.onward[_Way.SAMPLED], self.onward[_Way.STRAIGHT])

    def _write_decode(self) -> None:
        """Run an xt that is not built in."""
        f, core, refused = self.f, self.core, self.stops[Stop.REFUSED]
        f.place(self.decode)
        f.jump_if(~self.w.below(core.end - 1), refused, likely=False)  # it has a cell after it
        routine = core.fetch(self.w)
        f.jump_if(routine.eq(core.layout.routine("(colon)")), self._cases["(colon)"])
        f.jump_if(~routine.below(core.layout.nucleus_end), refused, likely=False)
        f.jump_by_table(f.array(I8, core.context[Slot.OPCODES])[routine], self._table)
        f.place(self._rare)
        f.jump_by_table(self._opcode, self._table)
        f.place(self._no_fuel)
        core.fuel.set(0)
        f.jump(self.stops[Stop.MOVED_ON])
        f.place(self._outside)
        core.fuel.set(core.fuel - 1)
        f.branch(core.fuel < 0, self._no_fuel, refused)

    def _write_stops(self) -> Value:
        f, core, end = self.f, self.core, self.f.label()
        results = f.variable(I64, 0)
        for stop, label in self.stops.items():
            f.place(label)
            results.set(stop)
            if stop is not Stop.MOVED_ON:  # take back what was done before the routine's checks
                has_hopped = core.context[Slot.HOP_FUEL].eq(core.fuel)
                core.sp.set(has_hopped.choose(core.context[Slot.HOP_SP], core.sp))
                core.fuel.set(core.fuel + 1)
            f.jump(end)
        f.place(end)
        return results


class _Step(Block):
    """One routine of the interpreter."""

    is_thorough = True

    def __init__(self, interpreter: _Interpreter, name: str) -> None:
        super().__init__(interpreter.core, margin=0)
        self._interpreter, self._name = interpreter, name
        self.data.assume_top(interpreter.top.get())

    def write(self) -> None:
        core, name = self.core, self._name
        (WRITERS | UNCOMPILED)[name](self)
        if not self.f.is_open:
            return
        self._move_to(core.ip + (2 if name in WITH_OPERAND else 1))
        if name in UNCOMPILED:
            is_spent = core.context[Slot.WORK] <= 0
            self.f.jump_if(is_spent, self._interpreter.stops[Stop.MOVED_ON], likely=False)
        self._go_on(_Way.JUMPED if name in UNCOMPILED else _Way.STRAIGHT)

    def _go_on(self, way: _Way) -> None:
        if self._name in self._interpreter.threaded:
            self._interpreter.go_on(way)
        else:
            self.f.jump(self._interpreter.onward[way])

    def execute(self, xt: Value) -> None:
        core, context, w = self.core, self.core.context, self.index(xt)
        with self.f.when(context[Slot.HOP_FUEL].ne(core.fuel)):
            context[Slot.HOP_FUEL], context[Slot.HOPS], context[Slot.HOP_SP] = core.fuel, 0, core.sp
        self.guard((w >= self.layout.nucleus_end) & (context[Slot.HOPS] < _MAX_HOPS))
        self._finish()
        context[Slot.HOPS] = context[Slot.HOPS] + 1
        self._interpreter.offset.set(xt.unsigned(I64) - self.layout.origin)
        self.f.jump(self._interpreter.decode)

    @property
    def w(self) -> Value:
        return self._interpreter.w

    @property
    def after(self) -> Value:
        return self.core.ip + 1

    @property
    def operand(self) -> Value:
        return self.core.memory[self.core.ip + 1]

    @property
    def body(self) -> Value:
        return self.core.memory[self._interpreter.w + 1]

    def refusal(self, *, overwrites: bool = False) -> str:
        return self._interpreter.stops[Stop.OVERWRITES if overwrites else Stop.REFUSED]

    def jump(self, target: Value) -> None:
        here = self.core.ip.get()
        self._move_to(target)
        self.f.jump_if(self.core.ip <= here, self._interpreter.onward[_Way.SAMPLED])
        self._go_on(_Way.JUMPED)

    def call(self, target: Value) -> None:
        self.returns.push(self.address(self.after))
        self._move_to(target)
        self._go_on(_Way.SAMPLED)

    def return_to(self, address: Value) -> None:
        self.guard(self.within(target := self.index(address), self.layout.nucleus_end))
        self._move_to(target)
        self._go_on(_Way.SAMPLED)

    def _move_to(self, target: Value) -> None:
        self._finish()
        self.core.ip.set(target)

    def _finish(self) -> None:
        """Commit. A routine that has done so already may have stored anywhere since."""
        may_have_stored = self.committed
        self.commit()
        top = self.core.memory[self.data.pointer] if may_have_stored else self.data.peek()
        self._interpreter.top.set(top)
