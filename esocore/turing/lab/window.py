"""Working on a few cells at a time: cutting a tape into blocks, and walking through one."""

from enum import Enum, auto
from typing import NamedTuple

from esocore.turing.lab.problem import Problem, Table


class Outcome(Enum):
    """Why a walk inside a window ended."""

    LEFT_WINDOW = auto()
    HALTED = auto()
    TRAPPED = auto()
    OUT_OF_STEPS = auto()


class Walk(NamedTuple):
    """A window after some steps. `period` is the length of the cycle that traps the head."""

    outcome: Outcome
    steps: int
    state: int
    cells: bytes
    position: int
    period: int = 0


def walk_window(table: Table, state: int, window: bytes, position: int, limit: int | None) -> Walk:
    """Step until the head leaves `window`, halts, repeats itself or has taken `limit` steps."""
    cells = bytearray(window)
    steps = seen_at = 0
    seen = (state, position, cells.copy())
    while 0 <= position < len(cells):
        transition = table[state][cells[position]]
        if transition is None or steps == limit:
            outcome = Outcome.OUT_OF_STEPS if transition else Outcome.HALTED
            return Walk(outcome, steps, state, bytes(cells), position)
        cells[position], move, state = transition
        position += move
        steps += 1
        if (state, position, cells) == seen:
            return Walk(Outcome.TRAPPED, steps, state, bytes(cells), position, steps - seen_at)
        if steps > 2 * seen_at:
            seen, seen_at = (state, position, cells.copy()), steps
    return Walk(Outcome.LEFT_WINDOW, steps, state, bytes(cells), position)


def cut(problem: Problem, size: int) -> tuple[list[bytes], list[bytes]]:
    """The tape's blocks to the left of the head, and from the head on, each farthest first."""
    left = bytes(-problem.head % size) + problem.tape[: problem.head]
    right = problem.tape[problem.head :] + bytes(size - 1)
    left_blocks, right_blocks = (
        [cells[end - size : end] for end in range(size, len(cells) + 1, size)]
        for cells in (left, right)
    )
    return left_blocks, right_blocks[::-1]
