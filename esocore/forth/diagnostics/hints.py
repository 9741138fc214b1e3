"""Guesses at what the user meant, and advice on what to do about an error."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator

from esocore.core.errors import describe_character, suggest
from esocore.forth.image.addresses import WIDE
from esocore.forth.image.throws import Code
from esocore.forth.state.dictionary import Dictionary, built_in_names, fold
from esocore.forth.state.system import System
from esocore.forth.text.sizes import only_wide

_ENDS_IN_ITS_CELL = "A definition ends with ; in the cell or the file where it begins."
_BALANCE = "Each >r needs an r> in the same definition, and exit in a do loop needs unloop first."
_BY_CODE: dict[int, str] = {
    Code.STACK_OVERFLOW: "Look for a loop that leaves items behind.",
    Code.RETURN_OVERFLOW: "Look for a recursion that never ends.",
    Code.FLOAT_UNDERFLOW: "A float needs an exponent, as in 2e or 1.5e; 1.5 is a double integer.",
    Code.RETURN_UNDERFLOW: _BALANCE,
    Code.UNBALANCED_CONTROL: (
        "The pairs are  if then,  do loop,  begin until,  begin while repeat  and  case endcase."
    ),
    Code.RETURN_IMBALANCE: _BALANCE,
    Code.LOCALS_IN_THE_WAY: f"A word that has locals cannot reach its return address. {_BALANCE}",
    Code.UNFINISHED: _ENDS_IN_ITS_CELL,
    Code.NESTED_TOO_DEEPLY: "Look for a file that includes itself; require reads a file only once.",
    Code.DEFER_NOT_SET: "Give it a meaning first, as in  ' WORD is NAME",
    Code.LOCALS_IN_CONTROL: only_wide("locals that start inside a control structure"),
    Code.END_OF_INPUT: "At the end, key and key-file give 4 (#eof), as in Gforth 0.7.3.",
    Code.BROKEN_TEST: "A test is  T{ code -> results }T  and ends in the cell where it begins.",
}
_BY_COMPILE_ONLY_WORD = {
    ";": f"No definition is open. {_ENDS_IN_ITS_CELL}",
    "[char]": "Outside a definition, write char.",
    "[']": "Outside a definition, write ' alone.",
}
_INTERPRETED_IF_WIDE = (">r", "r>", "r@", "rdrop", "2>r", "2r>", "2r@", "2rdrop", "does>")
_DEFINE_IT = "Put it in a definition and run that, as in  : demo 10 0 do i . loop ;  demo"

#: Spellings that tell their own story, whatever the dictionary holds.
_BY_SPELLING = {
    r"dbg|break:|break\"": "To step through a cell, put %debug at its top.",
    r"sh|\$\?|open-pipe|c-library|c-function|\\c|;?code|assembler": (
        "This Forth has no shell, no C interface and no assembler."
    ),
    r"-?\d{1,3}(?:[,_]\d{3})+": "Write a number without separators; a final point makes a double.",
}


def for_code(code: int) -> str:
    """Advice for a throw code, if there is any."""
    return _BY_CODE.get(code, "")


def for_compile_only(word: str) -> str:
    """Advice for a word that cannot be interpreted."""
    hint = _BY_COMPILE_ONLY_WORD.get(word.lower(), _DEFINE_IT)
    if word.lower() in _INTERPRETED_IF_WIDE:
        return f"{hint}\n{only_wide(f'{word} outside a definition')}"
    return hint


def for_undefined(word: str, before: str, system: System, dictionary: Dictionary) -> str:
    """The likeliest explanation, if any. `before` is the line up to the word."""
    return next(filter(None, _guesses(word, before, system, dictionary)), "")


def _guesses(word: str, before: str, system: System, dictionary: Dictionary) -> Iterator[str]:
    if before.endswith("\x1b"):
        yield "The text holds a terminal's colour codes; save it again without them."
    if system.memory[system.places.state]:
        if before.split()[-1:] == [":"]:
            yield "A definition is still open: is a ; missing?"
        if system.notes and fold(system.notes[-1]["name"]) == fold(word):
            yield "A word is not found until its definition ends; use recurse to call it."
    if any(fold(header.name) == fold(word) for header in dictionary.users_words()):
        yield f"{word} is in a word list that is not being searched; see order."
    if re.fullmatch(r"-?[0-9]+\.?", word):
        base = system.memory[system.places.base]
        yield f"It is not a number in base {base}; write #{word}, or run decimal."
    if not system.layout.is_wide:
        if re.fullmatch(r"[-+]?\d+\.?\d*e[-+]?\d*", word.lower()):
            yield only_wide("floating point")
        if fold(word) in built_in_names(WIDE):
            yield only_wide(word)
    yield from (hint for form, hint in _BY_SPELLING.items() if re.fullmatch(form, word.lower()))
    if start := re.match(r'(?:[:(\\]|[.s]")(?=.)', word):
        yield f"{start[0]} is a word too, so it needs a space after it."
    if word.endswith(";") and (dictionary.find(word[:-1]) or word[:-1].isdigit()):
        yield "; is a word too, so it needs a space before it."
    for character in word:
        if not character.isascii() and not character.isalnum():
            yield f"It holds {describe_character(character)}."
    yield suggest(word, (name for name in dictionary.names() if _is_slip(word, name)))


def _is_slip(word: str, name: str) -> bool:
    """Whether few letters were added or lost. Among short names, nearly anything is similar."""
    allowed = 1 if len(word) < 3 else max(2, len(word) // 3)
    if abs(len(word) - len(name)) > allowed:
        return False
    typed, meant = Counter(word.lower()), Counter(name.lower())
    return (typed - meant).total() + (meant - typed).total() <= allowed
