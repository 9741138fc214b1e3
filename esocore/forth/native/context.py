"""What Python, the native interpreter and compiled regions pass to each other."""

from __future__ import annotations

from enum import IntEnum, auto

#: On average, the interpreter notes the target of one in so many calls and loops. A power of two.
SAMPLE_PERIOD = 512
#: How many of the latest samples are kept. A power of two.
SAMPLES = 512
#: An entry holds its region's number above so many bits, and its block's number in them.
BLOCK_BITS = 10


class Slot(IntEnum):
    """The 64-bit cells of the context. The interpreter's `built_in_opcodes` follow them."""

    # The addresses of arrays.
    MEMORY = 0
    OPCODES = auto()  # a byte for each cell of the nucleus: the number of the routine there
    WATCHED = auto()  # a byte for each cell: whether compiled code assumes its value
    ENTRIES = auto()  # 16 bits for each cell: the compiled block that starts there, or 0
    REGIONS = auto()  # the address of each compiled region
    SAMPLES = auto()
    NAMES = auto()  # the hash table of names
    DIRTY = auto()  # a byte for each page: whether it has been written
    # The extent of a memory that grows.
    LOW = auto()  # its lowest address
    END = auto()  # the index above all code and stacks
    SIZE = auto()  # its bytes
    MASK = auto()  # one less than that
    CELLS = auto()
    # Byte addresses that move up to their ends.
    INPUT = auto()
    INPUT_END = auto()
    OUTPUT = auto()
    OUTPUT_END = auto()
    # Counts.
    FUEL = auto()  # steps left
    WORK = auto()  # cells left for `fill`, `move` and `(find)` to visit
    COMPILED = auto()  # steps taken in regions
    WALKED = auto()  # the headers that `(find)` has passed in its long walks
    WALKED_FROM = auto()  # where the last of those began
    SAMPLED = auto()
    UNTIL_SAMPLE = auto()
    # Of the last step that ran an xt. As variables they would slow the interpreter's compilation.
    HOP_FUEL = auto()  # the fuel after it
    HOPS = auto()
    HOP_SP = auto()  # `sp` before it
    # The busy registers, on their way into or out of a region.
    IP = auto()
    SP = auto()
    RP = auto()


class Stop(IntEnum):
    """Why native code returned. The machine always stands between two steps."""

    MOVED_ON = 0  # the fuel or the work is used up, or the thread left the region
    REFUSED = auto()  # the next step is for the tier below
    OVERWRITES = auto()  # the next step would change a watched cell
