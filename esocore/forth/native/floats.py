"""The floating-point primitives as IR. The stack holds each float as its bits."""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import partial

from esocore.forth.native.access import claim, fetch, span, store
from esocore.forth.native.block import Block, Writer
from esocore.forth.primitives.effects import FLOAT_FUNCTIONS, FLOAT_SHUFFLES, sides
from esocore.native.builder import I32, I64, Value
from esocore.native.floats import Float

#: The bits of 2 to the power of 63.
_BEYOND_CELLS = (1023 + 63) << 52
#: A single has a shorter fraction and a lower bias. Only 0 and the normal ones are handled here.
_LOST_BITS, _REBIAS = 52 - 23, (1023 - 127) << 52

_UNARY: dict[str, Callable[[Float], Float]] = {
    "fnegate": operator.neg,
    "fabs": abs,
    **{name: operator.methodcaller("call", in_c) for name, in_c in FLOAT_FUNCTIONS.items()},
}
_BINARY: dict[str, Callable[[Float, Float], Float]] = {
    "f+": operator.add,
    "f-": operator.sub,
    "f*": operator.mul,
    "f/": operator.truediv,
    "f**": lambda a, b: a.call("pow", b),
    "fatan2": lambda a, b: a.call("atan2", b),
}
_COMPARISONS: dict[str, Callable[[Float, Float], Value]] = {
    "f<": lambda a, b: a < b,
    "f>": lambda a, b: b < a,
    "f<=": lambda a, b: a <= b,
    "f>=": lambda a, b: b <= a,
    "f=": Float.eq,
}


def _shuffle(effect: str, b: Block) -> None:
    takes, gives = sides(effect)
    named = dict(zip(takes, b.floats.take(len(takes)), strict=True))
    b.floats.push(*(named[name] for name in gives))


def _apply(function: Callable[..., Float], arity: int, b: Block) -> None:
    b.floats.push(function(*map(Float, b.floats.take(arity))).pattern)


def _compare(holds: Callable[[Float, Float], Value], b: Block) -> None:
    b.data.push(b.flag(holds(*map(Float, b.floats.take(2)))))


def _truncate(b: Block) -> None:
    r = Float(b.floats.pop())
    b.data.push((abs(r).pattern < _BEYOND_CELLS).choose(r.truncated(), 1 << 63))


def _from_double(b: Block) -> None:
    """Cut it to a cell, whose last bit is set if anything was lost: that rounds the same way."""
    low, high = b.data.take(2)
    b.guard(high.ne(low >> 63))
    spare = ((high ^ high >> 63) << 1 | 1).leading_zeros()
    cut = high << spare | low.binary("lshr", 1).binary("lshr", spare ^ 63)
    is_inexact = (low << spare).ne(0).unsigned(I64)
    b.floats.push(Float.of(cut | is_inexact).pattern + ((b.cell(64) - spare) << 52))


def _single_fetch(b: Block) -> None:
    place = span(b, b.data.pop(), b.cell(4))
    single = b.f.array(I32, b.core.base + place)[0].signed(I64)
    size = single & (1 << 31) - 1
    b.guard(size.eq(0) | ((size >> 23) - 1).below(254))
    b.floats.push(size.ne(0).choose((size << _LOST_BITS) + _REBIAS, 0) | single & 1 << 63)


def _single_store(b: Block) -> None:
    pattern = b.floats.pop()
    size = abs(Float(pattern)).pattern
    moved = size - _REBIAS
    b.guard(size.eq(0) | ((moved >> 52) - 1).below(254))
    rounded = (moved + ((1 << _LOST_BITS - 1) - 1) + (moved >> _LOST_BITS & 1)) >> _LOST_BITS
    single = size.ne(0).choose(rounded, 0) | pattern >> 32 & 1 << 31
    place = claim(b, b.data.pop(), b.cell(4))
    b.f.array(I32, b.core.base + place)[0] = single.unsigned(I32)


def _set_depth(b: Block) -> None:
    depth = b.data.pop()
    pointer = depth + b.layout.floats.start
    b.guard(depth.below(len(b.layout.floats)) & b.floats.has_margin(pointer))
    b.commit()
    b.floats.move_to(pointer)


FLOATS: dict[str, Writer] = {
    **{name: partial(_shuffle, effect) for name, effect in FLOAT_SHUFFLES.items()},
    **{name: partial(_apply, function, 1) for name, function in _UNARY.items()},
    **{name: partial(_apply, function, 2) for name, function in _BINARY.items()},
    **{name: partial(_compare, holds) for name, holds in _COMPARISONS.items()},
    "fdepth": lambda b: b.data.push(b.floats.pointer - b.layout.floats.start),
    "fdepth!": _set_depth,
    "(fliteral)": lambda b: b.floats.push(b.operand),
    "bits>f": lambda b: b.floats.push(b.data.pop()),
    "f>bits": lambda b: b.data.push(b.floats.pop()),
    "f@": lambda b: b.floats.push(fetch(b, b.data.pop())),
    "f!": lambda b: store(b, b.data.pop(), b.floats.pop()),
    "sf@": _single_fetch,
    "sf!": _single_store,
    "s>f": lambda b: b.floats.push(Float.of(b.data.pop()).pattern),
    "f>s": _truncate,
    "(d>f)": _from_double,
}
