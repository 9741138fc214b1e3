"""What each routine of the nucleus does, in plain Python.

The stack effects are checked before an action runs. An action that throws may leave the stacks
as it likes, since a throw resets them.
"""

from __future__ import annotations

import operator
from array import array
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from esocore.forth.effects import SHUFFLES, sides
from esocore.forth.layout import TASK_REGISTERS, Wreck

if TYPE_CHECKING:
    from esocore.forth.twin import Twin


class Throw(Exception):
    """A primitive throws this number."""


class Starved(Exception):
    """A primitive needs input that has not come yet."""


#: A primitive's work. It may give an xt to go on with, as `execute` does.
Action = Callable[["Twin"], int | None]


class Primitive(NamedTuple):
    """The items that an action needs on each stack, and the room."""

    needs: int
    grows: int
    r_needs: int
    r_grows: int
    action: Action


PRIMITIVES: dict[str, Primitive] = {}


def primitive(name: str, effect: str = "--", returns: str = "--") -> Callable[[Action], Action]:
    """Declare an action, with its effects on the data stack and the return stack."""

    def counts(effect: str) -> tuple[int, int]:
        before, after = map(len, sides(effect))
        return before, max(0, after - before)

    def declare(action: Action) -> Action:
        PRIMITIVES[name] = Primitive(*counts(effect), *counts(returns), action)
        return action

    return declare


# Stacks


def _shuffle(effect: str, returns: str) -> Action:
    (takes, gives), (r_takes, r_gives) = sides(effect), sides(returns)
    count, r_count = len(takes), len(r_takes)
    sources, r_sources = ([(takes + r_takes).index(x) for x in side] for side in (gives, r_gives))

    def action(t: Twin) -> None:
        memory, sp, rp = t.memory, t.sp - count, t.rp - r_count
        items = memory[sp + 1 : t.sp + 1]
        if r_count:
            items += memory[rp + 1 : t.rp + 1]
        for source in sources:
            sp += 1
            memory[sp] = items[source]
        for source in r_sources:
            rp += 1
            memory[rp] = items[source]
        t.sp, t.rp = sp, rp

    return action


for _name, _effects in SHUFFLES.items():
    primitive(_name, *_effects)(_shuffle(*_effects))


@primitive("pick", "u -- x")
def _pick(t: Twin) -> None:
    if (u := t.pop()) >= t.sp - t.sp0:
        raise Throw(-4)
    t.push(t.memory[t.sp - u])


primitive("sp@", "-- p")(lambda t: t.push(t.sp))
primitive("rp@", "-- p")(lambda t: t.push(t.rp))


@primitive("sp!", "p --")
def _sp_store(t: Twin) -> None:
    if not t.sp0 <= (p := t.pop()) <= t.sp_limit:
        raise Throw(-9)
    t.sp = p


@primitive("rp!", "p --")
def _rp_store(t: Twin) -> None:
    if not t.handler <= (p := t.pop()) <= t.rp_limit:
        raise Throw(-9)
    t.rp = p


# Arithmetic. Cells are unsigned; `push` wraps.

_UNARY: dict[str, Callable[[Twin, int], int]] = {
    "negate": lambda t, a: -a,
    "invert": lambda t, a: ~a,
    "1+": lambda t, a: a + 1,
    "1-": lambda t, a: a - 1,
    "2*": lambda t, a: a << 1,
    "2/": lambda t, a: t.signed(a) >> 1,
    "0=": lambda t, a: -(a == 0),
    "0<": lambda t, a: -(a >= t.sign),
    "@": lambda t, a: t.memory[t.readable(a)],
    "c@": lambda t, a: t.memory[t.readable(a)] & 255,
}

_BINARY: dict[str, Callable[[Twin, int, int], int]] = {
    "+": lambda t, a, b: a + b,
    "-": lambda t, a, b: a - b,
    "*": lambda t, a, b: a * b,
    "and": lambda t, a, b: a & b,
    "or": lambda t, a, b: a | b,
    "xor": lambda t, a, b: a ^ b,
    "=": lambda t, a, b: -(a == b),
    "<>": lambda t, a, b: -(a != b),
    "<": lambda t, a, b: -(a ^ t.sign < b ^ t.sign),
    ">": lambda t, a, b: -(a ^ t.sign > b ^ t.sign),
    "u<": lambda t, a, b: -(a < b),
    "lshift": lambda t, a, b: a << b if b < t.bits else 0,
    "rshift": lambda t, a, b: a >> b,
}


def _unary(function: Callable[[Twin, int], int]) -> Action:
    def action(t: Twin) -> None:
        t.memory[t.sp] = function(t, t.memory[t.sp]) & t.mask

    return action


def _binary(function: Callable[[Twin, int, int], int]) -> Action:
    def action(t: Twin) -> None:
        memory = t.memory
        t.sp = sp = t.sp - 1
        memory[sp] = function(t, memory[sp], memory[sp + 1]) & t.mask

    return action


for _name, _of_one in _UNARY.items():
    primitive(_name, "a -- x")(_unary(_of_one))
for _name, _of_two in _BINARY.items():
    primitive(_name, "a b -- x")(_binary(_of_two))


def _push_double(t: Twin, d: int) -> None:
    t.push(d)
    t.push(d >> t.bits)


def _divide(t: Twin, dividend: int, divisor: int, lowest: int) -> None:
    """Floored division, for a quotient that must fit a cell that starts at `lowest`."""
    if not divisor:
        raise Throw(-10)
    quotient, remainder = divmod(dividend, divisor)
    if not 0 <= quotient - lowest <= t.mask:
        raise Throw(-11)
    t.push(remainder)
    t.push(quotient)


primitive("um*", "a b -- low high")(lambda t: _push_double(t, t.pop() * t.pop()))
primitive("m*", "a b -- low high")(lambda t: _push_double(t, t.signed(t.pop()) * t.signed(t.pop())))


@primitive("um/mod", "low high u -- remainder quotient")
def _um_slash_mod(t: Twin) -> None:
    divisor = t.pop()
    _divide(t, (t.pop() << t.bits) + t.pop(), divisor, 0)


@primitive("fm/mod", "low high n -- remainder quotient")
def _fm_slash_mod(t: Twin) -> None:
    divisor = t.signed(t.pop())
    _divide(t, (t.signed(t.pop()) << t.bits) + t.pop(), divisor, -t.sign)


@primitive("/mod", "a b -- remainder quotient")
def _slash_mod(t: Twin) -> None:
    divisor = t.signed(t.pop())
    _divide(t, t.signed(t.pop()), divisor, -t.sign)


# Memory


@primitive("!", "x address --")
def _store(t: Twin) -> None:
    address = t.writable(t.pop())
    t.memory[address] = t.pop()


@primitive("+!", "n address --")
def _plus_store(t: Twin) -> None:
    address = t.writable(t.pop())
    t.memory[address] = (t.memory[address] + t.pop()) & t.mask


@primitive("fill", "address u x --")
def _fill(t: Twin) -> None:
    x, count, to = t.pop(), t.pop(), t.pop()
    if count:
        t.writable(to, count)
        t.memory[to : to + count] = array(t.memory.typecode, [x]) * count
        t.work -= count


@primitive("move", "from to u --")
def _move(t: Twin) -> None:
    count, to, start = t.pop(), t.pop(), t.pop()
    if count:
        t.readable(start, count)
        t.writable(to, count)
        t.memory[to : to + count] = t.memory[start : start + count]
        t.work -= count


def _lower(character: int) -> int:
    return character + 32 if 65 <= character <= 90 else character


@primitive("(find)", "c-addr u nt -- nt")
def _find(t: Twin) -> None:
    memory, nt, length, start = t.memory, t.pop(), t.pop(), t.pop()
    if start + length > t.layout.top:
        raise Wreck("it looked up a name that lies outside the memory")
    name, visited = [*map(_lower, memory[start : start + length])], length
    while nt:
        visited += 1
        if memory[nt + 2] == length and all(
            map(operator.eq, name, (_lower(memory[nt + 3 + i]) for i in range(length)))
        ):
            break
        if memory[nt] >= nt:
            raise Wreck("a link of the dictionary was overwritten")
        nt = memory[nt]
    t.work -= visited
    t.push(nt)


# Kinds of word

primitive("(create)", "-- address")(lambda t: t.push(t.w + 2))
primitive("(constant)", "-- x")(lambda t: t.push(t.memory[t.w + 1]))
primitive("(value)", "-- x")(lambda t: t.push(t.memory[t.w + 1]))
primitive("(defer)")(lambda t: _executable(t, t.memory[t.w + 1]))
primitive("execute", "xt --")(lambda t: _executable(t, t.pop()))


def _executable(t: Twin, xt: int) -> int:
    if not t.layout.nucleus_end <= xt < t.layout.top or t.memory[xt] not in t.routines:
        raise Throw(-9)
    return xt


@primitive("(colon)", "--", "-- ip")
def _colon(t: Twin) -> None:
    t.r_push(t.ip)
    t.ip = t.w + 1


@primitive("(does)", "-- address", "-- ip")
def _does(t: Twin) -> None:
    t.push(t.w + 2)
    t.r_push(t.ip)
    t.ip = t.memory[t.w + 1]


@primitive("exit", "--", "ip --")
def _exit(t: Twin) -> None:
    if not t.layout.nucleus_end <= t.memory[t.rp] < t.layout.top:
        raise Throw(-25)
    t.ip = t.r_pop()


# Threads

primitive("(literal)", "-- x")(lambda t: t.push(t.operand()))


@primitive("(string)", "-- c-addr u")
def _string(t: Twin) -> None:
    length = t.operand()
    t.push(t.ip)
    t.push(length)
    t.ip = (t.ip + length) & t.mask


def _jump_if(t: Twin, condition: bool) -> None:
    t.ip = t.memory[t.ip] if condition else t.ip + 1


primitive("(branch)")(lambda t: _jump_if(t, True))
primitive("(0branch)", "x --")(lambda t: _jump_if(t, t.pop() == 0))


@primitive("(?do)", "limit index --", "-- limit index")
def _question_do(t: Twin) -> None:
    index, limit = t.pop(), t.pop()
    if index != limit:
        t.r_push(limit)
        t.r_push(index)
    _jump_if(t, index == limit)


def _step_loop(t: Twin, step: int) -> None:
    memory, rp = t.memory, t.rp
    past_limit = (memory[rp] - memory[rp - 1]) & t.mask
    goes_on = 0 <= past_limit + step <= t.mask
    memory[rp] = (memory[rp] + step) & t.mask
    t.rp = rp if goes_on else rp - 2
    _jump_if(t, goes_on)


primitive("(loop)", "--", "limit i --")(lambda t: _step_loop(t, 1))
primitive("(+loop)", "n --", "limit i --")(lambda t: _step_loop(t, t.signed(t.pop())))


@primitive("(next)", "--", "count --")
def _next(t: Twin) -> None:
    if count := t.r_pop():
        t.r_push(count - 1)
    _jump_if(t, count != 0)


# Locals


@primitive("(frame)", "--", "-- lp")
def _frame(t: Twin) -> None:
    if t.rp + 1 + (count := t.operand()) > t.rp_limit:
        raise Throw(-5)
    t.r_push(t.lp)
    t.lp = t.rp
    t.rp += count


@primitive("(unframe)")
def _unframe(t: Twin) -> None:
    if not t.handler < t.lp <= t.rp:
        raise Throw(-6)
    t.rp, t.lp = t.lp - 1, t.memory[t.lp]


def _local(t: Twin) -> int:
    if not t.layout.fence <= (address := t.lp + t.operand()) < t.layout.top:
        raise Wreck("it used a local that has no frame")
    return address


primitive("(local@)", "-- x")(lambda t: t.push(t.memory[_local(t)]))


@primitive("(local!)", "x --")
def _local_store(t: Twin) -> None:
    t.memory[_local(t)] = t.pop()


# Exceptions and tasks


@primitive("(catch)", "xt -- xt", "-- sp lp handler")
def _catch(t: Twin) -> None:
    for register in (t.sp, t.lp, t.handler):
        t.r_push(register)
    t.handler = t.rp
    t.publish()


@primitive("(uncatch)")
def _uncatch(t: Twin) -> None:
    t.rp, t.handler = t.handler - 3, t.memory[t.handler]
    t.check()
    t.publish()


@primitive("throw", "n --")
def _throw(t: Twin) -> None:
    if number := t.pop():
        raise Throw(number)


@primitive("(switch)", "task --")
def _switch(t: Twin) -> None:
    memory, up, size = t.memory, t.layout.registers.up, len(TASK_REGISTERS)
    old, new = memory[up], t.pop()
    if not all(t.layout.fence <= task <= t.layout.top - size for task in (old, new)):
        raise Wreck("it switched to something that is not a task")
    memory[old : old + size] = array(memory.typecode, t.task())
    memory[up] = new
    t.become(tuple(memory[new : new + size]))
    t.publish()


# The world

primitive("(emit)", "char --")(lambda t: t.console.output.append(t.pop() & 255))


@primitive("(key)", "-- char")
def _key(t: Twin) -> None:
    if t.console.starved:
        raise Starved
    byte = t.console.read_byte()
    t.push(-1 if byte is None else byte)


@primitive("(halt)")
def _halt(t: Twin) -> None:
    t.halted, t.work = True, 0
