"""Random small programs in the syntax that the dialect shares with standard JavaScript.

Each records values in the array `seen`, and ends: its loops are counted, and a function calls
only those made before it.
"""

import random

NAMES = ["a", "b", "c", "d"]
PLAIN = ["0", "1", "2", "3", "5", "7", "12"]
NUMBERS = ["(-1)", "(-4)", "0.5", "2.5", "(-0)", "1e9", "4294967297", "9007199254740991", "NaN"]
STRINGS = ["''", "'a'", "'abc'", "'1'", "'10'", "' 2 '", "'0x1f'", "'3kg'", "'a,b'", "'length'"]
OTHERS = ["true", "false", "null", "undefined", "Infinity", "[]", "[1]", "({})"]
OPERATORS = "+ + + - * * / % & | ^ << >> < <= > >= == != === !== && ||".split()  # noqa: SIM905
ARRAY_METHODS = [
    *("push(#)", "pop()", "shift()", "unshift(#)", "slice(#)", "slice(#, #)", "indexOf(#)"),
    *("includes(#)", "join()", "join(#)", "concat(#)", "reverse()", "sort()", "at(#)", "flat()"),
    *("splice(#, #)", "splice(#)", "fill(#, #)", "lastIndexOf(#)", "toString()", "map(@)"),
    *("filter(@)", "some(@)", "every(@)", "find(@)", "findIndex(@)", "reduce(@, #)", "forEach(@)"),
]
STRING_METHODS = [
    *("charAt(#)", "charCodeAt(#)", "slice(#)", "slice(#, #)", "substring(#, #)", "substr(#, #)"),
    *("indexOf(#)", "indexOf(#, #)", "lastIndexOf(#)", "split(#)", "trim()", "toUpperCase()"),
    *("startsWith(#)", "endsWith(#, #)", "includes(#)", "padStart(5, #)", "replace(#, #)", "at(#)"),
    *("replaceAll(#, '$&$$')", "concat(#)", "repeat(2)"),
]
FUNCTIONS = [
    *("Math.floor(#)", "Math.round(#)", "Math.ceil(#)", "Math.abs(#)", "Math.sign(#)"),
    *("Math.max(#, #)", "Math.min(#, #)", "Math.pow(#, 2)", "Math.sqrt(#)", "Math.trunc(#)"),
    *("String(#)", "Number(#)", "parseInt(#)", "parseFloat(#)", "isNaN(#)", "JSON.stringify(#)"),
    *("Array.isArray(#)", "Object.keys(o)", "Object.values(o)", "o.hasOwnProperty(#)"),
    *("Number(#).toFixed(1)", "Boolean(#)", "Number.isInteger(#)"),
]


CALLS = [
    *("(@)(#)", "(function (a) { return @; })(#)(#)", "({p: #, m() { return this.p + #; }}).m()"),
    *("(# && (@)(#))", "(# || (@)())", "(@).call(o, #)", "[#, #].sort(function () { return 1; })"),
]


class Generator:
    """`odd` is how often a value is not a small natural number."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.odd = self.random.choice([0, 0.05, 0.2, 0.6])
        self.variety = self.random.choice([0.05, 0.3, 0.7])
        self.functions = []
        self.serial = 0

    def pick(self, choices):
        return self.random.choice(choices)

    def chance(self, probability):
        return self.random.random() < probability

    def fill(self, pattern, depth):
        parts = {"#": lambda: self.expression(depth - 1), "@": lambda: self.function(depth - 1)}
        return "".join(parts[c]() if c in parts else c for c in pattern)

    def atom(self):
        if self.chance(self.odd):
            return self.pick(self.pick([NUMBERS, STRINGS, OTHERS, ["o", "v", "s", "t"]]))
        return self.pick(NAMES if self.chance(0.6) else PLAIN)

    def expression(self, depth):
        if depth <= 0 or self.chance(0.3):
            return self.atom()
        if not self.chance(self.variety):
            if self.functions and self.chance(0.3):
                return self.fill(
                    self.pick(self.functions) + self.pick(["(#)", "(#, #)", "()"]), depth
                )
            operators = [self.pick(OPERATORS) for _ in range(self.pick([1, 1, 1, 1, 2, 3]))]
            return self.fill(f"(#{''.join(f' {sign} #' for sign in operators)})", depth)
        pattern = self.pick(
            [
                self.pick(
                    ["(- #)", "(+ #)", "(!#)", "(~#)", "(typeof #)", "(# ? # : #)", "(#, #)"]
                ),
                self.pick(["v[#]", "v[0]", "o.p", "o[#]", "s[#]", "v.length", "s.length", "(#).p"]),
                self.pick(["[#, #]", "({p: #, q: #})", "(# + # + #)", "(# * # / #)"]),
                f"({self.change(depth - 1)})",
                f"v.{self.pick(ARRAY_METHODS)}",
                f"s.{self.pick(STRING_METHODS)}",
                self.pick(FUNCTIONS),
                self.pick(CALLS),
            ]
        )
        return self.fill(pattern, depth)

    def change(self, depth):
        target = self.pick([*NAMES, *NAMES, "o.p", "o.q", "v[0]", "v[v.length]", "v[a]", "s", "t"])
        pattern = self.pick(["T = #", "T = #", "T += #", "T -= #", "T *= #", "T++", "--T"])
        if "." in target and self.chance(0.1):
            pattern = "delete T"
        return self.fill(pattern.replace("T", target), depth + 1)

    def function(self, depth):
        parameters = ", ".join(self.random.sample(NAMES, self.pick([0, 1, 2])))
        result = self.pick(["#", "#", "#", "#", "arguments[0]", "arguments.length"])
        ending = self.fill(f"return {result};", 2) if self.chance(0.9) else ""
        return f"function ({parameters}) {{ {self.statements(depth, in_loop=False)} {ending} }}"

    def statements(self, depth, in_loop):
        return " ".join(self.statement(depth, in_loop) for _ in range(self.pick([0, 1, 1, 2, 3])))

    def statement(self, depth, in_loop=False):
        kind = self.pick(
            ["see", "see", "change", "declare"] + ["if", "loop", "define"] * (depth > 0)
        )
        if in_loop and self.chance(0.1):
            return f"if ({self.expression(1)}) {self.pick(['break', 'continue'])};"
        if kind == "see":
            return f"seen.push({self.expression(2)});"
        if kind == "change":
            return f"{self.change(1)};"
        if kind == "declare":
            pattern = self.pick(
                ["var N = #;", "var N = #;", "let N = #;", "const N = #;", "var N;"]
            )
            pattern = "var N = #, M = #;" if self.chance(0.1) else pattern
            return self.fill(
                pattern.replace("N", self.pick(NAMES)).replace("M", self.pick(NAMES)), 2
            )
        if kind == "if":
            then, otherwise = (self.statements(depth - 1, in_loop) for _ in range(2))
            return f"if ({self.expression(2)}) {{ {then} }} else {{ {otherwise} }}"
        self.serial += 1
        return self.loop(depth) if kind == "loop" else self.definition(depth)

    def loop(self, depth):
        i = f"i{self.serial}"
        heading = self.pick(
            [
                f"for (var {i} = 0; {i} < 3; {i}++)",
                f"for (let {i} = 0; {i} < 3; {i} += 1)",
                f"for (const {self.pick(NAMES)} of [1, 2, 3])",
                f"for (var {self.pick(NAMES)} in {{x: 1, 2: 2}})",
            ]
        )
        return f"{heading} {{ {self.statements(depth - 1, in_loop=True)} }}"

    def definition(self, depth):
        name, function = f"f{self.serial}", self.function(depth - 1)
        self.functions.append(name)
        if self.chance(0.3):
            return function.replace("function ", f"function {name}", 1)
        return f"fs.{name} = {function};".replace("fs.", self.pick(["", "var ", "const "]), 1)

    def program(self):
        start = "var seen = []; var o = {p: 1}; var v = [3, 1, 2]; var s = 'a,bc';"
        names = " ".join(f"var {name} = {value};" for value, name in enumerate(NAMES, 1))
        body = "\n".join(self.statement(3) for _ in range(self.pick([1, 2, 4])))
        return f"{start} {names}\n{body}\nseen.push(a, b, c, d, o, v, s);"


def program(seed):
    return Generator(seed).program()
