"""When a run moves from Python to native code, and the calls into it."""

from __future__ import annotations

from array import array
from functools import partial
from time import perf_counter

from esocore.brainfuck.leap import leap
from esocore.brainfuck.native.layout import BUFFER, INTERPRETER, Register
from esocore.brainfuck.native.linker import Linker
from esocore.brainfuck.native.regions import CompiledRegions
from esocore.brainfuck.ops import Ops
from esocore.brainfuck.ports import BytePort
from esocore.brainfuck.tape import GUARD
from esocore.brainfuck.twin import Twin
from esocore.native.jit import Compilation, NativeFunction, address

#: A run that Python finishes in this time never involves LLVM.
WARM_UP_SECONDS = 0.05
#: The work that the interpreter does between two samples of where it is.
STINT = 150_000
# Compiling needs the GIL now and then, so a run that waits for it leaps only in between.
_WAIT_SECONDS = 0.015
# Compiled code keeps clear of the tape's end, so the tape grows before the pointer gets there.
_CLEARANCE = 1024

_interpreters: dict[int, Compilation] = {}


class Tiers:
    """Leaps in Python at first, and in native code if that is at hand or the run lasts."""

    def __init__(self, twin: Twin, ops: Ops, kept: CompiledRegions) -> None:
        self._twin = twin
        self._ops = ops
        self._kept = kept
        self._spent = 0.0
        self._native: _Native | None = None

    def leap(self, op: int, budget: int) -> None:
        if self._native is None and (interpret := self._interpreter()):
            self._native = _Native(self._twin, self._ops, self._kept, interpret)
        if self._native:
            self._native.leap(op, budget)
        else:
            started = perf_counter()
            leap(self._twin, self._ops, op, budget)
            self._spent += perf_counter() - started

    def _interpreter(self) -> NativeFunction | None:
        bits, lasts = self._twin.tape.shape.bits, self._spent >= WARM_UP_SECONDS
        if bits not in _interpreters:
            if not lasts:
                return None
            from esocore.brainfuck.native import interpreter

            _interpreters[bits] = Compilation(partial(interpreter.build, bits), [INTERPRETER])
        library = _interpreters[bits].wait(_WAIT_SECONDS * lasts, self._twin.port.console.warn)
        return library.function(INTERPRETER, 1) if library else None


class _Native:
    """The native interpreter with its registers, set up for one run."""

    def __init__(
        self, twin: Twin, ops: Ops, kept: CompiledRegions, interpret: NativeFunction
    ) -> None:
        self._twin = twin
        self._ops = ops
        self._interpret = interpret
        self._linker = Linker(ops, twin.tape.shape.bits, kept)
        self._output = array(twin.tape.store.typecode, [0]) * BUFFER
        self._registers = registers = array("q", [0]) * len(Register)
        registers[Register.TICKS] = STINT
        registers[Register.KINDS] = address(ops.kinds)
        registers[Register.ARGUMENTS] = address(ops.arguments)
        registers[Register.CHANGES] = address(ops.changes)
        registers[Register.ENTRIES] = address(self._linker.entries)
        registers[Register.OUTPUT] = address(self._output)
        if isinstance(twin.port, BytePort):
            registers[Register.KEEP :] = array("q", twin.port.reading)

    def leap(self, op: int, budget: int) -> None:
        twin, registers = self._twin, self._registers
        tape, console = twin.tape, twin.port.console
        self._linker.collect(console.warn)
        if len(tape.cells) - tape.pointer < _CLEARANCE:
            tape.grow()
        input = array("B", console.input[:BUFFER])
        registers[Register.OP], registers[Register.POINTER] = op, tape.pointer
        registers[Register.BUDGET] = budget
        registers[Register.TAKEN] = registers[Register.WRITTEN] = 0
        registers[Register.CELLS] = address(tape.store) + GUARD * tape.store.itemsize
        registers[Register.SIZE] = len(tape.cells)
        registers[Register.LINKS] = address(self._linker.links)
        registers[Register.INPUT], registers[Register.INPUT_SIZE] = address(input), len(input)
        registers[Register.ENDED] = console.ended and len(input) == len(console.input)

        self._interpret(address(registers))

        op, tape.pointer = registers[Register.OP], registers[Register.POINTER]
        twin.index = self._ops.starts[op]
        twin.steps += budget - registers[Register.BUDGET]
        del console.input[: registers[Register.TAKEN]]
        twin.port.write_all(self._output[: registers[Register.WRITTEN]])
        if registers[Register.TICKS] <= 0:
            registers[Register.TICKS] = STINT
            self._linker.sample(op)
