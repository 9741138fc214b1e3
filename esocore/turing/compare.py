"""Whether two machines accept the same words, and if not, the shortest word that shows it.

Of regular languages that is decided. Of others it cannot be, so all words up to a length are
tried, and the machines are never called equal.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from math import log
from typing import Any

from esocore.checks.judge import Observer
from esocore.core import driver, interrupts
from esocore.core.console import Console
from esocore.core.errors import LimitError, UsageError
from esocore.core.options import Options
from esocore.turing.automata.chart import Chart, Seeds
from esocore.turing.automata.finite import States, Subsets, as_finite, with_same_symbols
from esocore.turing.automata.listing import alphabet
from esocore.turing.automata.network import Network
from esocore.turing.engine import DEFAULT_MAX_STEPS, TuringEngine
from esocore.turing.formats.reading import Program
from esocore.turing.model.acceptor import Acceptor, Word
from esocore.turing.model.automaton import Automaton
from esocore.turing.model.definition import Definition
from esocore.turing.model.grammar import Grammar
from esocore.turing.model.symbols import join, split
from esocore.turing.text.wording import plural, shortened

#: Pairs of states in an exact comparison, and words in any other.
MAX_PAIRS, MAX_WORDS = 200_000, 100_000
MAX_LENGTH = 1_000
#: With no length given, the next is begun only within these.
USUAL_WORDS, USUAL_LENGTH, USUAL_STEPS = 4_000, 40, 20_000_000
#: What a Turing machine has for one word, unless the option `max-steps` is set.
STEPS_A_WORD = 100_000

_ACCEPTS, _REJECTS, _RUNS = "accepts", "rejects", "is still running on"


@dataclass(frozen=True)
class Comparison:
    """`word` is the shortest on which the machines differ, or on which only one came to an end.

    It is `exact` if it holds for words of any length. Otherwise `length` says how far it holds.
    """

    differs: bool
    word: str | None
    exact: bool
    length: int | None
    text: str

    @property
    def passed(self) -> bool:
        """Whether the machines agreed on every word that was tried."""
        return self.word is None

    def __str__(self) -> str:
        return self.text


def compare(
    first: Definition | Acceptor,
    second: Definition | Acceptor,
    options: Options,
    *,
    names: tuple[str, str] = ("A", "B"),
    length: int | None = None,
    symbols: str = "",
) -> Comparison:
    """Compare two machines. If that cannot be exact, try words of `symbols` up to `length`."""
    if length is not None and not 0 <= length <= MAX_LENGTH:
        raise UsageError(f"the length of words is from 0 to {MAX_LENGTH:,}")
    if isinstance(first, Acceptor) and isinstance(second, Acceptor):
        first, second = with_same_symbols(first, second)
    sides = [_side(machine, options) for machine in (first, second)]
    letters = _given(symbols) or sorted({*_inputs(first, second), *_inputs(second, first)})
    spaced = any(isinstance(each, Acceptor) and each.spaced for each in (first, second))
    gap = " " if spaced and any(len(letter) > 1 for letter in letters) else ""
    with interrupts.held():
        if all(isinstance(side, _Finite) for side in sides) and not symbols:
            return _Search(sides, names, letters, gap).all_words()
        found = _Search(sides, names, letters, gap).words_up_to(length)
        own = sorted(_inputs(second, first))
        if not found.passed or symbols or length is not None or own in ([], letters):
            return found
        # Stray symbols of the first machine must not cut short the words that matter.
        further = _Search(sides, names, own, gap).words_up_to(None)
    if not further.passed:
        return further
    return replace(found, text=f"{found} Over {alphabet(own)} the length was {further.length}.")


def _given(symbols: str) -> list[str]:
    listed = symbols.replace(",", " ").split()
    return sorted(set(listed if len(listed) > 1 else symbols))


def _inputs(machine: Definition | Acceptor, other: Definition | Acceptor) -> set[str]:
    """The input alphabet. A Turing machine may not say which of its symbols are only marks."""
    if isinstance(machine, Acceptor):
        return set(machine.symbols)
    if machine.alphabet:
        return set(machine.alphabet)
    rules = list(machine.rules())
    read = {rule.read[0] for rule in rules}
    made = {rule.written[0] for rule in rules if rule.written[0] != rule.read[0]}
    usual = {s for s in machine.symbols if s.isdigit() or (len(s) == 1 and "a" <= s <= "w")}
    early = {pattern[0] for pattern in machine.row(machine.start)}
    found = (read - made) | (usual & {*other.symbols, *early})
    # The start state passes over marks, and overwrites only what it takes for input.
    found.update(r.read[0] for r in rules if r.state == machine.start and r.written[0] != r.read[0])
    found.update(split(machine.input.partition("\n")[0], machine.symbols))
    # What it writes only after reading it must have been on the tape. No mark is like that.
    found.update(s for s in _written(machine) - found if s not in _written(machine, s))
    return {s for s in found if s and s != machine.blank} or set(machine.symbols[1:])


def _written(machine: Definition, unread: str = "") -> set[str]:
    """The symbols that a machine can put on its first tape before it has read `unread` there."""
    written, states, seen = set[str](), [machine.start], {machine.start}
    for state in states:
        for read, actions in machine.row(state).items():
            for action in actions if read[0] != unread else ():
                if (symbol := action.write[0]) and symbol != read[0]:
                    written.add(symbol)
                if action.target not in seen:
                    seen.add(action.target)
                    states.append(action.target)
    return written


def _outgrows(before: int, now: int, lengths: int, room: int) -> bool:
    """Whether many words, if they go on multiplying for more `lengths`, will pass `room`."""
    return now > room or (now > USUAL_WORDS // 4 and lengths * log(now / before) > log(room / now))


class _Finite:
    """Each side reads a word symbol by symbol. An empty place is one from which nothing accepts."""

    def __init__(self, automaton: Automaton, max_memory: int) -> None:
        self._subsets = Subsets(automaton, max_memory)
        self.start, self.read = self._subsets.start, self._subsets.step

    def outcome(self, place: States) -> str:
        return _ACCEPTS if self._subsets.accepts(place) else _REJECTS


class _ContextFree:
    def __init__(self, machine: Automaton | Grammar, max_memory: int) -> None:
        self._chart = Chart(Network(machine), max_memory)
        self.start = self._chart.start

    def read(self, place: Seeds, symbol: str) -> Seeds:
        self._chart.items = 0  # the limit is for one word
        return place and interrupts.finish(self._chart.read(place, symbol))

    def outcome(self, place: Seeds) -> str:
        last = interrupts.finish(self._chart.finish(place))
        return _ACCEPTS if last else _REJECTS


class _Turing:
    """A machine that has no accepting state computes a function, so its tape counts."""

    def __init__(self, machine: Definition, options: Options) -> None:
        self.start: Word = ("",)
        self.steps = 0
        self._engine = engine = TuringEngine(**options.values | {"trace": "off", "start": None})
        if options["max-steps"] is None or options["max-steps"] is DEFAULT_MAX_STEPS:
            engine.set("max-steps", STEPS_A_WORD)
        engine.define(Program(machine), Console())

    def read(self, place: Word, symbol: str) -> Word:
        return (*place, symbol)

    def outcome(self, place: Word) -> str:
        engine, console, machine = self._engine, Console(), self._engine.definition
        engine.begin(join(place[1:], machine.symbols))
        try:
            driver.drive(engine, engine.proceed(console), console, Observer())
        except LimitError:
            return _RUNS
        finally:
            self.steps += engine.now.steps if machine.deterministic else 100 * engine.now.steps
        if machine.accept or engine.verdict == "reject":
            return _ACCEPTS if engine.verdict == "accept" else _REJECTS
        return self.left()

    def left(self) -> str:
        """What the last run computed."""
        return f"leaves the tape {self._engine.now.text()!r} for"


_Side = _Finite | _ContextFree | _Turing


def _side(machine: Definition | Acceptor, options: Options) -> _Side:
    if isinstance(machine, Definition):
        return _Turing(machine, options)
    if automaton := as_finite(machine):
        return _Finite(automaton, options.number("max-memory"))
    assert isinstance(machine, Automaton | Grammar)
    return _ContextFree(machine, options.number("max-memory"))


#: The last symbol of a word and the word before it, and where the two sides are after it.
_Path = tuple[str, "_Path"] | None
_Node = tuple[_Path, tuple[Any, ...]]


class _Search:
    """Goes through the words by length, and within a length in the order of the alphabet."""

    def __init__(
        self, sides: list[_Side], names: Sequence[str], symbols: list[str], gap: str
    ) -> None:
        self._sides = sides
        self._names = names
        self._symbols = symbols
        self._gap = gap
        self._root: _Node = (None, tuple(side.start for side in sides))

    def _longer(self, node: _Node) -> Iterator[_Node]:
        path, places = node
        for symbol in self._symbols:
            interrupts.check()
            following = tuple(s.read(p, symbol) for s, p in zip(self._sides, places, strict=True))
            if any(following):
                yield (symbol, path), following

    def _outcomes(self, node: _Node) -> list[str]:
        return [side.outcome(place) for side, place in zip(self._sides, node[1], strict=True)]

    def all_words(self) -> Comparison:
        nodes, seen = [self._root], {self._root[1]}
        for node in nodes:
            if len(set(outcomes := self._outcomes(node))) > 1:
                return self._difference(node[0], outcomes)
            for longer in self._longer(node):
                if longer[1] not in seen:
                    seen.add(longer[1])
                    nodes.append(longer)
            if len(nodes) > MAX_PAIRS:
                raise LimitError(f"the comparison needs more than {MAX_PAIRS:,} pairs of states")
        text = f"They are equivalent: {' and '.join(self._names)} accept exactly the same words."
        return Comparison(False, None, True, None, text)

    def words_up_to(self, wanted: int | None) -> Comparison:
        level, length, tried, endless = [self._root], 0, 0, 0
        machines = [side for side in self._sides if isinstance(side, _Turing)]
        other_tapes, has_rejected = None, False
        before = sum(side.steps for side in machines)
        while True:
            for node in level:
                if len(set(outcomes := self._outcomes(node))) > 1:
                    return self._difference(node[0], outcomes)
                if outcomes[0] == _RUNS:
                    endless += 1
                has_rejected |= outcomes[0] == _REJECTS and node[0] is not None
                if outcomes[0] == _ACCEPTS and len(machines) == 2 and not other_tapes:
                    tapes = [machine.left() for machine in machines]
                    other_tapes = self._difference(node[0], tapes) if len(set(tapes)) > 1 else None
            tried += len(level)
            steps = sum(side.steps for side in machines) - before
            if wanted is None and (length == USUAL_LENGTH or steps > USUAL_STEPS):
                break
            if length == wanted:
                break
            room = max(0, (USUAL_WORDS if wanted is None and length else MAX_WORDS) - tried)
            size, longer = len(level), (longer for node in level for longer in self._longer(node))
            level = list(islice(longer, room + 1))
            if wanted is None and len(level) > room:
                break
            if wanted is not None and _outgrows(size, len(level), wanted - length - 1, room):
                message = f"there would be more than {MAX_WORDS:,} words to try"
                raise LimitError(message, hint=f"The machines agree up to length {length}.")
            length += 1
        if other_tapes and not has_rejected:  # to accept is then only their way to halt
            return other_tapes
        text = (
            f"On all words over {alphabet(self._symbols)} up to length {length}, "
            f"{' and '.join(self._names)} agree. Longer words were not tried, so this is no proof."
        )
        if other_tapes:
            text += f" Their tapes are not compared, and are not the same for {other_tapes.word!r}."
        if endless:
            text += f" Both were still running on {plural(endless, 'word')}."
        return Comparison(False, None, False, length, text)

    def _difference(self, path: _Path, outcomes: list[str]) -> Comparison:
        symbols = []
        while path:
            symbols.append(path[0])
            path = path[1]
        word = self._gap.join(reversed(symbols))
        shown = repr(shortened(word, 1_000)) if word else "the empty word ε"
        first, second = (
            f"{n} {shortened(o, 200)} it" for n, o in zip(self._names, outcomes, strict=True)
        )
        if _RUNS in outcomes:
            text = (
                f"No answer for {shown}: {first}, and {second}. "
                "To allow more steps, set the option max-steps."
            )
            return Comparison(False, word, False, len(symbols) - 1, text)
        text = f"They differ on {shown}: {first}, and {second}."
        return Comparison(True, word, True, None, text)
