"""A machine's state, head and tape, where the tape may be far too long to write out."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Configuration:
    """In `state`, reading `symbol` at cell `head`.

    `runs` pairs a block of cells with a count, from cell `start` rightwards; all else is blank.
    Cell 0 is the first cell of the tape that the run began with.
    """

    state: int
    symbol: int
    head: int
    start: int
    runs: tuple[tuple[bytes, int], ...]

    @property
    def length(self) -> int:
        """How many cells the runs cover."""
        return sum(len(block) * count for block, count in self.runs)

    @property
    def ones(self) -> int:
        """How many cells are not blank."""
        return sum((len(block) - block.count(0)) * count for block, count in self.runs)

    def cells(self) -> bytes:
        """The runs written out, which the caller has made sure is possible."""
        return b"".join(block * count for block, count in self.runs)
