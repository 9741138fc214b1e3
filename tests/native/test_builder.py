"""Each operation of the builder against Python, on whichever code generator is at hand."""

import math
import operator
import random
import struct
from array import array
from itertools import product

import pytest

from esocore.native import jit, wide
from esocore.native.builder import I1, I8, I16, I32, I64, Module
from esocore.native.floats import Float

WIDTHS = [I8, I16, I32, I64]


def signed(number, bits=64):
    return (number + 2 ** (bits - 1)) % 2**bits - 2 ** (bits - 1)


def built(*writers, arity=2):
    """For each writer a native function, which returns `writer(*arguments)`."""
    module, names = Module(), [f"f{number}" for number in range(len(writers))]
    for name, write in zip(names, writers, strict=True):
        f = module.function(name, *"abc"[:arity])
        f.ret(write(*f.arguments).unsigned(I64))
    library = jit.Compilation(lambda: module, names).wait(60, pytest.fail)
    return [library.function(name, arity) for name in names]


def samples(bits):
    """Edge cases of one width, with noise in the bits above it."""
    rng, top = random.Random(bits), 2 ** (bits - 1)
    edges = [0, 1, 2, 7, -1, -2, top, top - 1, top + 1, *(rng.getrandbits(bits) for _ in range(3))]
    return [signed(edge % 2**bits + (rng.getrandbits(64) << bits)) for edge in edges]


def quotient(a, b):
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


@pytest.mark.parametrize("bits", WIDTHS)
def test_integers(bits):
    mask = 2**bits - 1
    alike = ["add", "sub", "mul", "and_", "or_", "xor", "lt", "le", "gt", "ge"]
    # Each is how to build it, and what it means for signed numbers.
    cases = [(getattr(operator, name),) * 2 for name in alike] + [
        (lambda a, b: (a + b).eq(b - a), lambda a, b: (a + b) & mask == (b - a) & mask),
        (lambda a, b: a.ne(-1), lambda a, b: a != -1),
        (lambda a, b: a.below(b), lambda a, b: a & mask < b & mask),
        (lambda a, b: a.below(-2), lambda a, b: a & mask < mask - 1),
        (lambda a, b: ~(a < b) | ~a.eq(0) & (b > -2), lambda a, b: a >= b or (a != 0 and b > -2)),
        (lambda a, b: -a ^ ~b, lambda a, b: -a ^ ~b),
        (lambda a, b: a << (b & 7), lambda a, b: a << (b & 7)),
        (lambda a, b: a >> (b & 7), lambda a, b: a >> (b & 7)),
        (lambda a, b: a.binary("lshr", b & 7), lambda a, b: (a & mask) >> (b & 7)),
        (lambda a, b: a.binary("udiv", b | 1), lambda a, b: (a & mask) // (b & mask | 1)),
        (lambda a, b: a.binary("urem", b | 1), lambda a, b: (a & mask) % (b & mask | 1)),
        (lambda a, b: a.binary("sdiv", b & -2 | 2), lambda a, b: quotient(a, b & -2 | 2)),
        (lambda a, b: a.binary("srem", -7), lambda a, b: a + 7 * quotient(a, -7)),
        (lambda a, b: a.rotate_right(3), lambda a, b: (a & mask) >> 3 | a << bits - 3),
        (lambda a, b: (a < b).choose(a, 5).opaque(), lambda a, b: a if a < b else 5),
        (lambda a, b: (a < b).signed(bits), lambda a, b: -(a < b)),
        (lambda a, b: a.unsigned(I1).choose(a, b), lambda a, b: a if a & 1 else b),
        (lambda a, b: (a.signed(I64) >> 40).signed(bits), lambda a, b: a >> 40),
        (lambda a, b: a.signed(I8).signed(I32).signed(bits), lambda a, b: signed(a, 8)),
        (lambda a, b: a.signed(I8).unsigned(I16).unsigned(bits), lambda a, b: a & 255),
    ]
    functions = built(*(lambda a, b, w=w: w(a.signed(bits), b.signed(bits)) for w, _ in cases))
    for number, (function, (_, meaning)) in enumerate(zip(functions, cases, strict=True)):
        for a, b in product(samples(bits), repeat=2):
            wanted = meaning(signed(a, bits), signed(b, bits)) & mask
            assert function(a, b) % 2**64 == wanted, (number, a, b)
    # With constants, most are worked out as they are written.
    f, folded = Module().function("f"), 0
    for (write, meaning), a, b in product(cases, *[[signed(x, bits) for x in samples(bits)]] * 2):
        if (known := write(f.constant(bits, a), f.constant(bits, b)).unsigned(I64).known) is None:
            continue
        assert known % 2**64 == meaning(a, b) & mask, (cases.index((write, meaning)), a, b)
        folded += 1
    assert folded > 20 * len(samples(bits)) ** 2


def test_high_products_and_counts_of_zeros():
    unsigned_high, signed_high, leading, trailing = built(
        lambda a, b: a.high_product(b),
        lambda a, b: a.high_product(b, signed=True),
        lambda a, b: a.leading_zeros(),
        lambda a, b: a.trailing_zeros(),
    )
    for a, b in product(samples(64), repeat=2):
        assert unsigned_high(a, b) == signed((a % 2**64) * (b % 2**64) >> 64)
        assert signed_high(a, b) == a * b >> 64
    assert [leading(n, 0) for n in (1, 2**40, -1)] == [63, 23, 0]
    assert [trailing(n, 0) for n in (1, 2**40, -(2**63))] == [0, 40, 63]


def test_wide_division():
    rng = random.Random(0)
    parts = built(*(lambda *a, n=n: wide.divide(*a)[n] for n in (0, 1)), arity=3)
    digits = [0, 1, 2**31, 2**31 - 1, 2**32 - 1, 2**32 - 2]

    def number():
        return sum(rng.choice([*digits, rng.getrandbits(32)]) << shift for shift in (0, 32))

    for _ in range(2000):
        divisor, low = number() or 1, number()
        high = rng.choice([number() % divisor, divisor - 1])
        found = tuple(part(*map(signed, (high, low, divisor))) % 2**64 for part in parts)
        assert found == divmod(high << 64 | low, divisor)


def pattern(number):
    return struct.unpack("q", struct.pack("d", number))[0]


def test_doubles():
    cases = [(getattr(operator, name),) * 2 for name in ("add", "sub", "mul", "truediv")] + [
        (lambda a, b: -abs(a), lambda a, b: -abs(a)),
        (lambda a, b: abs(a).call("sqrt"), lambda a, b: math.sqrt(abs(a))),
        (lambda a, b: a.call("floor"), lambda a, b: a // 1),
        (lambda a, b: a.call("sin") * b.call("sin"), lambda a, b: math.sin(a) * math.sin(b)),
        (lambda a, b: a.call("atan2", b), math.atan2),
        (lambda a, b: Float.of(a.pattern), lambda a, b: float(pattern(a))),
    ]
    functions = built(*(lambda a, b, w=w: w(Float(a), Float(b)).pattern for w, _ in cases))
    for function, (_, meaning) in zip(functions, cases, strict=True):
        for a, b in product([0.1, -2.5, 3.0, 1e300], repeat=2):
            assert function(pattern(a), pattern(b)) == pattern(meaning(a, b))


def test_doubles_are_compared_and_truncated():
    tests = [operator.lt, operator.le, operator.gt, operator.ge]
    *functions, truncated = built(
        *(lambda a, b, test=test: test(Float(a), Float(b)) for test in [*tests, Float.eq]),
        lambda a, b: Float(a).truncated(),
    )
    for a, b in product([0.0, -0.0, -1.5, math.inf, math.nan], repeat=2):
        wanted = [test(a, b) for test in [*tests, operator.eq]]
        assert [function(pattern(a), pattern(b)) for function in functions] == wanted
    numbers = [-2.9, math.nan, 1e30, -math.inf]
    assert [truncated(pattern(n), 0) for n in numbers] == [-2, 0, 2**63 - 1, -(2**63)]


@pytest.mark.parametrize("bits", WIDTHS)
def test_arrays_at_any_alignment(bits):
    def copy(address, index):
        cells = address.function.array(bits, address).shifted(index)
        cells[-1] = cells[2] + cells[index]
        return cells.zeros(-2)

    rng, size = random.Random(bits), bits // 8
    cells = [rng.choice([0, 1, 2 ** (bits - 1)]) for _ in range(70)]
    memory = bytearray(b"\7" + b"".join(cell.to_bytes(size, "little") for cell in cells))
    zeros = built(copy)[0](jit.address(memoryview(memory)) + 1, 3)
    cells[2] = (cells[5] + cells[6]) % 2**bits
    assert memory[1:] == b"".join(cell.to_bytes(size, "little") for cell in cells)
    assert zeros == signed(sum(1 << lane for lane in range(64) if not cells[1 + lane]))


def test_calls_within_a_module_and_by_address():
    def caller():
        module = Module()
        outer, inner = module.function("outer", "address"), module.function("inner", "x", "y")
        outer.ret(outer.call(outer.arguments[0], outer.call(inner, 50, 8)))
        inner.ret(inner.arguments[0] - inner.arguments[1])
        return module

    (doubled,) = built(lambda a: a * 2, arity=1)
    outer = jit.Compilation(caller, ["outer"]).wait(60, pytest.fail).function("outer", 1)
    assert outer(doubled.library.addresses["f0"]) == 84


CASES = [[0, 1, 2, 3], [-3, -1, 0, 4], [-(2**62), -100, 5, 100, 2**40, 2**40 + 1], [9], []]


@pytest.mark.parametrize("bits", [I8, I32, I64])
def test_switches_dense_and_sparse(bits):
    def choose(cases, a):
        f, end = a.function, a.function.label()
        chosen, labels = f.variable(I64, -1), {case: f.label() for case in cases}
        f.switch(a.signed(bits), labels, end)
        for number, label in enumerate(labels.values()):
            f.place(label)
            chosen.set(number)
            f.jump(end)
        f.place(end)
        return chosen

    lists = [[case for case in cases if case == signed(case, bits)] for cases in CASES]
    functions = built(*(lambda a, cases=cases: choose(cases, a) for cases in lists), arity=1)
    values = {case + near for cases in CASES for case in cases for near in (-1, 0, 1, 256, 2**32)}
    for (function, cases), value in product(zip(functions, lists, strict=True), values):
        cut = signed(value, bits)
        assert function(value) == (cases.index(cut) if cut in cases else -1)


def random_graph(rng):
    """For each block, where it may go. Most such graphs have loops with several ways in."""
    size = rng.randrange(1, 25)

    def target(at):
        return rng.choice([rng.randrange(size), (at + 1) % size, (at + 1) % size])

    return [[target(at) for _ in range(rng.choice([1, 2, 2, 4]))] for at in range(size)]


def write_walk(graph, dice, count):
    """Follow `count` throws of `dice` through the graph, and give a checksum of the way."""
    f, dice = dice.function, dice.function.array(I8, dice)
    labels, end = [f.label() for _ in graph], f.label()
    left, checksum = f.variable(I64, count), f.variable(I64, 0)
    for number, targets in enumerate(graph):
        f.place(labels[number])
        before, ways = checksum * 31, [labels[target] for target in targets]
        f.jump_if(left.eq(0), end)
        left.set(left - 1)
        throw = dice[left] & (len(ways) - 1)
        with f.when(throw.eq(0)):
            checksum.set(checksum + 1)
        checksum.set(checksum + before + count + number)
        if len(ways) == 4 and number % 2:
            f.jump_by_table(throw, ways)
        elif len(ways) == 2:
            f.branch(throw.eq(0), *ways)
        else:
            f.switch(throw, dict(enumerate(ways[:-1])), ways[-1])
    f.place(end)
    return checksum


def test_any_flow_of_control():
    rng = random.Random(0)
    graphs = [random_graph(rng) for _ in range(40)]
    functions = built(*(lambda *a, graph=graph: write_walk(graph, *a) for graph in graphs))
    for graph, function in zip(graphs, functions, strict=True):
        dice, at, checksum = array("B", rng.randbytes(500)), 0, 0
        for byte in reversed(dice):
            throw = byte % len(graph[at])
            checksum = signed(32 * checksum + (throw == 0) + len(dice) + at)
            at = graph[at][throw]
        assert function(jit.address(dice), len(dice)) == checksum, graph
