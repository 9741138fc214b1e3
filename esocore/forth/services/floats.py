"""IEEE doubles. Nothing here throws but the stack: a result may be an infinity or NaN, as in C."""

from __future__ import annotations

import math
import operator
from array import array
from collections.abc import Callable

from esocore.forth.image.throws import Code, Throw
from esocore.forth.primitives.actions import Action, primitive
from esocore.forth.primitives.cpu import Cpu
from esocore.forth.primitives.effects import FLOAT_FUNCTIONS, FLOAT_SHUFFLES, sides

# The stack. Floats are moved as cells, which keeps every bit of a NaN.


def _shuffle(effect: str) -> Action:
    takes, gives = sides(effect)

    def action(cpu: Cpu) -> None:
        items = {name: cpu.fpop_bits() for name in reversed(takes)}
        for name in gives:
            cpu.fpush_bits(items[name])

    return action


for _name, _effect in FLOAT_SHUFFLES.items():
    primitive(_name, floats=_effect)(_shuffle(_effect))

primitive("fdepth", "-- u")(lambda cpu: cpu.push(cpu.fp - cpu.layout.floats.start))
primitive("(fliteral)", floats="-- r")(lambda cpu: cpu.fpush_bits(cpu.operand()))
primitive("bits>f", "x --", floats="-- r")(lambda cpu: cpu.fpush_bits(cpu.pop()))
primitive("f>bits", "-- x", floats="r --")(lambda cpu: cpu.push(cpu.fpop_bits()))
primitive("f@", "a --", floats="-- r")(lambda cpu: cpu.fpush_bits(cpu.space.fetch(cpu.pop())))
primitive("f!", "a --", floats="r --")(lambda cpu: cpu.space.store(cpu.pop(), cpu.fpop_bits()))
primitive("fnegate", floats="r -- r")(lambda cpu: cpu.fpush_bits(cpu.fpop_bits() ^ cpu.sign))
primitive("fabs", floats="r -- r")(lambda cpu: cpu.fpush_bits(cpu.fpop_bits() & ~cpu.sign))
primitive("s>f", "n --", floats="-- r")(lambda cpu: cpu.fpush(float(cpu.signed(cpu.pop()))))


@primitive("fdepth!", "u --")
def _set_depth(cpu: Cpu) -> None:
    if (depth := cpu.pop()) >= len(cpu.layout.floats):
        raise Throw(Code.BAD_ADDRESS)
    cpu.fp = cpu.layout.floats.start + depth


@primitive("f>s", "-- n", floats="r --")
def _truncate(cpu: Cpu) -> None:
    r = cpu.fpop()
    cpu.push(int(r) if abs(r) < cpu.sign else cpu.sign)  # the least number stands for all others


# Arithmetic. Python raises where C gives a special value.


def _invalid() -> float:
    """The NaN that this processor makes."""
    return math.inf - math.inf


def _divide(a: float, b: float) -> float:
    return a / b if b else a * math.copysign(math.inf, b)


def _power(a: float, b: float) -> float:
    try:
        return math.pow(a, b)
    except (ValueError, OverflowError):
        if a < 0 and not b.is_integer():
            return _invalid()
        return math.copysign(math.inf, a) if b % 2 == 1 else math.inf


def _rounding(to_whole: Callable[[float], int]) -> Callable[[float], float]:
    return lambda r: math.copysign(to_whole(r), r) if math.isfinite(r) else r


#: The argument at which a function falls to minus infinity, or for `atanh` rises too.
_POLES = {"log": (0,), "log10": (0,), "log1p": (-1,), "atanh": (-1, 1)}
#: Outside their domains, GNU's C library gives these a NaN without a sign.
_POSITIVE_NAN = ("log10", "asin", "acos")
_ROUNDINGS: dict[str, Callable[[float], int]] = {
    "floor": math.floor,
    "trunc": math.trunc,
    "rint": round,
}


def _like_c(name: str) -> Callable[[float], float]:
    if name in _ROUNDINGS:
        return _rounding(_ROUNDINGS[name])
    function: Callable[[float], float] = getattr(math, name)

    def total(r: float) -> float:
        try:
            return function(r)
        except OverflowError:
            return math.copysign(math.inf, r) if name == "sinh" else math.inf
        except ValueError:
            if r in _POLES.get(name, ()):
                return math.inf if r > 0 else -math.inf
            return math.nan if name in _POSITIVE_NAN else _invalid()

    return total


def _unary(function: Callable[[float], float]) -> Action:
    return lambda cpu: cpu.fpush(function(cpu.fpop()))


def _binary(function: Callable[[float, float], float]) -> Action:
    def action(cpu: Cpu) -> None:
        b = cpu.fpop()
        cpu.fpush(function(cpu.fpop(), b))

    return action


def _comparison(holds: Callable[[float, float], bool]) -> Action:
    def action(cpu: Cpu) -> None:
        b = cpu.fpop()
        cpu.push(-holds(cpu.fpop(), b))

    return action


_BINARY: dict[str, Callable[[float, float], float]] = {
    "f+": operator.add,
    "f-": operator.sub,
    "f*": operator.mul,
    "f/": _divide,
    "f**": _power,
    "fatan2": math.atan2,
}
_COMPARISONS = {
    "f<": operator.lt,
    "f>": operator.gt,
    "f<=": operator.le,
    "f>=": operator.ge,
    "f=": operator.eq,
}

for _name, _in_c in FLOAT_FUNCTIONS.items():
    primitive(_name, floats="a -- r")(_unary(_like_c(_in_c)))
for _name, _of_two in _BINARY.items():
    primitive(_name, floats="a b -- r")(_binary(_of_two))
for _name, _holds in _COMPARISONS.items():
    primitive(_name, "-- flag", floats="a b --")(_comparison(_holds))


# Conversions


@primitive("(d>f)", "low high --", floats="-- r")
def _from_double(cpu: Cpu) -> None:
    cpu.fpush(float((cpu.signed(cpu.pop()) << cpu.bits) + cpu.pop()))


@primitive("(f>d)", "-- low high", floats="r --")
def _to_double(cpu: Cpu) -> None:
    r, beyond = cpu.fpop(), cpu.sign << cpu.bits
    d = int(r) if abs(r) < beyond else beyond
    cpu.push(d)
    cpu.push(d >> cpu.bits)


@primitive("sf@", "address --", floats="-- r")
def _single_fetch(cpu: Cpu) -> None:
    cpu.fpush(array("f", cpu.read(cpu.pop(), 4))[0])


@primitive("sf!", "address --", floats="r --")
def _single_store(cpu: Cpu) -> None:
    cpu.write(cpu.pop(), array("f", [cpu.fpop()]).tobytes())
