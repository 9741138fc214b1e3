import pytest

from esocore.brainfuck.native import interpreter, linker, tiers
from esocore.native.jit import Compilation

_frugal_interpreters = {}


@pytest.fixture
def interpreted(monkeypatch):
    """Runs start in the native interpreter, which gives compiled code very little fuel."""
    wait = Compilation.wait
    monkeypatch.setattr(Compilation, "wait", lambda self, seconds, warn: wait(self, 60, warn))
    monkeypatch.setattr(tiers, "WARM_UP_SECONDS", 0)
    monkeypatch.setattr(tiers, "_interpreters", _frugal_interpreters)
    monkeypatch.setattr(interpreter, "_RATIONS", {8: 50, 16: 50, 32: 50})


@pytest.fixture
def compiled(interpreted, monkeypatch):
    """Every loop is compiled before the run's first native step."""

    class EagerLinker(linker.Linker):
        def __init__(self, ops, bits, kept):
            super().__init__(ops, bits, kept)
            for op in range(len(ops.kinds)):
                self.sample(op)
                self.collect(pytest.fail)

    monkeypatch.setattr(tiers, "Linker", EagerLinker)
    monkeypatch.setattr(linker, "_SAMPLES", 0)
    monkeypatch.setattr(linker, "_WEIGHT_PER_SAMPLE", 10**9)
