"""A fixture that makes native code take over at once, and always at the same step."""

import pytest

from esocore.forth import processors
from esocore.forth.native import accelerator
from esocore.native import jit


@pytest.fixture
def eager(monkeypatch):
    """Use native code from the first step, and wait for each region. Gives the plans made."""
    plans, make_plan, wait = [], accelerator.make_plan, jit.Compilation.wait

    def recording(*arguments):
        plans.append(make_plan(*arguments))
        return plans[-1]

    monkeypatch.setattr(accelerator, "make_plan", recording)
    monkeypatch.setattr(jit.Compilation, "wait", lambda self, _, warn: wait(self, 60, warn))
    monkeypatch.setattr(processors, "WARM_UP", 0)
    monkeypatch.setattr(accelerator, "FIRST_PRICE", 6)
    monkeypatch.setattr(accelerator, "_FUEL", 10_000)
    return plans
