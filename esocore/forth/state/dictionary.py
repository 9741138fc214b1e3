"""Reads the live dictionary: names, the user's words and their help, and who owns an address."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from contextlib import suppress
from functools import cache, cached_property
from typing import TYPE_CHECKING

from esocore.forth.image.headers import SYNONYM, Header, walk
from esocore.forth.image.image import load_image
from esocore.forth.image.layout import Corruption
from esocore.forth.state.system import System

if TYPE_CHECKING:
    from esocore.forth.text.glossary import Entry

_NAMELESS = ":noname"
#: By the word that holds their `does>`.
_FLOAT_KINDS = {"fconstant": "fconstant", "(fvalue)": "fvalue"}


def fold(name: str) -> bytes:
    """A name as the system compares it: only ASCII letters have a case."""
    return name.encode("utf-8", "replace").lower()


@cache
def built_in_names(bits: int, *, with_fallbacks: bool = True) -> frozenset[bytes]:
    """The folded names of the words that a fresh system of that size knows."""
    image = load_image(bits)
    heads = (image.cells[-3], image.constant("fallback-words") if with_fallbacks else 0)
    return frozenset(fold(header.name) for nt in heads for header in walk(image.cells, nt))


class Dictionary:
    """The dictionary at one moment. Of a damaged one it shows what can still be reached."""

    def __init__(self, system: System) -> None:
        self._system = system
        self._routines = dict(system.layout.routines)

    def _headers(self, *, searched_only: bool) -> Iterator[Header]:
        system = self._system
        with suppress(Corruption):
            for word_list in system.search_order() if searched_only else system.word_lists():
                with suppress(ValueError):
                    yield from walk(system.memory, system.cells(word_list, 1)[0])
        if system.image.has("fallback-words"):
            yield from walk(system.image.cells, system.image.constant("fallback-words"))

    @cached_property
    def visible(self) -> dict[bytes, Header]:
        """The words that the search order finds, by their folded names; the first found first."""
        found: dict[bytes, Header] = {}
        for header in self._headers(searched_only=True):
            found.setdefault(fold(header.name), header)
        return found

    @cached_property
    def everything(self) -> list[Header]:
        """The words of all lists, oldest first."""
        return sorted(set(self._headers(searched_only=False)))  # classes share their tails

    def names(self) -> list[str]:
        return [header.name for header in self.visible.values()]

    def find(self, name: str) -> Header | None:
        return self.visible.get(fold(name))

    def is_users(self, address: int) -> bool:
        return address >= self._system.places.dp0

    def users_words(self) -> list[Header]:
        """The user's words that have not been redefined in their list, oldest first."""
        system = self._system
        newest: set[Header] = set()
        for word_list in system.word_lists():
            named: dict[bytes, Header] = {}
            with suppress(ValueError):
                for header in walk(system.memory, system.memory[word_list]):
                    if not self.is_users(header.address):
                        break
                    named.setdefault(fold(header.name), header)
            newest.update(named.values())
        return sorted(newest)

    def routine(self, xt: int) -> str:
        """The name of the routine that runs `xt`; empty if that is no xt."""
        memory = self._system.memory
        return self._routines.get(memory[xt], "") if xt < len(memory) else ""

    def routine_at(self, index: int) -> str:
        """The routine of the xt that a cell of a thread holds."""
        return self.routine(self._system.layout.index(self._system.memory[index]))

    def kind(self, header: Header) -> str:
        """What sort of word it is, by the name of its routine."""
        return "synonym" if header.flags & SYNONYM else self.routine(header.xt)

    def float_kind(self, header: Header) -> str:
        """The defining word, if the word holds a float."""
        system, routine = self._system, self.kind(header)
        if not system.layout.is_wide or routine not in ("(create)", "(does)"):
            return ""
        mark = system.memory[header.body]
        if routine == "(create)":
            return "fvariable" if mark == system.cpu.mask else ""
        action = system.layout.index(mark)
        return _FLOAT_KINDS.get(self.owner(action), "") if action < system.layout.fence else ""

    def _headers_up_to(self, address: int) -> int:
        return bisect_right(self.everything, address, key=lambda header: header.address)

    def size(self, header: Header) -> int:
        """The cells of data between a word that `create` made and the next word."""
        later = self.everything[self._headers_up_to(header.address) :][:1]
        return max(0, (later[0].address if later else self._system.here) - header.xt - 2)

    def owner(self, address: int) -> str:
        """The name of the definition that `address` lies in."""
        if not (index := self._headers_up_to(address)):
            return _NAMELESS
        header = self.everything[index - 1]
        return _NAMELESS if self._has_nameless(header.body, address) else header.name

    def _has_nameless(self, start: int, end: int) -> bool:
        """Whether another colon definition starts from `start` to `end`, inclusive."""
        memory = self._system.memory
        return any(
            self._routines.get(memory[cell]) == "(colon)"
            and self.routine_at(cell - 1) != "(literal)"
            and self.routine_at(cell + 1)
            for cell in range(max(start, end - 2000), min(end + 1, len(memory) - 1))
        )

    def source(self, header: Header) -> str:
        """The start of the text after a user's word's name, if it came from a cell or a file."""
        notes = self._system.notes
        index = bisect_right(notes, header.address, key=lambda note: note["header"])
        if index and notes[index - 1]["header"] == header.address:
            note = notes[index - 1]
            return note["text"] if note["name"] == header.name else ""
        return ""

    def entry(self, header: Header) -> Entry:
        """A word's stack effect and its line of help. Either may be empty."""
        from esocore.forth.text.glossary import Entry, entry_after, system_glossary  # only for help

        if self.is_users(header.address):
            return entry_after(self.source(header))
        return system_glossary(self._system.layout.bits).get(header.name, Entry("", ""))
