"""How long the player takes to draw a step of BB(5) after its slider is moved, in JupyterLab."""

import random
import time
from statistics import median

from playwright.sync_api import expect

from tests.benchmarks.workloads import BB5
from tests.browser.lab import find_browser, open_lab

HEADINGS = ("player", "median ms", "slowest ms")
_STEPS, _MOVES = 47_176_870, 100
_IS_DRAWN = "step => document.querySelector('.eso-step').value === step"


def rows(scratch):
    if not (browser := find_browser()):
        return
    with open_lab(scratch, browser) as lab:
        lab.use("eso-turing")
        player = lab.debug(f"%debug\n{BB5}")
        expect(player["history note"]).to_contain_text(f"{_STEPS:,}")
        times = []
        for step in random.Random(5).sample(range(_STEPS), _MOVES):
            started = time.perf_counter()
            player["position"].fill(str(step))
            lab.page.wait_for_function(_IS_DRAWN, arg=f"{step:,}")
            times.append((time.perf_counter() - started) * 1000)
    yield (f"BB(5), {_MOVES} random moves", f"{median(times):.0f}", f"{max(times):.0f}")
