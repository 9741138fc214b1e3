"""Instructions folded into ops, each of which takes many steps at once.

    +++>>-      ADD       one change to the tape and the pointer
    [->++<]     TRANSFER  the change, times the number of rounds that the loop will make
    [>>]        SCAN      a search for a zero

Every op knows its exact cost in steps and the cells that it reaches. Whatever runs ops stops
before one that would fail or pass the step limit, and leaves that one to the twin.
"""

from __future__ import annotations

import re
from array import array
from bisect import bisect_right
from functools import lru_cache, partial
from itertools import chain
from typing import NamedTuple

from esocore.brainfuck.program import CLOSE, COMMA, DOT, LEFT, OPEN, PLUS, RIGHT, Program
from esocore.brainfuck.tape import signed

#: The kinds of op. A `STOP` is left to the twin.
ADD, TRANSFER, SCAN, ENTER, REPEAT, WRITE, READ, STOP = range(8)
#: The longest stride of a `SCAN`.
MAX_STRIDE = 64

_TOKEN = re.compile(rb"[-+<>]{1,256}|\[[-+<>]{1,256}\]|.")
_KINDS = {OPEN: ENTER, CLOSE: REPEAT, DOT: WRITE, COMMA: READ}


class Change(NamedTuple):
    """What some of `+-<>` do, with offsets counted from where the pointer starts.

    `cost` is the steps that one go takes, and the pointer visits `low` to `high`. A transfer
    makes `cell * rate` rounds, wrapped like a cell.
    """

    cost: int
    low: int
    high: int
    move: int
    rate: int
    adds: tuple[tuple[int, int], ...]


class Ops:
    """A program's ops in parallel arrays, ending with a `STOP`.

    `starts` has the index of each op's first instruction. `arguments` has the op that an `ENTER`
    or `REPEAT` pairs with, or else the place in `changes` from which `change` unpacks a `Change`:
    its five numbers, the count of its adds, and those. `outermost` lists the `ENTER`s that are
    inside no loop.
    """

    def __init__(self, program: Program) -> None:
        self.program = program
        self.kinds, self.arguments, self.starts = array("B"), array("i"), array("i")
        self.changes, self.outermost = array("i"), array("i")
        self.change = lru_cache(4096)(partial(_unpack, self.changes))
        self._opened = array("i")
        self._folded: dict[bytes, tuple[int, int]] = {}
        self._last_read = -1
        self._fold()

    def find(self, index: int) -> int | None:
        """The op that can go on from the instruction at `index`, if there is one.

        At the `]` of a folded loop that is the loop itself: both its brackets do the same.
        """
        op = bisect_right(self.starts, index) - 1
        return op if index == self.starts[op] or index == self._end(op) else None

    def distance(self, index: int) -> int:
        """The steps from the instruction at `index` until `find` succeeds again."""
        op = bisect_right(self.starts, index) - 1
        return max(1, self._end(op) - index)

    def _end(self, op: int) -> int:
        if self.kinds[op] == STOP:
            return self.starts[op]
        return self.starts[op + 1] - (self.kinds[op] in (TRANSFER, SCAN))

    def _fold(self) -> None:
        kinds, arguments, starts, folded = self.kinds, self.arguments, self.starts, self._folded
        for match in _TOKEN.finditer(self.program.code):
            if known := folded.get(match[0]):  # most tokens of a large program are repeats
                kinds.append(known[0])
                arguments.append(known[1])
                starts.append(match.start())
            else:
                self._fold_token(match[0], match.start())
        self._append(STOP, 0, len(self.program.code))
        self._folded = {}

    def _fold_token(self, token: bytes, start: int) -> None:
        kind = _KINDS.get(token[0], ADD)
        if kind == ADD:
            self._append_change(ADD, token, _change(token), start)
        elif len(token) > 1:
            self._fold_loop(token, start)
        elif kind == ENTER:
            self._opened.append(len(self.kinds))
            self._append(ENTER, 0, start)
        elif kind == REPEAT:
            self._close_loop(start)
        elif kind == READ and self.program.feed:
            self._last_read = len(self.kinds)
            self._append(STOP, 0, start)
        else:
            self._folded[token] = (kind, 0)
            self._append(kind, 0, start)

    def _close_loop(self, start: int) -> None:
        partner = self._opened.pop()
        self.arguments[partner] = len(self.kinds)
        if not self._opened:
            self.outermost.append(partner)
        # What timwi reads depends on how far the loops round the read have been, which only
        # the twin keeps track of.
        self._append(STOP if self._last_read > partner else REPEAT, partner, start)

    def _fold_loop(self, token: bytes, start: int) -> None:
        body = token[1:-1]
        change = _change(body)._replace(cost=len(body) + 1)
        if not change.move and (own := dict(change.adds).get(0, 0)) % 2:
            # An odd amount has an inverse, so the cell reaches zero whatever it holds.
            rate = signed(pow(-own, -1, 1 << 32))
            self._append_change(TRANSFER, token, change._replace(rate=rate), start)
        elif abs(change.move) == len(body) <= MAX_STRIDE:
            self._append_change(SCAN, token, change, start)
        else:
            self._fold_token(b"[", start)
            self._fold_token(body, start + 1)
            self._fold_token(b"]", start + 1 + len(body))

    def _append_change(self, kind: int, token: bytes, change: Change, start: int) -> None:
        if token not in self._folded:
            self._folded[token] = (kind, len(self.changes))
            self.changes.extend(chain(change[:-1], [len(change.adds)], *change.adds))
        self._append(*self._folded[token], start)

    def _append(self, kind: int, argument: int, start: int) -> None:
        self.kinds.append(kind)
        self.arguments.append(argument)
        self.starts.append(start)


def _change(text: bytes) -> Change:
    at = low = high = 0
    adds: dict[int, int] = {}
    for instruction in text:
        if instruction == RIGHT:
            at += 1
            high = max(high, at)
        elif instruction == LEFT:
            at -= 1
            low = min(low, at)
        else:
            adds[at] = adds.get(at, 0) + (1 if instruction == PLUS else -1)
    return Change(len(text), low, high, at, 0, tuple(add for add in adds.items() if add[1]))


def _unpack(changes: array[int], place: int) -> Change:
    start = place + len(Change._fields)
    cost, low, high, move, rate, count = changes[place:start]
    pairs = changes[start : start + 2 * count]
    return Change(cost, low, high, move, rate, tuple(zip(pairs[::2], pairs[1::2], strict=True)))
