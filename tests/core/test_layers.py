"""Imports run one way, as docs/architecture.md draws them."""

import ast

from esocore.registry import MACHINES
from tests.conftest import ROOT

JUPYTER = {"esokernels", "ipykernel", "IPython", "ipywidgets", "anywidget", "jupyter_client"}
MAY_USE = {"forth": {"subleq"}, "translate": set(MACHINES), "__init__.py": {*MACHINES, "translate"}}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}".split(".") for alias in node.names)


def test_imports_run_one_way():
    wrong = []
    for path in (ROOT / "esocore").rglob("*.py"):
        part = path.relative_to(ROOT / "esocore").parts[0]
        forbidden = {*MACHINES, "translate"} - {part} - MAY_USE.get(part, set())
        for package, *below in imports(path):
            if (
                package in JUPYTER
                or (package == "llvmlite" and part != "native")
                or (package == "esocore" and forbidden.intersection(below[:1]))
            ):
                wrong.append(f"{path} imports {'.'.join([package, *below])}")
    assert wrong == []
