"""Our IR as LLVM's. Text is several times quicker to build than llvmlite's object model.

Pointers are written with their types, which LLVM 14 and 15 need, and later ones still read.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from esocore.native.ir import EVEN, LANES, LIKELY, UNLIKELY, Block, Instruction, Procedure

# In a template, r is the result, t the type of the operands, and to the width of the result.
_PLACE = "{p} = getelementptr {t}, {t}* {0}, i64 {1}\n"
_DOUBLES = "{r}.a = bitcast i64 {0} to double\n{r}.b = bitcast i64 {1} to double\n"
_PATTERN = "\n{r} = bitcast double {r}.f to i64"
_VECTOR = f"<{LANES} x {{t}}>"
_ARITHMETIC = "add sub mul and or xor shl lshr ashr udiv sdiv urem srem"

_TEMPLATES = {
    **{name: f"{{r}} = {name} {{t}} {{0}}, {{1}}" for name in _ARITHMETIC.split()},
    **{
        name: f"{{r}} = icmp {name} {{t}} {{0}}, {{1}}"
        for name in ("eq", "ne", "slt", "sle", "sgt", "sge", "ult")
    },
    **{name: f"{{r}} = {name} {{t}} {{0}} to i{{to}}" for name in ("trunc", "zext", "sext")},
    **{
        name: f"{_DOUBLES}{{r}}.f = {name} double {{r}}.a, {{r}}.b{_PATTERN}"
        for name in ("fadd", "fsub", "fmul", "fdiv")
    },
    **{
        f"f{name}": f"{_DOUBLES}{{r}} = fcmp o{name} double {{r}}.a, {{r}}.b"
        for name in ("lt", "le", "eq")
    },
    "high_product": "{r}.a = zext i64 {0} to i128\n{r}.b = zext i64 {1} to i128\n"
    "{r}.c = mul i128 {r}.a, {r}.b\n{r}.d = lshr i128 {r}.c, 64\n{r} = trunc i128 {r}.d to i64",
    "leading_zeros": "{r} = call i64 @llvm.ctlz.i64(i64 {0}, i1 true)",
    "trailing_zeros": "{r} = call i64 @llvm.cttz.i64(i64 {0}, i1 true)",
    "select": "{r} = select i1 {0}, {t} {1}, {t} {2}",
    "opaque": "{r} = freeze {t} {0}",
    "get": "{r} = load {t}, {t}* {0}",
    "set": "store {t} {1}, {t}* {0}",
    "pointer": "{r} = inttoptr i64 {0} to {t}*",
    "offset": "{r} = getelementptr {t}, {t}* {0}, i64 {1}",
    "load": _PLACE + "{r} = load {t}, {t}* {p}, align 1",
    "store": _PLACE + "store {t} {2}, {t}* {p}, align 1",
    "zeros": f"{_PLACE}{{r}}.p = bitcast {{t}}* {{p}} to {_VECTOR}*\n"
    f"{{r}}.a = load {_VECTOR}, {_VECTOR}* {{r}}.p, align 1\n"
    f"{{r}}.b = icmp eq {_VECTOR} {{r}}.a, zeroinitializer\n"
    f"{{r}} = bitcast <{LANES} x i1> {{r}}.b to i64",
    "to_float": "{r}.f = sitofp i64 {0} to double" + _PATTERN,
    "to_integer": "{r}.a = bitcast i64 {0} to double\n"
    "{r} = call i64 @llvm.fptosi.sat.i64.f64(double {r}.a)",
    "return": "ret i64 {0}",
    "unreachable": "unreachable",
}

# The functions of libm that processors have an instruction for.
_INTRINSICS = {name: f"llvm.{name}.f64" for name in ("sqrt", "floor", "ceil", "trunc", "rint")}
_ODDS: dict[object, str] = {EVEN: "", LIKELY: ", !prof !0", UNLIKELY: ", !prof !1"}
_COMMON = """declare i64 @llvm.cttz.i64(i64, i1)
declare i64 @llvm.ctlz.i64(i64, i1)
declare i64 @llvm.fptosi.sat.i64.f64(double)
!0 = !{!"branch_weights", i32 2000, i32 1}
!1 = !{!"branch_weights", i32 1, i32 2000}"""


def module_text(procedures: Iterable[Procedure]) -> str:
    """A module of LLVM assembly."""
    declarations = {_COMMON}
    lines = [line for procedure in procedures for line in _Writer(procedure, declarations).lines()]
    return "\n".join([*lines, *sorted(declarations)])


class _Writer:
    """Writes one function, and adds the top-level lines that it needs to `declarations`."""

    def __init__(self, procedure: Procedure, declarations: set[str]) -> None:
        self._procedure = procedure
        self._declarations = declarations
        #: By their targets, the first block that jumps by each table.
        self._tables: dict[tuple[str, ...], str] = {}

    def lines(self) -> Iterator[str]:
        procedure, widths = self._procedure, self._procedure.widths
        yield f"define i64 @{procedure.name}({_integers(procedure.parameters)}) nounwind {{"
        yield from (f"{name} = alloca i{widths[name]}" for name in procedure.variables)
        yield f"br label %{procedure.blocks[0].label}"
        for block in procedure.blocks:
            yield f"{block.label}:"
            for index, instruction in enumerate(block.instructions):
                operation, bits, result, operands = instruction
                if template := _TEMPLATES.get(operation):
                    place, to = f"%{block.label}.{index}", widths.get(result)
                    yield template.format(*operands, r=result, t=f"i{bits}", p=place, to=to)
                else:
                    yield self._irregular(instruction, block)
        yield "}"

    def _irregular(self, instruction: Instruction, block: Block) -> str:
        operation, bits, result, operands = instruction
        targets = [f"label %{target}" for target in block.targets]
        match operation, operands:
            case "jump", ():
                return f"br {targets[0]}"
            case "branch", (bit, likely):
                return f"br i1 {bit}, {targets[0]}, {targets[1]}{_ODDS[likely]}"
            case "switch", (value, *cases):
                arms = (f"i{bits} {case}, {to}" for case, to in zip(cases, targets, strict=False))
                return f"switch i{bits} {value}, {targets[-1]} [{' '.join(arms)}]"
            case "table", (index,):
                return self._table(index, block)
            case "call", (name, *arguments):
                return f"{result} = call i64 @{name}({_integers(arguments)})"
            case "call_address", (address, *arguments):
                signature = f"i64 ({', '.join('i64' for _ in arguments)})"
                pointer = f"{result}.a = inttoptr i64 {address} to {signature}*"
                return f"{pointer}\n{result} = call i64 {result}.a({_integers(arguments)})"
            case "libm", (str(name), *arguments):
                return self._libm(result, _INTRINSICS.get(name, name), arguments)
        raise ValueError(f"no such instruction: {instruction}")

    def _table(self, index: object, block: Block) -> str:
        """A `switch` would do, but LLVM makes a chain of comparisons of it when in a hurry."""
        function, here = self._procedure.name, block.label
        first = self._tables.setdefault(block.targets, here)
        # Without a landing of its own, each target would have its variables set before the jump.
        landings = {f"{first}.{target}": target for target in block.targets}
        addresses = (f"i8* blockaddress(@{function}, %{first}.{to})" for to in block.targets)
        table, kind = f"@{function}.{first}", f"[{len(block.targets)} x i8*]"
        self._declarations.add(f"{table} = private constant {kind} [{', '.join(addresses)}]")
        unplaced = landings if first == here else {}
        return "\n".join(
            [
                f"%{here}.a = getelementptr {kind}, {kind}* {table}, i64 0, i64 {index}",
                f"%{here}.b = load i8*, i8** %{here}.a",
                f"indirectbr i8* %{here}.b, [{', '.join(f'label %{to}' for to in landings)}]",
                *(f"{label}:\nbr label %{target}" for label, target in unplaced.items()),
            ]
        )

    def _libm(self, result: str, name: str, arguments: Iterable[object]) -> str:
        doubles = {f"{result}.{number}": pattern for number, pattern in enumerate(arguments)}
        self._declarations.add(f"declare double @{name}({', '.join('double' for _ in doubles)})")
        lines = [f"{double} = bitcast i64 {bits} to double" for double, bits in doubles.items()]
        call = f"{result}.f = call double @{name}({', '.join(f'double {x}' for x in doubles)})"
        return "\n".join([*lines, call]) + _PATTERN.format(r=result)


def _integers(operands: Iterable[object]) -> str:
    return ", ".join(f"i64 {operand}" for operand in operands)
