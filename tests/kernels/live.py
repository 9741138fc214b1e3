"""A real kernel, driven through jupyter_client."""

import os
from tempfile import TemporaryDirectory
from typing import NamedTuple

import zmq
from jupyter_client.manager import KernelManager

TIMEOUT = 120


class Outcome(NamedTuple):
    reply: dict
    messages: list

    def of_kind(self, *kinds):
        return [m["content"] for m in self.messages if m["msg_type"] in kinds]

    @property
    def stdout(self):
        return "".join(c["text"] for c in self.of_kind("stream") if c["name"] == "stdout")

    @property
    def text(self):
        """All that the cell showed."""
        shown = self.of_kind("display_data", "execute_result")
        return self.stdout + "".join(content["data"].get("text/plain", "") for content in shown)


class LiveKernel:
    """Calling it runs a cell. As a context, it is started and shut down.

    It avoids TCP where it can: when kernels start together, a client that connects may be given
    the port that a slower kernel is to bind.
    """

    def __init__(self, name, *, over_tcp=False, **launch):
        self._folder = TemporaryDirectory()
        use_files = zmq.has("ipc") and os.name == "posix" and not over_tcp
        files = {"transport": "ipc", "ip": f"{self._folder.name}/kernel"} if use_files else {}
        self.manager = KernelManager(kernel_name=name, **files)
        self.manager.start_kernel(**launch)
        self.client = self.manager.client()
        self.client.start_channels()

    def __enter__(self):
        self.client.wait_for_ready(TIMEOUT)
        return self

    def __exit__(self, *details):
        self.client.stop_channels()
        self.manager.shutdown_kernel(now=True)
        self._folder.cleanup()

    def __call__(self, code, **options):
        return self.finish(self.begin(code, **options))

    def begin(self, code, allow_stdin=False, **options):
        return self.client.execute(code, allow_stdin=allow_stdin, stop_on_error=False, **options)

    def next_message(self, request, timeout=TIMEOUT):
        while True:
            message = self.client.get_iopub_msg(timeout=timeout)
            if message["parent_header"].get("msg_id") == request:
                return message

    def until(self, request, kind):
        """The request's next message of one kind."""
        while (message := self.next_message(request))["msg_type"] != kind:
            assert message["content"].get("execution_state") != "idle", f"no {kind} came"
        return message["content"]

    def finish(self, request):
        messages = [self.next_message(request)]
        while messages[-1]["content"].get("execution_state") != "idle":
            messages.append(self.next_message(request))
        return Outcome(self.reply(request), messages)

    def reply(self, request):
        while True:
            message = self.client.get_shell_msg(timeout=TIMEOUT)
            if message["parent_header"]["msg_id"] == request:
                return message["content"]
