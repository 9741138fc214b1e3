"""Long lives, crowds and runaways."""

import gc
import subprocess
import sys
from contextlib import ExitStack
from itertools import cycle, islice, pairwise

import pytest

from tests.kernels.live import LiveKernel
from tests.kernels.recorder import Notebook
from tests.programs import PROGRAMS, every_machine

#: Cells that differ each time, so that nothing compiled for one serves the next.
DISTINCT_CELLS = {
    "forth": "marker gone : work 5 0 do {n} drop loop ; work gone",
    "subleq": "3 4 -1 {n} 0",
    "brainfuck": "+++[-] {n}",
    "turing": "0 _ 1 r s{n}\ns{n} _ 1 l halt",
    "js": "var kept = [{n}]; kept.self = kept; '{n} + 1'()",
}


@every_machine
def test_more_cells_leave_no_more_objects(programs):
    """A leak shows in every stretch of cells, and code that has become hot only in some."""
    cell, counts = Notebook(programs.machine), []
    for start in range(0, 5000, 1250):
        for number in range(start, start + 1250):
            cell(DISTINCT_CELLS[programs.machine].format(n=number))
        gc.collect()
        counts.append(sys.getallocatedblocks())
    assert min(later - earlier for earlier, later in pairwise(counts)) < 625


def test_30_kernels_started_at_once_all_answer():
    with ExitStack() as stack:
        kernels = []
        for programs in islice(cycle(PROGRAMS.values()), 30):
            kernel = LiveKernel(f"eso-{programs.machine}")
            stack.push(kernel)
            kernels.append((kernel, programs))
        for kernel, programs in kernels:
            assert kernel.__enter__()(programs.accent).stdout == "é"


RUNAWAYS = {
    "brainfuck": ["+[" + ">" * 64 + "+]", "[" * 200_000],
    "forth": [":noname begin 1 again ; execute", ":noname begin 0 , again ; execute"],
    "subleq": ["%set bits 32\na: Z p:100 ?; step p; Z Z a\n. Z:0 step:-50000", "(" * 200_000],
    "turing": ["%set max-steps none\n1RA1RA", "table: " + "[" * 200_000],
    "js": ["var s = 'ab'; while (1) s = s + s;", "var f = function () { f() }; f()", "(" * 200_000],
}


@pytest.mark.skipif(sys.platform != "linux", reason="caps memory with Linux's RLIMIT_AS")
@every_machine
def test_runaways_are_refused_under_a_2_gb_cap_and_the_kernel_lives(programs):
    import resource

    with LiveKernel(f"eso-{programs.machine}", stderr=subprocess.DEVNULL) as kernel:
        resource.prlimit(kernel.manager.provisioner.pid, resource.RLIMIT_AS, (2**31, 2**31))
        for code in [*RUNAWAYS[programs.machine], programs.chatter, "+" * 17_000_000]:
            reply = kernel(code).reply
            assert reply["ename"] in ("LimitError", "RunError", "ParseError"), code[:50]
            assert "ran out of memory" not in reply["evalue"]
        assert kernel(f"%reset\n{programs.accent}").stdout == "é"
