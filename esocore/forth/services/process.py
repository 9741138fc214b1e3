"""What a program may know of the process that runs it: clocks, arguments, variables and streams."""

from __future__ import annotations

import os
import time
import unicodedata

from esocore.core.console import to_bytes, to_text
from esocore.core.source import straighten
from esocore.forth.primitives.actions import primitive
from esocore.forth.primitives.cpu import Cpu
from esocore.forth.primitives.host import FORM


def _push_microseconds(cpu: Cpu, seconds: float) -> None:
    cpu.push(int(seconds * 1e6))
    cpu.push(0)


@primitive("utime", "-- low high")
def _utime(cpu: Cpu) -> None:
    _push_microseconds(cpu, cpu.host.started if cpu.host.is_replay else time.time())


@primitive("cputime", "-- low high low high")
def _cputime(cpu: Cpu) -> None:
    _push_microseconds(cpu, 0 if cpu.host.is_replay else time.process_time())
    _push_microseconds(cpu, 0)


@primitive("(getenv)", "name length buffer size -- length")
def _getenv(cpu: Cpu) -> None:
    size, buffer = cpu.pop(), cpu.pop()
    name = to_text(cpu.pop_text())
    value = b"" if cpu.host.refusal() else to_bytes(os.environ.get(name, ""))
    cpu.write(buffer, value[:size])
    cpu.push(len(value))


@primitive("(argument)", "number buffer size -- length")
def _argument(cpu: Cpu) -> None:
    size, buffer, number = cpu.pop(), cpu.pop(), cpu.pop()
    arguments = ["esocore", *cpu.console.arguments]
    if number >= len(arguments):
        cpu.push(-1)
        return
    argument = os.fsencode(arguments[number])
    cpu.write(buffer, argument[:size])
    cpu.push(len(argument))


@primitive("shift-args", "--")
def _shift_args(cpu: Cpu) -> None:
    del cpu.console.arguments[:1]


@primitive("(write-error)", "text length --")
def _write_error(cpu: Cpu) -> None:
    cpu.host.write_error(cpu.console, cpu.pop_text())


@primitive("(form)", "-- rows columns")
def _form(cpu: Cpu) -> None:
    terminal = cpu.console.terminal
    for size in (terminal and terminal.size()) or FORM:
        cpu.push(size)


@primitive("(straighten)", "text length buffer -- buffer length")
def _straighten(cpu: Cpu) -> None:
    buffer = cpu.pop()
    text = straighten(cpu.pop_text().decode(errors="surrogateescape"))
    cpu.write(buffer, name := text.encode(errors="surrogateescape"))
    cpu.push(buffer)
    cpu.push(len(name))


@primitive("xc-width", "xchar -- n")
def _xc_width(cpu: Cpu) -> None:
    character = chr(min(cpu.pop(), 0x10FFFF))
    is_wide = unicodedata.east_asian_width(character) in "WF"
    cpu.push(0 if unicodedata.combining(character) else 1 + is_wide)
