"""Time a whole process."""

import os
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple


class Timing(NamedTuple):
    seconds: float
    first_output: float
    megabytes: float
    output: bytes
    processor: float  # seconds, on all threads


def time_process(command, data=b"", cache="off"):
    """Run `command` on the input `data`. `cache` is the folder for native code."""
    with tempfile.TemporaryFile() as stdin:
        stdin.write(data)
        stdin.seek(0)
        started = time.perf_counter()
        with subprocess.Popen(
            command,
            stdin=stdin,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "ESOCORE_CACHE": cache},
        ) as process:
            output = process.stdout.read(1)
            first_output = time.perf_counter() - started
            output += process.stdout.read()
            megabytes, processor = _wait_for_usage(process)
    return Timing(time.perf_counter() - started, first_output, megabytes, output, processor)


def _wait_for_usage(process):
    if not hasattr(os, "wait4"):
        process.wait()
        return float("nan"), float("nan")
    usage = os.wait4(process.pid, 0)[2]
    peak = usage.ru_maxrss if sys.platform == "darwin" else usage.ru_maxrss * 1024
    return peak / 1e6, usage.ru_utime + usage.ru_stime
