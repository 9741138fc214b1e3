"""Turns an uncaught throw into an error that names the cause, the line and the word."""

from __future__ import annotations

import re
from itertools import groupby

from esocore.errors import EsoError, LimitError, RunError, describe_character, suggest
from esocore.forth.dictionary import Dictionary, fold
from esocore.forth.hosted import System
from esocore.forth.reader import Place, Reader

_ABORT_QUOTE, _UNDEFINED, _UNFINISHED = -2, -13, -39
#: Overflow of either stack or of the dictionary, and the end of the heap.
_NO_ROOM = (-3, -5, -8)
_MOST_FRAMES = 12
_MAY_CALL = ("(colon)", "(does)", "(defer)", "execute")
_FLOAT = re.compile(r"[-+]?\d+\.?\d*e[-+]?\d*", re.IGNORECASE)

WIDER = "For 32-bit cells and more room: %reset and %set bits 32, or --bits 32."


def failure(system: System, reader: Reader, file_error: EsoError | None) -> RunError:
    """The error for the request `FAILED`. `file_error` is why the last include failed."""
    _, code, *cause_at = system.request[:4]
    code, cause = system.twin.signed(code), system.text(*cause_at)
    culprit = system.text(*system.cells(system.places.culprit, 2))
    place = Place(*system.cells(system.places.place, 4))
    position = reader.position(place)
    dictionary = Dictionary(system)
    calls = _calls(system, dictionary)
    if not calls and position:
        calls = [position.line_text[position.column - 1 :][: position.length]]
    hint = WIDER if code in _NO_ROOM and system.layout.bits == 16 else ""
    if file_error and culprit:
        message, hint = file_error.message, file_error.hint
    elif culprit:
        message = f"{cause}: {culprit}"
        hint = _near_match(culprit, dictionary) if code == _UNDEFINED else hint
    elif code == _UNFINISHED:
        message = cause
    else:
        message = _blame(cause, code, calls)
    included = [f"included at {position}" for position in reader.includers(place)]
    error_type = LimitError if code in _NO_ROOM else RunError
    return error_type(message, position, hint=hint, stack=_frames(calls) + included)


def _calls(system: System, dictionary: Dictionary) -> list[str]:
    """The word that failed and then the user's words that led to it, innermost first."""
    memory, at = system.memory, system.layout.registers
    lowest = max(memory[at.rp], memory[at.fault_rp] - 20_000)
    items = memory[lowest + 1 : memory[at.fault_rp] + 1]
    calls = [
        ip
        for ip in reversed(items)
        if _is_users_code(system, ip) and dictionary.routine(memory[ip - 1]) in _MAY_CALL
    ]
    if _is_users_code(system, memory[at.fault_ip]):
        calls.insert(0, memory[at.fault_ip])
    if not calls:
        return []
    owners = {ip: dictionary.owner(ip - 1) for ip in set(calls)}
    return [dictionary.owner(memory[calls[0] - 1]), *(owners[ip] for ip in calls)]


def _is_users_code(system: System, ip: int) -> bool:
    return system.places.dp0 < ip <= min(system.here, system.layout.top)


def _blame(cause: str, code: int, calls: list[str]) -> str:
    if not calls:
        return cause
    word, inside = calls[0], f" in {calls[1]}" if calls[1:] else ""
    if code == _ABORT_QUOTE:
        return f'{cause} (abort"{inside})'
    if cause.endswith("throw"):  # the program's own number
        return f"{cause} {code}{inside}"
    is_plumbing = inside and (word.startswith("(") or word == calls[1])
    return f"{cause}{inside}" if is_plumbing else f"{cause} at {word}{inside}"


def _frames(calls: list[str]) -> list[str]:
    if len(calls) <= 2:
        return []  # the message and the caret have said it all
    frames: list[str] = []
    for name, repeats in groupby(calls[1:]):
        times = len(list(repeats))
        count = f" ({times:,} times)" if times > 1 else ""
        frames.append(f"{'called from' if frames else 'in'} {name}{count}")
    if len(frames) > _MOST_FRAMES:
        frames[_MOST_FRAMES - 2 : -1] = [f"… {len(frames) - _MOST_FRAMES + 1:,} more"]
    return frames


def _near_match(word: str, dictionary: Dictionary) -> str:
    if any(fold(header.name) == fold(word) for header in dictionary.everything):
        return f"{word} is in a word list that is not being searched; see order."
    if len(word) > 1 and (word[0] in ":(\\" or word.startswith('."')):
        mark = '."' if word[0] == "." else word[0]
        return f"{mark} is a word too, so it needs a space after it."
    if word.endswith(";") and (dictionary.find(word[:-1]) or word[:-1].isdigit()):
        return "; is a word too, so it needs a space before it."
    if _FLOAT.fullmatch(word):
        return "This Forth has no floating point; scale whole numbers with */ instead."
    if near := suggest(word, dictionary.names()):
        return near
    odd = [character for character in word if not (character.isascii() or character.isalnum())]
    return f"It holds {describe_character(odd[0])}." if odd else ""
