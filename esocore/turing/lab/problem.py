"""What the laboratory studies: one deterministic one-tape machine, and where it starts.

States and symbols are small numbers, and symbol 0 is the blank. The machine halts, at no cost
in steps, where its table has no transition; a halting state is a row with none at all.
"""

from typing import Any, NamedTuple

MAX_SYMBOLS = 256  # a cell is a byte

Transition = tuple[int, int, int]
"""The symbol to write, the move (-1, 0 or 1) and the next state."""

Table = tuple[tuple[Transition | None, ...], ...]
"""Transitions by state, then by the symbol read."""

Proof = dict[str, Any]
"""Why a machine never halts, as plain data in the form that `checker` describes."""


class Problem(NamedTuple):
    """A table and a start configuration. `head` indexes `tape`, which is blank beyond its ends."""

    table: Table
    state: int = 0
    tape: bytes = b"\0"
    head: int = 0


class Halt(NamedTuple):
    """How a run ended: in `state`, reading `symbol`, with `ones` cells that are not blank."""

    steps: int
    ones: int
    state: int
    symbol: int
