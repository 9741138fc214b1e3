"""Floats from text and to text."""

from __future__ import annotations

import math
import re

from esocore.forth.primitives.actions import primitive
from esocore.forth.primitives.cpu import Cpu

# Each gives a significand, and the sign and the digits of an exponent.
_LITERAL = rb"([-+]?(?:\d+\.?\d*|\.\d+))e([-+]?)(\d*)"
_CONVERTIBLE = rb"([-+]?(?:\d+\.?\d*|\.\d+))(?:(?:[ed]|(?=[-+]))([-+]?)(\d*))?"
#: Digits beyond so many are written as zeros.
MAX_DIGITS = 17


def _convert(cpu: Cpu, pattern: bytes, text: bytes) -> None:
    if found := re.fullmatch(pattern, text, re.IGNORECASE):
        cpu.fpush(float(b"%se%s0%s" % found.groups(b"")))
    cpu.push(-1 if found else 0)


@primitive("(float-literal)", "c-addr u -- flag")
def _literal(cpu: Cpu) -> None:
    _convert(cpu, _LITERAL, cpu.pop_text())


@primitive(">float", "c-addr u -- flag")
def _to_float(cpu: Cpu) -> None:
    text = cpu.pop_text()
    _convert(cpu, _CONVERTIBLE, text if text.strip(b" ") else b"0")


def _digits(r: float, count: int) -> tuple[str, int]:
    """The size of a finite float as 0.digits times a power of ten.

    It is scaled to one digit before the point and only then rounded, as Gforth's C library does.
    That can move the last digit by one, and programs print the same here as there.
    """
    size, scale, shift = abs(r), 1.0, 0
    if 0 < size < 1e-307:
        size, shift = size / 1e-307, -307
    if 0 < size < 1:
        while size * scale < 1:
            scale, shift = scale * 10, shift - 1
        size *= scale
    else:
        while size >= scale * 10:
            scale, shift = scale * 10, shift + 1
        size /= scale
    digits, _, carry = f"{size:.{min(max(count, 1), MAX_DIGITS) - 1}e}".partition("e")
    return digits.replace(".", "").ljust(count, "0")[:count], shift + int(carry) + 1


def _is_negative(r: float) -> bool:
    return math.copysign(1, r) < 0


def _name(r: float, width: int) -> str:
    """An infinity or NaN at the left of a field."""
    return ("-" * _is_negative(r) + str(abs(r))).ljust(width)[:width]


@primitive("represent", "c-addr u -- n sign valid", floats="r --")
def _represent(cpu: Cpu) -> None:
    r, count, address = cpu.fpop(), cpu.pop(), cpu.pop()
    buffer, is_valid = cpu.space.units(address, count, to_write=True), math.isfinite(r)
    text, point = _digits(r, count) if is_valid else (_name(r, count), 0)
    buffer[:] = text.encode()
    for item in (point, -(is_valid and _is_negative(r)), -is_valid):
        cpu.push(item)


def _fixed(r: float, room: int, decimals: int, least: int) -> str:
    """Without an exponent, if that fits and shows at least so many significant digits."""
    point = _digits(r, MAX_DIGITS)[1]
    if (count := point + decimals) > 0:
        digits, point = _digits(r, count)
        digits = digits.ljust(point + decimals, "0")
    elif count == 0 >= least and _digits(r, MAX_DIGITS)[0] > "5".ljust(MAX_DIGITS, "0"):
        digits, point = "1", point + 1
    else:
        digits = ""
    if count < least or max(point, 0) + 1 + decimals > room:
        return ""
    digits = digits.rjust(decimals + (room > decimals + 1), "0")
    return f"{digits[: len(digits) - decimals]}.{digits[len(digits) - decimals :]}"


def _scientific(r: float, room: int) -> str:
    """With as many digits as fit."""
    for width in range(room - 2, max(room - 6, 0), -1):
        digits, point = _digits(r, max(width - 1, 1))
        text = f"{digits[0]}.{digits[1:]}"[:width] + f"E{point - 1}"
        if len(text) <= room:
            return text
    return ""


@primitive("f>buf-rdp", "c-addr width decimals least --", floats="r --")
def _to_field(cpu: Cpu) -> None:
    r, least, decimals, width = cpu.fpop(), cpu.signed(cpu.pop()), cpu.pop(), cpu.pop()
    buffer, sign = cpu.space.units(cpu.pop(), width, to_write=True), "-" if _is_negative(r) else ""
    room = width - len(sign)
    if not math.isfinite(r):
        text = _name(r, width)
    elif text := _fixed(r, room, min(decimals, width), least) or _scientific(r, room):
        text = (sign + text).rjust(width)
    buffer[:] = text.encode() or b"*" * width


def literal(r: float) -> str:
    """The shortest text that Forth reads as `r`; an infinity or NaN has none, and is named."""
    digits, _, exponent = repr(r).partition("e")
    if not math.isfinite(r):
        return digits
    return f"{digits.removesuffix('.0')}e{int(exponent) if exponent else ''}"


@primitive("(float>text)", "c-addr -- c-addr u", floats="r --")
def _to_text(cpu: Cpu) -> None:
    text = literal(cpu.fpop()).encode()
    cpu.write(cpu.memory[cpu.sp], text)
    cpu.push(len(text))
