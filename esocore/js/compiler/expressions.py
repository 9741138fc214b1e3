"""Expressions as straight lines of Python.

Each operation is a shortcut for the values on which the dialect and standard JavaScript are sure
to agree, and otherwise a call of what the interpreter calls.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from esocore.js import syntax as s
from esocore.js.compiler.listing import NONE, Atom, Listing
from esocore.js.compiler.plan import Plan, Slot
from esocore.js.values import ARRAY, EXACT, Object

_WORD = 1 << 31


def _exact(code: str) -> str:
    return f"-{EXACT} <= {code} <= {EXACT}"


def _word(code: str) -> str:
    return f"-{_WORD} <= {code} < {_WORD}"


_COMPARISONS = {sign: sign[:2] for sign in ("==", "!=", "===", "!==", "<", "<=", ">", ">=")}
#: For whole numbers a and b: the result, and the condition under which it is right.
_SHORTCUTS = {
    "+": ("{t}", _exact("({t} := {a} + {b})")),
    "-": ("{t}", _exact("({t} := {a} - {b})")),
    "*": ("{t}", "({t} := {a} * {b}) and " + _exact("{t}")),  # a zero might be -0
    "/": ("{a} // {b}", "{b} > 0 and not {a} % {b}"),
    "%": ("{a} % {b}", "{a} >= 0 and {b} > 0"),
    "&": ("{t}", _word("({t} := {a} & {b})")),
    "|": ("{t}", _word("({t} := {a} | {b})")),
    "^": ("{t}", _word("({t} := {a} ^ {b})")),
    "<<": ("{t}", "0 <= {b} < 32 and " + _word("({t} := {a} << {b})")),
    ">>": ("{a} >> {b}", "0 <= {b} < 32 and " + _word("{a}")),
    **{sign: (f"{{a}} {python} {{b}}", "True") for sign, python in _COMPARISONS.items()},
}


def _are(kind: type, *atoms: Atom) -> str:
    """A test that all atoms have exactly this type."""
    if any(atom.type not in (None, kind) for atom in atoms):
        return "False"
    tests = [f"type({atom}) is {kind.__name__}" for atom in atoms if not atom.type]
    return " and ".join(tests) or "True"


def _list(atoms: Iterable[Atom]) -> str:
    return f"[{', '.join(map(str, atoms))}]"


def _in_items(base: Atom, key: Atom) -> str:
    return f"{_are(int, key)} and {_are(Object, base)} and 0 <= {key} < len({base}.items)"


def _in_named(base: Atom, key: Atom) -> str:
    is_key = f"({_are(str, key)} or {_are(int, key)})"
    return f"{_are(Object, base)} and {is_key} and {key} in {base}.named"


class Expressions:
    """Adds the code of expressions to a listing."""

    def __init__(self, listing: Listing, plan: Plan) -> None:
        self._out = listing
        self._plan = plan
        self._k = listing.constant
        self._rules: dict[type[s.Node], Callable[[Any], Atom]] = {
            s.Literal: lambda node: self._k(node.value),
            s.Name: self._name,
            s.This: lambda node: listing.compute("runtime.this(this)"),
            s.Routine: lambda node: listing.compute(f"runtime.function({self._k(node)}, frame)"),
            s.Collection: self._collection,
            s.Member: self._member,
            s.Length: self._length,
            s.Call: self._call,
            s.Unary: self._unary,
            s.Delete: self._delete,
            s.Binary: self._binary,
            s.Chain: self._chain,
            s.Logical: self._logical,
            s.Conditional: self._conditional,
            s.Assign: self._assign,
            s.Sequence: lambda node: self._values(node.parts)[-1],
            s.Failure: self._failure,
        }

    def value(self, node: s.Node) -> Atom:
        """Evaluate an expression."""
        return self._rules[type(node)](node)

    def condition(self, node: s.Node) -> str:
        """Evaluate a condition, and give the Python test for it."""
        value = self.value(node)
        if value.type is bool:
            return value.code
        plain = f"{_are(int, value)} or {_are(bool, value)}"
        return f"({value} if {plain} else operators.truth({self._k(node.at)}, {value}))"

    def _values(self, nodes: list[s.Node]) -> list[Atom]:
        return [self.value(node) for node in nodes]

    def _choose(self, result: Atom, shortcuts: list[tuple[str, str]], general: str) -> Atom:
        """Take the first shortcut whose test holds, or else the general way."""
        # A test that cannot hold is left out: Python warns about code such as `(5)[0]`.
        cases = [f"{code} if {test} else " for code, test in shortcuts if _is_possible(test)]
        self._out.add(f"{result} = {''.join(cases)}{general}")
        return result

    def _is_calm(self, node: s.Node) -> bool:
        """Whether evaluating `node` can neither change anything nor look into an object."""
        return all(
            isinstance(part, (s.Literal, s.Logical, s.Chain, s.Unary))
            or (isinstance(part, s.Binary) and part.symbol != "%")
            or (isinstance(part, s.Name) and self._plan.slot(part))
            for part in s.walk(node)
        )

    # Variables

    def _name(self, node: s.Name, lookup: str = "read") -> Atom:
        if slot := self._plan.slot(node):
            return self._out.compute(f"{slot.local}.value")
        return self._out.compute(f"variables.{lookup}({self._k(node)}, frame)")

    def bind(self, node: s.Name, value: Callable[[], Atom], *, early: bool = False) -> Atom:
        """Declare a variable. It exists `early`, with none in it, if its value can tell."""
        slot = self._plan.slot(node)
        if not slot:
            return self._assign_unsettled(node, lambda old: value(), reads=False)
        out, name = self._out, self._k(node.name)
        kind = "Constant" if node.declares == "const" else "Variable"
        home = f"homes[{self._k(node.scope)}]" if self._plan.needs_frame else "None"
        out.add(f"{slot.local} = bound[{name}] = {kind}()", f"{slot.local}.home = {home}")
        if early:
            out.add(f"{slot.local}.value = None")
        result = self._store(slot, value())
        if self._plan.needs_frame:
            out.add(f"{home}[{name}] = {slot.local}")
        return result

    def _store(self, slot: Slot, value: Atom) -> Atom:
        self._out.add(f"{slot.local}.value = {value}")
        return value

    def _assign_unsettled(self, node: s.Name, value: Callable[[Atom], Atom], reads: bool) -> Atom:
        mention = f"{self._k(node)}, frame"
        variable = self._out.compute(f"variables.find({mention})")
        if reads:
            self._out.add(f"variables.check({mention}, {variable})")
        new = value(self._out.compute(f"{variable}.value") if reads else NONE)
        self._out.add(f"variables.write({mention}, {variable}, {new})")
        return new

    def _assign(self, node: s.Assign) -> Atom:
        olds = []

        def new_value(old: Atom) -> Atom:
            olds.append(old)
            value = self.value(node.value)
            return self._operate(node.at, node.symbol, old, value) if node.symbol else value

        target = node.target
        if isinstance(target, s.Member):
            new = self._assign_member(node, target, new_value)
        else:
            assert isinstance(target, s.Name)
            slot = self._plan.slot(target)
            if not slot:
                new = self._assign_unsettled(target, new_value, reads=bool(node.symbol))
            elif target.declares:
                new = self.bind(target, lambda: new_value(NONE), early=s.has_effects(node.value))
            else:
                new = self._store(slot, new_value(self._name(target) if node.symbol else NONE))
        if not node.postfix:
            return new
        shortcut = (olds[0].code, _are(int, olds[0]))
        return self._choose(self._out.temporary(), [shortcut], f"dialect.unary('+', {olds[0]})")

    # Properties

    def _assign_member(
        self, node: s.Assign, target: s.Member, new_value: Callable[[Atom], Atom]
    ) -> Atom:
        out, base = self._out, self._container(target)
        key = self.value(target.key)
        place = f"{self._k(target.at)}, {base}, {key}"
        holders = [("items", _in_items(base, key)), ("named", _in_named(base, key))]
        holders = [(holder, test) for holder, test in holders if _is_possible(test)]
        if not node.symbol and not self._is_calm(node.value):
            present = " or ".join(test for _, test in holders) or "False"
            out.add(f"if not ({present}): properties.reserve({place})")
        new = new_value(self._read(target, base, key) if node.symbol else NONE)
        out.add("if False: pass")
        out.add(*(f"elif {test}: {base}.{holder}[{key}] = {new}" for holder, test in holders))
        out.add(f"else: properties.write({place}, {new})")
        return new

    def _container(self, node: s.Member) -> Atom:
        base, site, result = node.base, self._k(node), self._out.temporary(Object)
        if isinstance(base, s.Member):
            outer = self._container(base)
            key = self.value(base.key)
            shortcut = (
                f"{_in_items(outer, key)} and type({result} := {outer}.items[{key}]) is Object"
            )
            general = f"properties.open({self._k(base)}, {site}, {outer}, {key})"
            return self._choose(result, [(result.code, shortcut)], general)
        if not isinstance(base, s.Name):
            return self._choose(result, [], f"properties.container({site}, {self.value(base)})")
        if slot := self._plan.slot(base):
            shortcut = f"type({result} := {slot.local}.value) is Object"
            general = f"runtime.open({site}, {slot.local})"
            return self._choose(result, [(result.code, shortcut)], general)
        return self._choose(result, [], f"runtime.container({site}, {self._k(base)}, frame)")

    def _member(self, node: s.Member) -> Atom:
        if (index := self._plan.argument_reads.get(node)) is not None:
            return self._out.compute(f"values[{index:d}] if len(values) > {index:d} else None")
        base = self.value(node.base)
        return self._read(node, base, self.value(node.key))

    def _read(self, node: s.Member, base: Atom, key: Atom) -> Atom:
        in_string = f"{_are(str, base)} and {_are(int, key)} and 0 <= {key} < len({base})"
        shortcuts = [
            (f"{base}.items[{key}]", _in_items(base, key)),
            (f"{base}[{key}]", f"{in_string} and {base}.isascii()"),
            (f"{base}.named[{key}]", _in_named(base, key)),
        ]
        general = f"properties.read({self._k(node)}, {base}, {key})"
        return self._choose(self._out.temporary(), shortcuts, general)

    def _length(self, node: s.Length) -> Atom:
        base = self.value(node.base)
        is_dense = f"{base}.kind == {ARRAY!r} and not {base}.named and not {base}.ghosts"
        shortcuts = [
            (f"len({base}.items)", f"{_are(Object, base)} and {is_dense}"),
            (f"len({base})", f"{_are(str, base)} and {base}.isascii()"),
        ]
        general = f"properties.length({self._k(node.at)}, {base})"
        return self._choose(self._out.temporary(int), shortcuts, general)

    def _delete(self, node: s.Delete) -> Atom:
        base, key = self._values([node.target.base, node.target.key])
        return self._out.compute(f"properties.delete({self._k(node.at)}, {base}, {key})")

    def _collection(self, node: s.Collection) -> Atom:
        make, parts = "array" if node.kind == ARRAY else "literal", self._values(node.parts)
        return self._out.compute(f"properties.{make}({self._k(node.at)}, {_list(parts)})")

    def _call(self, node: s.Call) -> Atom:
        this = NONE
        if isinstance(node.callee, s.Member):
            this, key = self._values([node.callee.base, node.callee.key])
            general = f"properties.method({self._k(node.callee)}, {this}, {key})"
            callee = self._out.temporary()
            own = f"{_in_named(this, key)} and ({callee} := {this}.named[{key}]) is not None"
            self._choose(callee, [(callee.code, own)], general)
        else:
            callee = self._out.compute(self.value(node.callee).code)
        given = f"({callee}, {this}, {_list(self._values(node.arguments))}, {self._k(node)})"
        direct = f"({callee}.routine.heat.code or enter){given}", f"type({callee}) is Function"
        return self._choose(self._out.temporary(), [direct], f"runtime.call{given}")

    def _failure(self, node: s.Failure) -> Atom:
        at, message, hint = map(self._k, (node.at, node.message, node.hint))
        self._out.add(f"raise monitor.error({at}, {message}, {hint})")
        return NONE

    # Operators

    def _unary(self, node: s.Unary) -> Atom:
        if node.symbol == "typeof" and isinstance(node.operand, s.Name):
            operand = self._name(node.operand, "probe")
        else:
            operand = self.value(node.operand)
        shortcuts = {
            "!": [(f"not {operand}", _are(kind, operand)) for kind in (bool, int)],
            "-": [(f"-{operand}", f"{_are(int, operand)} and {operand}")],
        }
        result = self._out.temporary(bool if node.symbol in ("!", "more") else None)
        general = f"runtime.unary({self._k(node)}, {operand})"
        return self._choose(result, shortcuts.get(node.symbol, []), general)

    def _binary(self, node: s.Binary) -> Atom:
        left, right = self._values([node.left, node.right])
        return self._operate(node.at, node.symbol, left, right)

    def _operate(self, at: s.Place, symbol: str, left: Atom, right: Atom) -> Atom:
        result = self._out.temporary(bool if symbol in _COMPARISONS else None)
        code, test = (part.format(a=left, b=right, t=result) for part in _SHORTCUTS[symbol])
        shortcuts = [(code, f"{_are(int, left, right)} and {test}")]
        if symbol in _COMPARISONS:
            shortcuts.append((code, _are(str, left, right)))
        general = f"operators.binary({self._k(at)}, {self._k(symbol)}, {left}, {right})"
        return self._choose(result, shortcuts, general)

    def _chain(self, node: s.Chain) -> Atom:
        values, result = self._values(node.operands), self._out.temporary()
        shortcuts = []
        if "/" not in node.symbols and len(values) <= 8:
            # Whole numbers give one result in any grouping, if no partial result is rounded.
            adds = node.symbols[0] == "+"
            total = f"({result} := {(' + ' if adds else ' * ').join(map(str, values))})"
            small = [f"-{EXACT // 8} <= {value} <= {EXACT // 8}" for value in values]
            tests = [*small, f"{total} is not None"] if adds else [total, _exact(result.code)]
            shortcuts.append((result.code, " and ".join([_are(int, *values), *tests])))
        return self._choose(result, shortcuts, f"operators.chain({self._k(node)}, {_list(values)})")

    def _logical(self, node: s.Logical) -> Atom:
        out, site = self._out, self._k(node)
        left, result = out.compute(self.value(node.left).code), out.temporary()
        undecided = node.symbol == "&&"
        # A right side that does nothing need not run once the left one has decided.
        skips = f"{left} is {not undecided}" if self._is_calm(node.right) else "False"
        out.add(f"if {skips}: {result} = {left}")
        with out.under("else"):
            out.add(f"if {left} is not {undecided}: operators.before_right({site}, {left})")
            right = self.value(node.right)
            shortcut = (right.code, f"{left} is {undecided} and {_are(bool, right)}")
            return self._choose(result, [shortcut], f"operators.logical({site}, {left}, {right})")

    def _conditional(self, node: s.Conditional) -> Atom:
        test, result = self.condition(node.test), self._out.temporary()
        for heading, branch in ((f"if {test}", node.then), ("else", node.otherwise)):
            with self._out.under(heading):
                self._out.add(f"{result} = {self.value(branch)}")
        return result


def _is_possible(test: str) -> bool:
    return "False" not in test.replace("(False or False)", "False").split(" and ")
