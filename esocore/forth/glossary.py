r"""Help for a word is the comments that come with its name, in the system's source or the user's.

: square ( n -- n*n ) \ Multiply a number by itself.
   dup * ;
"""

from __future__ import annotations

import re
from functools import cache
from typing import NamedTuple

from esocore.forth.sources import source_files

_EFFECT = re.compile(r"\s*(\(\s(?:[^)]*\s)?--(?:\s[^)]*)?\)|\{:?\s[^}]*\})")
_REMARK = re.compile(r"\s*\(\s([^)]*)\)")
#: A backslash after the code of the first line, or alone at the start of the second.
_LINE_COMMENT = re.compile(r"(?:[^\n]*\s|[^\n;]*\n\s*|)\\[ \t]+([^\n]*)")
_DEFINITION = re.compile(
    r"^(?:(?::|code|create|variable|twin|synonym)|\S.*? (?:constant|buffer:)) (\S+)", re.MULTILINE
)
#: Earlier files extend the Forth that does the building, as do later definitions of macros.
_FIRST_TARGET_FILE, _METACOMPILER = "04", "05"


class Entry(NamedTuple):
    """A stack comment with its brackets, and a line of help. Either may be empty."""

    effect: str
    help: str


def entry_after(text: str) -> Entry:
    """The comments in `text`, which is the source from just after a word's name."""
    effects = []
    while found := _EFFECT.match(text):
        effects.append(" ".join(found[1].split()))
        text = text[found.end() :]
    remark = _REMARK.match(text) or _LINE_COMMENT.match(text)
    return Entry(" ".join(effects), " ".join(remark[1].split()) if remark else "")


@cache
def system_glossary() -> dict[str, Entry]:
    """The help for each of the system's words. Of two with one name, it describes the first."""
    glossary: dict[str, Entry] = {}
    for path in source_files():
        if path.name >= _FIRST_TARGET_FILE and not path.name.startswith(_METACOMPILER):
            text = path.read_text(encoding="ascii")
            for found in _DEFINITION.finditer(text):
                glossary.setdefault(found[1], _system_entry(text[found.end() :], found[0]))
    return glossary


def _system_entry(text: str, start: str) -> Entry:
    if start.startswith(("twin", "synonym")):
        text = text.split(maxsplit=1)[1]  # the name of the original comes first
    return entry_after(text)
