"""The three ways to run the image, which all work on the same memory."""

from __future__ import annotations

from abc import ABC, abstractmethod
from array import array
from functools import lru_cache
from typing import TYPE_CHECKING, cast

from esocore.core.console import Console
from esocore.core.errors import RunError
from esocore.core.run import Status
from esocore.forth.image.layout import Corruption, Layout
from esocore.forth.primitives.cpu import Starved
from esocore.forth.reference import Reference
from esocore.native.warm_up import WarmUp

if TYPE_CHECKING:
    from esocore.forth.native.tiers import Tiers
    from esocore.native.builder import Module

#: Enough for any primitive but a long `fill`, `move` or search.
_SETTLING_STEPS = 3000
#: So many steps of the first native interpreter earn an optimised one. So does a program whose
#: work regions will not take.
_STEPS_IN_HASTE = 200_000_000


class Processor(ABC):
    """Runs from the registers in the memory to the next halt, a slice at a time."""

    def __init__(self, cpu: Reference) -> None:
        self._cpu = cpu

    def begin(self, console: Console) -> None:
        """Start a run: count its steps from zero."""
        self._cpu.console, self._cpu.steps = console, 0

    @property
    def steps(self) -> int:
        return self._cpu.steps

    @abstractmethod
    def advance(self, limit: int) -> Status:
        """Take up to `limit` steps. `DONE` is a halt, and the next call goes on after it."""

    def warm_up(self, seconds: float) -> None:  # noqa: B027 (optional hook)
        """Start now what a run would otherwise start, and wait up to `seconds` for it."""

    def settle(self) -> None:  # noqa: B027 (optional hook)
        """Finish any half-done store of a run that is being given up."""

    def forget(self) -> None:  # noqa: B027 (optional hook)
        """Hear that code in the memory has been replaced."""


class Interpreted(Processor):
    """The primitives in Python."""

    def advance(self, limit: int) -> Status:
        return self._cpu.advance(limit)


class Tiered(Processor):
    """The primitives in Python at first, and native code as soon as it is ready."""

    _tiers: Tiers | None = None

    def begin(self, console: Console) -> None:
        untold, self._cpu.console.warnings = self._cpu.console.warnings, []  # from `warm_up`
        console.warnings += untold
        super().begin(console)
        if self._tiers:
            self._tiers.lower_threshold()

    def advance(self, limit: int) -> Status:
        cpu = self._cpu
        if not self._tiers:
            warm_up = _warm_up(cpu.layout)
            if not (interpret := warm_up.interpreter(cpu.console.warn)):
                with warm_up:
                    return cpu.advance(limit)
            from esocore.forth.native.tiers import Tiers  # small programs never need it

            self._tiers = Tiers(cpu, interpret)
        better = _warm_up(cpu.layout, is_hasty=False)
        if self._tiers.interpreted > _STEPS_IN_HASTE or self._tiers.has_been_flat:
            better.order(0, cpu.console.warn)
        self._tiers.interpret = better.interpreter(cpu.console.warn) or self._tiers.interpret
        return self._tiers.advance(limit)

    def warm_up(self, seconds: float) -> None:
        _warm_up(self._cpu.layout).order(seconds, self._cpu.console.warn)

    def forget(self) -> None:
        if self._tiers:
            self._tiers.forget()


@lru_cache(maxsize=8)
def _warm_up(layout: Layout, *, is_hasty: bool = True) -> WarmUp:
    """Work adds up over all the runs of a process, since many short cells are the usual case."""
    return WarmUp(_interpreter_ir, layout, is_hasty, is_hasty=is_hasty)


def _interpreter_ir(layout: Layout, is_hasty: bool) -> Module:
    from esocore.forth.native.interpreter import interpreter_ir  # small programs never need it
    from esocore.native.jit import HAS_GOTO

    return interpreter_ir(layout, is_threaded=HAS_GOTO and not is_hasty)


class Subleq(Processor):
    """The nucleus itself, on a SUBLEQ machine. A step is one SUBLEQ instruction."""

    def __init__(self, cpu: Reference) -> None:
        from esocore.subleq import processor  # the other engines start sooner without it

        super().__init__(cpu)
        self._machine = processor.Processor(self._cells)

    @property
    def _cells(self) -> array[int]:
        return cast("array[int]", self._cpu.memory)  # it never resizes them

    def begin(self, console: Console) -> None:
        self._machine.console, self._machine.steps, self._machine.pc = console, 0, 0
        self._machine.memory, self._cpu.console = self._cells, console

    @property
    def steps(self) -> int:
        return self._machine.steps

    def advance(self, limit: int) -> Status:
        machine = self._machine
        if self._is_trapped:
            return self._serve()
        if machine.halted:
            machine.pc = 0
        self._cpu.space.touch_all()
        goal = machine.steps + limit
        status = self._advance(limit)
        if status is Status.RUNNING and machine.pc and machine.steps + _SETTLING_STEPS <= goal:
            return self._reach_a_primitive()
        return status

    def _reach_a_primitive(self) -> Status:
        """A thread of data leaves the machine in the inner interpreter, or outside the nucleus."""
        layout = self._cpu.layout
        primitives = range(layout.routines[0][0], layout.nucleus_end)
        for _ in range(_SETTLING_STEPS):
            if self._machine.pc in primitives:
                return Status.RUNNING
            if (status := self._advance(1)) is not Status.RUNNING:
                return status
        raise Corruption("it ran into something that is not code")

    def _advance(self, limit: int) -> Status:
        try:
            status = self._machine.advance(limit)
        except RunError:
            raise Corruption("it ran outside the memory") from None
        return self._serve() if status is Status.DONE and self._is_trapped else status

    @property
    def _is_trapped(self) -> bool:
        """Whether the machine has halted at a primitive that it leaves to the host."""
        layout = self._cpu.layout
        return layout.is_wide and self._cpu.memory[layout.wide.trapped] != 0

    def _serve(self) -> Status:
        cpu, at = self._cpu, self._cpu.layout.wide
        cpu.load()
        cpu.ip -= 1
        try:
            cpu.step(cpu.memory[at.trap_xt])
        except Starved:
            return Status.WAITING
        cpu.store()
        cpu.memory[at.trapped] = 0
        self._machine.memory, self._machine.pc = self._cells, 0
        return Status.RUNNING

    def settle(self) -> None:
        """SUBLEQ clears a cell before it writes it, so go on to the start of a routine."""
        machine = self._machine
        machine.console = Console(ended=True)
        for _ in range(_SETTLING_STEPS):
            if machine.halted or machine.pc in self._cpu.routines:
                break
            self._advance(1)


#: By the value of the option `engine`.
PROCESSORS: dict[str, type[Processor]] = {"auto": Tiered, "python": Interpreted, "subleq": Subleq}
