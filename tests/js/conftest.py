import pytest

from esocore.js import interpreter


@pytest.fixture(params=["interpreted", "compiled"])
def tier(request, monkeypatch):
    """Run a test with nothing compiled, and again with every loop and function compiled at once."""
    monkeypatch.setattr(interpreter, "HOT", 1 if request.param == "compiled" else 1 << 62)
