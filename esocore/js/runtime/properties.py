"""Reading, writing and listing properties, and finding methods."""

from __future__ import annotations

import math

from esocore.js.primitives import decode, encode
from esocore.js.runtime.built_ins import BuiltIns
from esocore.js.runtime.monitor import OBJECT_BYTES, SLOT_BYTES, Monitor
from esocore.js.runtime.operators import Operators
from esocore.js.syntax.tree import Member, Place
from esocore.js.syntax.unsupported import SMALL_DIALECT
from esocore.js.values import dialect, standard
from esocore.js.values.display import brief
from esocore.js.values.model import (
    ARGUMENTS,
    ARRAY,
    INDICES,
    PLAIN,
    TEXTS,
    Function,
    Items,
    Key,
    Object,
    Text,
    Value,
    is_index,
)

_PLACEHOLDER_ADVICE = (
    "Reading a missing property creates it here. "
    "Test with x.hasOwnProperty(key), or keep indices below x.length."
)
_BYTES_ADVICE = "Strings are UTF-8 bytes here. Write Array.from(s) to get the characters."


class Properties:
    """Property access for one machine."""

    def __init__(self, monitor: Monitor, operators: Operators, built_ins: BuiltIns) -> None:
        self._monitor = monitor
        self._journal = monitor.journal
        self._operators = operators
        self._built_ins = built_ins

    def key(self, at: Place, base: Object, value: Value) -> Key:
        """The key that a value stands for."""
        if type(value) is int and (0 <= value < INDICES or _reaches(base, value)):
            return value
        text = value if type(value) is str else str(self._operators.text(at, value))
        if text[:1].isdigit() and is_index(text):
            index = int(text)
            return index if index < INDICES or _reaches(base, index) else text
        return text

    def array(self, at: Place, items: Items) -> Object:
        """A new array that owns `items`."""
        self._monitor.charge(at, OBJECT_BYTES + SLOT_BYTES * len(items), taken=True)
        return Object(ARRAY, items, self._journal.epoch)

    def literal(self, at: Place, parts: list[Value]) -> Object:
        """A new object, from keys and values in turn."""
        self._monitor.charge(at, OBJECT_BYTES + SLOT_BYTES * len(parts))
        made = Object(PLAIN, [], self._journal.epoch)
        for index in range(0, len(parts), 2):
            key = parts[index]
            if type(key) is str and not key[:1].isdigit():
                made.named[key] = parts[index + 1]
            else:
                made.put(self.key(at, made, key), parts[index + 1])
        if "__proto__" in made.named:
            self._warn_of_prototype(at)
        return made

    def _warn_of_prototype(self, at: Place) -> None:
        message = "__proto__ is an ordinary property here, unlike in standard JavaScript"
        self._monitor.warn(at, message, "Nothing is inherited here. Copy it with Object.assign.")

    # Reading

    def read(self, node: Member, base: Value, index: Value) -> Value:
        """`base[index]` or `base.index`."""
        at = node.at
        if isinstance(base, Object):
            key = self.key(at, base, index)
            if base.has(key):
                return base.get(key)
            self._add_placeholder(at, base, key)
        elif isinstance(base, TEXTS) and not node.dotted:
            return self._character(at, base, index)
        if self._monitor.watches(at):
            self._check_missing(at, base, index)
        return None

    def _check_missing(self, at: Place, base: Value, index: Value) -> None:
        if standard.is_nullish(base):
            self._warn_of_nothing(at, base)
        elif index == "length" and isinstance(base, Object) and base.kind != PLAIN:
            self._operators.differs(at, None, base.length, "Write .length, with a dot.")
        elif isinstance(index, str) and self._built_ins.method(base, index) is not None:
            message = f"{at} is none here, and a method in standard JavaScript"
            advice = "Built-in methods can only be called here. Wrap the call in a function."
            self._monitor.warn(at, message, advice)
        elif isinstance(index, str) and self._built_ins.is_standard(base, index):
            message = f"{at} is none here, and predefined in standard JavaScript"
            self._monitor.warn(at, message, SMALL_DIALECT)

    def _warn_of_nothing(self, at: Place, base: Value) -> None:
        message = (
            f"this reads a property of {brief(base)}, which is an error in standard JavaScript"
        )
        self._monitor.warn(at, message, "Give it an object first, or test it with !== undefined.")

    def _character(self, at: Place, string: Text, index: Value) -> str:
        is_plain = type(string) is not Function and string.isascii()
        if is_plain and type(index) is int and 0 <= index < len(string):
            return string[index : index + 1]
        number = dialect.number(index)
        place = 0 if math.isnan(number) else int(max(-1, min(number, len(string))))
        ours = string[place : place + 1] if place >= 0 else ""
        if self._monitor.watches(at):
            self.check_bytes(at, string)
            if not ours or standard.text(index) != str(place):
                advice = "Write s.charAt(i), or keep i a whole number below s.length."
                self._operators.differs(
                    at, ours, len(string) if index == "length" else None, advice
                )
        return ours

    def check_bytes(self, at: Place, string: Text) -> None:
        """Warn where JavaScript would count the characters of a string in another way."""
        if not self._monitor.watches(at):
            return
        if type(string) is Function:
            self.warn_of_source(at)
        elif not string.isascii():
            message = "this counts bytes here, and characters in standard JavaScript"
            self._monitor.warn(at, message, _BYTES_ADVICE)

    def warn_of_source(self, at: Place) -> None:
        """Warn of a function that is used as text."""
        message = "a function is the string of its source here, unlike in standard JavaScript"
        self._monitor.warn(at, message, "Call it, if you want its result.")

    def check_sparse(
        self, at: Place, array: Object, start: int = 0, end: int | None = None
    ) -> None:
        """Hear that some items of an array are visited, which holes would not be."""
        if array.sparse and self._monitor.watches(at) and array.has_holes(start, end):
            message = "holes, as in Array(n), hold none here; standard JavaScript passes over them"
            self._monitor.warn(at, message, "Write Array(n).fill(0), or Array.from({length: n}).")

    def check_listed(self, at: Place, subject: Object) -> None:
        """Hear that the properties of an object are listed."""
        if subject.placeholders:
            message = "this lists properties that were only read; standard JavaScript does not"
            self._monitor.warn(at, message, _PLACEHOLDER_ADVICE)
        self.check_sparse(at, subject)
        self.check_predefined(at, subject)

    def check_predefined(self, at: Place, subject: Object) -> None:
        """Warn of a list of the properties of `Math` or the like."""
        if len(subject.named) > 1 and (name := self._built_ins.name_of(subject)):
            message = f"this lists the properties of {name}; standard JavaScript does not"
            self._monitor.warn(at, message, "Name the ones that you need.")

    def length(self, at: Place, base: Value) -> int:
        """`base.length`."""
        if isinstance(base, TEXTS):
            self.check_bytes(at, base)
            return len(base)
        ours = base.length if isinstance(base, Object) else 0
        if self._monitor.watches(at):
            self._check_length(at, base, ours)
        return ours

    def _check_length(self, at: Place, base: Value, ours: int) -> None:
        theirs: Value = None
        advice = ".length counts all properties here. Write keys(x).length for that."
        if standard.is_nullish(base):
            self._warn_of_nothing(at, base)
        elif isinstance(base, Object) and base.kind == PLAIN:
            theirs = base.get("length")
        elif isinstance(base, Object):
            theirs = _span(base)
            advice = ".length counts all properties here. Fill an array from 0, with no gaps."
            if base.placeholders and base.kind == ARGUMENTS:
                advice = f"f() passes one argument, none, here. {_PLACEHOLDER_ADVICE}"
            elif base.placeholders:
                advice = _PLACEHOLDER_ADVICE
        if ours != theirs:
            self._operators.differs(at, ours, theirs, advice)

    def keys(self, at: Place, base: Value) -> list[Value]:
        """The names of the properties of an object, or the indices of a string."""
        if isinstance(base, TEXTS):
            self.check_bytes(at, base)
        elif not isinstance(base, Object):
            return []
        else:
            self.check_listed(at, base)
        count = base.length if isinstance(base, Object) else len(base)
        self._monitor.charge(at, 2 * SLOT_BYTES * count)
        return list(map(str, base.all_keys() if isinstance(base, Object) else range(count)))

    def characters(self, at: Place, string: Text) -> list[Value]:
        """The whole characters of a string."""
        self._monitor.charge(at, SLOT_BYTES * len(string))
        if type(string) is Function:
            self.warn_of_source(at)
        if string.isascii():
            return list(str(string))
        text = decode(string)
        return list(map({character: encode(character) for character in set(text)}.get, text))

    def elements(self, at: Place, array: Object) -> Items:
        """The array's own items, with any gaps filled. Placeholders give way."""
        if not (array.named or array.placeholders or array.gaps):
            return array.items
        self._journal.keep(array)
        if array.placeholders:
            array.placeholders = {key for key in array.placeholders if not isinstance(key, int)}
        if (span := _span(array)) > len(array.items) or array.gaps:
            message = "the gaps in this array are filled with none; standard JavaScript skips them"
            self._monitor.warn(at, message, "Fill an array from 0, with no gaps.")
            self._monitor.charge(at, SLOT_BYTES * (span - len(array.items)))
            array.gaps = None
            while len(array.items) < span:
                array.put(len(array.items), None)
        return array.items

    # Writing

    def container(self, node: Member, base: Value) -> Object:
        """`base`, which is about to be given the property `node`."""
        if isinstance(base, Object):
            return base
        hint = "Strings cannot be changed: build a new one." if isinstance(base, TEXTS) else ""
        raise self._monitor.error(node.at, f"cannot set a property of {brief(base)}", hint)

    def autovivify(self, node: Member) -> Object:
        """The object that a none becomes when it is given the property `node`."""
        message = f"{node.base.at} is none and becomes an object; standard JavaScript stops here"
        self._monitor.warn(node.base.at, message, f"Write {node.base.at} = []; or = {{}}; first.")
        return self.literal(node.at, []) if node.dotted else self.array(node.at, [])

    def open(self, inner: Member, node: Member, base: Object, index: Value) -> Object:
        """The object `inner`, which is `base[index]`, about to be given the property `node`."""
        found = base.get(self.key(inner.at, base, index))
        if found is None:
            self.write(inner.at, base, index, found := self.autovivify(node))
        return self.container(node, found)

    def reserve(self, at: Place, base: Object, index: Value) -> None:
        """Create the target of an assignment before its right side runs."""
        if not base.has(key := self.key(at, base, index)):
            self._add_placeholder(at, base, key)

    def _add_placeholder(self, at: Place, base: Object, key: Key) -> None:
        if not base.placeholders or key not in base.placeholders:
            self._make_room(at, base)
            self._journal.keep(base)
            base.add_placeholder(key)

    def _make_room(self, at: Place, base: Object) -> None:
        monitor = self._monitor
        if len(base.named) + len(base.placeholders or ()) >= monitor.max_properties:
            message = f"an object would have more than {monitor.max_properties:,} separate keys"
            raise monitor.limit(at, message, "max-properties")
        monitor.charge(at, SLOT_BYTES)

    def write(self, at: Place, base: Object, index: Value, value: Value) -> None:
        """`base[index] = value`."""
        self._monitor.effect()
        self._journal.keep(base)
        if (
            type(index) is int
            and index == len(base.items)
            and not (base.named or base.placeholders or base.sparse)
        ):
            self._monitor.charge(at, SLOT_BYTES)
            base.items.append(value)
            return
        key = self.key(at, base, index)
        if not base.has(key) and not (base.placeholders and key in base.placeholders):
            self._make_room(at, base)
        if key == "length" and base.kind == ARRAY:
            message = "['length'] is an ordinary property here, unlike in standard JavaScript"
            self._monitor.warn(at, message, "To shorten an array, use splice or pop.")
        elif key == "__proto__":
            self._warn_of_prototype(at)
        self._check_constant(at, base, key)
        base.put(key, value)

    def _check_constant(self, at: Place, base: Object, key: Key) -> None:
        if self._built_ins.is_constant(base, key):
            message = f"{key} changes here, and cannot in standard JavaScript"
            self._monitor.warn(at, message, "Use a variable of your own.")

    def delete(self, at: Place, base: Value, index: Value) -> bool:
        """`delete base[index]`."""
        self._monitor.effect()
        if standard.is_nullish(base):
            self._warn_of_nothing(at, base)
        if isinstance(base, Object):
            key = self.key(at, base, index)
            if base.kind != PLAIN and isinstance(key, int) and base.has(key):
                message = "delete makes an array shorter here, and does not in standard JavaScript"
                self._monitor.warn(at, message, "Write a.splice(i, 1), or a[i] = undefined.")
            self._check_constant(at, base, key)
            self._journal.keep(base)
            base.remove(key)
        return True

    # Methods

    def method(self, node: Member, base: Value, index: Value) -> Value:
        """What `base[index](...)` calls: a property if there is one, or else a built-in method."""
        if isinstance(base, Object):
            key = self.key(node.at, base, index)
            if (own := base.get(key)) is not None:
                return own
        found = self._built_ins.method(base, index) if isinstance(index, str) else None
        if found is None and isinstance(base, Object):
            found = self._built_ins.prototypes["Array"].named.get(key)
            if found is not None:
                message = f"only arrays have the method {key} in standard JavaScript"
                self._monitor.warn(node.at, message, "Start from [], or write Array.from(x).")
        if found is None and isinstance(base, TEXTS) and not node.dotted:
            return self._character(node.at, base, index)
        return found


def _reaches(base: Object, index: int) -> bool:
    """Whether an array has grown, with no gaps, as far as this index. Then it need not collide."""
    return 0 <= index <= len(base.items) or index in base.named


def _span(array: Object) -> int:
    """One more than the highest index: the length in standard JavaScript."""
    return max((key + 1 for key in array.named if isinstance(key, int)), default=len(array.items))
