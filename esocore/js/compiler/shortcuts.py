"""Python code for the cases in which the dialect and standard JavaScript are sure to agree."""

from __future__ import annotations

from typing import Final, NamedTuple

from esocore.js.compiler.listing import Atom
from esocore.js.values import ARRAY, EXACT, PLAIN, Object

#: The test that is known to fail.
NEVER: Final = "False"

_WORD = 1 << 31
#: Python compares integers up to this size much faster than larger ones.
_SMALL = (1 << 30) - 1
_LONGEST_CHAIN = 8


class Shortcut(NamedTuple):
    """An expression, and the test under which it is right."""

    code: str
    test: str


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
    """Operators on two numbers, and comparisons of two strings."""
    numbers = _are_numbers(left, right)
    if symbol in COMPARISONS:
        apart = every(numbers, f"not -1 < {left} - {right} < 1")
        test = some(are(int, left, right), are(str, left, right), apart)
        return [Shortcut(f"{left} {COMPARISONS[symbol]} {right}", test)]
    found = []
    for table, types in ((_WHOLE, are(int, left, right)), (_FRACTIONAL, numbers)):
        if symbol in table:
            code, test = (part.format(a=left, b=right, t=result) for part in table[symbol])
            found.append(Shortcut(code, every(types, test)))
    return found


def unary(symbol: str, operand: Atom) -> list[Shortcut]:
    """`!` and `-`. The negative of zero is no integer."""
    if symbol == "!":
        return [Shortcut(f"not {operand}", some(are(bool, operand), are(int, operand)))]
    return [Shortcut(f"-{operand}", every(are(int, operand), operand.code))] * (symbol == "-")


def chain(symbols: list[str], values: list[Atom], result: Atom) -> list[Shortcut]:
    """Whole numbers give one sum or product in any grouping, if no partial result is rounded."""
    if "/" in symbols or len(values) > _LONGEST_CHAIN:
        return []
    if symbols[0] == "*":
        product = _within(" * ".join(map(str, values)), result.code, EXACT)
        return [Shortcut(result.code, every(are(int, *values), product, result.code))]
    small = (_within(value.code, result.code, EXACT // _LONGEST_CHAIN) for value in values)
    return [Shortcut(" + ".join(map(str, values)), every(are(int, *values), *small))]


def item(base: Atom, key: Atom) -> Shortcut:
    """An item that an array has."""
    test = every(are(int, key), are(Object, base), f"0 <= {key} < len({base}.items)")
    return Shortcut(f"{base}.items[{key}]", test)


def named(base: Atom, key: Atom) -> Shortcut:
    """Any other property that an object has."""
    test = every(are(Object, base), some(are(str, key), are(int, key)), f"{key} in {base}.named")
    return Shortcut(f"{base}.named[{key}]", test)


def methods(base: Atom, key: Atom) -> list[Shortcut]:
    """A built-in method of a string, or of an array that has no property to hide it."""
    is_array = every(are(Object, base), f"{base}.kind == {ARRAY!r} and not {base}.named")
    return [
        Shortcut(f"{holder}[{key}]", every(are(str, key), test, f"{key} in {holder}"))
        for holder, test in (("array_methods", is_array), ("string_methods", are(str, base)))
    ]


def character(base: Atom, key: Atom) -> Shortcut:
    """A character of an ASCII string."""
    test = every(are(str, base), are(int, key), f"0 <= {key} < len({base})", f"{base}.isascii()")
    return Shortcut(f"{base}[{key}]", test)


def length(base: Atom) -> list[Shortcut]:
    """The length of an array with no gaps, or of an ASCII string."""
    is_dense = f"{base}.kind != {PLAIN!r} and not {base}.named and not {base}.ghosts"
    return [
        Shortcut(f"len({base}.items)", every(are(Object, base), is_dense)),
        Shortcut(f"len({base})", every(are(str, base), f"{base}.isascii()")),
    ]


def if_object(place: Shortcut, result: Atom) -> Shortcut:
    """`place`, provided that it holds an object."""
    return Shortcut(result.code, every(place.test, f"type({result} := {place.code}) is Object"))
