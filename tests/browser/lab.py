"""A real JupyterLab on this computer, and one page of it to drive."""

import json
import os
import re
import secrets
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

import nbformat
from playwright.sync_api import expect, sync_playwright

#: Generous, for a busy computer. Nothing waits this long unless it is about to fail.
TIMEOUT_MS = 60_000

_BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
_SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false"},
    "docmanager-extension/plugin": {"autosave": False},
}
CURRENT = "jupyterapp.shell.currentWidget"
KERNEL = f"{CURRENT}.sessionContext.session?.kernel"


def find_browser():
    return next(filter(None, map(shutil.which, _BROWSERS)), None)


@contextmanager
def open_lab(home, browser_path, python=sys.executable):
    """A `Lab` on a new server, whose files are in the folder `home`."""
    with serve(home, python) as address, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=browser_path)
        page = browser.new_page(viewport={"width": 1200, "height": 1300})
        yield Lab(page, address, home / "notebooks")
        browser.close()


@contextmanager
def serve(home, python=sys.executable):
    """Serve `home/notebooks` with private settings, and give the page's address."""
    for plugin, values in _SETTINGS.items():
        path = home / "settings" / "@jupyterlab" / f"{plugin}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values))
    (home / "notebooks").mkdir(exist_ok=True)
    token = secrets.token_hex(16)
    folders = {
        "JUPYTER_CONFIG_DIR": "config",
        "JUPYTER_DATA_DIR": "data",
        "JUPYTER_RUNTIME_DIR": "runtime",
        "JUPYTERLAB_SETTINGS_DIR": "settings",
        "JUPYTERLAB_WORKSPACES_DIR": "workspaces",
        "IPYTHONDIR": "ipython",
    }
    command = [
        *(python, "-m", "jupyterlab", "--no-browser", "--allow-root"),
        *("--ip=127.0.0.1", f"--port={_free_port()}", "--expose-app-in-browser"),
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--ServerApp.jpserver_extensions=jupyter_lsp=False",
    ]
    environment = {name: str(home / folder) for name, folder in folders.items()}
    with (home / "server.log").open("w") as log:
        server = subprocess.Popen(
            command,
            cwd=home / "notebooks",
            env={**os.environ, **environment, "JUPYTER_TOKEN": token},
            stdout=log,
            stderr=log,
        )
    try:
        yield f"{_address(server, home)}lab?token={token}"
    finally:
        server.terminate()
        server.wait(TIMEOUT_MS / 1000)


def _free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def _address(server, home):
    deadline = time.monotonic() + TIMEOUT_MS / 1000
    while server.poll() is None and time.monotonic() < deadline:
        log = (home / "server.log").read_text()
        if found := re.search(r"is running at:\s.*?(http://127\.0\.0\.1:\d+/)", log, re.DOTALL):
            return found[1]
        time.sleep(0.05)
    raise RuntimeError(f"JupyterLab did not start:\n{(home / 'server.log').read_text()}")


class Lab:
    """The page. Each kernel gets one notebook, whose cell is used again and again."""

    def __init__(self, page, address, folder):
        self.page = page
        self.folder = folder
        self.errors = []
        self.addresses = []
        page.set_default_timeout(TIMEOUT_MS)
        expect.set_options(timeout=TIMEOUT_MS / 2)
        page.on("pageerror", lambda error: self.errors.append(error.stack or error.message))
        page.context.on("request", lambda request: self.addresses.append(request.url))
        self._address = address
        self._load()

    def _load(self):
        self.page.goto(f"{self._address}&reset")
        self.page.wait_for_function("window.jupyterapp")
        self.page.evaluate("jupyterapp.restored.then(() => jupyterapp.shell.collapseLeft())")

    def command(self, name, **arguments):
        script = "async ([name, args]) => { await jupyterapp.commands.execute(name, args) }"
        self.page.evaluate(script, [name, arguments])

    def open(self, name, **options):
        """Bring a notebook to the front."""
        self.command("docmanager:open", path=name, **options)
        self.page.wait_for_function(
            f"name => {CURRENT}?.context?.path === name && {CURRENT}.context.isReady", arg=name
        )

    def use(self, kernel, folder=""):
        """Bring the notebook of a kernel to the front, and wait until that can run cells."""
        name = f"{folder}{kernel}.ipynb"
        metadata = {"kernelspec": {"name": kernel, "display_name": kernel}}
        cells = [nbformat.v4.new_code_cell()]
        self._create(name, nbformat.v4.new_notebook(cells=cells, metadata=metadata))
        self.open(name)
        self.wait_until_idle()

    def _create(self, name, notebook):
        if not (self.folder / name).exists():
            nbformat.write(notebook, self.folder / name)

    def wait_until_idle(self):
        self.page.wait_for_function(KERNEL)
        self.page.evaluate(f"{KERNEL}.info.then(() => null)")
        self.page.wait_for_function(f"{KERNEL}.status === 'idle'")

    @property
    def panel(self):
        return self.page.locator("#" + self.page.wait_for_function(f"{CURRENT}?.id").json_value())

    @property
    def cell(self):
        return self.panel.locator(".jp-CodeCell").first

    @property
    def outputs(self):
        return self.cell.locator(".jp-OutputArea-output")

    @property
    def player(self):
        return Player(self.cell.locator(".eso-player"))

    def write(self, code):
        script = f"code => {CURRENT}.content.model.cells.get(0).sharedModel.setSource(code)"
        self.page.evaluate(script, code)

    def start(self, code):
        """Begin to run `code` in the cell."""
        self.write(code)
        self.command("notebook:clear-all-cell-outputs")
        self.page.evaluate("window.running = jupyterapp.commands.execute('notebook:run-cell'); 0")

    def finish(self):
        self.page.evaluate("window.running.then(() => null)")

    def run(self, code):
        self.start(code)
        self.finish()

    def printed_by(self, code):
        """What reaches the page when `code` runs. Lab would be slow to draw megabytes."""
        script = f"""async code => {{
            const future = {KERNEL}.requestExecute({{ code }});
            let text = "";
            future.onIOPub = message => {{ text += message.content.text ?? "" }};
            await future.done;
            return text;
        }}"""
        return self.page.evaluate(script, code)

    def debug(self, code):
        """Run a cell that shows a player, and give that."""
        self.run(code)
        expect(self.player.root).to_be_visible()
        return self.player

    def notebook(self):
        """The notebook in front, as it would be saved."""
        return nbformat.from_dict(self.page.evaluate(f"{CURRENT}.context.model.toJSON()"))

    def set_theme(self, theme):
        self.command("apputils:change-theme", theme=theme)
        expect(self.page.locator("body")).to_have_attribute("data-jp-theme-name", theme)
        expect(self.page.locator("#jupyterlab-splash")).to_have_count(0)

    def reload(self):
        """Save the notebook in front, and load the page afresh. The kernels live on."""
        self.page.evaluate(f"{CURRENT}.context.save()")
        self._load()


class Player:
    """`player["now"]` finds the elements of class `eso-now`."""

    def __init__(self, root):
        self.root = root

    def __getitem__(self, names):
        return self.root.locator(" ".join(f".eso-{name}" for name in names.split()))

    def press(self, label):
        self.root.get_by_role("button", name=label, exact=True).click()

    def expect_step(self, step):
        expect(self["step"]).to_have_value(f"{step:,}")

    def go_to(self, step):
        self["step"].fill(str(step))
        self["step"].press("Enter")
        self.expect_step(step)

    def tape(self, index=0):
        """The symbols on a tape, run together."""
        return "".join(self["tape"].nth(index).locator(".eso-symbol").all_text_contents())
