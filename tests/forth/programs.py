"""Seeded Forth programs that use much of the language, and print what they compute."""

import random

PRELUDE = """
variable v  0 value w  create table 8 cells allot  table 8 erase  defer hook  ' 1+ is hook
: slot ( n -- addr ) 7 and cells table + ;
: scaler ( n "name" -- ) create , does> @ * ;  3 scaler triple
: risky ( n -- n ) dup 3 and 0= if 7 throw then  100 swap 3 and 1- / ;
"""

UNARY = (
    *("negate", "invert", "abs", "2*", "2/", "0=", "0<", "1+", "triple", "hook", "slot @"),
    *("v @ xor", "w +", "dup v !", "dup v +!", "dup to w", "dup dup slot !", "dup .", "dup u."),
    *("['] risky catch ?dup if nip then", "s>d <# #s #> nip", "dup 0> and", "slot c@"),
)
BINARY = (
    *("+", "-", "*", "and", "or", "xor", "min", "max", "<", "u<", "=", "um* +", "m* -"),
    *("31 and lshift", "31 and rshift", "255 and 1+ /mod +", "255 and 2 + negate mod"),
    *("0 swap 1 or um/mod +", "2dup d+ d2/ xor", "over slot !", "2>r 2r@ + 2r> - *"),
)
NUMBERS = (0, 1, -1, 2, 5, 255, 256, 32767, -32768, 12345)


def program(seed, words=6):
    """Words that each turn a number into another, and a loop that runs the last."""
    writer = _Writer(seed)
    definitions = [writer.definition(number) for number in range(words)]
    main = f": main 1 6 0 do i + f{words - 1} dup . loop ;  main  v ? w .  table 3 0 fill"
    return "\n".join([PRELUDE, *definitions, main])


class _Writer:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.known = []

    def definition(self, number):
        body = self.code(3)
        if self.random.random() < 0.3:
            body = f"dup {{: a b :}} a {body} to b  b a -"
        self.known.append(f"f{number}")
        return f": f{number} {body} ;"

    def code(self, depth):
        """Code with the effect ( n -- n )."""
        return " ".join(self.phrase(depth) for _ in range(2))

    def phrase(self, depth):
        choice = self.random.choice
        if depth == 0:
            return choice((choice(UNARY), f"{choice(NUMBERS)} {choice(BINARY)}"))
        forms = (
            "dup {} swap {} " + choice(BINARY),
            "dup 1 and if {} else {} then",
            "2 0 do i + {} loop",
            "0 5 ?do {} dup 7 and 0= if leave then -3 +loop",
            "1 for r@ xor {} next",
            "dup 3 and case 0 of {} endof 2 of {} endof endcase",
            "dup >r {} r> +",
            choice(self.known or UNARY),
        )
        form = choice(forms)
        return form.format(*(self.phrase(depth - 1) for _ in range(form.count("{}"))))
