"""Each kernel beside the stock Python kernel: start, a small cell, an interrupt, and memory."""

import os
import subprocess
import time
from statistics import median

import psutil

from tests.kernels.live import LiveKernel
from tests.programs import PROGRAMS

HEADINGS = (
    *("kernel", "start s", "÷ python3", "cell ms", "÷ python3", "idle MB"),
    *("MB after 1,000 cells", "after 5,000", "slowest interrupt ms"),
)
_PYTHON = PROGRAMS["js"]._replace(define="answer = 4321", spin="while True: pass")


def rows(runs):
    kernels = {"python3": _PYTHON} | {f"eso-{name}": each for name, each in PROGRAMS.items()}
    stock = None
    for name, programs in kernels.items():
        start = median(_start(name, programs) for _ in range(runs))
        with _launch(name) as kernel:
            kernel(programs.define)
            idle = _megabytes(kernel)
            cell = median(_seconds(kernel, programs.probe) for _ in range(1000))
            early = _megabytes(kernel)
            for _ in range(4000):
                kernel(programs.probe)
            late = _megabytes(kernel)
            interrupt = max(_interrupt(kernel, programs, 0.02 * n) for n in range(1, 16))
        stock = stock or (start, cell)
        yield (
            *(name, f"{start:.2f}", f"{start / stock[0]:.2f}"),
            *(f"{cell * 1000:.1f}", f"{cell / stock[1]:.2f}"),
            *(f"{idle:.0f}", f"{early:.0f}", f"{late:.0f}", f"{interrupt * 1000:.0f}"),
        )


def _launch(name):
    return LiveKernel(name, env={**os.environ, "ESOCORE_CACHE": "off"}, stderr=subprocess.DEVNULL)


def _start(name, programs):
    started = time.perf_counter()
    with _launch(name) as kernel:
        _seconds(kernel, programs.define)
        return time.perf_counter() - started


def _seconds(kernel, code):
    started = time.perf_counter()
    assert kernel(code).reply["status"] == "ok"
    return time.perf_counter() - started


def _interrupt(kernel, programs, delay):
    request = kernel.begin(programs.spin)
    kernel.until(request, "execute_input")
    time.sleep(delay)
    started = time.perf_counter()
    kernel.manager.interrupt_kernel()
    kernel.reply(request)
    return time.perf_counter() - started


def _megabytes(kernel):
    return psutil.Process(kernel.manager.provisioner.pid).memory_info().rss / 1e6
