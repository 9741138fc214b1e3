"""The warnings, measured against Node: no silence where it differs, no noise where it agrees."""

from pathlib import Path

from esocore import EsoError, JavaScript
from tests.js import generator, node

ORDINARY = [
    f"var seen = [];\n{text}"
    for text in Path(__file__).with_name("ordinary.js").read_text("utf-8").split("\n\n")
]


def test_everyday_programs_draw_no_warning(tier):
    for program in ORDINARY:
        assert JavaScript().run(program).warnings == (), program


@node.needs_node
def test_everyday_programs_agree_with_node():
    for program, expected in zip(ORDINARY, node.in_node(ORDINARY), strict=True):
        js = JavaScript()
        js.run(program)
        assert node.seen(js) == expected, program


@node.needs_node
def test_a_generated_program_that_draws_no_warning_agrees_with_node():
    quiet = {}
    for program in map(generator.program, range(700)):
        js = JavaScript(max_steps=5000, max_depth=50)
        try:
            if not js.run(program).warnings:
                quiet[program] = node.seen(js)
        except EsoError:
            continue
    compared = 0
    for program, expected in zip(quiet, node.in_node(list(quiet)), strict=True):
        if expected is not None:
            assert quiet[program] == expected, program
            compared += 1
    assert compared > 200
