"""The stepping loop in native code. One loop serves all machines with as many tapes.

It follows a table of 32-bit words that is filled in as the run first needs each entry:

    row of a state    one entry for each combination of symbols under the heads
    entry             next row, byte to print + 1, then a symbol and a move for each tape

A next row of 0 marks an entry that is not known. There the loop hands back to Python, as it does
at the end of a tape, so it never leaves its memory. While one rule goes on applying, which is
how machines cross their tapes, an inner loop takes the steps without looking it up again.
"""

from __future__ import annotations

from array import array
from functools import cache

from esocore.native import jit
from esocore.native.builder import I8, I32, I64, Array, Function, Module, Value
from esocore.turing.model import LEFT, RIGHT, Definition, Rule
from esocore.turing.tape import Configuration

# The registers that Python and the loop share. Each tape has three more: address, length, head.
_ROW, _FIRED, _PRINTED, _TAPES = range(4)
_NEXT, _PRINT, _ACTIONS = range(3)
_OUTPUT_SIZE = 1 << 16
_MAX_WORDS = 1 << 24


@cache
def compilation(tapes: int, cell_size: int) -> jit.Compilation:
    """The loop for `tapes` tapes with cells of `cell_size` bytes, begun on first use."""
    return jit.Compilation(lambda: _loop_ir(tapes, 8 * cell_size), ["run"], jit.BALANCED)


def _entry_size(tapes: int) -> int:
    return _ACTIONS + 2 * tapes


class _Head:
    """One tape as the loop sees it."""

    def __init__(self, f: Function, registers: Array, bits: int) -> None:
        self.registers = registers
        self.cells = f.array(bits, registers[0])
        self.last_inner = registers[1] - 2
        self.at = f.variable(I64, registers[2])

    def at_end(self) -> Value:
        return ~(self.at - 1).below(self.last_inner)

    def read(self) -> Value:
        return self.cells[self.at].unsigned(I64)

    def write_and_branch(self, symbol: Value, move: Value) -> None:
        """A branch can be predicted, so that the next read need not wait for the table."""
        f = move.function
        ways, done = {way: f.label() for way in (LEFT, RIGHT)}, f.label()
        self.cells[self.at] = symbol
        f.switch(move, ways, done)
        for way, label in ways.items():
            f.place(label)
            self.at.set(self.at + way)
            f.jump(done)
        f.place(done)


def _loop_ir(tapes: int, bits: int) -> str:
    module = Module()
    f = module.function("run", "registers", "table", "symbols", "output", "limit")
    registers, table = f.array(I64, f.arguments[0]), f.array(I32, f.arguments[1])
    symbols, output, limit = f.arguments[2], f.array(I8, f.arguments[3]), f.arguments[4]
    heads = [_Head(f, registers.shifted(_TAPES + 3 * index), bits) for index in range(tapes)]
    row, fired = f.variable(I64, registers[_ROW]), f.variable(I64, 0)
    left = f.variable(I64, limit)

    def leave_if_blocked(label: str) -> None:
        f.jump_if(left.eq(0), label, likely=False)
        for head in heads:
            f.jump_if(head.at_end(), label, likely=False)

    with f.loop() as steps:
        leave_if_blocked(steps.end)
        read = [head.read() for head in heads]
        column = read[0]
        for symbol in read[1:]:
            column = column * symbols + symbol
        place = row + column * _entry_size(tapes)
        entry = table.shifted(place)
        target, byte = entry[_NEXT].unsigned(I64), entry[_PRINT]
        f.jump_if(target.eq(0), steps.end, likely=False)
        with f.when(byte.ne(0), likely=False):
            printed = registers[_PRINTED]
            f.jump_if(printed.eq(_OUTPUT_SIZE), steps.end)
            output[printed] = (byte - 1).unsigned(I8)
            registers[_PRINTED] = printed + 1
        writes = [entry[_ACTIONS + 2 * index].unsigned(bits) for index in range(tapes)]
        moves = [entry[_ACTIONS + 2 * index + 1].signed(I64) for index in range(tapes)]
        for head, write, move in zip(heads, writes, moves, strict=True):
            head.write_and_branch(write, move)
        left.set(left - 1)
        fired.set(place)
        repeats = target.eq(row) & byte.eq(0)
        row.set(target)
        with f.when(repeats), f.loop():
            leave_if_blocked(steps.end)
            for head, symbol in zip(heads, read, strict=True):
                f.jump_if(head.read().ne(symbol), steps.again, likely=False)
            for head, write, move in zip(heads, writes, moves, strict=True):
                head.cells[head.at] = write
                head.at.set(head.at + move)
            left.set(left - 1)
    registers[_FIRED] = fired
    for head in heads:
        head.registers[2] = head.at
    f.ret(limit - left)
    return str(module)


class NativeLoop:
    """Runs the deterministic `definition` on configurations over `alphabet`."""

    def __init__(
        self,
        library: jit.Library,
        definition: Definition,
        alphabet: tuple[str, ...],
        max_memory: int,
    ) -> None:
        self._function = library.function("run", 5)
        self._definition = definition
        self._codes = {symbol: code for code, symbol in enumerate(alphabet)}
        self._max_memory = max_memory
        self._table = array("i", [0])  # no row starts at 0
        self._rows: dict[str, int] = {}
        self._rules: dict[int, Rule] = {}
        self._output = array("B", bytes(_OUTPUT_SIZE))

    def run(self, now: Configuration, limit: int, output: bytearray) -> bool:
        """Take from one to `limit` steps if a rule applies. False if the table has no room."""
        rules = self._definition.match(now.state, now.read())
        if not rules:
            return True
        if not (self._has_row(now.state) and self._has_row(rules[0].action.target)):
            return False
        now.make_room(self._max_memory)
        self._enter(rules[0], now.read())
        registers = array("q", [self._rows[now.state], 0, 0])
        for tape in now.tapes:
            registers.extend((jit.address(tape.cells), len(tape.cells), tape.head))
        now.steps += self._function(
            jit.address(registers),
            jit.address(self._table),
            len(self._codes),
            jit.address(self._output),
            limit,
        )
        now.fired = self._rules[registers[_FIRED]]
        now.state = now.fired.action.target
        for tape, head in zip(now.tapes, registers[_TAPES + 2 :: 3], strict=True):
            tape.head = head
        output += self._output[: registers[_PRINTED]]
        return True

    def _enter(self, rule: Rule, read: tuple[str, ...]) -> None:
        """Put in the table what `rule` does where it reads these symbols."""
        action, column = rule.action, 0
        entry = array(
            "i", [self._rows[action.target], action.prints[0] + 1 if action.prints else 0]
        )
        for symbol, write, move in zip(read, action.write, action.move, strict=True):
            column = column * len(self._codes) + self._codes[symbol]
            entry.extend((self._codes[write or symbol], move))
        place = self._rows[rule.state] + column * len(entry)
        self._table[place : place + len(entry)] = entry
        self._rules[place] = rule

    def _has_row(self, state: str) -> bool:
        if state not in self._rows:
            tapes = self._definition.tapes
            words = len(self._codes) ** tapes * _entry_size(tapes)
            if len(self._table) + words > _MAX_WORDS:
                return False
            self._rows[state] = len(self._table)
            self._table.frombytes(bytes(words * self._table.itemsize))
        return True
