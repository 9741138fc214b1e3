"""What scripts compute with.

The dialect has four types. Several Python types stand for each, some for speed, and some to
remember what standard JavaScript would have had in the same place:

    none    None; Native, a function written in Python
    number  int (whole, up to 2**53), float (all others), bool, DoubtfulZero
    string  str, one character for each byte; Rope; Function
    object  Object; NULL
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, MutableSequence
from itertools import filterfalse
from typing import Any, Final, TypeAlias

from esocore.js.primitives import Number
from esocore.js.syntax.tree import Routine, Scope
from esocore.js.values.queue import Queue

#: From here on a number prints with an exponent, so neighbours make the same key.
INDICES: Final = 1_000_000
_MAX_INDEX: Final = 2**32 - 2
#: Copying a shorter string costs less than keeping a rope.
ROPE_LENGTH: Final = 512
#: Moving fewer items than this costs less than keeping a queue.
_QUEUE_LENGTH: Final = 4000


class DoubtfulZero(float):
    """A zero that may have the other sign in standard JavaScript, as `-4 % 2` has."""


class Null:
    """The type of `null`: an object that can hold nothing."""


NULL: Final = Null()


class Rope:
    """A long string that can be appended to in amortised constant time.

    It is the start of a buffer. Strings that grew from one another share the buffer, and the
    longest of them may extend it in place.
    """

    __slots__ = ("ascii", "buffer", "flat", "length")
    buffer: bytearray
    length: int
    ascii: bool
    #: The string as a `str`, once that has been asked for.
    flat: str

    @staticmethod
    def of(text: str) -> Rope:
        """A rope with a buffer of its own. An `__init__` would make `plus` much slower."""
        rope = Rope()
        rope.buffer, rope.length = bytearray(text, "latin-1"), len(text)
        rope.ascii, rope.flat = text.isascii(), ""
        return rope

    def plus(self, tail: str) -> Rope:
        """This string followed by `tail`."""
        buffer = self.buffer if self.length == len(self.buffer) else self.buffer[: self.length]
        buffer += tail.encode("latin-1")
        rope = Rope()
        rope.buffer, rope.length = buffer, len(buffer)
        rope.ascii, rope.flat = self.ascii and tail.isascii(), ""
        return rope

    def isascii(self) -> bool:
        """As for `str`."""
        return self.ascii

    def find(self, part: str, start: int) -> int:
        """As for `str`."""
        return self.buffer.find(part.encode("latin-1"), start, self.length)

    def rfind(self, part: str, start: int, end: int) -> int:
        """As for `str`."""
        return self.buffer.rfind(part.encode("latin-1"), start, min(end, self.length))

    def __len__(self) -> int:
        return self.length

    def __getitem__(self, part: slice) -> str:
        start, stop, _ = part.indices(self.length)
        return self.buffer[start:stop].decode("latin-1")

    def __str__(self) -> str:
        self.flat = self.flat or self[:]
        return self.flat


class Variable:
    """A place for a value. It has no `__init__`, since compiled code makes very many."""

    __slots__ = ("env", "value")
    env: Environment | None
    value: Value


class Constant(Variable):
    """A variable declared with `const`."""

    __slots__ = ()


#: The variables of one scope, as standard JavaScript would have them.
Environment: TypeAlias = dict[str, Variable]
#: The environments that a piece of code can see. The key None is for the globals.
Environments: TypeAlias = dict[Scope | None, Environment]


class Function(str):
    """A string that is known to be code. `envs` serves the warnings alone."""

    __slots__ = ("envs", "routine")
    routine: Routine
    envs: Environments


class Native:
    """A function written in Python. `name` finds it again in a saved machine."""

    __slots__ = ("action", "help", "name")

    def __init__(self, name: str, action: Callable[[Any], Value], help: str) -> None:
        self.name = name
        self.action = action
        self.help = help


#: Keys that are array indices are kept as integers.
Key: TypeAlias = int | str
#: The `nones` of an array that no longer notes them. It stays empty.
_UNTRACKED: set[int] = set()


class Object:
    """An object or an array: the dialect tells them apart only in warnings and in displays.

    `items` has the properties 0, 1, 2 ... up to the first that was never set, and `named` the
    others. `gaps` are the items that have been deleted; the last item is never among them.
    `placeholders` are the properties that exist only because they were read, and hold none.
    In a `sparse` array, a none may stand where standard JavaScript has no item at all; but
    not at the indices `nones`, where it was stored.
    `epoch` is for the journal.
    """

    __slots__ = ("epoch", "gaps", "items", "kind", "named", "nones", "placeholders", "sparse")

    def __init__(self, kind: str, items: Items, epoch: int = 0) -> None:
        self.kind = kind
        self.items = items
        self.named: dict[Key, Value] = {}
        self.gaps: set[int] | None = None
        self.placeholders: set[Key] | None = None
        self.sparse = False
        self.nones: set[int] | None = None
        self.epoch = epoch

    @property
    def length(self) -> int:
        """The number of properties."""
        stored = len(self.items) - len(self.gaps or ()) + len(self.named)
        return stored + len(self.placeholders or ())

    def has(self, key: Key) -> bool:
        """Whether something was stored under `key`."""
        if isinstance(key, int) and key < len(self.items):
            return not self.gaps or key not in self.gaps
        return key in self.named

    def get(self, key: Key) -> Value:
        """What was stored under `key`, or none."""
        if isinstance(key, int) and key < len(self.items):
            return self.items[key]
        return self.named.get(key)

    def put(self, key: Key, value: Value) -> None:
        """Store a property."""
        items = self.items
        if self.placeholders:
            self.placeholders.discard(key)
        if value is None and isinstance(key, int):
            self.note_stored(key, [value])
        if key == len(items):
            items.append(value)
            while len(items) in self.named:
                items.append(self.named.pop(len(items)))
        elif isinstance(key, int) and key < len(items):
            items[key] = value
            if self.gaps:
                self.gaps.discard(key)
        else:
            self.named[key] = value

    def note_stored(self, start: int, values: list[Value]) -> None:
        """Hear of the values that were stored from `start` on, since their nones are no holes."""
        if self.sparse and None in values and self.nones is not _UNTRACKED:
            self.nones = self.nones or set()
            self.nones.update(range(start, start + len(values)))

    def has_holes(self, start: int = 0, end: int | None = None) -> bool:
        """Whether standard JavaScript may lack one of the items from `start` up to `end`."""
        if not self.sparse:
            return False
        items, nones = self.items[start:end], self.nones or ()
        if None in items and any(x is None and i not in nones for i, x in enumerate(items, start)):
            return True
        if len(items) == len(self.items):  # no script can tell, so the journal need not hear
            self.sparse, self.nones = False, None
        return False

    def forget_nones(self) -> None:
        """Hear that items are about to move. If there are holes, any none may be one from now on.

        To follow the items, or to look for holes at every move, would make `shift` slow.
        """
        if self.nones and self.has_holes():
            self.nones = _UNTRACKED

    def splice(self, start: int, end: int, values: list[Value]) -> None:
        """Replace some items of an array that has no gaps."""
        self.forget_nones()
        items = self.items
        if type(items) is list and start + _QUEUE_LENGTH < len(items) - end:
            items = self.items = Queue(items)
        items[start:end] = values

    def add_placeholder(self, key: Key) -> None:
        """Make a missing property exist, as reading it does."""
        if self.placeholders is None:
            self.placeholders = set()
        self.placeholders.add(key)

    def remove(self, key: Key) -> None:
        """Delete a property if it is there."""
        if self.placeholders:
            self.placeholders.discard(key)
        items = self.items
        if not isinstance(key, int) or key >= len(items):
            self.named.pop(key, None)
            return
        gaps = self.gaps = self.gaps or set()
        gaps.add(key)
        items[key] = None
        while len(items) - 1 in gaps:
            gaps.remove(len(items) - 1)
            items.pop()
        if 2 * len(gaps) > len(items):
            self.end_items_at_gap()

    def end_items_at_gap(self) -> None:
        """Move the items after the first gap to `named`. No script can tell."""
        if gaps := self.gaps:
            first = min(gaps)
            later = enumerate(self.items[first:], first)
            self.named.update((key, value) for key, value in later if key not in gaps)
            del self.items[first:]
        self.gaps = None

    def all_keys(self) -> Iterator[Key]:
        """All keys: indices in rising order, then the others in order of arrival."""
        count, only_read = len(self.items), self.placeholders or set()
        yield from filterfalse(((self.gaps or set()) - only_read).__contains__, range(count))
        rest = [*self.named, *sorted(only_read - (self.gaps or set()), key=str)]
        yield from sorted((key for key in rest if is_index(key)), key=int)
        yield from (key for key in rest if not is_index(key))

    def copy(self) -> Object:
        """A plain object with the same properties."""
        other = Object(self.kind, self.items[:])
        other.named, other.sparse = self.named.copy(), self.sparse
        other.nones = self.nones.copy() if self.nones else self.nones
        other.gaps = self.gaps.copy() if self.gaps else None
        other.placeholders = self.placeholders.copy() if self.placeholders else None
        return other

    def swap(self, other: Object) -> None:
        """Exchange all properties with another object."""
        self.items, other.items = other.items, self.items
        self.named, other.named = other.named, self.named
        self.gaps, other.gaps = other.gaps, self.gaps
        self.placeholders, other.placeholders = other.placeholders, self.placeholders
        self.sparse, other.sparse = other.sparse, self.sparse
        self.nones, other.nones = other.nones, self.nones


class Converter(Object):
    """An object that can also be called, as `String` can."""

    __slots__ = ("native",)
    native: Native


Text: TypeAlias = str | Rope
Value: TypeAlias = Number | Text | Object | Null | Native | None
#: A list, or a `Queue`.
Items: TypeAlias = MutableSequence[Value]

# Tuples, because `isinstance` is quicker with them than with unions.
NUMBERS: Final = (int, float)
TEXTS: Final = (str, Rope)
OBJECTS: Final = (Object, Null)
FUNCTIONS: Final = (Function, Native, Converter)

ARRAY: Final = "array"
PLAIN: Final = "object"
ARGUMENTS: Final = "arguments"


def is_index(key: Key) -> bool:
    """Whether `key` is an array index, written in the one way that standard JavaScript would."""
    if isinstance(key, int):
        return True
    is_whole = len(key) <= 10 and key.isascii() and key.isdigit() and (key[0] != "0" or key == "0")
    return is_whole and int(key) <= _MAX_INDEX
