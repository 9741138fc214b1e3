"""A fixture that makes compiled code take over early, and always at the same step."""

import pytest

from esocore.forth.native import compiler, tiers
from esocore.native import jit


@pytest.fixture
def plans(eager, monkeypatch):
    """Use native code from the first step, and wait for each region. Gives their plans."""
    made, region_ir, wait = [], compiler.region_ir, jit.Compilation.wait

    def recording(plan):
        made.append(plan)
        return region_ir(plan)

    monkeypatch.setattr(compiler, "region_ir", recording)
    monkeypatch.setattr(jit.Compilation, "wait", lambda self, _, warn: wait(self, 60, warn))
    monkeypatch.setattr(tiers, "FIRST_THRESHOLD", 6)
    monkeypatch.setattr(tiers, "_FUEL", 10_000)
    return made
