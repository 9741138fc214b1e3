"""Values as sums. SUBLEQ only subtracts, so a whole run of it folds into a few additions."""

from __future__ import annotations

from typing import NamedTuple

from esocore.native.builder import Function, Value


class Sum(NamedTuple):
    """A constant plus multiples of values that were loaded at run time. It never wraps."""

    constant: int
    terms: tuple[tuple[Value, int], ...] = ()

    @classmethod
    def of(cls, value: Value) -> Sum:
        """Just `value`."""
        return cls(0, ((value, 1),))

    def minus(self, other: Sum) -> Sum:
        """This sum less `other`, without the terms that cancel."""
        factors = dict(self.terms)
        for value, factor in other.terms:
            factors[value] = factors.get(value, 0) - factor
        terms = tuple((value, factor) for value, factor in factors.items() if factor)
        return Sum(self.constant - other.constant, terms)

    def compute(self, f: Function, bits: int) -> Value:
        """Write the code that adds it up."""
        total: Value | None = None
        for value, factor in self.terms:
            term = value if factor == 1 else value * factor
            total = term if total is None else total + term
        if total is None:
            return f.constant(bits, self.constant)
        return total + self.constant if self.constant else total


ZERO = Sum(0)
