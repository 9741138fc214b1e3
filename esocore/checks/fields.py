"""One line of a table, cut into its fields.

People separate fields with arrows, bars, tabs, commas, semicolons, colons or spaces, and any of
these can also be a symbol of an input. The ways are tried from the plainest to the most doubtful.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from enum import Enum, auto
from typing import NamedTuple

from esocore.checks.comments import Comments
from esocore.checks.verdicts import verdict

ARROWS = ("->", "=>", "→", "-->", "==>", "⇒", "↦", "⟶")

_WORD = re.compile(r"""(?:"(?:\\.|[^"\\])*"|"[^"]*"|'[^']*'|`[^`]*`)(?!\S)|\S+""")
#: A quote with a space after it is a Forth word, and opens no string.
_CODE_TOKEN = re.compile(
    r""""(?:\\.|[^"\\])*"|' '|'(?!\]? )(?:\\.|[^'\\])*'|(?<!\S)(?:--?>|==?>|[→⇒↦⟶])(?!\S)|\S"""
)
#: Those that may also be code come last.
_CODE_ARROWS = ("->", "→", "⇒", "↦", "⟶", "==>", "=>", "-->")
#: What a word processor makes of an arrow's shaft.
_DASH = re.compile(r"[\u2010-\u2015\u2212]")
_BAR_OR_TEXT = re.compile(r'\\\||`[^`]*`|"[^"]*"|\|')
#: Marks that separate whatever follows them; and those that separate only a verdict.
_DELIMITERS = (",", ";", *ARROWS)
_BEFORE_VERDICTS = (":", "=", "|", " - ", " \u2014 ", "&")


class Kind(Enum):
    """What the rows of a table hold."""

    WORDS = auto()  # a word, and a verdict or a tape
    TEXT = auto()  # input and output
    CODE = auto()  # a line of code, and its output or value


class Notation(NamedTuple):
    """What a table's reader must know of the machine. It reads `symbols`, so they are data."""

    kind: Kind
    comments: Comments
    symbols: Collection[str] = ()

    def reads(self, text: str) -> bool:
        return all(symbol in self.symbols for symbol in text.strip())

    def is_verdict(self, field: str) -> bool:
        return self.kind is Kind.WORDS and verdict(field) is not None


class AmbiguousRow(Exception):
    """A line that could be cut in two ways. The message says which."""


def split(line: str, notation: Notation) -> list[str]:
    """The fields of a line whose table names no delimiter."""
    if notation.kind is Kind.CODE:
        return _split_code(line)
    if _is_tight_markdown(line.strip(), notation):
        return split_at(line, "|")
    return (
        _at_lone_separators(line)
        or _at_tabs(line, notation)
        or (_split_word if notation.kind is Kind.WORDS else _split_text)(line.strip(), notation)
    )


def split_at(line: str, delimiter: str) -> list[str]:
    """The fields between delimiters, where quotes protect as they do in CSV or in Markdown."""
    if delimiter == "|":
        return _at_bars(line.strip())
    mark, space = re.escape(delimiter), "" if delimiter == "\t" else r"\s*+"
    field = re.compile(rf'{space}(?:"((?:[^"]|"")*+)" *|(.*?))({mark}|\Z)', re.DOTALL)
    fields = []
    for match in field.finditer(line):
        fields.append(match[2].strip() if match[1] is None else match[1].replace('""', '"'))
        if not match[3]:
            break
    return fields


def words(line: str) -> list[str]:
    """What stands between spaces. Quoted text is one word."""
    return _WORD.findall(line)


def _between(line: str, cuts: list[re.Match[str]]) -> list[str]:
    starts = [0, *(cut.end() for cut in cuts)]
    ends = [*(cut.start() for cut in cuts), len(line)]
    return [line[start:end].strip() for start, end in zip(starts, ends, strict=True)]


def _at_bars(line: str) -> list[str]:
    bars = [match for match in _BAR_OR_TEXT.finditer(line) if match[0] == "|"]
    fields = [field.replace("\\|", "|") for field in _between(line, bars)]
    if bars and bars[-1].end() == len(line):
        fields.pop()
    return fields[1:] if line.startswith("|") else fields


def _is_tight_markdown(line: str, notation: Notation) -> bool:
    """Bars are also unary digits, as in `|| -> |||`. So `|ab|accept|` is known by its verdict."""
    if not line.startswith("|") or not line.endswith("|") or notation.reads("|"):
        return False
    fields = _at_bars(line)
    if notation.kind is Kind.TEXT:
        return len(fields) > 1 and all(fields[1:]) and " -> " not in line
    return len(fields) in (2, 3) and any(map(notation.is_verdict, fields[1:]))


def _at_lone_separators(line: str) -> list[str]:
    found = list(_WORD.finditer(line))
    if len(found) > 2 and found[0][0] == found[-1][0] == "|":
        line = line[found[0].end() : found[-1].start()]
        return _between(line, [word for word in _WORD.finditer(line) if word[0] in (*ARROWS, "|")])
    cuts = [word for word in found if word[0] in (*ARROWS, "|")]
    return _between(line, cuts) if cuts else []


def _at_tabs(line: str, notation: Notation) -> list[str]:
    """Tabs may also indent a row, or line up its words."""
    if "\t" not in line.rstrip():
        return []
    first, *rest = fields = [field.strip() for field in line.split("\t") if field.strip()]
    if notation.kind is Kind.WORDS:
        if not notation.is_verdict(words(first)[0]) and len(words(first)) > 1:
            return fields if rest and not notation.is_verdict(words(first)[-1]) else []
        if line.startswith("\t") and notation.is_verdict(words(first)[0]):
            return ["", *fields]
    if rest:
        return [] if first.endswith(",") and not notation.reads(",") else fields
    return ["", first]


def _split_word(line: str, notation: Notation) -> list[str]:
    spaced = words(line)
    for mark in (*_DELIMITERS, *_BEFORE_VERDICTS):
        fields = _at_mark(line, mark)
        if not any(notation.is_verdict(field.partition(" ")[0]) for field in fields[1:]):
            continue
        if not notation.reads(mark) or (len(spaced) == 1 and len(fields) == 2):
            return fields
        if len(spaced) == 1:
            raise AmbiguousRow(f"the machine reads {mark!r}, so it is unclear where the input ends")
    for mark in (*_DELIMITERS, ":"):
        fields = _at_mark(line, mark)
        is_tight = len(spaced) == 1 and mark in _DELIMITERS
        is_listed = spaced[0].endswith(mark) and fields[-1] and mark not in spaced[-1]
        if len(fields) > 1 and (is_tight or is_listed) and not notation.reads(mark):
            return fields
    return spaced


def _at_mark(line: str, mark: str) -> list[str]:
    """A whole quoted word, such as `'a,b'`, is not cut. JSON's and Python's commas are dropped."""
    if not any(mark.strip() in word for word in words(line) if not _is_quoted(word)):
        return [line]
    return split_at(line.removesuffix(",") if mark == ":" else line, mark)


def _is_quoted(word: str) -> bool:
    return word[0] == word[-1] and word[0] in "\"'`" and word.count(word[0]) == 2


def _split_text(line: str, notation: Notation) -> list[str]:
    spaced = words(line)
    for mark in _DELIMITERS:
        fields = _at_mark(line, mark)
        if len(fields) == 1:
            continue
        if len(spaced) == 2 and not spaced[0].endswith(mark) and not line.startswith('"'):
            raise AmbiguousRow(f"this row could be cut at its space or at its {mark!r}")
        return fields
    if len(spaced) > 2:
        raise AmbiguousRow("this row has several spaces, so it is unclear where the input ends")
    return spaced


def _split_code(line: str) -> list[str]:
    """The code ends at the first arrow that stands outside its strings and brackets."""
    text = line.strip()
    if text.startswith("|") and text.endswith("|"):
        return _at_bars(text)
    if text.lower().startswith("t{ "):  # a test in itself, with its own arrow
        return [text]
    plain = _DASH.sub("-", text)
    outer = list(_outside_brackets(plain))
    anywhere = [word for word in re.finditer(r"\S+", plain) if word[0] in ("->", "→")]
    for cuts in ([cut for cut in outer if cut[0] == arrow] for arrow in _CODE_ARROWS):
        if cuts:
            return _between(text, cuts[:1])
    if anywhere and not text.endswith((")", '"', ";")):  # Forth's [char] " opens no string
        return _between(text, anywhere[-1:])
    if "\t" in text:
        return split_at(text, "\t")
    commas = [cut for cut in outer if cut[0] == "," and text[cut.start() - 1] != " "]
    if len(commas) == 1 and commas[0].end() < len(text):
        return split_at(text, ",") if text.startswith('"') else _between(text, commas)
    return [text]


def _outside_brackets(code: str) -> Iterator[re.Match[str]]:
    depth = 0
    for token in _CODE_TOKEN.finditer(code):
        if token[0] in "([{":
            depth += 1
        elif token[0] in ")]}":
            depth = max(0, depth - 1)
        elif not depth:
            yield token
