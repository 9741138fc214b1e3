"""Tests of Forth words: lines of code, and what each prints or leaves on the stack."""

from __future__ import annotations

import math
import re

from esocore.checks.cases import unquote
from esocore.checks.comments import Comments
from esocore.checks.judge import Attempt
from esocore.checks.programs import CodeJudge
from esocore.core.source import straighten
from esocore.forth.engine import ForthEngine
from esocore.forth.services.float_text import literal

_FLAGS = {"true": "-1", "false": "0"}
_BASES = {"$": 16, "#": 10, "%": 2}
_CHARACTER = re.compile(r"'[^\s\d]'")
#: What `.s` prints before the items.
_DEPTH = re.compile(r"^<\d+>")
_FLOAT = re.compile(r"[-+]?(?:(?:\d+\.?\d*|\.\d+)e[-+]?\d*|\d*\.\d+|inf|nan)", re.I | re.A)
#: A float is right if it is as near as the 15 digits that `f.` prints.
_TOLERANCE = 1e-14


class ForthJudge(CodeJudge[ForthEngine]):
    comments = Comments(("\\",), block=r"\((?!\S)[^)]*\)")
    #: Most are the interpreter's, and would tie a saved notebook to one image.
    shows_steps = False

    def _copy(self, engine: ForthEngine) -> ForthEngine:
        """A copy of a machine shares its files, so it leaves them as they are."""
        copy = super()._copy(engine)
        if copy.options["files"] == "on":
            copy.set("files", "read")
        return copy

    def _settle(self) -> None:
        """Each row starts on empty stacks."""
        self.engine.system.clear_stacks()
        super()._settle()

    def _judge_value(self, expected: str, attempt: Attempt) -> tuple[str, bool]:
        """Numbers are wanted on the data stack, and floats on theirs."""
        stack, floats = list(map(str, self.engine.system.stack)), self.engine.system.floats
        text = expected if _CHARACTER.fullmatch(expected) else unquote(expected)
        words = list(map(_plain, _DEPTH.sub("", text).split()))
        cells = [self._cell(word) for word in words if not _FLOAT.fullmatch(word)]
        reals = list(filter(_FLOAT.fullmatch, words))
        is_right = stack == cells and len(floats) == len(reals) and all(map(_is, floats, reals))
        return " ".join(stack + list(map(literal, floats))), is_right

    def _cell(self, word: str) -> str:
        """A literal, as the signed decimal that the stack would show."""
        if _CHARACTER.fullmatch(word):
            return str(ord(word[1]))
        cpu = self.engine.system.cpu
        try:
            number = int(word[1:], _BASES[word[0]]) if word[0] in _BASES else int(word)
        except ValueError:
            return _FLAGS.get(word.lower(), word)
        return str(cpu.signed(number)) if 0 <= number < 1 << cpu.bits else word


def _plain(word: str) -> str:
    """A pasted minus sign is a minus, unless it is the character that is wanted."""
    return word if _CHARACTER.fullmatch(word) else straighten(word)


def _is(r: float, word: str) -> bool:
    wanted = float(word + "0" if word[-1] in "eE+-" else word)
    return math.isclose(r, wanted, rel_tol=_TOLERANCE) or (math.isnan(r) and math.isnan(wanted))


JUDGE = ForthJudge
