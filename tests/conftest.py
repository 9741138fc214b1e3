import os
import signal
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

ROOT = Path(__file__).parent.parent

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def private_code_cache(tmp_path_factory):
    """Keep the tests' native code out of the user's cache."""
    os.environ["ESOCORE_CACHE"] = str(tmp_path_factory.mktemp("code-cache"))


@pytest.fixture(scope="session", autouse=True)
def interrupts_as_at_a_terminal():
    """A shell starts background jobs with SIGINT ignored, and some tests send it."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def shared():
    """The folder of outside test cases, which is not part of the project."""
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("the outside test cases (../shared) are not here")
    return folder
