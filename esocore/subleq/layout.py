"""What has been loaded where, and so where the next program goes.

    0                                                         free
    | an image, or the first cell | a later cell | the latest | ...

Each program lies after the one before, so that its labels stay good. Space is used again where
that cannot surprise: a cell that is run again takes its old place, and the latest cells give
theirs up once no label names them.
"""

from __future__ import annotations

from array import array
from bisect import bisect_right
from collections.abc import Mapping
from typing import NamedTuple

from esocore.state import Fields, State, damaged
from esocore.subleq.cells import used

# Fewer zeros than this are more likely part of some program's data than free.
_LEAST_GAP = 64


class Segment(NamedTuple):
    """One loaded program. `code` has a byte for each cell, 1 where an instruction starts.

    An `absolute` one may be known by its addresses alone, and never gives up its place.
    """

    start: int
    code: bytes
    labels: Mapping[str, int]
    absolute: bool

    @property
    def end(self) -> int:
        """The address after its last cell."""
        return self.start + len(self.code)


class Layout(NamedTuple):
    """The segments in order of address, and the labels whose cells were loaded over."""

    segments: tuple[Segment, ...] = ()
    lost: frozenset[str] = frozenset()

    @property
    def labels(self) -> dict[str, int]:
        """The address of every label, lowest first."""
        return {name: at for segment in self.segments for name, at in segment.labels.items()}

    @property
    def end(self) -> int:
        """The address after the last segment."""
        return self.segments[-1].end if self.segments else 0

    def is_code(self, address: int) -> bool:
        """Whether an instruction was loaded at `address`."""
        index = bisect_right(self.segments, address, key=lambda segment: segment.start)
        if not index:
            return False
        segment = self.segments[index - 1]
        return address < segment.end and bool(segment.code[address - segment.start])

    def old_place(self, size: int, labels: Mapping[str, int]) -> int | None:
        """Where a segment of the same size lies, with the same labels at the same offsets."""
        for start, code, known, absolute in self.segments:
            alike = len(code) == size and len(known) == len(labels) > 0 and not absolute
            if alike and all(known.get(name) == start + at for name, at in labels.items()):
                return start
        return None

    def released(self, labels: Mapping[str, int]) -> Layout:
        """Without the last segments that nothing will name once `labels` are defined anew."""
        kept = list(self.segments)
        while kept and not kept[-1].absolute and kept[-1].labels.keys() <= labels.keys():
            kept.pop()
        return self._replace(segments=tuple(kept))

    def with_segment(self, new: Segment) -> Layout:
        """With `new` laid over whatever was there, and its labels taken from the others."""
        segments, lost = [new], set(self.lost)
        for old in self.segments:
            labels = {name: at for name, at in old.labels.items() if name not in new.labels}
            if new.start <= old.start < new.end:
                covered = {
                    name for name, at in labels.items() if at < new.end or old.end <= new.end
                }
                lost |= covered
                labels = {name: at for name, at in labels.items() if name not in covered}
                old = old._replace(start=new.end, code=old.code[new.end - old.start :])
            if old.code or labels:
                segments.append(old._replace(labels=labels))
        segments.sort(key=lambda segment: (segment.start, segment.end))
        return Layout(tuple(segments), frozenset(lost - new.labels.keys()))

    def capture(self) -> State:
        """As plain data."""
        segments = [
            {
                "start": start,
                "code": code,
                "names": list(labels),
                "addresses": list(labels.values()),
                "absolute": absolute,
            }
            for start, code, labels, absolute in self.segments
        ]
        return {"segments": segments, "lost": sorted(self.lost)}

    @classmethod
    def restored(cls, state: Fields, room: int) -> Layout:
        """From what `capture` gave, for a memory of at most `room` cells."""
        segments, end = [], 0
        for group in state.groups("segments"):
            code = group.get("code", bytes)
            start = group.integer("start", end, room - len(code))
            end = start + len(code)
            names, addresses = group.items("names", str), group.items("addresses", int)
            if len(names) != len(addresses) or not all(start <= at <= end for at in addresses):
                raise damaged("a label lies outside its segment")
            labels = dict(zip(names, addresses, strict=True))
            segments.append(Segment(start, code, labels, group.get("absolute", bool)))
        return cls(tuple(segments), frozenset(state.items("lost", str)))


def free_place(memory: array[int], start: int, vacated: int, size: int) -> int:
    """The first `size` zeros from `start` on, clear of what programs have stored.

    The cells from `start` up to `vacated` count as empty.
    """
    place, size = start, max(size, _LEAST_GAP)
    while taken := used(memory[max(place, vacated) : place + size]):
        place = max(place, vacated) + taken
    return place
