"""The primitives that compute, as IR. No value is wider than 64 bits."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from esocore.forth.native.block import Block, Writer
from esocore.native import wide
from esocore.native.builder import I1, I32, I64, Value


def _shift(operation: str, a: Value, count: Value) -> Value:
    if a.bits == I64:
        return a.binary(operation, count & (I64 - 1))
    return count.below(a.bits).choose(a.binary(operation, count), 0)


_UNARY: dict[str, Callable[[Value], Value]] = {
    "negate": lambda a: -a,
    "invert": lambda a: ~a,
    "1+": lambda a: a + 1,
    "1-": lambda a: a - 1,
    "2*": lambda a: a << 1,
    "2/": lambda a: a >> 1,
    "0<": lambda a: a < 0,
    # Only the 64-bit system has these as primitives.
    "cells": lambda a: a << 3,
    "cell+": lambda a: a + 8,
}

_BINARY: dict[str, Callable[[Value, Value], Value]] = {
    "+": Value.__add__,
    "-": Value.__sub__,
    "*": Value.__mul__,
    "and": Value.__and__,
    "or": Value.__or__,
    "xor": Value.__xor__,
    "=": Value.eq,
    "<>": Value.ne,
    "<": Value.__lt__,
    ">": Value.__gt__,
    "u<": Value.below,
    "lshift": partial(_shift, "shl"),
    "rshift": partial(_shift, "lshr"),
}


def _apply(function: Callable[..., Value], arity: int, b: Block) -> None:
    result = function(*b.data.take(arity))
    b.data.push(b.flag(result) if result.bits == I1 else result)


_Widen = Callable[[Value, int], Value]


def _multiply(widen: _Widen, b: Block) -> None:
    x, y = b.data.take(2)
    if b.layout.is_wide:
        b.data.push(x * y, x.high_product(y, signed=widen is Value.signed))
    else:
        product = widen(x, 2 * b.bits) * widen(y, 2 * b.bits)
        b.data.push(product.unsigned(b.bits), (product >> b.bits).unsigned(b.bits))


def _joined(b: Block, low: Value, high: Value) -> Value:
    return (high.unsigned(2 * b.bits) << b.bits) | low.unsigned(2 * b.bits)


def _um_slash_mod(b: Block) -> None:
    low, high, divisor = b.data.take(3)
    b.guard(high.below(divisor))
    if b.layout.is_wide:
        quotient, _ = wide.divide(high, low, divisor)
    else:
        whole = _joined(b, low, high).binary("udiv", divisor.unsigned(2 * b.bits))
        quotient = whole.unsigned(b.bits)
    b.data.push(low - quotient * divisor, quotient)


def _floored(b: Block, dividend: Value, divisor: Value) -> Value:
    """The quotient, as a cell."""
    divisor = divisor.signed(dividend.bits)
    b.guard(divisor.ne(0) & (divisor.ne(-1) | dividend.ne(1 << (dividend.bits - 1))))
    quotient = dividend.binary("sdiv", divisor)
    remainder = dividend - quotient * divisor
    quotient += (remainder.ne(0) & ((remainder ^ divisor) < 0)).signed(dividend.bits)
    if quotient.bits > b.bits:
        b.guard(quotient.signed(b.bits).signed(quotient.bits).eq(quotient))
    return quotient.signed(b.bits)


def _floored_wide(b: Block, low: Value, high: Value, divisor: Value) -> Value:
    """Likewise for 128 bits. A negative divisor negates both, and then a negative d is ~(~d/y)."""
    flips = divisor >> 63
    sign = (top := (high ^ flips) - (flips & low.eq(0).signed(I64))) >> 63
    bottom, size = (low ^ flips) - flips, (divisor ^ flips) - flips
    b.guard((top ^ sign).below(size) & high.ne(1 << 63))
    quotient, _ = wide.divide(top ^ sign, bottom ^ sign, size)
    b.guard(quotient >= 0)
    return quotient ^ sign


def _slash_mod(b: Block) -> None:
    dividend, divisor = b.data.take(2)
    quotient = _floored(b, dividend.signed(max(I32, b.bits)), divisor)
    b.data.push(dividend - quotient * divisor, quotient)


def _fm_slash_mod(b: Block) -> None:
    low, high, divisor = b.data.take(3)
    if b.layout.is_wide:
        result, done = b.f.variable(I64, 0), b.f.label()
        with b.f.when(high.ne(low >> 63), likely=False):
            result.set(_floored_wide(b, low, high, divisor))
            b.f.jump(done)
        result.set(_floored(b, low, divisor))
        b.f.place(done)
        quotient = result.get()
    else:
        quotient = _floored(b, _joined(b, low, high), divisor)
    b.data.push(low - quotient * divisor, quotient)


ARITHMETIC: dict[str, Writer] = {
    **{name: partial(_apply, function, 1) for name, function in _UNARY.items()},
    **{name: partial(_apply, function, 2) for name, function in _BINARY.items()},
    "0=": lambda b: b.data.push(b.flag(b.is_zero(b.data.pop()))),
    "um*": partial(_multiply, Value.unsigned),
    "m*": partial(_multiply, Value.signed),
    "um/mod": _um_slash_mod,
    "fm/mod": _fm_slash_mod,
    "/mod": _slash_mod,
}
