"""Turns an uncaught throw into an error that names the cause, the line and the word."""

from __future__ import annotations

import errno
import os
import re
from itertools import groupby

from esocore.core.errors import EsoError, LimitError, Position, RunError, raise_limit_hint
from esocore.forth.diagnostics.hints import for_code, for_compile_only, for_undefined
from esocore.forth.diagnostics.tests import mismatch
from esocore.forth.image.throws import FIRST_IOR, Code, errno_of, ior_of
from esocore.forth.state.dictionary import Dictionary
from esocore.forth.state.system import System
from esocore.forth.text.paths import near_files
from esocore.forth.text.reader import Reader
from esocore.forth.text.sizes import WIDER, only_wide

#: Overflow of a stack or of the dictionary.
_NO_ROOM = (Code.STACK_OVERFLOW, Code.RETURN_OVERFLOW, Code.FLOAT_OVERFLOW, Code.DICTIONARY_FULL)
_TYPED = re.compile(r"\s[wcdf][:^]\s", re.IGNORECASE)
_ERROR_NUMBERS = 256
_MAX_FRAMES = 12
_MAX_CALLS = 20_000
_MAY_CALL = ("(colon)", "(does)", "(defer)", "execute")


def failure(system: System, reader: Reader, file_error: EsoError | None) -> RunError:
    """The error for the request `FAILED`. `file_error` is why the last include failed."""
    _, code, *cause_at = system.request[:4]
    code, cause = system.cpu.signed(code), system.text(*cause_at)
    if not code:  # the program has returned into the outermost `catch`
        code, cause = Code.RETURN_IMBALANCE, "return stack imbalance"
    culprit = system.text(*system.cells(system.places.culprit, 2))
    position = reader.position(system.place)
    if position and culprit and code != Code.UNFINISHED:
        position = _at_name(position, culprit)
    line, start = (position.line_text, position.column - 1) if position else ("", 0)
    dictionary = Dictionary(system)
    calls = _calls(system, dictionary) or line[start:].split()[:1]
    message, hint = _blame(cause, code, calls), for_code(code)
    if code in _NO_ROOM and system.layout.bits == 16:
        hint = f"{hint} {WIDER}".lstrip()
    if code in (Code.DICTIONARY_FULL, Code.ALLOCATE_FAILED) and system.layout.is_wide:
        hint = raise_limit_hint("max-memory")
    if culprit:
        message = f"{cause}: {culprit}"
    if culprit and code == Code.UNDEFINED_WORD:
        hint = for_undefined(culprit, line[:start], system, dictionary)
    if code == Code.UNSUPPORTED and not system.layout.is_wide and _TYPED.search(line):
        hint = only_wide("typed locals")
    if code == Code.NOT_COMPILING:
        hint = for_compile_only(culprit)
    if code == Code.FAILED_TEST and system.image.has("test-records"):
        message = mismatch(system)
    if system.layout.is_wide and FIRST_IOR - _ERROR_NUMBERS < code < FIRST_IOR:
        message, hint = _about_file(errno_of(code), system.cpu.host.file_error, calls)
    if file_error and culprit and code in (Code.NO_SUCH_FILE, ior_of(errno.ENOENT)):
        message, hint = file_error.message, file_error.hint
    included = [f"included at {position}" for position in reader.includers(system.place)]
    error_type = LimitError if code in _NO_ROOM else RunError
    return error_type(message, position, hint=hint, stack=_frames(calls) + included)


def _about_file(number: int, error: OSError | None, calls: list[str]) -> tuple[str, str]:
    """The message and the hint for a thrown ior."""
    if not error or error.errno != number:
        error = OSError(number, os.strerror(number))
    reason = error.strerror or "failed"
    reason = "the file is not open for that" if number == errno.EBADF else reason
    name = os.fsdecode(error.filename or "")
    message = reason[0].lower() + reason[1:] + (f": {name}" if name else "")
    hint = near_files(name, "") if number == errno.ENOENT and name else ""
    return message + (f" (in {calls[1]})" if calls[1:] else ""), hint


def _at_name(position: Position, name: str) -> Position:
    """Move on from a word such as `see` or `include` to the name that it took, if that is it."""
    end = position.column - 1 + position.length
    word, rest = position.line_text[position.column - 1 : end], position.line_text[end:]
    if word == name or rest.split()[:1] != [name]:
        return position
    return position._replace(column=end + rest.index(name) + 1, length=len(name))


def _calls(system: System, dictionary: Dictionary) -> list[str]:
    """The word that failed and then the user's words that led to it, innermost first."""
    memory, at = system.memory, system.layout.registers
    lowest = max(memory[at.rp], memory[at.fault_rp] - _MAX_CALLS)
    items = memory[lowest + 1 : memory[at.fault_rp] + 1]
    calls = [
        ip
        for ip in map(system.layout.index, reversed(items))
        if _is_users_code(system, ip) and dictionary.routine_at(ip - 1) in _MAY_CALL
    ]
    if _is_users_code(system, memory[at.fault_ip]):
        calls.insert(0, memory[at.fault_ip])
    if not calls:
        return []
    owners = {ip: dictionary.owner(ip - 1) for ip in set(calls)}
    return [dictionary.owner(system.pointer(calls[0] - 1)), *(owners[ip] for ip in calls)]


def _is_users_code(system: System, ip: int) -> bool:
    return system.places.dp0 < ip <= min(system.here, system.space.end)


def _blame(cause: str, code: int, calls: list[str]) -> str:
    if not calls or code == Code.UNFINISHED:
        return cause
    word, inside = calls[0], f" in {calls[1]}" if calls[1:] else ""
    if code == Code.ABORT_MESSAGE:
        return f'{cause} (abort"{inside})'
    if cause.endswith("throw"):  # the program's own number
        return f"{cause} {code}{inside}"
    is_plumbing = code == Code.ABORTED or (inside and (word.startswith("(") or word == calls[1]))
    return f"{cause}{inside}" if is_plumbing else f"{cause} at {word}{inside}"


def _frames(calls: list[str]) -> list[str]:
    if len(calls) <= 2:
        return []  # the message and the caret have said it all
    frames: list[str] = []
    for name, repeats in groupby(calls[1:]):
        times = len(list(repeats))
        count = f" ({times:,} times)" if times > 1 else ""
        frames.append(f"{'called from' if frames else 'in'} {name}{count}")
    if len(frames) > _MAX_FRAMES:
        frames[_MAX_FRAMES - 2 : -1] = [f"… {len(frames) - _MAX_FRAMES + 1:,} more"]
    return frames
