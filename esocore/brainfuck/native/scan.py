"""The search for a zero."""

from __future__ import annotations
import os
from esocore.native.builder import I32, I64, Array, Value, Variable

_LANES = 32
PRE = int(os.environ.get("PRE", 1))
MAXV = int(os.environ.get("MAXV", 16))

def scan(cells: Array, at: Variable, fuel: Variable, move: int) -> None:
    f, stride = cells.function, abs(move)
    if stride > MAXV:
        with f.loop() as loop:
            f.jump_if(cells[at].eq(0), loop.end)
            at.set(at + move)
            fuel.set(fuel - (stride + 1))
        return
    done = f.label()
    for _ in range(PRE):
        f.jump_if(cells[at].eq(0), done)
        at.set(at + move)
        fuel.set(fuel - (stride + 1))
    lanes = range(0, _LANES, stride)
    mask = sum(1 << (lane if move > 0 else _LANES - 1 - lane) for lane in lanes)
    vector = f"<{_LANES} x i{cells.bits}>"
    with f.loop() as loop:
        place = cells.shifted(at if move > 0 else at - (_LANES - 1)).pointer
        loaded = f.compute(0, f"load {vector}, ptr {place}, align 1")
        zeros = f.compute(0, f"icmp eq {vector} {loaded.name}, zeroinitializer")
        found = f.compute(I32, f"bitcast <{_LANES} x i1> {zeros.name} to i32") & mask
        f.jump_if(found.ne(0), loop.end)
        at.set(at + move * len(lanes))
        fuel.set(fuel - (stride + 1) * len(lanes))
    count = "cttz" if move > 0 else "ctlz"
    distance = f.compute(I32, f"call i32 @llvm.{count}.i32(i32 {found.name}, i1 true)")
    rounds = distance.binary("udiv exact", stride).unsigned(I64)
    distance = distance.unsigned(I64)
    at.set(at + distance if move > 0 else at - distance)
    fuel.set(fuel - distance - rounds)
    f.place(done)
