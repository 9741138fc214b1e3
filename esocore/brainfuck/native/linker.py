"""Finds the hot regions of one run, and gives their code to the interpreter once it is there."""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Callable

from esocore.brainfuck.native import regions
from esocore.brainfuck.native.layout import Link
from esocore.brainfuck.native.regions import Compiled, CompiledRegions
from esocore.brainfuck.ops import Ops
from esocore.native.jit import Library

# A region is compiled once interpreting it has cost a small share of what compiling will.
_SAMPLES = 4
_WEIGHT_PER_SAMPLE = 500


class Linker:
    """`entries` and `links` are the arrays that `Register` describes."""

    def __init__(self, ops: Ops, bits: int, kept: CompiledRegions) -> None:
        self.entries = array("i", [0]) * len(ops.kinds)
        self.links = array("q", [0]) * len(Link)
        self._ops = ops
        self._bits = bits
        self._kept = kept
        self._samples: Counter[range] = Counter()
        self._awaited: dict[range, Compiled] = {}
        self._linked: dict[range, Library | None] = {}

    def sample(self, op: int) -> None:
        """Hear that a stint of interpreting ended at `op`."""
        span = regions.span_at(self._ops, op)
        if not span or span in self._linked or span in self._awaited:
            return
        region = regions.region_of(self._ops, span, self._bits)
        self._samples[span] += 1
        is_hot = self._samples[span] >= _SAMPLES + region.weight // _WEIGHT_PER_SAMPLE
        if compiled := self._kept.find(region):
            self._awaited[span] = compiled
        elif is_hot and not self._awaited:  # one at a time, so that none outlives the run by long
            self._awaited[span] = self._kept.compile(region, self._ops, span)

    def collect(self, warn: Callable[[str], None]) -> None:
        """Link the code that has arrived."""
        for span, compiled in list(self._awaited.items()):
            library = compiled.compilation.wait(0, warn)
            if library or compiled.compilation.failed:
                del self._awaited[span]
                self._linked[span] = library
            if library:
                for entry in compiled.entries:
                    self.entries[span[entry]] = len(self.links)
                (address,) = library.addresses.values()
                self.links.extend((address, span.start, compiled.margin))
