"""What every kernel promises, through jupyter_client."""

import random
import re
import time
from pathlib import Path
from queue import Empty

import pytest

from tests.kernels.live import TIMEOUT, LiveKernel
from tests.programs import PROGRAMS


@pytest.fixture(scope="module", params=PROGRAMS)
def started(request):
    with LiveKernel(f"eso-{request.param}") as kernel:
        yield kernel, PROGRAMS[request.param]


@pytest.fixture
def programs(started):
    return started[1]


@pytest.fixture
def kernel(started):
    kernel = started[0]
    assert kernel("%reset\n%set max-steps none\n%set max-output 2M").reply["status"] == "ok"
    return kernel


def remembers(kernel, programs):
    return programs.answer in kernel(programs.probe).text.replace(" ", "")


def test_state_is_kept_across_cells(kernel, programs):
    assert not remembers(kernel, programs)
    kernel(programs.define)
    assert remembers(kernel, programs)


def test_utf8_written_byte_by_byte_arrives_whole(kernel, programs):
    assert kernel(programs.accent).stdout == "é"


def test_an_error_reply_shows_the_line_a_caret_and_the_cause(kernel, programs):
    kernel(programs.define)
    outcome = kernel(programs.broken)
    [error] = outcome.of_kind("error")
    assert outcome.reply["status"] == "error"
    assert error == {key: outcome.reply[key] for key in ("ename", "evalue", "traceback")}
    cause, place, line, caret = error["traceback"][:4]
    assert error["evalue"] in cause
    assert "line 2" in place
    assert line[caret.index("^") :].startswith(programs.fault)
    assert remembers(kernel, programs)


def test_a_silent_cell_runs_and_shows_nothing(kernel, programs):
    kernel(programs.define, silent=True)
    assert kernel(programs.probe, silent=True).text == ""
    assert remembers(kernel, programs)


def test_endless_output_is_refused_in_few_messages(kernel, programs):
    outcome = kernel(f"%set max-output 200k\n{programs.chatter}")
    assert outcome.reply["ename"] == "LimitError"
    assert len(outcome.stdout) == 200_000
    assert len(outcome.messages) < 1000


def test_output_streams_while_the_cell_runs(kernel, programs):
    request = kernel.begin(f"%set max-output none\n{programs.chatter}")
    assert kernel.until(request, "stream")["text"]
    kernel.manager.interrupt_kernel()
    assert kernel.finish(request).reply["ename"] == "KeyboardInterrupt"


def test_a_long_run_shows_progress_and_can_be_interrupted(kernel, programs):
    kernel(programs.define)
    request = kernel.begin(programs.spin)
    progress = kernel.until(request, "update_display_data")["data"]["text/plain"]
    assert re.match(r"Running: [\d,]+ steps", progress)
    kernel.manager.interrupt_kernel()
    assert "interrupted after" in kernel.finish(request).reply["evalue"]
    assert remembers(kernel, programs)


def test_a_program_prompts_for_input(kernel, programs):
    if not programs.echo:
        assert kernel(programs.accent, allow_stdin=True).reply["status"] == "ok"
        return
    request = kernel.begin(programs.echo, allow_stdin=True)
    assert "input" in kernel.client.get_stdin_msg(timeout=TIMEOUT)["content"]["prompt"]
    kernel.client.input("é")
    assert kernel.finish(request).stdout == "é"
    assert kernel(f"%input ok\n{programs.echo}", allow_stdin=True).stdout == "ok"


def test_200_interrupts_at_random_moments_lose_nothing(kernel, programs):
    chance = random.Random(7)
    kernel(programs.define)
    cells = [programs.spin, programs.spin, programs.probe, programs.echo or programs.spin]
    for _ in range(200):
        request = kernel.begin(chance.choice(cells), allow_stdin=True)
        time.sleep(chance.choice((0, 0.002, 0.02)) * chance.random())
        reply = interrupt_until_reply(kernel, request)
        assert reply.get("ename", "KeyboardInterrupt") == "KeyboardInterrupt", reply
        if programs.machine == "subleq":
            kernel("%eof")  # an interrupted prompt leaves its program waiting
    assert remembers(kernel, programs)


def interrupt_until_reply(kernel, request):
    """An interrupt that comes before the cell has begun is not meant for it, and is dropped."""
    for _ in range(TIMEOUT * 50):
        kernel.manager.interrupt_kernel()
        try:
            message = kernel.client.get_shell_msg(timeout=0.02)
        except Empty:
            continue
        if message["parent_header"]["msg_id"] == request:
            return message["content"]
    raise AssertionError("the kernel never replied")


def test_a_kernel_that_is_asked_to_shut_down_exits_by_itself(programs):
    with LiveKernel(f"eso-{programs.machine}") as kernel:
        kernel(programs.define)
        process = kernel.manager.provisioner.process
        kernel.manager.request_shutdown()
        assert process.wait(TIMEOUT) == 0


def test_the_kernel_describes_itself(kernel):
    info = kernel.reply(kernel.client.kernel_info())
    assert info["supported_features"] == []
    assert {"name", "mimetype", "codemirror_mode", "file_extension"} <= info["language_info"].keys()
    logos = {"logo-32x32.png", "logo-64x64.png", "logo-svg.svg"}
    assert logos <= {path.name for path in Path(kernel.manager.kernel_spec.resource_dir).iterdir()}
