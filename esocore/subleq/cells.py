"""Cells are stored unsigned, as addresses use them, and shown signed, as programs write them."""

from __future__ import annotations

from array import array
from collections.abc import Iterable

#: The array type of unsigned cells of each width.
TYPECODES = {16: "H", 32: "I", 64: "Q"}

#: All the memory of a 16-bit machine, and what a wider one starts with.
FIRST_CELLS = 65_536


def blank(bits: int, count: int = FIRST_CELLS) -> array[int]:
    """A memory of zeros."""
    return array(TYPECODES[bits], [0]) * count


def wrapped(numbers: Iterable[int], bits: int) -> array[int]:
    """Numbers of either sign as cells."""
    mask = (1 << bits) - 1
    return array(TYPECODES[bits], [number & mask for number in numbers])


def signed(cell: int, bits: int) -> int:
    """The two's complement meaning of a cell."""
    return cell - (1 << bits) if cell >> (bits - 1) else cell


def signed_cells(cells: array[int]) -> array[int]:
    """The two's complement meaning of each cell."""
    return array(cells.typecode.lower(), cells.tobytes())


def resized(cells: array[int], bits: int) -> array[int]:
    """The same signed numbers in cells of another width, or `OverflowError`."""
    typecode = TYPECODES[bits]
    return array(typecode, array(typecode.lower(), signed_cells(cells)).tobytes())


def fits(number: int, bits: int) -> bool:
    """Whether a cell can hold `number`, read as signed or as unsigned."""
    return -(1 << (bits - 1)) <= number < 1 << bits
