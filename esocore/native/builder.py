"""Write IR as if it were the algorithm.

    module = Module()
    f = module.function("total", "cells", "count")
    cells, count = f.array(I8, f.arguments[0]), f.arguments[1]
    index, total = f.variable(I64, 0), f.variable(I64, 0)
    with f.loop() as loop:
        f.jump_if(index >= count, loop.end)
        total.set(total + cells[index].unsigned(I64))
        index.set(index + 1)
    f.ret(total)

Every function takes and returns 64-bit integers, addresses included. `ir.py` says what each
operation may be given.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import count
from typing import NamedTuple

from esocore.native import ir
from esocore.native.folding import fold
from esocore.native.ir import Block, Instruction, Operand, Procedure

I1, I8, I16, I32, I64 = ir.I1, ir.I8, ir.I16, ir.I32, ir.I64

_ODDS = {None: ir.EVEN, True: ir.LIKELY, False: ir.UNLIKELY}


class Value:
    """An integer in a register. Arithmetic wraps; `<` and `>>` are signed."""

    __slots__ = ("_operand", "bits", "function")

    def __init__(self, function: Function, bits: int, operand: Operand) -> None:
        self.function = function
        self.bits = bits
        self._operand = operand

    @property
    def operand(self) -> Operand:
        """The value as an instruction takes it."""
        return self._operand

    @property
    def name(self) -> str:
        return str(self.operand)

    @property
    def known(self) -> int | None:
        """The signed number, if this is a constant."""
        return self._operand if isinstance(self._operand, int) else None

    def __bool__(self) -> bool:
        raise TypeError("a value is known only at run time: use when() or jump_if()")

    def binary(self, operation: str, other: Value | int, bits: int = 0) -> Value:
        """Any two-operand instruction, such as `sdiv` or `urem`."""
        a, b, bits = self.operand, _operand(other, self.bits), bits or self.bits
        if (result := fold(operation, self.bits, a, b)) is None:
            return self.function.instruction(operation, self.bits, bits, a, b)
        if isinstance(result, int):
            return self.function.constant(bits, result)
        return Value(self.function, bits, result)

    def unary(self, operation: str, bits: int = 0) -> Value:
        """Any one-operand instruction."""
        return self.function.instruction(operation, self.bits, bits or self.bits, self.operand)

    def __add__(self, other: Value | int) -> Value:
        return self.binary("add", other)

    def __sub__(self, other: Value | int) -> Value:
        return self.binary("sub", other)

    def __mul__(self, other: Value | int) -> Value:
        return self.binary("mul", other)

    def __and__(self, other: Value | int) -> Value:
        return self.binary("and", other)

    def __or__(self, other: Value | int) -> Value:
        return self.binary("or", other)

    def __xor__(self, other: Value | int) -> Value:
        return self.binary("xor", other)

    def __lshift__(self, other: Value | int) -> Value:
        return self.binary("shl", other)

    def __rshift__(self, other: Value | int) -> Value:
        return self.binary("ashr", other)

    def __neg__(self) -> Value:
        return self * -1

    def __invert__(self) -> Value:
        return self ^ -1

    def __lt__(self, other: Value | int) -> Value:
        return self.binary("slt", other, I1)

    def __le__(self, other: Value | int) -> Value:
        return self.binary("sle", other, I1)

    def __gt__(self, other: Value | int) -> Value:
        return self.binary("sgt", other, I1)

    def __ge__(self, other: Value | int) -> Value:
        return self.binary("sge", other, I1)

    def eq(self, other: Value | int) -> Value:
        return self.binary("eq", other, I1)

    def ne(self, other: Value | int) -> Value:
        return self.binary("ne", other, I1)

    def below(self, other: Value | int) -> Value:
        """Unsigned less-than, which checks both ends of a range at once."""
        return self.binary("ult", other, I1)

    def signed(self, bits: int) -> Value:
        """Cut or sign-extend to `bits`."""
        return self._resize(bits, "sext")

    def unsigned(self, bits: int) -> Value:
        """Cut or zero-extend to `bits`."""
        return self._resize(bits, "zext")

    def _resize(self, bits: int, widen: str) -> Value:
        if bits == self.bits:
            return Value(self.function, bits, self.operand)
        if (known := self.known) is not None:
            return self.function.constant(bits, known if widen == "sext" else known % 2**self.bits)
        return self.unary(widen if bits > self.bits else "trunc", bits)

    def choose(self, if_true: Value, if_false: Value | int) -> Value:
        """One of two values, by this condition, without a branch."""
        bits = if_true.bits
        if self.known:
            return Value(self.function, bits, if_true.operand)
        operands = _operand(self, I1), if_true.operand, _operand(if_false, bits)
        return self.function.instruction("select", bits, bits, *operands)

    def high_product(self, other: Value, *, signed: bool = False) -> Value:
        """The upper half of the product of two 64-bit values."""
        assert self.bits == I64
        high = self.binary("high_product", other)
        return high - ((self >> 63) & other) - ((other >> 63) & self) if signed else high

    def rotate_right(self, places: int) -> Value:
        assert 0 < places < self.bits
        return self.binary("lshr", places) | (self << (self.bits - places))

    def leading_zeros(self) -> Value:
        """Of a 64-bit value that is not 0."""
        assert self.bits == I64
        return self.unary("leading_zeros")

    def trailing_zeros(self) -> Value:
        """Of a 64-bit value that is not 0."""
        assert self.bits == I64
        return self.unary("trailing_zeros")

    def opaque(self) -> Value:
        """The same value, of which the optimiser knows nothing."""
        return self.unary("opaque")


def _operand(value: Value | int, bits: int) -> Operand:
    """A value, or a constant wrapped to `bits`, as an operand."""
    if isinstance(value, int):
        half = 1 << (bits - 1)
        return (value + half) % (2 * half) - half
    assert value.bits == bits, f"expected i{bits}, got i{value.bits}"
    return value.operand


class Variable(Value):
    """A value that can be set. Each use reads it afresh; `get` keeps what it holds now."""

    __slots__ = ()

    @property
    def operand(self) -> Operand:
        return self.get().operand

    def get(self) -> Value:
        return self.function.instruction("get", self.bits, self.bits, self._operand)

    def set(self, value: Value | int) -> None:
        self.function.effect("set", self.bits, self._operand, _operand(value, self.bits))


class Array:
    """Memory seen as cells of one width, at any alignment. The caller checks the 64-bit indexes."""

    def __init__(self, function: Function, bits: int, pointer: Operand) -> None:
        self.function = function
        self.bits = bits
        self.pointer = pointer

    def shifted(self, index: Value | int) -> Array:
        """The array that starts at `index`."""
        return Array(self.function, self.bits, self._at("offset", index, ir.POINTER).operand)

    def zeros(self, index: Value | int) -> Value:
        """A bit for each of the 64 cells from `index` on, lowest first, set if that cell is 0."""
        return self._at("zeros", index, I64)

    def __getitem__(self, index: Value | int) -> Value:
        return self._at("load", index, self.bits)

    def __setitem__(self, index: Value | int, value: Value | int) -> None:
        operands = self.pointer, _operand(index, I64), _operand(value, self.bits)
        self.function.effect("store", self.bits, *operands)

    def _at(self, operation: str, index: Value | int, result_bits: int) -> Value:
        operands = self.pointer, _operand(index, I64)
        return self.function.instruction(operation, self.bits, result_bits, *operands)


class Loop(NamedTuple):
    """The labels of a loop: jump to `again` to continue, and to `end` to leave."""

    again: str
    end: str


class Function:
    """One function being written. Code after a jump and before the next label is dead."""

    def __init__(self, name: str, parameters: tuple[str, ...]) -> None:
        names = tuple(f"%{parameter}" for parameter in parameters)
        self._procedure = Procedure(name, names, widths=dict.fromkeys(names, I64))
        self.arguments = tuple(Value(self, I64, name) for name in names)
        self._numbers = count()
        self._block: Block | None = None

    def instruction(self, operation: str, bits: int, result_bits: int, *operands: Operand) -> Value:
        """Append any instruction that has a result."""
        result = self._register(result_bits)
        self._open_block().instructions.append(Instruction(operation, bits, result, operands))
        return Value(self, result_bits, result)

    def effect(self, operation: str, bits: int, *operands: Operand) -> None:
        """Append any instruction that has no result."""
        self._open_block().instructions.append(Instruction(operation, bits, "", operands))

    def constant(self, bits: int, number: int) -> Value:
        return Value(self, bits, _operand(number, bits))

    def variable(self, bits: int, initial: Value | int) -> Variable:
        self._procedure.variables.append(name := self._register(bits))
        variable = Variable(self, bits, name)
        variable.set(initial)
        return variable

    def array(self, bits: int, address: Value) -> Array:
        pointer = self.instruction("pointer", bits, ir.POINTER, _operand(address, I64))
        return Array(self, bits, pointer.operand)

    @property
    def is_open(self) -> bool:
        """Whether control can reach what is written next."""
        return self._block is not None

    def label(self) -> str:
        """A new label, to be placed once."""
        return f"b{next(self._numbers)}"

    def place(self, label: str) -> None:
        """Put `label` here. The code above falls through to it."""
        if self._block:
            self.jump(label)
        self._block = Block(label)
        self._procedure.blocks.append(self._block)

    def jump(self, label: str) -> None:
        self._end_block([label], "jump", I64)

    def branch(self, condition: Value, yes: str, no: str, *, likely: bool | None = None) -> None:
        self._end_block([yes, no], "branch", I1, _operand(condition, I1), _ODDS[likely])

    def jump_if(self, condition: Value, label: str, *, likely: bool | None = None) -> None:
        otherwise = self.label()
        self.branch(condition, label, otherwise, likely=likely)
        self.place(otherwise)

    def switch(self, value: Value, cases: Mapping[int, str], default: str) -> None:
        numbers = (_operand(number, value.bits) for number in cases)
        self._end_block([*cases.values(), default], "switch", value.bits, value.operand, *numbers)

    def jump_by_table(self, index: Value, labels: Sequence[str]) -> None:
        """Jump to one of `labels`. The caller checks the index, which is unsigned."""
        self._end_block(labels, "table", I64, index.unsigned(I64).operand)

    def call(self, callee: Function | Value, *arguments: Value | int) -> Value:
        """Call a function of this module, or the one at an address."""
        operands = [_operand(argument, I64) for argument in arguments]
        if isinstance(callee, Function):
            return self.instruction("call", I64, I64, callee._procedure.name, *operands)
        return self.instruction("call_address", I64, I64, _operand(callee, I64), *operands)

    def ret(self, value: Value | int) -> None:
        self._end_block([], "return", I64, _operand(value, I64))

    @contextmanager
    def when(self, condition: Value, *, likely: bool | None = None) -> Iterator[None]:
        """The body runs if `condition` holds."""
        body, after = self.label(), self.label()
        self.branch(condition, body, after, likely=likely)
        self.place(body)
        yield
        self.place(after)

    @contextmanager
    def loop(self) -> Iterator[Loop]:
        """The body repeats until it jumps out."""
        loop = Loop(self.label(), self.label())
        self.place(loop.again)
        yield loop
        self.jump(loop.again)
        self.place(loop.end)

    def finished(self) -> Procedure:
        """What has been written. Control must not reach the end of it."""
        if self._block:
            self._end_block([], "unreachable", I64)
        return self._procedure

    def _register(self, bits: int) -> str:
        name = f"%v{next(self._numbers)}"
        self._procedure.widths[name] = bits
        return name

    def _open_block(self) -> Block:
        if not self._block:
            self.place(self.label())
        assert self._block
        return self._block

    def _end_block(
        self, targets: Sequence[str], operation: str, bits: int, *operands: Operand
    ) -> None:
        self.effect(operation, bits, *operands)
        self._open_block().targets = tuple(targets)
        self._block = None


class Module:
    """Functions that are compiled together."""

    def __init__(self) -> None:
        self._functions: list[Function] = []

    def function(self, name: str, *parameters: str) -> Function:
        self._functions.append(function := Function(name, parameters))
        return function

    def finished(self) -> list[Procedure]:
        """What a code generator is given."""
        return [function.finished() for function in self._functions]
