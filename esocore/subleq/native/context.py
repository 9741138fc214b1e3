"""What Python, the native interpreter and compiled code tell one another."""

from __future__ import annotations

from enum import IntEnum


class Slot(IntEnum):
    """The context is an array of 64-bit integers, with these indexes."""

    PC = 0
    BUDGET = 1  # steps that may still be taken
    FUEL = 2  # steps that may still be interpreted
    MEMORY = 3
    SIZE = 4
    FLAGS = 5  # a byte for each cell
    HEAT = 6  # for each address in the code window, how often it was interpreted
    CODE = 7  # the compiled function; 0 while there is none that fits the memory
    ENTRIES = 8  # for each address in the code window, which block starts there
    INPUT = 9
    INPUT_END = 10
    ENDED = 11  # whether nothing follows INPUT_END
    OUTPUT = 12
    OUTPUT_END = 13


# What the interpreter has seen happen to a cell.
WRITTEN = 1
TARGET = 2  # control came here by a jump, or after input or output
# What the compiled code makes of it.
FROZEN = 4  # its value is built into the code
GUARDED = 8  # the code must leave a store through a pointer to the interpreter


def code_window(bits: int) -> int:
    """Instructions below this address can be compiled."""
    return min(1 << (bits - 1), 1 << 18)
