"""What each routine of the nucleus does, in plain Python.

The stack effects are checked before an action runs. An action that throws may leave the stacks
as it likes, since a throw resets them.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable
from typing import NamedTuple

from esocore.forth.image.headers import LENGTH, LINK, NAME
from esocore.forth.image.layout import TASK_REGISTERS, Corruption
from esocore.forth.image.throws import Code, Throw
from esocore.forth.primitives.cpu import Cpu, Starved
from esocore.forth.primitives.effects import SHUFFLES, sides

#: A primitive's work. It may give an xt to go on with, as `execute` does.
Action = Callable[[Cpu], int | None]


class Primitive(NamedTuple):
    """The items that an action needs on each stack, and the room."""

    needs: int
    grows: int
    r_needs: int
    r_grows: int
    action: Action


PRIMITIVES: dict[str, Primitive] = {}


def primitive(
    name: str, effect: str = "--", returns: str = "--", floats: str = ""
) -> Callable[[Action], Action]:
    """Declare an action, with its effects on the data stack, the return stack and the floats."""

    def counts(effect: str) -> tuple[int, int]:
        before, after = map(len, sides(effect))
        return before, max(0, after - before)

    def declare(action: Action) -> Action:
        needs, grows = counts(floats or "--")

        def checked(cpu: Cpu) -> int | None:
            cpu.check_floats(needs, grows)
            return action(cpu)

        whole = checked if floats else action
        PRIMITIVES[name] = Primitive(*counts(effect), *counts(returns), whole)
        return action

    return declare


# Stacks


def _shuffle(effect: str, returns: str) -> Action:
    (takes, gives), (r_takes, r_gives) = sides(effect), sides(returns)
    count, r_count = len(takes), len(r_takes)
    sources, r_sources = ([(takes + r_takes).index(x) for x in side] for side in (gives, r_gives))

    def action(cpu: Cpu) -> None:
        memory, sp, rp = cpu.memory, cpu.sp - count, cpu.rp - r_count
        items = memory[sp + 1 : cpu.sp + 1].tolist()
        if r_count:
            items += memory[rp + 1 : cpu.rp + 1]
        for source in sources:
            sp += 1
            memory[sp] = items[source]
        for source in r_sources:
            rp += 1
            memory[rp] = items[source]
        cpu.sp, cpu.rp = sp, rp

    return action


for _name, _effects in SHUFFLES.items():
    primitive(_name, *_effects)(_shuffle(*_effects))


@primitive("pick", "u -- x")
def _pick(cpu: Cpu) -> None:
    if (u := cpu.pop()) >= cpu.sp - cpu.sp0:
        raise Throw(Code.STACK_UNDERFLOW)
    cpu.push(cpu.memory[cpu.sp - u])


primitive("sp@", "-- p")(lambda cpu: cpu.push(cpu.layout.mirrored(cpu.address(cpu.sp))))
primitive("rp@", "-- p")(lambda cpu: cpu.push(cpu.layout.mirrored(cpu.address(cpu.rp))))


@primitive("sp!", "p --")
def _sp_store(cpu: Cpu) -> None:
    if not cpu.sp0 <= (p := cpu.index(cpu.layout.mirrored(cpu.pop()))) <= cpu.sp_limit:
        raise Throw(Code.BAD_ADDRESS)
    cpu.sp = p


@primitive("rp!", "p --")
def _rp_store(cpu: Cpu) -> None:
    if not cpu.handler <= (p := cpu.index(cpu.layout.mirrored(cpu.pop()))) <= cpu.rp_limit:
        raise Throw(Code.BAD_ADDRESS)
    cpu.rp = p


# Arithmetic. Cells are unsigned; `push` wraps.


def _shift_count(cpu: Cpu, count: int) -> int:
    """With 64 bits it wraps, as in Gforth on x86-64."""
    return count % cpu.bits if cpu.layout.is_wide else min(count, cpu.bits)


def _flag(condition: bool) -> int:
    return -1 if condition else 0


_UNARY: dict[str, Callable[[Cpu, int], int]] = {
    "negate": lambda cpu, a: -a,
    "invert": lambda cpu, a: ~a,
    "1+": lambda cpu, a: a + 1,
    "1-": lambda cpu, a: a - 1,
    "2*": lambda cpu, a: a << 1,
    "2/": lambda cpu, a: cpu.signed(a) >> 1,
    "0=": lambda cpu, a: _flag(a == 0),
    "0<": lambda cpu, a: _flag(a >= cpu.sign),
    "@": lambda cpu, a: cpu.space.fetch(a),
    "c@": lambda cpu, a: cpu.space.units(cpu.space.direct(a, 1), 1)[0] & 255,
    "cells": lambda cpu, a: a * cpu.layout.unit,
    "cell+": lambda cpu, a: a + cpu.layout.unit,
}

_BINARY: dict[str, Callable[[Cpu, int, int], int]] = {
    "+": lambda cpu, a, b: a + b,
    "-": lambda cpu, a, b: a - b,
    "*": lambda cpu, a, b: a * b,
    "and": lambda cpu, a, b: a & b,
    "or": lambda cpu, a, b: a | b,
    "xor": lambda cpu, a, b: a ^ b,
    "=": lambda cpu, a, b: _flag(a == b),
    "<>": lambda cpu, a, b: _flag(a != b),
    "<": lambda cpu, a, b: _flag(a ^ cpu.sign < b ^ cpu.sign),
    ">": lambda cpu, a, b: _flag(a ^ cpu.sign > b ^ cpu.sign),
    "u<": lambda cpu, a, b: _flag(a < b),
    "lshift": lambda cpu, a, b: a << _shift_count(cpu, b),
    "rshift": lambda cpu, a, b: a >> _shift_count(cpu, b),
}


def _unary(function: Callable[[Cpu, int], int]) -> Action:
    def action(cpu: Cpu) -> None:
        cpu.memory[cpu.sp] = function(cpu, cpu.memory[cpu.sp]) & cpu.mask

    return action


def _binary(function: Callable[[Cpu, int, int], int]) -> Action:
    def action(cpu: Cpu) -> None:
        memory = cpu.memory
        cpu.sp = sp = cpu.sp - 1
        memory[sp] = function(cpu, memory[sp], memory[sp + 1]) & cpu.mask

    return action


for _name, _of_one in _UNARY.items():
    primitive(_name, "a -- x")(_unary(_of_one))
for _name, _of_two in _BINARY.items():
    primitive(_name, "a b -- x")(_binary(_of_two))


def _push_double(cpu: Cpu, d: int) -> None:
    cpu.push(d)
    cpu.push(d >> cpu.bits)


def _divide(cpu: Cpu, dividend: int, divisor: int, lowest: int) -> None:
    """Floored division, for a quotient that must fit a cell that starts at `lowest`."""
    if not divisor:
        raise Throw(Code.ZERO_DIVISOR)
    quotient, remainder = divmod(dividend, divisor)
    if not 0 <= quotient - lowest <= cpu.mask:
        raise Throw(Code.OUT_OF_RANGE)
    cpu.push(remainder)
    cpu.push(quotient)


primitive("um*", "a b -- low high")(lambda cpu: _push_double(cpu, cpu.pop() * cpu.pop()))
primitive("m*", "a b -- low high")(
    lambda cpu: _push_double(cpu, cpu.signed(cpu.pop()) * cpu.signed(cpu.pop()))
)


@primitive("um/mod", "low high u -- remainder quotient")
def _um_slash_mod(cpu: Cpu) -> None:
    divisor = cpu.pop()
    _divide(cpu, (cpu.pop() << cpu.bits) + cpu.pop(), divisor, 0)


@primitive("fm/mod", "low high n -- remainder quotient")
def _fm_slash_mod(cpu: Cpu) -> None:
    divisor = cpu.signed(cpu.pop())
    _divide(cpu, (cpu.signed(cpu.pop()) << cpu.bits) + cpu.pop(), divisor, -cpu.sign)


@primitive("/mod", "a b -- remainder quotient")
def _slash_mod(cpu: Cpu) -> None:
    divisor = cpu.signed(cpu.pop())
    _divide(cpu, cpu.signed(cpu.pop()), divisor, -cpu.sign)


# Memory


primitive("!", "x address --")(lambda cpu: cpu.space.store(cpu.pop(), cpu.pop()))


@primitive("c!", "char address --")
def _character_store(cpu: Cpu) -> None:
    cpu.write(cpu.space.direct(cpu.pop(), 1), bytes([cpu.pop() & 255]))


@primitive("+!", "n address --")
def _plus_store(cpu: Cpu) -> None:
    address = cpu.pop()
    cpu.space.store(address, (cpu.space.fetch(address) + cpu.pop()) & cpu.mask)


@primitive("fill", "address u x --")
def _fill(cpu: Cpu) -> None:
    x, count = cpu.pop(), cpu.pop()
    units = cpu.space.units(cpu.pop(), count, to_write=True)
    units[:] = array(units.format, [x & 255 if cpu.layout.is_wide else x]) * count
    cpu.work -= count


@primitive("move", "from to u --")
def _move(cpu: Cpu) -> None:
    count, to, start = cpu.pop(), cpu.pop(), cpu.pop()
    cpu.space.units(to, count, to_write=True)[:] = cpu.space.units(start, count)
    cpu.work -= count


def _folded(cpu: Cpu, address: int, length: int) -> bytes | list[int]:
    """A name with A to Z in lower case."""
    try:
        units = cpu.space.units(address, length)
    except Throw:
        raise Corruption("it looked up a name that lies outside the memory") from None
    if cpu.layout.is_wide:
        return units.tobytes().lower()
    return [unit + 32 if 65 <= unit <= 90 else unit for unit in units]


@primitive("(find)", "c-addr u nt -- nt")
def _find(cpu: Cpu) -> None:
    memory, address, length = cpu.memory, cpu.pop(), cpu.pop()
    name, visited = _folded(cpu, cpu.pop(), length), length
    origin, unit = cpu.layout.origin, cpu.layout.unit
    while address:
        if address in cpu.built_in:
            is_text = isinstance(name, bytes) or max(name, default=0) < 256
            address = cpu.built_in[address].get(bytes(name), 0) if is_text else 0
            break
        visited += 1
        nt, inside = divmod(address - origin, unit)
        if inside or nt < 0 or (link := memory[nt + LINK]) >= address:
            raise Corruption("a link of the dictionary was overwritten")
        if memory[nt + LENGTH] == length and _folded(cpu, address + NAME * unit, length) == name:
            break
        address = link
    cpu.work -= visited
    cpu.push(address)


# Kinds of word

primitive("(create)", "-- address")(lambda cpu: cpu.push(cpu.address(cpu.w + 2)))
primitive("(constant)", "-- x")(lambda cpu: cpu.push(cpu.memory[cpu.w + 1]))
primitive("(value)", "-- x")(lambda cpu: cpu.push(cpu.memory[cpu.w + 1]))
primitive("(defer)")(lambda cpu: _executable(cpu, cpu.memory[cpu.w + 1]))
primitive("execute", "xt --")(lambda cpu: _executable(cpu, cpu.pop()))


def _executable(cpu: Cpu, address: int) -> int:
    xt = cpu.index(address)
    if not cpu.layout.nucleus_end <= xt < cpu.space.end or cpu.memory[xt] not in cpu.routines:
        raise Throw(Code.BAD_ADDRESS)
    return xt


@primitive("(colon)", "--", "-- ip")
def _colon(cpu: Cpu) -> None:
    cpu.r_push(cpu.address(cpu.ip))
    cpu.ip = cpu.w + 1


@primitive("(does)", "-- address", "-- ip")
def _does(cpu: Cpu) -> None:
    cpu.push(cpu.address(cpu.w + 2))
    cpu.r_push(cpu.address(cpu.ip))
    cpu.ip = cpu.index(cpu.memory[cpu.w + 1])


@primitive("exit", "--", "ip --")
def _exit(cpu: Cpu) -> None:
    if not cpu.layout.nucleus_end <= (ip := cpu.index(cpu.memory[cpu.rp])) < cpu.space.end:
        raise Throw(Code.RETURN_IMBALANCE)
    cpu.ip, cpu.rp = ip, cpu.rp - 1


# Threads

primitive("(literal)", "-- x")(lambda cpu: cpu.push(cpu.operand()))


@primitive("(string)", "-- c-addr u")
def _string(cpu: Cpu) -> None:
    length = cpu.operand()
    cpu.push(cpu.address(cpu.ip))
    cpu.push(length)
    cpu.ip = (cpu.ip + cpu.layout.cells_for(length)) & cpu.mask


def _jump_if(cpu: Cpu, condition: bool) -> None:
    cpu.ip = cpu.index(cpu.memory[cpu.ip]) if condition else cpu.ip + 1


primitive("(branch)")(lambda cpu: _jump_if(cpu, True))
primitive("(0branch)", "x --")(lambda cpu: _jump_if(cpu, cpu.pop() == 0))


@primitive("(?do)", "limit index --", "-- limit index")
def _question_do(cpu: Cpu) -> None:
    index, limit = cpu.pop(), cpu.pop()
    if index != limit:
        cpu.r_push(limit)
        cpu.r_push(index)
    _jump_if(cpu, index == limit)


def _step_loop(cpu: Cpu, step: int) -> None:
    memory, rp = cpu.memory, cpu.rp
    past_limit = (memory[rp] - memory[rp - 1]) & cpu.mask
    goes_on = 0 <= past_limit + step <= cpu.mask
    memory[rp] = (memory[rp] + step) & cpu.mask
    cpu.rp = rp if goes_on else rp - 2
    _jump_if(cpu, goes_on)


primitive("(loop)", "--", "limit i --")(lambda cpu: _step_loop(cpu, 1))
primitive("(+loop)", "n --", "limit i --")(lambda cpu: _step_loop(cpu, cpu.signed(cpu.pop())))


@primitive("(next)", "--", "count --")
def _next(cpu: Cpu) -> None:
    if count := cpu.r_pop():
        cpu.r_push(count - 1)
    _jump_if(cpu, count != 0)


# Locals


@primitive("(frame)", "--", "-- lp")
def _frame(cpu: Cpu) -> None:
    if cpu.rp + 1 + (count := cpu.operand()) > cpu.rp_limit:
        raise Throw(Code.RETURN_OVERFLOW)
    cpu.r_push(cpu.lp)
    cpu.lp = cpu.rp
    cpu.rp += count


@primitive("(unframe)")
def _unframe(cpu: Cpu) -> None:
    if not cpu.handler < cpu.lp <= cpu.rp:
        raise Throw(Code.RETURN_UNDERFLOW)
    cpu.rp, cpu.lp = cpu.lp - 1, cpu.memory[cpu.lp]


def _local(cpu: Cpu) -> int:
    if not cpu.layout.fence <= (address := (cpu.lp + cpu.operand()) % 2**64) < cpu.space.end:
        raise Corruption("it used a local that has no frame")
    return address


primitive("(local@)", "-- x")(lambda cpu: cpu.push(cpu.memory[_local(cpu)]))


@primitive("(local!)", "x --")
def _local_store(cpu: Cpu) -> None:
    cpu.memory[_local(cpu)] = cpu.pop()


# Exceptions and tasks


@primitive("(catch)", "xt -- xt", "-- sp lp handler")
def _catch(cpu: Cpu) -> None:
    for register in (cpu.sp, cpu.lp, cpu.handler):
        cpu.r_push(register)
    cpu.handler = cpu.rp
    cpu.publish()


@primitive("(uncatch)")
def _uncatch(cpu: Cpu) -> None:
    cpu.rp, cpu.handler = cpu.handler - 3, cpu.memory[cpu.handler]
    cpu.check()
    cpu.publish()


@primitive("throw", "n --")
def _throw(cpu: Cpu) -> None:
    if number := cpu.pop():
        raise Throw(number)


@primitive("(switch)", "task --")
def _switch(cpu: Cpu) -> None:
    memory, up, size = cpu.memory, cpu.layout.registers.up, len(TASK_REGISTERS)
    address = cpu.pop()
    old, new = cpu.index(memory[up]), cpu.index(address)
    if not all(cpu.layout.fence <= task <= cpu.space.end - size for task in (old, new)):
        raise Corruption("it switched to something that is not a task")
    for index, register in enumerate(cpu.task(), old):
        cpu.space.store(cpu.address(index), register)
    memory[up] = address
    cpu.become(tuple(memory[new : new + size]))
    cpu.publish()


# The world

primitive("(emit)", "char --")(lambda cpu: cpu.console.output.append(cpu.pop() & 255))


@primitive("(key)", "-- char")
def _key(cpu: Cpu) -> None:
    if cpu.console.starved:
        raise Starved
    byte = cpu.console.read_byte()
    cpu.push(-1 if byte is None else byte)


@primitive("(halt)")
def _halt(cpu: Cpu) -> None:
    cpu.halted, cpu.work = True, 0
