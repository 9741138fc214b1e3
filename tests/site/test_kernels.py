"""All that a student does with a kernel, in a site."""

import pytest
from nbformat.v4 import new_code_cell
from playwright.sync_api import expect

from tests.browser.lab import CURRENT, KERNEL
from tests.kernels.test_setup import NAMES
from tests.programs import PROGRAMS
from tests.site.visitor import Visitor
from tests.widgets import machines

pytestmark = pytest.mark.slow

BB2 = "1RB1LB_1LA1RZ"
ECHO = "%reset\n,----------[++++++++++.,----------]"


def test_every_kernel_is_in_the_launcher(visitor):
    specs = visitor.page.evaluate("jupyterapp.serviceManager.kernelspecs.specs.kernelspecs")
    assert sorted(specs) == [*NAMES, "python3"]
    visitor.command("launcher:create")
    launcher = visitor.page.locator(".jp-Launcher:visible")  # it may not have the focus yet
    for spec in specs.values():
        expect(launcher.get_by_text(spec["display_name"], exact=True).first).to_be_visible()


@pytest.mark.parametrize("machine", PROGRAMS)
def test_the_state_outlasts_stop_and_comes_back_by_undo_and_from_a_file(visitor, machine):
    programs = PROGRAMS[machine]
    visitor.use(f"eso-{machine}")
    visitor.run(programs.define)
    visitor.run(f"%set max-steps none\n%save {machine}.eso")
    visitor.start(programs.spin)
    expect(visitor.cell).to_contain_text("Running:")
    visitor.stop()
    expect(visitor.cell).to_contain_text("interrupted after")
    visitor.run("%undo")
    assert programs.answer in visitor.text_of(programs.probe)
    visitor.restart()
    visitor.run(f"%restore {machine}.eso")
    assert programs.answer in visitor.text_of(programs.probe)
    visitor.close_notebook()


def test_a_stopped_loop_leaves_its_work(visitor):
    visitor.use("eso-brainfuck")
    visitor.start("%reset\n" + "+" * 65 + "[]")
    expect(visitor.cell).to_contain_text("Running:")
    visitor.stop()
    assert visitor.text_of(".") == "A"


def test_a_prompt_is_answered_or_stopped(visitor):
    visitor.use("eso-brainfuck")
    box = visitor.cell.locator(".jp-Stdin-input")
    visitor.start(ECHO)
    expect(box).to_be_visible()
    visitor.stop()
    expect(visitor.cell).to_contain_text("interrupted")
    visitor.start(ECHO)
    box.fill(machines.MARKUP)
    box.press("Enter")
    visitor.finish()
    # The answer, and its echo. Lab may draw them after the cell has ended.
    expect(visitor.outputs.filter(has_text=machines.MARKUP)).to_have_count(2)


def test_run_all_goes_on_past_an_expected_error_only(visitor):
    cells = [new_code_cell(code) for code in ("%expect 1\n2 .", "3 .", "nonsense", "4 .")]
    cells[0].metadata.tags = ["raises-exception"]
    visitor.use("eso-forth64")
    model = f"{CURRENT}.model.sharedModel"
    visitor.page.evaluate(f"cells => {{ {model}.insertCells(0, cells) }}", cells)
    visitor.command("notebook:run-all-cells")
    expect(visitor.panel).to_contain_text("undefined word")
    assert visitor.text_of("5 .") == "5 "
    ran = [bool(cell.outputs) for cell in visitor.notebook().cells[:4]]
    assert ran == [True, True, True, False]
    visitor.page.evaluate(f"{model}.deleteCellRange(0, 4)")
    visitor.close_notebook()


def test_completion_help_and_checks(visitor):
    visitor.use("eso-forth")
    visitor.run(": triple ( n -- 3n ) 3 * ;")
    assert visitor.request("requestComplete", code="trip", cursor_pos=4)["matches"] == ["triple"]
    found = visitor.request("requestInspect", code="swap", cursor_pos=2, detail_level=0)
    assert "--" in found["data"]["text/plain"]
    for wanted, last in (("6", "stream"), ("7", "error")):
        assert visitor.outputs_of(f"%expect {wanted}\n2 triple .")[-1].output_type == last


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("plain.fth", "utf-8"), ("Übung 1.fs", "utf-16"), ("old.txt", "cp1252")],
)
def test_an_uploaded_file_is_loaded_as_it_is_now(visitor, name, encoding):
    visitor.use("eso-forth")
    for word in ("café", "thé"):
        visitor.upload(name, f".( {word})\r\n".encode(encoding))
        assert word in visitor.text_of(f"%load {name}")


def test_a_saved_file_may_have_any_name(visitor):
    visitor.use("eso-forth")
    visitor.outputs_of(": mine 5 . ;")
    visitor.outputs_of("%save 100% é#1.eso")
    assert visitor.text_of("%reset\n%restore 100% é#1.eso\nmine").endswith("5 ")


def test_a_missing_file_is_named(visitor):
    visitor.use("eso-forth")
    assert "nowhere.fth" in visitor.outputs_of("%load nowhere.fth")[-1].evalue


def test_a_failure_of_a_file_has_the_desktops_number(visitor):
    visitor.use("eso-forth64")
    assert (
        visitor.text_of('s" nowhere" r/o open-file nip . s" ." r/o open-file nip .') == "-514 -533 "
    )
    visitor.upload("in.txt", b"")
    written = visitor.text_of('s" x" s" in.txt" r/o open-file throw write-file throw')
    assert "not open for that" in written
    assert "no such file or directory: nowhere" in visitor.text_of('s" nowhere" slurp-file')
    visitor.close_notebook()


def test_endless_recursion_and_a_long_list_leave_the_kernel_alive(visitor):
    visitor.use("eso-js")
    assert "too much recursion" in visitor.text_of("function f(n) { return f(n + 1); } f(0)")
    chain = "function g() { var a = []; for (var i = 0; i < 20000; i++) a = [a]; return i; } g()"
    assert visitor.text_of(chain) == "20000"
    visitor.close_notebook()


def test_files_are_found_beside_the_notebook(visitor):
    visitor.page.evaluate("jupyterapp.serviceManager.contents.save('week 1', {type: 'directory'})")
    visitor.upload("week 1/beaver.txt", BB2.encode())
    visitor.use("eso-turing", folder="week 1/")
    assert "after 6 steps" in visitor.text_of("%load beaver.txt")
    visitor.run("%save beaver.eso")
    matches = visitor.request("requestComplete", code="%load bea", cursor_pos=9)["matches"]
    assert matches == ["beaver.eso", "beaver.txt"]
    visitor.close_notebook()


def test_notebooks_of_one_name_in_two_folders_have_a_kernel_each(visitor):
    kernels = set()
    for folder in ("a", "b"):
        script = "name => jupyterapp.serviceManager.contents.save(name, {type: 'directory'})"
        visitor.page.evaluate(script, folder)
        visitor.use("eso-js", folder=f"{folder}/")
        kernels.add(visitor.page.evaluate(f"{KERNEL}.id"))
    visitor.close_notebook()
    visitor.use("eso-js", folder="a/")
    assert visitor.text_of("6 * 7") == "42"
    visitor.close_notebook()
    assert len(kernels) == 2


def test_the_player_steps(visitor):
    visitor.use("eso-turing")
    player = visitor.debug(f"%debug\n{BB2}")
    player.go_to(6)
    assert "1111" in player.tape()


def test_python_has_the_magics_prompts_and_stop(visitor):
    visitor.use("python3")
    visitor.run("%load_ext esokernels")
    visitor.debug(f"%%turing\n%debug\n{BB2}").go_to(3)
    visitor.start("name = input('Who? ')\nprint('Hello', name)\nwhile True: pass")
    visitor.cell.locator(".jp-Stdin-input").fill("Ada")
    visitor.cell.locator(".jp-Stdin-input").press("Enter")
    expect(visitor.outputs.last).to_contain_text("Hello Ada")
    visitor.stop()
    expect(visitor.cell).to_contain_text("KeyboardInterrupt")
    assert visitor.text_of("name") == "'Ada'"
    visitor.close_notebook()


def test_work_survives_a_reload_without_being_saved(browser, address):
    with Visitor(browser, address) as student:
        student.page.wait_for_function(f"{CURRENT}?.context?.path === 'index.ipynb'")
        student.open("brainfuck-1-idioms.ipynb")
        student.wait_until_idle()
        student.outputs_of("+" * 66)
        student.outputs_of("%save mine.eso")
        student.write("My own notes")
        student.page.wait_for_function(f"!{CURRENT}.context.model.dirty")
        student.page.reload()
        student.wait_for_lab()
        student.open("brainfuck-1-idioms.ipynb")
        student.wait_until_idle()
        assert student.notebook().cells[0].source == "My own notes"
        student.outputs_of("%restore mine.eso")
        assert student.text_of(".") == "B"


def test_slow_saves_are_not_taken_for_changes_by_someone_else(browser, address):
    slow_down = """() => {
        const { contents } = jupyterapp.serviceManager;
        const save = contents.save.bind(contents);
        const pause = () => new Promise(resolve => setTimeout(resolve, 3000));
        contents.save = (...args) => save(...args).then(model => pause().then(() => model));
    }"""
    with Visitor(browser, f"{address}lab/index.html") as student:
        student.use("eso-js")
        student.page.evaluate(slow_down)
        student.write("My own notes")
        settled = f"!{CURRENT}.context.model.dirty || document.querySelector('.jp-Dialog')"
        student.page.wait_for_function(settled)
        assert student.page.locator(".jp-Dialog").count() == 0


def test_without_a_service_worker_cells_run_and_say_what_is_missing(browser, address):
    with Visitor(browser, f"{address}lab/index.html", service_workers="block") as student:
        student.use("eso-brainfuck")
        assert student.page.evaluate(f"{KERNEL}.name") == "eso-brainfuck"
        assert "no service worker" in student.text_of("+" * 65)
        assert student.text_of(".") == "A"
