"""Backward reasoning: start from the ways to halt, and undo steps.

Each pattern is a state and the few cells that must have been around the head. If undoing steps
soon yields nothing new, and no pattern fits the start, then no halt can be reached.
"""

from collections import defaultdict, deque

from esocore.turing.lab.problem import Problem, Proof

_Pattern = tuple[int, bytes, int]  # state, adjacent cells, index of the head among them


def reason_backward(problem: Problem, max_patterns: int) -> Proof | None:
    """A proof with at most about `max_patterns` patterns besides the halts, if there is one."""
    ways_in = defaultdict(list)
    queue: deque[_Pattern] = deque()
    for state, row in enumerate(problem.table):
        for symbol, transition in enumerate(row):
            if transition:
                ways_in[transition[2]].append((state, symbol, *transition[:2]))
            else:
                queue.append((state, bytes([symbol]), 0))
    patterns = dict.fromkeys(queue)  # a set that keeps its order
    room = len(patterns) + max_patterns
    while queue:
        pattern = queue.popleft()
        if len(patterns) > room or _fits_start(pattern, problem):
            return None
        for way_in in ways_in[pattern[0]]:
            earlier = _undo(pattern, *way_in)
            if earlier and earlier not in patterns:
                patterns[earlier] = None
                queue.append(earlier)
    return {
        "method": "backward",
        "patterns": [
            [state, list(cells[:head]), cells[head], list(cells[head + 1 :])]
            for state, cells, head in patterns
        ],
    }


def _undo(pattern: _Pattern, state: int, read: int, write: int, move: int) -> _Pattern | None:
    """What came before `pattern`, had this transition led to it; None if it cannot have."""
    _, cells, head = pattern
    head -= move
    if head < 0:
        return state, bytes([read]) + cells, 0
    if head < len(cells) and cells[head] != write:
        return None
    return state, cells[:head] + bytes([read]) + cells[head + 1 :], head


def _fits_start(pattern: _Pattern, problem: Problem) -> bool:
    state, cells, head = pattern
    if state != problem.state:
        return False
    first = problem.head - head
    under = bytes(max(-first, 0)) + problem.tape[max(first, 0) : first + len(cells)]
    return under.ljust(len(cells), b"\0") == cells
