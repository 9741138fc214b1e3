"""What the compiler knows about the ops of a region before it writes any code."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from esocore.brainfuck.ops import ADD, ENTER, REPEAT, SCAN, STOP, TRANSFER, Change, Ops

_NO_CHANGE = Change(0, 0, 0, 0, 0, ())


class Reach(NamedTuple):
    """The offsets from the pointer `low` to `high`."""

    low: int
    high: int

    def moved(self, move: int) -> Reach:
        """The same cells, after the pointer has moved."""
        return Reach(self.low - move, self.high - move)

    def __or__(self, other: Reach) -> Reach:
        return Reach(min(self.low, other.low), max(self.high, other.high))

    def __and__(self, other: Reach) -> Reach:
        return Reach(max(self.low, other.low), min(self.high, other.high))


HERE = Reach(0, 0)


@dataclass
class Step:
    """One op. Input, output and brackets whose partner is elsewhere have become `STOP`.

    `reach` is what it and the straight code after it can touch. For an `ENTER`, `leftward` and
    `rightward` say whether a round can end further that way than it began, and `repeats` whether
    there can be a second round.
    """

    kind: int
    change: Change = _NO_CHANGE
    reach: Reach = HERE
    leftward: bool = False
    rightward: bool = False
    repeats: bool = True


def make(ops: Ops, span: range) -> list[Step]:
    """The steps for `span`, and a `STOP` after them."""
    steps = [*(_step(ops, op, span) for op in span), Step(STOP)]
    _find_reaches(steps)
    _study_loops(steps)
    return steps


def _step(ops: Ops, op: int, span: range) -> Step:
    kind, argument = ops.kinds[op], ops.arguments[op]
    if kind in (ADD, TRANSFER, SCAN):
        return Step(kind, ops.change(argument))
    paired = kind in (ENTER, REPEAT) and argument in span and ops.kinds[argument] != STOP
    return Step(kind if paired else STOP)


def _find_reaches(steps: list[Step]) -> None:
    reach = HERE
    for step in reversed(steps):
        change = step.change
        straight = step.kind in (ADD, TRANSFER)
        reach = Reach(change.low, change.high) | reach.moved(-change.move) if straight else HERE
        step.reach = reach


def _study_loops(steps: list[Step]) -> None:
    loops, moves = [Step(ENTER)], [0]
    zeros: set[int] = set()  # the offsets of cells known to be zero
    for step in steps:
        loop, change = loops[-1], step.change
        if step.kind == ENTER:
            loops.append(step)
            moves.append(0)
        elif step.kind == REPEAT:
            move = moves.pop()
            loop.leftward |= move < 0
            loop.rightward |= move > 0
            loop.repeats = 0 not in zeros
            loops.pop()
            loops[-1].leftward |= loop.leftward
            loops[-1].rightward |= loop.rightward
        elif step.kind == SCAN:
            loop.leftward |= change.move < 0
            loop.rightward |= change.move > 0
        else:
            moves[-1] += change.move
        zeros = _zeros_after(step, zeros)


def _zeros_after(step: Step, zeros: set[int]) -> set[int]:
    untouched = zeros.difference(offset for offset, _ in step.change.adds)
    if step.kind == ADD:
        return {offset - step.change.move for offset in untouched}
    if step.kind == TRANSFER:
        return untouched | {0}
    return {0} if step.kind in (SCAN, REPEAT) else set()


def entries(steps: Sequence[Step]) -> tuple[int, ...]:
    """The ops at which the interpreter may call the region."""
    after = (
        op + 1
        for op, step in enumerate(steps[:-1])
        if step.kind == STOP or (step.kind == ENTER and step.repeats)
    )
    return tuple(op for op in (0, *after) if steps[op].kind != STOP)


def margin(steps: Sequence[Step], bits: int) -> int:
    """More steps than the region can owe between two looks at its fuel, a scan apart.

    No op runs twice in that time, and the cost of each may be put off until after the first look.
    """
    return sum(2 * (1 + (step.change.cost << bits * (step.kind == TRANSFER))) for step in steps)
