"""The image on a bare SUBLEQ machine: no host, only bytes in and bytes out."""

import random

import pytest

from esocore.core.console import Console
from esocore.core.run import Status
from esocore.forth.image.image import load_image
from esocore.subleq.cells import blank, signed
from esocore.subleq.processor import Processor
from tests.forth.examples import ALL_EXAMPLES, ALL_LINES, lines_of

MAX_STEPS = 2_000_000_000


def converse(text, bits=16):
    """Feed the image some text, and give the machine once it has halted."""
    image = load_image(bits)
    memory = blank(bits, image.memory_size)
    memory[: len(image.cells)] = image.cells
    processor = Processor(memory)
    processor.console = Console(text.encode(), ended=True)
    while processor.advance(MAX_STEPS) is not Status.DONE:
        assert processor.steps < MAX_STEPS
    return processor


def printed(text, bits=16):
    return converse(text, bits).console.output.decode()


def test_the_examples_hold():
    assert lines_of(printed(ALL_EXAMPLES)) == ALL_LINES


def test_a_conversation():
    said = {
        "2 3 + . cr\r": "5 \n",
        "1 2 nosuch 3": "error -13: undefined word: nosuch\n",
        ": half 1 if": "",
        "oops": "error -13: undefined word: oops\n",
        "depth . defined half . cr": "0 0 \n",
        "1 0 /": "error -10: division by zero in /\n",
        ': t 1 abort" boom" ; t': "error -2: boom in t\n",
        "70000 drop": "note: 70000 does not fit, as cells have 16 bits\n",
        "include x.fs": "error -38: cannot read file: x.fs\n",
        "x" * 600: "error -18: line or string too long\n",
        "pad 9 accept pad swap type cr\ntyped": "typed\n",
        "prompt on": " ok\n",
        "1 . bye 2 .": "1 ",
        "3 .": "",
    }
    assert printed("\n".join(said)) == "".join(said.values())


def test_the_last_line_needs_no_line_end():
    assert printed("1 .") == "1 "


def test_ordinary_work_stays_within_32768_cells():
    processor = converse(': t {: n :} n 0 do s" 1 ." evaluate loop ; 2 t nosuch\nsee t')
    assert processor.console.output.startswith(b"1 1 error")
    assert not any(processor.memory[32768:])


def test_with_64_bits_only_the_services_of_the_host_are_missing():
    said = {
        "250 400 * . 258 pad ! pad c@ . pad 1+ c@ . cr": "100000 2 1 \n",
        "99 allocate . 7 over 3 + ! 3 + @ . cr": "0 7 \n",
        "1 s>f": "error -21: unsupported operation in s>f\n",
        "9000000 allot": "error -8: dictionary full in allot\n",
    }
    assert printed("\n".join(said), 64) == "".join(said.values())


def shifted(x, count, bits):
    count = count % bits if bits == 64 else count
    return (x << count, x % (1 << bits) >> count) if 0 <= count < bits else (0, 0)


def divided(dividend, divisor, low, high):
    """The results of a division under catch: remainder, quotient and 0, or else the code."""
    if divisor == 0:
        return (-10,)
    quotient, remainder = divmod(dividend, divisor)
    return (remainder, quotient, 0) if low <= quotient < high else (-11,)


def arithmetic(a, b, c, bits):
    """Some phrases about three signed numbers, with the numbers that each must leave."""
    size = 1 << bits
    half, ua, ub = size // 2, a % size, b % size
    left, right = shifted(a, c, bits)
    return {
        f"{a} {b} 2dup + -rot 2dup - -rot *": (a + b, a - b, a * b),
        f"{a} {b} 2dup and -rot 2dup or -rot xor": (a & b, a | b, a ^ b),
        f"{a} {b} 2dup < -rot 2dup > -rot u<": (-(a < b), -(a > b), -(ua < ub)),
        f"{a} {b} 2dup = -rot <>": (-(a == b), -(a != b)),
        f"{a} dup 0= over 0< rot dup 2/ swap invert": (-(a == 0), -(a < 0), a >> 1, ~a),
        f"{a} pad ! pad c@": (a & 255,),
        f"{a} {c} 2dup lshift -rot rshift": (left, right),
        f"{a} {b} 2dup m* 2swap um*": (a * b, a * b >> bits, ua * ub, ua * ub >> bits),
        f"{a} {b} ' /mod try": divided(a, b, -half, half),
        f"{a} {c} {b} ' fm/mod try": divided(c * size + ua, b, -half, half),
        f"{a} {c} {b} ' um/mod try": divided(c % size * size + ua, ub, 0, size),
    }


@pytest.mark.parametrize("bits", [16, 32, 64])
def test_the_nucleus_computes_as_python_does(bits):
    chance, half = random.Random(bits), 1 << (bits - 1)
    edges = [0, 1, -1, half - 1, -half]
    pairs = [(a, b) for a in edges for b in edges]
    pairs += [(chance.randrange(-half, half), chance.randrange(-half, half)) for _ in range(10)]
    cases = {}
    for a, b in pairs:
        cases |= arithmetic(a, b, chance.choice([-1, 0, 0, 1, 7, bits - 1, bits, -half]), bits)
    source = ": try catch dup if >r clearstack r> then ;\n"
    source += "".join(f"{phrase} .s cr clearstack\n" for phrase in cases)
    results = [line.split()[1:] for line in printed(source, bits).splitlines()]
    assert dict(zip(cases, results, strict=True)) == {
        phrase: [str(signed(number % (2 * half), bits)) for number in numbers]
        for phrase, numbers in cases.items()
    }
