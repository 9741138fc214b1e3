"""Reads hot threads into the blocks of one region, and notes every cell that it relied on.

A short word with no loops is read in place of each call. Its steps keep their own addresses and
it still pushes its return address, so the machine is exact at every step, and a word that plays
with the return stack needs no special case. Other hot words are shared by their callers, and
anything cold is left to the interpreter.
"""

from __future__ import annotations

from collections.abc import Iterator, Set
from typing import NamedTuple

from esocore.forth.image.layout import Layout
from esocore.forth.native.primitives import WRITERS
from esocore.forth.primitives.effects import BRANCHES, WITH_OPERAND
from esocore.forth.primitives.memory import Memory

_MAX_STEPS = 900
_MAX_IN_BLOCK = 200
_MAX_INLINED = 40
#: Likewise, for the ways through a word with branches.
_MAX_COPIED = 16

_CALLS = ("(colon)", "(does)")
_INDIRECT = ("execute", "(defer)")


class Step(NamedTuple):
    """One cell of a thread, at the index `at`.

    `routine` is empty if the interpreter must run it. `operand` is the cell after it, or the first
    of its word's body. `target` is where it may jump, and `next` is the step after it in the same
    block. If those two are the same, no jump is needed. Within a copy of a word with branches they
    are negative numbers that only name steps, but the `target` of an `exit` is always an index.
    """

    at: int
    routine: str
    w: int = 0
    operand: int = 0
    target: int | None = None
    next: int | None = None


class Plan(NamedTuple):
    """A region. All its numbers are indexes, but for the names of blocks in copies."""

    layout: Layout
    blocks: dict[int, list[Step]]
    #: The blocks that the interpreter may start.
    entries: list[int]
    #: For each shared word, where its callers go on; and where indirect calls do.
    returns: dict[int, list[int]]
    indirect: list[int]
    #: The starts of the words that indirect calls may reach.
    hot_words: list[int]
    assumed: set[int]


def make_plan(space: Memory, hot: Set[int], warm: Set[int], earlier: Set[int]) -> Plan:
    """Plan a region round the hot places in threads, and then round the warm ones.

    What was compiled `earlier` is no longer sampled, but a hot place is worth taking it in again.
    """
    planner = _Planner(space, hot | warm | earlier)
    # Callers lie above the words that they take in. To start after a call would split its block.
    for start in sorted(hot, key=lambda at: (planner.follows_call(at), -at)):
        planner.explore(start, set())
    for start in sorted(warm, reverse=True):
        planner.explore(start, earlier)
    blocks, colon = dict(planner.blocks()), space.layout.routine("(colon)")
    words = [at for at in blocks if at in planner.sampled and space.cells[at - 1] == colon]
    entries = sorted(planner.entries.union(words if planner.indirect else ()) & blocks.keys())
    returns, indirect = planner.returns, planner.indirect
    return Plan(space.layout, blocks, entries, returns, indirect, words, planner.assumed)


def _ways(step: Step) -> list[int]:
    """Where a step may lead, unless it returns."""
    return [ip for ip in (step.target, step.next) if ip is not None]


class _Planner:
    def __init__(self, space: Memory, sampled: Set[int]) -> None:
        self._layout = layout = space.layout
        self._memory, self._end = space.cells, space.end
        self._routines = dict(layout.routines)
        self._room = _MAX_STEPS
        self._steps: dict[int, list[Step]] = {}
        self._heads: set[int] = set()
        self._inlined: set[int] = set()
        self.sampled = sampled
        self.entries: set[int] = set()
        self.returns: dict[int, list[int]] = {}
        self.indirect: list[int] = []
        self.assumed: set[int] = set()

    def explore(self, start: int, fence: Set[int]) -> None:
        """Take in what can be reached from `start` without passing the fence, while there is room.

        A place is *sure* if no branch lies between it and one that was sampled. A word that is
        called from there is taken in whether or not it was sampled itself.
        """
        if start in self._inlined or start in self._steps:
            return
        self.entries.add(start)
        waiting = [(start, True)]
        while waiting:
            ip: int | None
            head, is_sure = waiting.pop()
            self._heads.add(ip := head)
            length = 0
            while ip is not None and ip not in self._steps and self._can_take(ip):
                if ip in fence and ip != start:
                    break
                if length > _MAX_IN_BLOCK:
                    waiting.append((ip, is_sure))
                    break
                self._steps[ip] = steps = self._inline(ip, _MAX_INLINED) or [self._read(ip)]
                size, rest = self._copy(steps[0], is_sure or ip in self.sampled)
                if size:
                    waiting += [(at, False) for at in sorted(rest)]
                    length, ip = length + size, ip + 1
                    continue
                self._inlined.update(step.at for step in steps[1:])
                is_sure = (is_sure or ip in self.sampled) and steps[-1].routine not in BRANCHES
                waiting += [(at, is_sure) for at in self._onward(steps[-1], is_sure)]
                self._room -= len(steps)
                length += len(steps)
                ip = steps[-1].next
            if ip in self._steps:
                self._heads.add(ip)

    def follows_call(self, ip: int) -> bool:
        w = self._layout.index(self._memory[ip - 1]) if self._is_code(ip) else 0
        return self._is_code(w) and self._routines.get(self._memory[w]) in _CALLS

    def _can_take(self, ip: int) -> bool:
        return self._room > 0 and self._is_code(ip)

    def blocks(self) -> Iterator[tuple[int, list[Step]]]:
        for head in sorted(self._heads & self._steps.keys()):
            block = list(self._steps[head])
            while (ip := block[-1].next) in self._steps and ip not in self._heads:
                block += self._steps[ip]
            yield head, block

    def _onward(self, step: Step, is_sure: bool) -> list[int]:
        """Where more blocks start, given the last step of a cell. The last is explored first."""
        after, target = step.at + 1, step.target
        if not step.routine or step.routine in (*_INDIRECT, *_CALLS):
            self.entries.add(after)
        if not step.routine:
            return [after] if step.w else []
        if step.routine in _INDIRECT:
            self.indirect.append(after)
            action = self._layout.index(self._memory[step.w + 1]) + 1
            is_hot = step.routine == "(defer)" and action in self.sampled
            return [after, action] if is_hot else [after]
        if target is None or step.routine in ("exit", "(string)"):
            return []
        if step.routine not in _CALLS:
            if target <= step.at:
                self.entries.add(target)
            return [target]
        if not is_sure and target not in self.sampled:
            return [after]
        if target in self.returns:
            self.entries.add(target)
        self.returns.setdefault(target, []).append(after)
        return [after, target]

    def _inline(self, ip: int, room: int) -> list[Step] | None:
        """The call at `ip` and all the steps up to its return, if they are few and straight."""
        call = self._read(ip)
        if call.routine not in _CALLS or call.target is None:
            return None
        steps, at = [call._replace(next=call.target)], call.target
        while len(steps) < room:
            step = self._read(at)
            if step.routine == "exit":
                return [*steps, step._replace(target=ip + 1, next=ip + 1)]
            more = self._inline(at, room - len(steps)) if step.routine in _CALLS else [step]
            if not more or more[-1].next is None or step.routine in BRANCHES:
                return None
            steps += more
            at = more[-1].next
        return None

    def _copy(self, call: Step, is_sure: bool) -> tuple[int, set[int]]:
        """Give a call its own copy of the short ways through a word.

        Gives the size of the copy, and the places where it goes on in the word itself.
        """
        if call.routine not in _CALLS or call.target is None or call.next is not None:
            return 0, set()
        if not (is_sure or call.target in self.sampled) or not (word := self._short(call.target)):
            return 0, set()
        names = {at: -len(self._steps) - number for number, at in enumerate(word)}
        first, after = names[call.target], call.at + 1
        self._steps[call.at] = [call._replace(target=first, next=first)]
        for at, (*steps, last) in word.items():
            if last.routine == "exit" and last.target is None:
                last = last._replace(target=after, next=after)
            elif last.routine == "exit":
                last = last._replace(next=names[at + 1])
            else:
                target, then = (ip and names.get(ip, ip) for ip in (last.target, last.next))
                last = last._replace(target=target, next=then)
                if target is not None:
                    self._heads.add(target)
            self._steps[names[at]] = [*steps, last]
        if rest := {ip for steps in word.values() for ip in _ways(steps[-1])} - word.keys():
            self.returns.setdefault(call.target, []).append(after)
            self.entries.add(after)
        else:
            self._inlined.update(word)
        if rest or sum(self._steps[name][-1].next == after for name in names.values()) > 1:
            self._heads.add(after)
        self._room -= (size := 1 + sum(map(len, word.values())))
        return size, rest

    def _short(self, start: int) -> dict[int, list[Step]]:
        """The steps of each cell that is on a short way forward from a word's start to its end."""
        read: dict[int, list[Step]] = {}
        waiting, room = [start], _MAX_COPIED
        while waiting:
            if (at := waiting.pop()) not in read:
                steps = self._inline(at, room) or [self._read(at)]
                is_plain = steps[-1].routine not in ("", *_CALLS, *_INDIRECT)
                if is_plain and len(steps) <= room and all(ip > at for ip in _ways(steps[-1])):
                    read[at], room = steps, room - len(steps)
                    waiting += _ways(steps[-1])
        word: dict[int, list[Step]] = {}
        for at, steps in sorted(read.items(), reverse=True):
            if not _ways(steps[-1]) or not word.keys().isdisjoint(_ways(steps[-1])):
                word[at] = steps
        return word

    def _read(self, ip: int) -> Step:
        if not self._is_code(ip) or not self._is_code(w := self._layout.index(self._assume(ip))):
            return Step(ip, "")
        routine = self._routines.get(self._assume(w))
        if routine not in WRITERS:
            return Step(ip, "", w if routine else 0)
        operand, after = 0, ip + 1
        if routine in WITH_OPERAND:
            operand, after = self._assume(after), after + 1
        elif routine in ("(constant)", "(does)"):
            operand = self._assume(w + 1)
        step = Step(ip, routine, w, operand)
        if routine == "(colon)":
            return step._replace(target=w + 1)
        if routine == "(string)":
            end = (after + self._layout.cells_for(operand)) % (1 << self._layout.bits)
            return step._replace(target=end, next=end)
        if routine in ("(does)", "(branch)"):
            return step._replace(target=self._layout.index(operand))
        if routine in BRANCHES:
            return step._replace(target=self._layout.index(operand), next=after)
        return step if routine in ("exit", *_INDIRECT) else step._replace(next=after)

    def _is_code(self, address: int) -> bool:
        return self._layout.nucleus_end <= address <= self._end - 2

    def _assume(self, address: int) -> int:
        if address >= self._layout.fence:  # the image cannot change
            self.assumed.add(address)
        return self._memory[address]
