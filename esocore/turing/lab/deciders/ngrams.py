"""Closed position sets over n-grams.

Only `radius` cells on each side of the head are kept exactly. Of the rest of the tape all that is
kept is which n-grams (stretches of `radius` cells) may occur on the left, and which on the right.
There are finitely many such views, and they include all that the machine really reaches; so if
none of them halts, neither does the machine.

On a tape of two symbols nearly every n-gram soon occurs. It helps to let each cell carry a note
of the latest transitions made on it, which tells apart cells that only look alike.
"""

from collections import defaultdict
from collections.abc import Callable

from esocore.turing.lab.problem import Problem, Proof

History = tuple[tuple[int, int], ...]
"""The state and symbol read at some visits to a cell, latest first."""

Memory = Callable[[History], History]
"""What a cell keeps of its history."""

_Gram = tuple[int, ...]  # read outwards from the head
_View = tuple[int, _Gram, int, _Gram]  # state, left, the cell under the head, right


def latest(visits: int) -> Memory:
    """Keep the last few visits."""
    return lambda history: history[:visits]


def distinct(history: History) -> History:
    """Keep each kind of visit once, in the order of their latest occurrence."""
    return tuple(dict.fromkeys(history))


def find_closed_set(problem: Problem, radius: int, memory: Memory, max_views: int) -> Proof | None:
    """A proof with at most `max_views` views, if there is one for this radius and memory."""
    return _Closure(problem, radius, memory).search(max_views)


class _Closure:
    """The views and n-grams found so far."""

    def __init__(self, problem: Problem, radius: int, memory: Memory) -> None:
        self._table, self._radius, self._memory = problem.table, radius, memory
        self._cells: list[tuple[int, History]] = [(s, ()) for s in range(len(problem.table[0]))]
        self._numbers = {cell: number for number, cell in enumerate(self._cells)}
        self._notes: dict[tuple[int, int], int] = {}
        self._views: dict[_View, None] = {}
        self._unexplored: list[_View] = []
        # Both by side and by all of an n-gram but its outermost cell: the n-grams that start so,
        # and the steps towards that side (state, cell under the head, other side) that need one.
        self._grams: dict[tuple[int, _Gram], list[_Gram]] = defaultdict(list)
        self._arrivals: dict[tuple[int, _Gram], set[tuple[int, int, _Gram]]] = defaultdict(set)

        blanks = bytes(radius + 1)
        left = problem.tape[: problem.head][::-1] + blanks
        right = problem.tape[problem.head + 1 :] + blanks
        for side, cells in ((-1, left), (1, right)):
            for distance in range(1, len(cells) - radius + 1):
                self._add_gram(side, tuple(cells[distance : distance + radius]))
        centre = problem.tape[problem.head]
        self._add_view((problem.state, tuple(left[:radius]), centre, tuple(right[:radius])))

    def search(self, max_views: int) -> Proof | None:
        while self._unexplored:
            if len(self._views) > max_views or not self._explore(self._unexplored.pop()):
                return None
        return {
            "method": "closed set",
            "radius": self._radius,
            "symbols": [symbol for symbol, _ in self._cells],
            "notes": [[*visit, written] for visit, written in self._notes.items()],
            "left": self._grams_on(-1),
            "right": self._grams_on(1),
            "views": list(self._views),
        }

    def _explore(self, view: _View) -> bool:
        """Add all that can follow `view`; False if it halts."""
        state, left, centre, right = view
        transition = self._table[state][self._cells[centre][0]]
        if transition is None:
            return False
        write, move, target = transition
        written = self._notes.get((state, centre))
        if written is None:
            written = self._notes[state, centre] = self._overwrite(centre, state, write)
        if not move:
            self._add_view((target, left, written, right))
            return True
        behind, ahead = (left, right) if move > 0 else (right, left)
        self._add_gram(-move, behind)
        arrival = (target, ahead[0], (written, *behind[:-1]))
        key = (move, ahead[1:])
        if arrival not in self._arrivals[key]:
            self._arrivals[key].add(arrival)
            for gram in self._grams[key]:
                self._arrive(move, gram, *arrival)
        return True

    def _overwrite(self, cell: int, state: int, write: int) -> int:
        symbol, history = self._cells[cell]
        written = (write, self._memory(((state, symbol), *history)))
        if written not in self._numbers:
            self._numbers[written] = len(self._cells)
            self._cells.append(written)
        return self._numbers[written]

    def _add_gram(self, side: int, gram: _Gram) -> None:
        key = (side, gram[:-1])
        if gram not in self._grams[key]:
            self._grams[key].append(gram)
            for arrival in self._arrivals[key]:
                self._arrive(side, gram, *arrival)

    def _arrive(self, side: int, ahead: _Gram, state: int, centre: int, behind: _Gram) -> None:
        self._add_view(
            (state, behind, centre, ahead) if side > 0 else (state, ahead, centre, behind)
        )

    def _add_view(self, view: _View) -> None:
        if view not in self._views:
            self._views[view] = None
            self._unexplored.append(view)

    def _grams_on(self, side: int) -> list[_Gram]:
        return [gram for key, grams in self._grams.items() if key[0] == side for gram in grams]
