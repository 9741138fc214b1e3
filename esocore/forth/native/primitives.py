"""The primitives as IR, written once for the interpreter and the compiler.

Each has only its ordinary case; see `Block` for what happens to the others.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from esocore.forth.image.addresses import MIRROR
from esocore.forth.native.access import ACCESS
from esocore.forth.native.arithmetic import ARITHMETIC
from esocore.forth.native.block import Block, Stack, Writer
from esocore.forth.native.context import Slot
from esocore.forth.native.floats import FLOATS
from esocore.forth.primitives.effects import SHUFFLES, sides
from esocore.native.builder import I8, I64, Value

WRITERS = ARITHMETIC | ACCESS | FLOATS

#: The deepest `pick` of a constant that is taken from the values in registers.
_SHALLOW = 8


def writes(name: str) -> Callable[[Writer], Writer]:
    def declare(writer: Writer) -> Writer:
        WRITERS[name] = writer
        return writer

    return declare


# Stacks


def _shuffle(effect: str, returns: str, b: Block) -> None:
    (takes, gives), (r_takes, r_gives) = sides(effect), sides(returns)
    values = b.data.take(len(takes)) + b.returns.take(len(r_takes))
    named = dict(zip(takes + r_takes, values, strict=True))
    b.data.push(*(named[name] for name in gives))
    b.returns.push(*(named[name] for name in r_gives))


WRITERS |= {name: partial(_shuffle, *effects) for name, effects in SHUFFLES.items()}


@writes("pick")
def _pick(b: Block) -> None:
    u = b.data.pop()
    if u.known is not None and 0 <= u.known < _SHALLOW:
        b.data.push(b.data.peek(u.known))
        return
    address = b.data.pointer - u.unsigned(I64)
    b.guard((u.unsigned(I64) >= 0) & (address > b.core.fetch(b.at.sp0)))
    b.data.push(u)  # so that the commit checks the room for the result
    b.commit()
    b.data.pop()
    b.data.push(b.core.memory[address])


def _mirrored(b: Block, address: Value) -> Value:
    """As `Layout.mirrored`."""
    return b.cell(MIRROR) - address if b.layout.is_wide else address


def _get_pointer(b: Block, stack: Stack) -> None:
    """The program may go on to reach the items in memory, so none stays in a register."""
    b.data.push(_mirrored(b, b.address(stack.pointer)))
    b.commit()
    stack.move_to(stack.pointer)


def _set_pointer(b: Block, stack: Stack, floor: int) -> None:
    pointer = b.index(_mirrored(b, b.data.pop()))
    b.guard(b.within(pointer, 0) & (pointer >= b.core.fetch(floor)) & stack.has_margin(pointer))
    b.commit()
    stack.move_to(pointer)


WRITERS["sp@"] = lambda b: _get_pointer(b, b.data)
WRITERS["rp@"] = lambda b: _get_pointer(b, b.returns)
WRITERS["sp!"] = lambda b: _set_pointer(b, b.data, b.at.sp0)
WRITERS["rp!"] = lambda b: _set_pointer(b, b.returns, b.at.handler)


# Kinds of word


def _changeable_body(b: Block) -> Value:
    return b.core.memory[b.w + 1]


WRITERS["(create)"] = lambda b: b.data.push(b.address(b.w, 2))
WRITERS["(constant)"] = lambda b: b.data.push(b.body)
WRITERS["(value)"] = lambda b: b.data.push(_changeable_body(b))
WRITERS["(defer)"] = lambda b: b.execute(_changeable_body(b))
WRITERS["execute"] = lambda b: b.execute(b.data.pop())
WRITERS["(colon)"] = lambda b: b.call(b.w + 1)
WRITERS["exit"] = lambda b: b.return_to(b.returns.pop())


@writes("(does)")
def _does(b: Block) -> None:
    b.data.push(b.address(b.w, 2))
    b.call(b.index(b.body))


# Threads

WRITERS["(literal)"] = lambda b: b.data.push(b.operand)
WRITERS["(branch)"] = lambda b: b.jump(b.index(b.operand))


@writes("(string)")
def _string(b: Block) -> None:
    size = length = b.operand
    b.data.push(b.address(b.after, 1), length)
    if b.layout.is_wide:
        size = length.binary("lshr", 3) + (length & 7).ne(0).unsigned(I64)
    b.jump((b.after.unsigned(b.bits) + 1 + size).unsigned(I64))


def _branch(b: Block, condition: Value, *, drops: int = 0, otherwise_drops: int = 0) -> None:
    """Take the branch if `condition` holds. Either way may drop some return items."""
    b.check_depths()
    with b.fork(condition):
        b.returns.take(drops)
        b.jump(b.index(b.operand))
    b.returns.take(otherwise_drops)


@writes("(0branch)")
def _zero_branch(b: Block) -> None:
    x = b.data.pop()
    b.check_depths()  # first, so that LLVM finds the comparison next to its branch
    _branch(b, b.is_zero(x))


@writes("(?do)")
def _question_do(b: Block) -> None:
    limit, index = b.data.take(2)
    b.returns.push(limit, index)
    _branch(b, limit.eq(index), drops=2)


@writes("(loop)")
def _loop(b: Block) -> None:
    b.returns.push(index := b.returns.pop() + 1)
    _branch(b, index.ne(b.returns.peek(1)), otherwise_drops=2)


@writes("(+loop)")
def _plus_loop(b: Block) -> None:
    step, index, limit = b.data.pop(), b.returns.pop(), b.returns.peek()
    b.returns.push(index + step)
    past_limit = index - limit
    _branch(b, (past_limit + step).below(past_limit) ^ (step >= 0), otherwise_drops=2)


@writes("(next)")
def _next(b: Block) -> None:
    count = b.returns.pop()
    b.returns.push(count - 1)
    _branch(b, count.ne(0), otherwise_drops=1)


# Locals


@writes("(frame)")
def _frame(b: Block) -> None:
    b.returns.push(b.core.memory[b.at.lp])
    frame = b.returns.pointer
    count = b.operand.unsigned(I64)
    end = frame + count
    b.guard(count.below(1 << 32) & b.returns.has_margin(end))
    b.commit()
    b.core.put(b.at.lp, frame)
    b.returns.move_to(end)


@writes("(unframe)")
def _unframe(b: Block) -> None:
    frame = b.core.fetch(b.at.lp)
    b.guard((frame > b.core.fetch(b.at.handler)) & (frame <= b.returns.pointer))
    b.commit()
    b.core.memory[b.at.lp] = b.core.memory[frame]
    b.returns.move_to(frame - 1)


def _local(b: Block) -> Value:
    address = b.core.fetch(b.at.lp) + b.operand.unsigned(I64)
    b.guard(b.within(address, b.layout.fence))
    return address


WRITERS["(local@)"] = lambda b: b.data.push(b.core.memory[_local(b)])


@writes("(local!)")
def _local_store(b: Block) -> None:
    address, x = _local(b), b.data.pop()
    b.commit()
    b.core.memory[address] = x


# Exceptions


@writes("(catch)")
def _catch(b: Block) -> None:
    b.data.peek()
    memory = b.core.memory
    b.returns.push(b.data.pointer.unsigned(b.bits), memory[b.at.lp], memory[b.at.handler])
    b.commit()
    b.core.put(b.at.handler, frame := b.returns.pointer)
    b.returns.move_to(frame)


@writes("(uncatch)")
def _uncatch(b: Block) -> None:
    frame = b.core.fetch(b.at.handler)
    outer = b.core.fetch(frame)
    b.guard((outer >= b.layout.fence) & (outer <= frame - 3))
    b.commit()
    b.core.put(b.at.handler, outer)
    b.returns.move_to(frame - 3)


# The world


def _next_byte(b: Block, slot: Slot, end: Slot) -> Value:
    """The address of the next byte of a buffer. Without one, refuse."""
    address = b.core.context[slot]
    b.guard(address.ne(b.core.context[end]))
    return address


@writes("(emit)")
def _emit(b: Block) -> None:
    address, character = _next_byte(b, Slot.OUTPUT, Slot.OUTPUT_END), b.data.pop()
    b.commit()
    b.f.array(I8, address)[0] = character.unsigned(I8)
    b.core.context[Slot.OUTPUT] = address + 1


@writes("(key)")
def _key(b: Block) -> None:
    address = _next_byte(b, Slot.INPUT, Slot.INPUT_END)
    b.data.push(b.f.array(I8, address)[0].unsigned(b.bits))
    b.commit()
    b.core.context[Slot.INPUT] = address + 1
