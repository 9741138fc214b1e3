"""Python code for the cases in which the dialect and standard JavaScript are sure to agree."""

from __future__ import annotations

from typing import Final, NamedTuple

from esocore.js.compiler.listing import Atom
from esocore.js.primitives import EXACT
from esocore.js.runtime.monitor import OBJECT_BYTES, SLOT_BYTES
from esocore.js.values.model import ARRAY, PLAIN, ROPE_LENGTH, Object, Rope

#: The test that is known to fail.
NEVER: Final = "False"

_WORD = 1 << 31
#: Python compares integers up to this size much faster than larger ones.
_SMALL = (1 << 30) - 1
_MAX_CHAIN = 8


class Shortcut(NamedTuple):
    """An expression, the test under which it is right, and statements to run before it."""

    code: str
    test: str
    before: str = ""


def every(*tests: str) -> str:
    """A test that all of `tests` hold."""
    return NEVER if NEVER in tests else " and ".join(t for t in tests if t != "True") or "True"


def some(*tests: str) -> str:
    """A test that one of `tests` holds."""
    possible = [test for test in tests if test != NEVER]
    return "True" if "True" in tests else f"({' or '.join(possible)})" if possible else NEVER


def are(kind: type, *atoms: Atom) -> str:
    """A test that all atoms have exactly this type."""
    tests = (
        str(atom.type is kind) if atom.type else f"type({atom}) is {kind.__name__}"
        for atom in atoms
    )
    return every(*tests)


def _charged(code: str, test: str, size: object, *statements: str) -> Shortcut:
    """A shortcut that takes `size` bytes. If memory is due to be measured, it is not taken."""
    before = "; ".join([f"monitor.credit -= {size}", *statements])
    return Shortcut(code, every(test, "monitor.credit > 0"), before)


def _within(expression: str, result: str, bound: int) -> str:
    """A test that leaves the value of `expression` in `result`, and bounds it."""
    return (
        f"(-{_SMALL} <= ({result} := {expression}) <= {_SMALL} or -{bound} <= {result} < {bound})"
    )


COMPARISONS: Final = {sign: sign[:2] for sign in ("==", "!=", "===", "!==", "<", "<=", ">", ">=")}
#: For whole numbers a and b, with t free for the result.
_WHOLE = {
    "+": Shortcut("{t}", _within("{a} + {b}", "{t}", EXACT)),
    "-": Shortcut("{t}", _within("{a} - {b}", "{t}", EXACT)),
    "*": Shortcut("{t}", _within("{a} * {b}", "{t}", EXACT) + " and ({t} or {a} >= 0 <= {b})"),
    "/": Shortcut("{a} // {b}", "{b} > 0 and not {a} % {b}"),
    "%": Shortcut(
        "({a} % {b} if {a} >= 0 else -(-{a} % {b}))", "{b} > 0 and ({a} >= 0 or {a} % {b})"
    ),
    "&": Shortcut("{t}", _within("{a} & {b}", "{t}", _WORD)),
    "|": Shortcut("{t}", _within("{a} | {b}", "{t}", _WORD)),
    "^": Shortcut("{t}", _within("{a} ^ {b}", "{t}", _WORD)),
    "<<": Shortcut("{t}", "0 <= {b} < 32 and " + _within("{a} << {b}", "{t}", _WORD)),
    ">>": Shortcut("{a} >> {b}", "0 <= {b} < 32 and " + _within("{a}", "{t}", _WORD)),
}


#: For numbers of either type. A whole result is left to the general way, which makes it an `int`.
_FRACTIONAL = {
    **{sign: Shortcut("{t}", f"({{t}} := {{a}} {sign} {{b}}) % 1") for sign in "+-*"},
    "|": Shortcut("int({a})", f"{{b}} == 0 and -{_WORD} <= {{a}} < {_WORD}"),
    "/": Shortcut("{t}", "{b} and ({t} := {a} / {b}) % 1"),
}


def _are_numbers(*atoms: Atom) -> str:
    return every(*(some(are(float, atom), are(int, atom)) for atom in atoms))


def binary(symbol: str, left: Atom, right: Atom, result: Atom) -> list[Shortcut]:
    """Operators on two numbers, and on two strings."""
    numbers = _are_numbers(left, right)
    if symbol in COMPARISONS:
        apart = every(numbers, f"not -1 < {left} - {right} < 1")
        test = some(are(int, left, right), are(str, left, right), apart)
        return [Shortcut(f"{left} {COMPARISONS[symbol]} {right}", test)]
    found = []
    for table, types in ((_WHOLE, are(int, left, right)), (_FRACTIONAL, numbers)):
        if symbol in table:
            code, test, _ = (part.format(a=left, b=right, t=result) for part in table[symbol])
            found.append(Shortcut(code, every(types, test)))
    if symbol == "+":
        found[1:1] = _joins(left, right, result)
    return found


def _joins(left: Atom, right: Atom, result: Atom) -> list[Shortcut]:
    """Two short strings, or a short one after a rope that can grow in place."""
    both = f"({result} := len({left}) + len({right})) < {ROPE_LENGTH}"
    short = every(are(str, left, right), both, f"{result} <= monitor.max_string")
    grows = every(
        are(Rope, left),
        are(str, right),
        f"({result} := len({right})) < {ROPE_LENGTH}",
        f"{left}.length == len({left}.buffer) <= monitor.max_string - {result}",
    )
    size = f"{SLOT_BYTES} + {result}"
    return [
        _charged(f"{left} + {right}", short, size),
        _charged(f"{left}.plus({right})", grows, size),
    ]


def append_in_place(left: Atom, right: Atom, own: str) -> Shortcut:
    """A short string after the rope in the local `own`, which nothing else holds."""
    unknown = f"len({right})", f"{right}.isascii()", f"{right}.encode('latin-1')"
    length, is_ascii, data = right.text or unknown
    test = every(
        are(Rope, left),
        are(str, right),
        f"{left} is {own} and {length} < {ROPE_LENGTH}",
        f"{own}.length == len({own}.buffer) <= monitor.max_string - {length}",
    )
    grow = [f"{own}.buffer += {data}", f"{own}.length += {length}"]
    if is_ascii is not True:
        grow.append(f"{own}.ascii &= {is_ascii}")
    return _charged(own, test, length, *grow)


def unary(symbol: str, operand: Atom) -> list[Shortcut]:
    """`!` and `-`. The negative of zero is no integer."""
    if symbol == "!":
        return [Shortcut(f"not {operand}", some(are(bool, operand), are(int, operand)))]
    if symbol == "-":
        return [Shortcut(f"-{operand}", every(are(int, operand), operand.code))]
    return []


def chain(symbols: list[str], values: list[Atom], result: Atom) -> list[Shortcut]:
    """Whole numbers give one sum or product in any grouping, if no partial result is rounded."""
    if "/" in symbols or len(values) > _MAX_CHAIN:
        return []
    if symbols[0] == "*":
        product = _within(" * ".join(map(str, values)), result.code, EXACT)
        return [Shortcut(result.code, every(are(int, *values), product, result.code))]
    small = (_within(value.code, result.code, EXACT // _MAX_CHAIN) for value in values)
    return [Shortcut(" + ".join(map(str, values)), every(are(int, *values), *small))]


def item(base: Atom, key: Atom) -> Shortcut:
    """An item that an array has."""
    test = every(are(int, key), are(Object, base), f"0 <= {key} < len({base}.items)")
    return Shortcut(f"{base}.items[{key}]", every(test, f"not {base}.gaps"))


def named(base: Atom, key: Atom) -> Shortcut:
    """Any other property that an object has."""
    test = every(are(Object, base), some(are(str, key), are(int, key)), f"{key} in {base}.named")
    return Shortcut(f"{base}.named[{key}]", test)


def stores(base: Atom, key: Atom, value: Atom) -> list[Shortcut]:
    """Store into a property that an object has, just past its last item, or under a new name."""
    at_end = every(are(int, key), f"{key} == len({base}.items)", _is_dense(base))
    is_name = every(
        are(str, key),
        f"':' <= {key} != '__proto__'",  # so it does not start with a digit
        f"{base}.kind == {PLAIN!r} and not {base}.placeholders",
        f"len({base}.named) < monitor.max_properties",
    )
    places = item(base, key), named(base, key)
    found = [
        *(Shortcut(value.code, place.test, f"{place.code} = {value}") for place in places),
        _charged(value.code, at_end, SLOT_BYTES, f"{base}.items.append({value})"),
        _charged(value.code, is_name, SLOT_BYTES, f"{base}.named[{key}] = {value}"),
    ]
    is_plain = every(_is_kept(base), _is_unlike_a_hole(base, value))
    return [store._replace(test=every(store.test, is_plain)) for store in found]


def _is_unlike_a_hole(base: Atom, value: Atom) -> str:
    """A test that an object need not note that it was given this value."""
    is_none = are(type(None), value) if value.type else f"{value} is None"
    return "True" if is_none == NEVER else f"not ({is_none} and {base}.sparse)"


def _is_kept(base: Atom) -> str:
    """A test that the journal need not hear of a change."""
    return f"{base}.epoch == journal.epoch"


def _is_dense(base: Atom) -> str:
    return f"not ({base}.named or {base}.placeholders or {base}.gaps)"


def push(callee: Atom, base: Atom, value: Atom) -> Shortcut:
    """The built-in `push`, with one item."""
    test = every(f"{callee} is push and not monitor.skipped", are(Object, base), _is_dense(base))
    test = every(test, _is_kept(base), _is_unlike_a_hole(base, value))
    return _charged(f"len({base}.items)", test, SLOT_BYTES, f"{base}.items.append({value})")


def collection(kind: str, parts: list[Atom], result: Atom) -> Shortcut:
    """An array literal, or an object literal whose keys are all known to be names."""
    size = OBJECT_BYTES + SLOT_BYTES * len(parts)
    if kind == ARRAY:
        items = ", ".join(map(str, parts))
        return _charged(f"Object({kind!r}, [{items}], journal.epoch)", "True", size)
    pairs = zip(parts[::2], parts[1::2], strict=True)
    fills = (f"{result}.named[{key}] = {value}" for key, value in pairs)
    make = f"{result} = Object({kind!r}, [], journal.epoch)"
    return _charged(result.code, "True", size, make, *fills)


def methods(base: Atom, key: Atom) -> list[Shortcut]:
    """A built-in method of a string, or of an array that has no property to hide it."""
    is_array = every(are(Object, base), f"{base}.kind == {ARRAY!r} and not {base}.named")
    return [
        Shortcut(f"{holder}.named[{key}]", every(are(str, key), test, f"{key} in {holder}.named"))
        for holder, test in (("array_methods", is_array), ("string_methods", are(str, base)))
    ]


def reads(base: Atom, key: Atom) -> list[Shortcut]:
    """A property that an object has, or a character of an ASCII string."""
    in_str = every(are(str, base), are(int, key), f"0 <= {key} < len({base}) and {base}.isascii()")
    in_rope = every(are(Rope, base), are(int, key), f"0 <= {key} < {base}.length and {base}.ascii")
    return [
        item(base, key),
        Shortcut(f"{base}[{key}]", in_str),
        named(base, key),
        Shortcut(f"chr({base}.buffer[{key}])", in_rope),
    ]


def length(base: Atom) -> list[Shortcut]:
    """The length of an array with no gaps, or of an ASCII string."""
    is_dense = f"{base}.kind != {PLAIN!r} and {_is_dense(base)}"
    return [
        Shortcut(f"len({base}.items)", every(are(Object, base), is_dense)),
        Shortcut(f"len({base})", every(are(str, base), f"{base}.isascii()")),
        Shortcut(f"{base}.length", every(are(Rope, base), f"{base}.ascii")),
    ]


def if_object(place: Shortcut, result: Atom) -> Shortcut:
    """`place`, provided that it holds an object."""
    return Shortcut(result.code, every(place.test, f"type({result} := {place.code}) is Object"))
