"""Works out instructions whose result is known as they are written, so that less is compiled."""

from __future__ import annotations

import operator
from collections.abc import Callable

from esocore.native.ir import Operand

_Operation = Callable[[int, int], int]

_SIGNED: dict[str, _Operation] = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "and": operator.and_,
    "or": operator.or_,
    "xor": operator.xor,
    "eq": operator.eq,
    "ne": operator.ne,
    "slt": operator.lt,
    "sle": operator.le,
    "sgt": operator.gt,
    "sge": operator.ge,
}
_SHIFTS: dict[str, _Operation] = {"shl": operator.lshift, "ashr": operator.rshift}
_UNCHANGED_BY_ZERO = frozenset(("add", "sub", "or", "xor", "shl", "lshr", "ashr"))


def fold(operation: str, bits: int, a: Operand, b: Operand) -> Operand | None:
    """The result, not yet wrapped to its width, or None if the instruction is needed."""
    if b == 0 and operation in _UNCHANGED_BY_ZERO:
        return a
    if isinstance(a, str) or isinstance(b, str):
        return None
    if operation in _SIGNED:
        return int(_SIGNED[operation](a, b))
    mask = (1 << bits) - 1
    if operation == "ult":
        return int(a & mask < b & mask)
    if not 0 <= b < bits:
        return None
    if operation == "lshr":
        return (a & mask) >> b
    return _SHIFTS[operation](a, b) if operation in _SHIFTS else None
