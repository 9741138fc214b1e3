"""The player's messages, through real kernels."""

import nbformat
import pytest
from nbconvert import HTMLExporter

from esokernels.widgets.player import WIDGET_TYPE
from tests.kernels.live import LiveKernel
from tests.widgets import machines


def request(kernel, model, kind, **arguments):
    """The answer, and all that came before it."""
    content = {"id": "test", "kind": kind, "arguments": arguments}
    data = {"comm_id": model, "data": {"method": "custom", "content": content}}
    message = kernel.client.session.msg("comm_msg", data)
    kernel.client.shell_channel.send(message)
    before = []
    while (reply := kernel.next_message(message["msg_id"]))["msg_type"] != "comm_msg":
        before.append(reply)
    return reply["content"]["data"]["content"], before


@pytest.mark.parametrize(
    ("name", "setup", "magic"),
    [("eso-turing", "", ""), ("python3", "%load_ext esokernels", "%%turing\n")],
)
def test_a_player_answers_and_redraws_its_still(name, setup, magic):
    with LiveKernel(name) as kernel:
        kernel(setup)
        outcome = kernel(f"{magic}%debug\n{machines.PAIRS}")
        still, view = outcome.of_kind("display_data")
        assert outcome.reply["status"] == "ok"
        assert not outcome.of_kind("update_display_data")  # which nbval would not see
        model = view["data"][WIDGET_TYPE]["model_id"]

        answer, before = request(kernel, model, "rest", step=3)
        (update,) = (each["content"] for each in before if "display" in each["msg_type"])
        assert answer["extent"]["ending"]["kind"] == "accept"
        assert update["transient"] == still["transient"]
        assert update["data"]["text/plain"].startswith("Step 3 · back")
        assert request(kernel, model, "seek", step=1)[0]["frames"][0]["state"] == "seek"

    outputs = [nbformat.v4.new_output("display_data", each["data"]) for each in (update, view)]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(outputs=outputs)])
    page, _ = HTMLExporter(template_name="basic").from_notebook_node(notebook)
    assert "Step 3 · back" in page
    assert page.count('src="data:image/svg+xml;base64,') == 2
