"""A guess at how Forth will read a text, for the jobs that come before running it.

Forth has no fixed syntax, so this knows only the standard words that take the text after them.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from esocore.core.source import straighten

_WORD = re.compile(r"[^\x00-\x20]+")
_QUOTED = re.compile(r' ?([^"\n]*)(")?')
_NAME = re.compile(r"[ \t]*([^\x00-\x20]*)()")
_DEFINITION = re.compile(r"(?<!\S)(?::|2?variable|2?constant|value|create|defer)[ \t]+(\S+)", re.I)

#: What follows each parsing word: its text, and the mark that closes it.
_TAKES = (
    dict.fromkeys(('."', 's"', 'c"', '$"', ',"', 'abort"'), _QUOTED)
    | dict.fromkeys(('s\\"', '.\\"'), re.compile(r' ?((?:\\.|[^"\n])*)(")?'))
    | dict.fromkeys(("'", "[']", "char", "[char]", "postpone", "[compile]", "see", ":"), _NAME)
    | {
        ".(": re.compile(r" ?([^)\n]*)(\))?"),
        "(": re.compile(r"([^)]*)(\))?"),
        "\\": re.compile(r"(.*)()"),
    }
)


class _Token(NamedTuple):
    """A word in lower case, where it starts, and the match of the text that it takes, if any."""

    word: str
    start: int
    taken: re.Match[str] | None


def _tokens(plain: str, typed: str) -> Iterator[_Token]:
    """The words of `plain`, which is `typed` made straight."""
    position = 0
    while found := _WORD.search(plain, position):
        word, position, taken = found[0].lower(), found.end(), None
        if pattern := _TAKES.get(word):
            # Between straight quotes, curly ones are part of the string.
            is_straight = pattern is not _NAME and typed.startswith(found[0], found.start())
            taken = pattern.match(typed, position) if is_straight else None
            if not taken or taken[2] is None:
                taken = pattern.match(plain, position)
            assert taken
            position = taken.end()
        yield _Token(word, found.start(), taken)


def cleaned(text: str, *, keeps_words: bool = False) -> str:
    """The text with the look-alikes of slides made plain, except inside strings and comments.

    If it `keeps_words`, only spaces, the quotes around strings and the `--` of locals change.
    """
    if (plain := straighten(text)) == text:
        return text
    kept = []
    for word, start, taken in _tokens(plain, text):
        if taken and _TAKES[word] is not _NAME:
            start = max(taken.start(1), min(taken.start() + 1, taken.end(1)))  # after the space
            kept.append((start, taken.end(1)))
        elif keeps_words and word != "--":
            kept += [(start, start + len(word)), *([taken.span(1)] if taken else [])]
    parts, done = [], 0
    for start, end in kept:
        parts += [plain[done:start], text[start:end]]
        done = end
    return "".join([*parts, plain[done:]])


def is_unfinished(text: str) -> bool:
    """Whether the text ends inside a definition, a comment or an `[if]`."""
    defining, conditions = False, 0
    for word, _, taken in _tokens(straighten(text), text):
        if word in (":", ":noname", ";"):
            defining = word != ";"
        elif word in ("[if]", "[then]"):
            conditions += 1 if word == "[if]" else -1
        elif word == "(" and taken and taken[2] is None:
            return True
    return defining or conditions > 0


def split_tests(text: str) -> tuple[str, str]:
    """The text with each `T{ ... }T` outside a definition blanked out; and those tests."""
    rest, tests, done = [], [], 0
    defining, opened = False, None
    for word, start, _ in _tokens(straighten(text), text):
        if word in (":", ":noname", ";"):
            defining = word != ";"
        elif word == "t{" and not defining:
            opened = start
        elif word == "}t" and not defining and opened is not None:
            tests.append(text[opened : start + len(word)])
            rest += [text[done:opened], re.sub(".", " ", tests[-1])]
            done, opened = start + len(word), None
    return "".join([*rest, text[done:]]), "\n".join(tests)


def defined_names(text: str) -> list[str]:
    """The names that the text would define with the usual defining words."""
    return [match[1] for match in _DEFINITION.finditer(text)]
