"""Our time on each workload, cold, cached and warm, beside each peer's."""

import shlex
import sys
import tempfile
from collections import defaultdict
from statistics import geometric_mean, median

from tests.benchmarks.processes import time_process

HEADINGS = (
    *("work", "cold s", "first output s", "cached s", "warm s", "peak MB"),
    *("peer", "peer s", "cold ÷ peer", "cached ÷ peer", "warm ÷ peer"),
)


def rows(workloads, peers, runs):
    """A row per workload and peer, then the geometric means."""
    ratios = defaultdict(list)
    for work in workloads:
        ours = [sys.executable, "-m", "esocore", "run", work.machine, str(work.program)]
        others = {name: _command(peers[name], work) for name in work.peers if name in peers}
        with tempfile.TemporaryDirectory() as cache:
            time_process(ours, work.input, cache)
            commands = {"esocore": (ours, work.input), "cached": (ours, work.input, cache)}
            timings = _in_turns(commands | others, work, runs)
        cold, first, peak = (median(t[i] for t in timings["esocore"]) for i in range(3))
        cached, warm = median(t.seconds for t in timings["cached"]), warm_seconds(work, runs)
        times = (*(f"{seconds:.2f}" for seconds in (cold, first, cached)), f"{warm:.3f}")
        start = (f"{work.machine} {work.name}", *times, f"{peak:.0f}")
        for name in others:
            seconds = median(timing.seconds for timing in timings[name])
            found = [time / seconds for time in (cold, cached, warm)]
            ratios[work.group, name].append(found)
            yield (*start, name, f"{seconds:.3f}", *(f"{ratio:.2f}" for ratio in found))
        if not others:
            yield (*start, *[""] * 5)
    for (group, name), table in ratios.items():
        if len(table) > 2:
            means = (f"{geometric_mean(column):.2f}" for column in zip(*table, strict=True))
            yield (f"{group}, geometric mean", *[""] * 5, name, "", *means)


def _in_turns(commands, work, runs):
    """Taking turns spreads any drift of the machine over all of them."""
    timings = defaultdict(list)
    for _ in range(runs):
        for name, command in commands.items():
            timings[name].append(time_process(*command))
            _check(name, work, timings[name][-1].output)
    return timings


def _command(template, work):
    """A peer's command and its standard input."""
    fill = {"{}": str(work.program), "{text}": work.program.read_text(encoding="latin-1")}
    words = shlex.split(template.replace("{bits}", "8"))
    data = work.program.read_bytes() if fill.keys().isdisjoint(words) else work.input
    return [fill.get(word, word) for word in words], data


def warm_seconds(work, runs, clock="wall", python=(sys.executable, "-m")):
    arguments = (work.machine, str(work.program), str(runs), clock)
    output = time_process([*python, "tests.benchmarks.warm", *arguments], work.input)
    seconds, _, printed = output.output.partition(b"\n")
    _check("esocore, warm,", work, printed)
    return float(seconds)


def _check(name, work, output):
    # Programs report a Turing machine's steps each in their own words.
    right = (
        work.expected in output.replace(b",", b"")
        if work.machine == "turing"
        else output == work.expected
    )
    if not right:
        sys.exit(f"{name} gave the wrong output for {work.name}: {output[:200]!r}")
