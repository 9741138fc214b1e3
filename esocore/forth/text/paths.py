"""Where the file is that a program wants to include."""

from __future__ import annotations

import os
import re
from contextlib import suppress

from esocore.core.errors import RunError, suggest
from esocore.forth.text.sizes import only_wide

path = os.path  # pathlib is slow to import
_PACKAGE = path.dirname(path.dirname(path.abspath(__file__)))
#: Gforth's library files whose words the 64-bit system has from the start.
_BUILT_IN = re.compile(
    r"(?:assert|blocks|debugs|ekey|environ|except|extend|float|glocals|look|quotations|quotes"
    r"|search|see|struct|struct0x|stuff|table|termsize|utf-8|vt100"
    r"|compat/(?:anslocal|assert|control|defer|exception|execute-parsing|loops|required|strcomp"
    r"|struct|vocabulary))\.fs"
)
#: Those that are not here, but run as they are.
_GFORTHS_OWN = ("gray.fs", "fft.fs", "fsl-util.4th")


def locate(name: str, includer: str, *, may_read: bool, is_wide: bool) -> tuple[str, str]:
    """A file's path, and its name for messages.

    It is beside the including file, in the working folder, or in the package: the system's own
    sources and the library. Only those are found unless the program `may_read` files.
    """
    if may_read:
        name = path.expanduser(name)
        beside = path.join(path.dirname(includer), name)
        if path.exists(beside):
            return beside, beside
        if path.exists(name):
            return name, name
    if own := _packaged("", name, "system"):
        return own, name
    if library := _packaged("library", "built-in.fs" if _BUILT_IN.fullmatch(name) else name):
        if not is_wide:
            raise RunError(f"cannot read {name}: no such file", hint=only_wide("that file"))
        return library, name
    if not may_read:
        raise RunError(f"cannot read {name}: the option files is off")
    return name, name


def _packaged(folder: str, name: str, inside: str = "") -> str:
    found = path.normpath(path.join(_PACKAGE, folder, name))
    is_ours = found.startswith(path.join(_PACKAGE, folder, inside, "")) and path.isfile(found)
    return found if is_ours else ""


def missing_hint(name: str, includer: str) -> str:
    """Advice for a file that could not be read."""
    if name.startswith(('"', "'")):
        return 'include takes no quotes; for a name with spaces, write  s" my file.fth" included'
    if name in _GFORTHS_OWN:
        return "For the 64-bit Forth, copy it from Gforth, or name its folder with  fpath+ FOLDER"
    return near_files(name, includer)


def near_files(name: str, includer: str) -> str:
    """A suggestion of files with much the same name."""
    folder, file = path.split(name)
    near: list[str] = []
    for start in (path.dirname(includer), ""):
        with suppress(OSError, ValueError):
            near += os.listdir(path.join(start, folder) or ".")  # noqa: PTH208
    if file in near:
        return ""  # it is there, and the error says why it cannot be read
    return suggest(name, [path.join(folder, other) for other in near if _is_like(file, other)])


def _is_like(file: str, other: str) -> bool:
    """Whether two names differ only in letter case or in their extensions."""
    return file.lower().partition(".")[0] == other.lower().partition(".")[0]
