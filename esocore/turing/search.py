"""Breadth-first search for the branch of a non-deterministic run that is worth showing.

That is the shortest accepting branch; failing that, the longest. Branches share their tapes: a
tape is the symbol under the head between two stacks, and each distinct stack is a number, so a
step and the comparison of two branches cost the same however long the tapes are.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

from esocore.turing.model import Action, Definition
from esocore.turing.tape import Configuration, Tape

#: The stack to the left of the head, the symbol under it, and the stack to its right.
_Zipper = tuple[int, str, int]
_Node = tuple[str, tuple[_Zipper, ...]]
#: The choices that led to a node, the latest outermost.
_Path = tuple[int, "_Path"] | None


class Search:
    """Looks at most `max_depth` steps ahead of `now`, through `max_nodes` configurations."""

    def __init__(
        self, definition: Definition, now: Configuration, max_depth: int, max_nodes: int
    ) -> None:
        #: The length of the branch to show, and how many configurations were looked at.
        self.depth = 0
        self.nodes = 0
        #: Whether the search gave up after `max_nodes` configurations.
        self.exhausted = False
        self._definition = definition
        self._match = lru_cache(100_000)(definition.match)
        self._path: _Path = None
        self._stacks = [(definition.blank, 0)]  # stack 0 is blanks without end
        self._numbers = {self._stacks[0]: 0}
        self._work = self._explore(now, max_depth, max_nodes)

    def advance(self) -> bool:
        """Search a little further. True once there is nothing more to do."""
        return next(self._work, True)

    def choices(self) -> list[int]:
        """The index of the rule that the branch takes wherever several apply."""
        choices, path = [], self._path
        while path:
            choice, path = path
            choices.append(choice)
        return choices[::-1]

    def _explore(self, now: Configuration, max_depth: int, max_nodes: int) -> Iterator[bool]:
        zippers: list[_Zipper] = []
        for tape in now.tapes:
            yield from self._zip(now, tape, zippers)
        level: dict[_Node, _Path] = {(now.state, tuple(zippers)): None}
        while True:
            # Branches merge only within a level: one that loops must not seem to have ended.
            following: dict[_Node, _Path] = {}
            for (state, tapes), path in level.items():
                rules = self._match(state, tuple([tape[1] for tape in tapes]))
                if not rules and self._is_goal(state):
                    self._path = path
                    return
                if rules and not following:
                    self._path = path
                for choice, rule in enumerate(rules):
                    if following and self.nodes >= max_nodes:
                        break
                    node = self._follow(tapes, rule.action)
                    following.setdefault(node, (choice, path) if len(rules) > 1 else path)
                    self.nodes += 1
                    if self.nodes % 256 == 0:
                        yield False
            if not following:
                self._path = next(iter(level.values()))
                return
            self.exhausted = self.nodes >= max_nodes
            if self.exhausted or self.depth >= max_depth:
                return
            level = following
            self.depth += 1

    def _is_goal(self, state: str) -> bool:
        """Without accepting states, the first branch to halt is the result."""
        return self._definition.verdict(state) != "reject"

    def _zip(self, now: Configuration, tape: Tape, zippers: list[_Zipper]) -> Iterator[bool]:
        extent = tape.extent() or range(tape.head, tape.head)
        stacks = []
        for indexes in (range(extent.start, tape.head), range(extent.stop - 1, tape.head, -1)):
            stack = 0
            for index in indexes:
                stack = self._push(now.alphabet[tape.cells[index]], stack)
                if index % 1024 == 0:
                    yield False
            stacks.append(stack)
        zippers.append((stacks[0], now.alphabet[tape.cells[tape.head]], stacks[1]))

    def _follow(self, tapes: tuple[_Zipper, ...], action: Action) -> _Node:
        moved = []
        for index, (left, symbol, right) in enumerate(tapes):
            symbol, move = action.write[index] or symbol, action.move[index]
            if move > 0:
                left, (symbol, right) = self._push(symbol, left), self._stacks[right]
            elif move < 0:
                right, (symbol, left) = self._push(symbol, right), self._stacks[left]
            moved.append((left, symbol, right))
        return action.target, tuple(moved)

    def _push(self, symbol: str, below: int) -> int:
        stack = (symbol, below)
        number = self._numbers.setdefault(stack, len(self._stacks))
        if number == len(self._stacks):
            self._stacks.append(stack)
        return number
