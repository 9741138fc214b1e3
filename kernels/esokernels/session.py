"""A machine and all that lasts from cell to cell. Kernels and cell magics both run on this."""

from __future__ import annotations

from importlib import import_module
from typing import Any

from esocore import interrupts
from esocore.engine import Engine
from esocore.errors import EsoError, ParseError
from esocore.picture import caption
from esocore.source import check_size
from esocore.state import Snapshot
from esokernels import commands, syntax
from esokernels.cell import Cell, Cost
from esokernels.expect import check_expectation
from esokernels.frontend import Frontend
from esokernels.history import History
from esokernels.keyboard import Keyboard
from esokernels.language import Effect, Language

#: A browser cannot hold as much output as a file can.
_DEFAULTS = {"max-output": 2_000_000}
_WAITING = "Waiting for input: the next cell is sent to the program, and %eof ends its input."


def language_type(machine: str) -> type[Language[Any]]:
    """Import the adapter of the machine called `machine`."""
    found: type[Language[Any]] = import_module(f"esokernels.languages.{machine}").LANGUAGE
    return found


class Session:
    """Runs cells on one machine."""

    def __init__(self, engine: Engine[Any]) -> None:
        adapter = language_type(engine.name)
        for name, value in {**_DEFAULTS, **adapter.defaults}.items():
            engine.set(name, value)
        self.engine = engine
        self.language = adapter(engine)
        self.commands = {command.name: command for command in commands.COMMON + adapter.commands}
        self.keyboard = Keyboard(can_pause=self.engine.can_pause)
        self.last_cost: Cost | None = None
        self._history = History()
        self._before_cell: Snapshot | None = None

    def execute(self, code: str, frontend: Frontend) -> None:
        """Run a cell. It fails with an `EsoError` or a `KeyboardInterrupt`."""
        check_size("the cell", len(code), self.engine.options.number("max-source"))
        calls, body = syntax.split(code, self.commands, self.language.claims)
        cell: Cell[Any] = Cell(self, frontend, body)
        self._before_cell = None
        with interrupts.held():
            try:
                self._run(cell, calls)
            except BaseException as error:
                self._after_failure(cell, calls, error)
                raise
            finally:
                self._finish(cell)
        check_expectation(cell)

    def remember(self) -> None:
        """Keep the state for `%undo`, unless this cell already has. Call it before a change."""
        if self._before_cell is None:
            self._before_cell = self._history.record(self.engine)

    def undo(self) -> None:
        """Go back to before the last cell that ran or changed something."""
        self.engine.restore(self._history.pop())
        self._before_cell = None

    def _run(self, cell: Cell[Any], calls: list[syntax.Call]) -> None:
        for call in sorted(calls, key=lambda call: call.command.effect is not Effect.PREPARES):
            if call.command.effect is Effect.CHANGES:
                self.remember()
            try:
                call.command.action(cell, call.argument)
            except EsoError as error:
                error.position = error.position or call.position
                raise
        has_body = bool(cell.body.text.strip())
        if self.engine.waiting:
            if has_body:
                self.keyboard.queue(cell.body.text.removesuffix("\n") + "\n")
            if self.keyboard.has_news and (has_body or not cell.cost):
                self.remember()
                cell.drive(self.engine.resume(cell.console))
        elif has_body:
            if warning := syntax.stray_command(cell.body, self.commands):
                cell.warn(warning)
            self.remember()
            self.language.run(cell, cell.body)
        for action in cell.afterwards:
            action()

    def _after_failure(
        self, cell: Cell[Any], calls: list[syntax.Call], error: BaseException
    ) -> None:
        """Take back the commands of a cell that did not parse, or failed before anything ran."""
        if cell.cost and not isinstance(error, ParseError):
            return
        if calls:
            self.keyboard.clear()
        if calls and self._before_cell:
            self.engine.restore(self._before_cell)

    def _finish(self, cell: Cell[Any]) -> None:
        self._before_cell = None
        if cell.cost:
            self.last_cost = cell.cost
            self.keyboard.after_run()
        cell.finish()
        if cell.timed:
            cell.show(commands.describe_cost(self.last_cost))
        if cell.cost and self.engine.waiting:
            cell.show(caption(_WAITING, faint=True))
