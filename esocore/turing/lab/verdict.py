"""The answer to "does it halt?", as users get it."""

from dataclasses import dataclass
from typing import Any, Literal

from esocore.driver import steps_text
from esocore.turing.lab.certificate import issue
from esocore.turing.lab.decide import decide, method_name
from esocore.turing.lab.numerals import brief
from esocore.turing.lab.problem import Halt, Problem, Proof


@dataclass(frozen=True, repr=False)
class Verdict:
    """Whether a machine halts, and the `reason` in words.

    One that halts has exact `steps` and `ones`. One that never halts has a `certificate`, plain
    data that the checker has accepted.
    """

    result: Literal["halts", "never halts", "undecided"]
    reason: str
    steps: int | None = None
    ones: int | None = None
    certificate: dict[str, Any] | None = None

    def __str__(self) -> str:
        return f"{self.result}: {self.reason}"

    def __repr__(self) -> str:
        return f"<Verdict {self}>"


def judge(problem: Problem, effort: int) -> Verdict:
    """Decide `problem`, and put what was found into words."""
    finding = decide(problem, effort)
    if isinstance(finding, Halt):
        cells = f"{brief(finding.ones)} non-blank cell{'s' * (finding.ones != 1)}"
        reason = f"after {steps_text(finding.steps)}, leaving {cells}"
        return Verdict("halts", reason, finding.steps, finding.ones)
    if finding:
        return Verdict("never halts", explain(finding), certificate=issue(problem, finding))
    return Verdict("undecided", f"effort {effort} found no end to the run, and no proof of none")


def explain(proof: Proof) -> str:
    """A checked proof in one sentence."""
    return f"{method_name(proof)}. {_argument(proof)}"


def _argument(proof: Proof) -> str:
    match proof:
        case {"method": "cycle", "start": start, "period": period, "shift": shift}:
            when = f"By step {start:,}" if start else "From the start"
            repeats = f"{when} it repeats itself with period {period:,}"
            if not shift:
                return f"{repeats}."
            cells = f"{abs(shift):,} cell{'s' * (abs(shift) != 1)}"
            return f"{repeats}, {cells} further {'right' if shift > 0 else 'left'} each time."
        case {"method": "backward", "patterns": []}:
            return "There is a rule for every state and symbol."
        case {"method": "backward", "patterns": patterns}:
            found = f"{len(patterns):,} pattern{'s' * (len(patterns) != 1)}"
            return f"Undoing steps from every way to halt gives {found}, and none fits the start."
        case {"method": "closed set", "views": views, "radius": radius}:
            sight = f"{2 * radius + 1} cells around the head"
            return f"The {sight} stay among {len(views):,} views, and none of them halts."
    words = f"Read in words of length {proof['size']}"
    return f"{words}, the tape stays among {len(proof['shapes']):,} shapes, and none of them halts."
