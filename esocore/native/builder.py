"""Write LLVM IR as if it were the algorithm.

    module = Module()
    f = module.function("total", "cells", "count")
    cells, count = f.array(I8, f.arguments[0]), f.arguments[1]
    index, total = f.variable(I64, 0), f.variable(I64, 0)
    with f.loop() as loop:
        f.jump_if(index >= count, loop.end)
        total.set(total + cells[index].unsigned(I64))
        index.set(index + 1)
    f.ret(total)

The IR is plain text, which is several times quicker to build than llvmlite's object model and
needs no import of it. Every function takes and returns 64-bit integers, addresses included.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import count
from typing import NamedTuple

#: A type is its width in bits.
I1, I8, I16, I32, I64 = 1, 8, 16, 32, 64

_ODDS = {None: "", True: ", !prof !0", False: ", !prof !1"}
_METADATA = """
!0 = !{!"branch_weights", i32 2000, i32 1}
!1 = !{!"branch_weights", i32 1, i32 2000}
"""


class Value:
    """An integer in a register. Arithmetic wraps; `<` and `>>` are signed."""

    __slots__ = ("_name", "bits", "function")

    def __init__(self, function: Function, bits: int, name: str) -> None:
        self.function = function
        self.bits = bits
        self._name = name

    @property
    def name(self) -> str:
        """The value as an operand."""
        return self._name

    def __bool__(self) -> bool:
        raise TypeError("a value is known only at run time: use when() or jump_if()")

    def binary(self, operation: str, other: Value | int, bits: int = 0) -> Value:
        """Any two-operand instruction, such as `sdiv` or `urem`."""
        operands = f"i{self.bits} {self.name}, {operand(other, self.bits)}"
        return self.function.compute(bits or self.bits, f"{operation} {operands}")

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
        return self.binary("icmp slt", other, I1)

    def __le__(self, other: Value | int) -> Value:
        return self.binary("icmp sle", other, I1)

    def __gt__(self, other: Value | int) -> Value:
        return self.binary("icmp sgt", other, I1)

    def __ge__(self, other: Value | int) -> Value:
        return self.binary("icmp sge", other, I1)

    def eq(self, other: Value | int) -> Value:
        return self.binary("icmp eq", other, I1)

    def ne(self, other: Value | int) -> Value:
        return self.binary("icmp ne", other, I1)

    def below(self, other: Value | int) -> Value:
        """Unsigned less-than, which checks both ends of a range at once."""
        return self.binary("icmp ult", other, I1)

    def signed(self, bits: int) -> Value:
        """Cut or sign-extend to `bits`."""
        return self._resize(bits, "sext")

    def unsigned(self, bits: int) -> Value:
        """Cut or zero-extend to `bits`."""
        return self._resize(bits, "zext")

    def _resize(self, bits: int, widen: str) -> Value:
        if bits == self.bits:
            return Value(self.function, bits, self.name)
        operation = widen if bits > self.bits else "trunc"
        return self.function.compute(bits, f"{operation} i{self.bits} {self.name} to i{bits}")

    def choose(self, if_true: Value, if_false: Value | int) -> Value:
        """One of two values, by this condition, without a branch."""
        bits = if_true.bits
        return self.function.compute(
            bits,
            f"select i1 {self.name}, i{bits} {if_true.name}, i{bits} {operand(if_false, bits)}",
        )


def operand(value: Value | int, bits: int) -> str:
    """A value, or a constant wrapped to `bits`, as an operand."""
    if isinstance(value, int):
        half = 1 << (bits - 1)
        return str((value + half) % (2 * half) - half)
    assert value.bits == bits, f"expected i{bits}, got i{value.bits}"
    return value.name


class Variable(Value):
    """A value that can be set. Each use reads it afresh; `get` keeps what it holds now."""

    __slots__ = ()

    @property
    def name(self) -> str:
        return self.get().name

    def get(self) -> Value:
        return self.function.compute(self.bits, f"load i{self.bits}, ptr {self._name}")

    def set(self, value: Value | int) -> None:
        self.function.emit(f"store i{self.bits} {operand(value, self.bits)}, ptr {self._name}")


class Array:
    """Memory seen as cells of one width. Indexes are 64-bit, and the caller checks them."""

    def __init__(self, function: Function, bits: int, pointer: str) -> None:
        self.function = function
        self.bits = bits
        self.pointer = pointer

    def shifted(self, index: Value | int) -> Array:
        """The array that starts at `index`."""
        place = f"getelementptr i{self.bits}, ptr {self.pointer}, i64 {operand(index, I64)}"
        return Array(self.function, self.bits, self.function.compute(I64, place).name)

    def __getitem__(self, index: Value | int) -> Value:
        place = self.shifted(index).pointer
        return self.function.compute(self.bits, f"load i{self.bits}, ptr {place}")

    def __setitem__(self, index: Value | int, value: Value | int) -> None:
        place = self.shifted(index).pointer
        self.function.emit(f"store i{self.bits} {operand(value, self.bits)}, ptr {place}")


class Loop(NamedTuple):
    """The labels of a loop: jump to `again` to continue, and to `end` to leave."""

    again: str
    end: str


class Function:
    """One function being written. Code after a jump and before the next label is dead."""

    def __init__(self, name: str, parameters: tuple[str, ...], attributes: str) -> None:
        self.name = name
        self.arguments = tuple(Value(self, I64, f"%{parameter}") for parameter in parameters)
        self._attributes = attributes
        self._variables: list[str] = []
        self._lines: list[str] = []
        self._numbers = count()
        self._open = True

    def emit(self, instruction: str) -> None:
        """Append any instruction that does not end a block."""
        if not self._open:
            self.place(self.label())
        self._lines.append(instruction)

    def compute(self, bits: int, instruction: str) -> Value:
        """Append any instruction that has a result."""
        name = f"%v{next(self._numbers)}"
        self.emit(f"{name} = {instruction}")
        return Value(self, bits, name)

    def terminate(self, instruction: str) -> None:
        """Append any instruction that ends a block."""
        self.emit(instruction)
        self._open = False

    def constant(self, bits: int, number: int) -> Value:
        return Value(self, bits, operand(number, bits))

    def variable(self, bits: int, initial: Value | int) -> Variable:
        name = f"%v{next(self._numbers)}"
        self._variables.append(f"{name} = alloca i{bits}")
        variable = Variable(self, bits, name)
        variable.set(initial)
        return variable

    def array(self, bits: int, address: Value) -> Array:
        return Array(self, bits, self.compute(I64, f"inttoptr i64 {address.name} to ptr").name)

    def label(self) -> str:
        """A new label, to be placed once."""
        return f"b{next(self._numbers)}"

    def place(self, label: str) -> None:
        """Put `label` here. The code above falls through to it."""
        if self._open:
            self.jump(label)
        self._lines.append(f"{label}:")
        self._open = True

    def jump(self, label: str) -> None:
        self.terminate(f"br label %{label}")

    def branch(self, condition: Value, yes: str, no: str, *, likely: bool | None = None) -> None:
        self.terminate(f"br i1 {operand(condition, I1)}, label %{yes}, label %{no}{_ODDS[likely]}")

    def jump_if(self, condition: Value, label: str, *, likely: bool | None = None) -> None:
        otherwise = self.label()
        self.branch(condition, label, otherwise, likely=likely)
        self.place(otherwise)

    def switch(self, value: Value, cases: Mapping[int, str], default: str) -> None:
        bits = value.bits
        arms = " ".join(f"i{bits} {operand(n, bits)}, label %{to}" for n, to in cases.items())
        self.terminate(f"switch i{bits} {value.name}, label %{default} [{arms}]")

    def call(self, callee: Function | Value, *arguments: Value | int) -> Value:
        """Call a function of this module, or the one at an address."""
        if isinstance(callee, Function):
            target = f"@{callee.name}"
        else:
            target = self.array(I8, callee).pointer
        listed = ", ".join(f"i64 {operand(argument, I64)}" for argument in arguments)
        return self.compute(I64, f"call i64 {target}({listed})")

    def ret(self, value: Value | int) -> None:
        self.terminate(f"ret i64 {operand(value, I64)}")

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

    def __str__(self) -> str:
        parameters = ", ".join(f"i64 {argument.name}" for argument in self.arguments)
        head = f"define i64 @{self.name}({parameters}) nounwind {self._attributes} {{"
        tail = ["unreachable"] if self._open else []
        return "\n".join([head, "entry:", *self._variables, *self._lines, *tail, "}"])


class Module:
    """Functions that are compiled together. `str` gives the IR."""

    def __init__(self) -> None:
        self._parts: list[Function | str] = []

    def function(self, name: str, *parameters: str, attributes: str = "") -> Function:
        function = Function(name, parameters, attributes)
        self._parts.append(function)
        return function

    def declare(self, text: str) -> None:
        """Add a top-level line, such as the declaration of an intrinsic."""
        self._parts.append(text)

    def __str__(self) -> str:
        return "\n".join(map(str, self._parts)) + _METADATA
