"""Cyclers and translated cyclers: run the machine, and watch for it to repeat itself.

The configuration is remembered at steps 1, 2, 4, 8, ... and each later one is compared with the
last of those. Cells that the head has left behind in between do not count, so a machine that
repeats itself while drifting along the tape is caught as well (Lin's recurrence).
"""

from esocore.turing.lab.problem import Halt, Problem, Proof


def find_cycle(problem: Problem, max_steps: int) -> Halt | Proof | None:
    """Run for about `max_steps` steps, or until the machine halts or repeats itself."""
    table, state = problem.table, problem.state
    tape, head = bytearray(problem.tape), problem.head
    start = 0
    while start < max_steps:
        span = max(start, 8)
        # With this much blank at each end, neither the head nor a comparison can fall off.
        margin = 2 * span + 1
        used = tape.strip(b"\0")
        first = min(head, len(tape) - len(tape.lstrip(b"\0"))) if used else head
        last = max(head, len(tape.rstrip(b"\0")) - 1)
        tape = bytearray(margin) + tape[first : last + 1] + bytearray(margin)
        head += margin - first
        first, last = margin, margin + last - first

        old = memoryview(bytes(tape))
        old_state, old_head, old_symbol = state, head, tape[head]
        low = high = head
        for period in range(1, span + 1):
            transition = table[state][tape[head]]
            if transition is None:
                return Halt(start + period - 1, len(tape) - tape.count(0), state, tape[head])
            tape[head], move, state = transition
            head += move
            if head < low:
                low = head
            elif head > high:
                high = head
            if state == old_state and tape[head] == old_symbol:
                shift = head - old_head
                begin = min(first, low) if shift < 0 else low
                end = max(last, high) if shift > 0 else high
                if tape.startswith(old[begin : end + 1], begin + shift):
                    return {"method": "cycle", "start": start, "period": period, "shift": shift}
        start += span
    return None
