"""Writes integers of any size. Python's own `str` refuses those above 4,300 digits."""

import json
from collections.abc import Mapping
from decimal import Decimal

_LONGEST_IN_FULL = 24  # digits


def digits(number: int) -> str:
    """Every digit of `number`."""
    return str(Decimal(number))


def brief(number: int) -> str:
    """`47,176,870`, or `3.002e1730` (cut short, not rounded) for what nobody would read in full."""
    if number < 10**_LONGEST_IN_FULL:
        return f"{number:,}"
    text = digits(number)
    return f"{text[0]}.{text[1:4]}e{len(text) - 1}"


def to_json(fields: Mapping[str, object]) -> str:
    """One JSON object, whose own integer fields may be of any size."""
    members = (
        f"{json.dumps(name)}: {digits(value) if type(value) is int else json.dumps(value)}"
        for name, value in fields.items()
    )
    return "{" + ", ".join(members) + "}"
