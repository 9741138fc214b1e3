"""Start each registered kernel and run its two-cell sample, to show that the set-up works."""

from __future__ import annotations

import subprocess
from textwrap import indent
from typing import Any

from jupyter_client.kernelspec import NoSuchKernel
from jupyter_client.manager import run_kernel

from esocore.errors import RunError, UsageError
from esocore.registry import MACHINES
from esokernels.session import language_type
from esokernels.specs import kernel_name

_TIMEOUT_SECONDS = 120


def run_samples() -> None:
    for machine in MACHINES:
        name = kernel_name(machine)
        print(f"\n{name}")
        try:
            with run_kernel(kernel_name=name, stdin=subprocess.DEVNULL) as client:
                for code in language_type(machine).sample:
                    print(indent(code.rstrip(), "  > "))
                    if output := _execute(client, code):
                        print(indent(output, "    "), flush=True)
        except NoSuchKernel:
            raise UsageError(
                f"the kernel {name} is not registered", hint="Run: python -m esokernels install"
            ) from None
        except (RuntimeError, TimeoutError) as error:
            raise RunError(f"the kernel {name} did not answer: {error}") from None


def _execute(client: Any, code: str) -> str:
    parts: list[str] = []

    def collect(message: dict[str, Any]) -> None:
        content = message["content"]
        text = content.get("text") or content.get("data", {}).get("text/plain")
        if text:
            parts.append(text.rstrip())

    reply = client.execute_interactive(
        code, allow_stdin=False, output_hook=collect, timeout=_TIMEOUT_SECONDS
    )["content"]
    if reply["status"] != "ok":
        raise RunError(f"the sample failed: {reply['evalue']}")
    return "\n".join(parts)
