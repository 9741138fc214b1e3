"""The JavaScript and CSS in `static`, joined as a widget needs them."""

from __future__ import annotations

import re
from functools import cache
from importlib.resources import files

_IMPORT = re.compile(r'^import \{[^}]*\} from "\./(.+)";\n', re.MULTILINE)


def _read(name: str) -> str:
    return (files("esokernels.widgets") / "static" / name).read_text(encoding="utf-8")


@cache
def script(entry: str) -> str:
    """A module after all those that it imports, as one: a widget has no address to import from."""
    bodies: dict[str, str] = {}

    def include(name: str) -> None:
        if name not in bodies:
            text = _read(name)
            for needed in _IMPORT.findall(text):
                include(needed)
            bodies[name] = _IMPORT.sub("", text)

    include(entry)
    return "\n".join(bodies.values())


@cache
def styles(*names: str) -> str:
    """Style sheets without their comments and layout, since saved pictures carry them."""
    text = re.sub(r"/\*.*?\*/", "", "".join(map(_read, names)), flags=re.DOTALL)
    return " ".join(text.split())
