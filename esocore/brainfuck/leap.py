"""Ops run in Python: what a run starts with, and all there is without native code."""

from __future__ import annotations

from esocore.brainfuck.ops import ADD, ENTER, REPEAT, SCAN, TRANSFER, WRITE, Ops
from esocore.brainfuck.twin import Twin

#: About how many cells one leap may touch.
_WORK = 4000


def leap(twin: Twin, ops: Ops, op: int, budget: int) -> None:
    """Take `twin`, which stands at `op`, up to `budget` steps ahead."""
    kinds, arguments, change = ops.kinds, ops.arguments, ops.change
    cells, at, mask = twin.tape.cells, twin.tape.pointer, twin.tape.mask
    size, left, work = len(cells), budget, _WORK
    while work > 0 and left:
        work -= 1
        kind = kinds[op]
        if kind == ENTER or kind == REPEAT:  # noqa: SIM109 (quicker than a tuple)
            if (kind == REPEAT) == (cells[at] != 0):
                op = arguments[op]
        elif kind == WRITE:
            twin.port.write(cells[at])
        elif kind > SCAN:
            break
        elif kind == ADD or cells[at]:
            cost, low, high, move, rate, adds = change(arguments[op])
            if at + low < 0 or at + high >= size or cost > left:
                break
            rounds = min(cells[at] * rate & mask, left // cost) if kind == TRANSFER else 1
            for offset, amount in adds:
                cells[at + offset] = (cells[at + offset] + rounds * amount) & mask
            work -= len(adds)
            at += move
            left -= rounds * cost
            op += kind == ADD  # a folded loop comes round again, to leave
            continue
        left -= 1
        op += 1
    twin.index, twin.tape.pointer = ops.starts[op], at
    twin.steps += budget - left
