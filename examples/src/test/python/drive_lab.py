"""drive_lab.py LAUNCHER COURSE CHROMIUM SCREENSHOT: does what a newcomer does in JupyterLab.

Starts `blockwise lab` on a course folder, lands on the tour, chooses Run All Cells, and looks for
the table and the image that the kernel drew.
"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import nbformat
import psutil
from playwright.sync_api import Page, expect, sync_playwright

SECONDS_UNTIL_HUNG = 240
# Neither the server nor the browser may go online.
SERVER_OPTIONS = [
    "--no-browser",
    "--port=0",
    "--allow-root",
    "--LabApp.news_url=",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
]
BROWSER_OPTIONS = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
]
SETTINGS = {
    # All cells are drawn, not only those in view.
    "notebook-extension/tracker": {"windowingMode": "none"},
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
}


def clear_outputs(path: Path) -> int:
    """Leaves only live outputs to be found. Returns the number of code cells."""
    notebook = nbformat.read(path, as_version=4)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    for cell in cells:
        cell.outputs, cell.execution_count = [], None
    nbformat.write(notebook, path)
    return len(cells)


def write_settings() -> None:
    folder = Path(os.environ["JUPYTER_CONFIG_DIR"], "lab/user-settings/@jupyterlab")
    for name, values in SETTINGS.items():
        file = folder / f"{name}.jupyterlab-settings"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(values))


def announcement(lab: subprocess.Popen[bytes], runtime: Path) -> dict[str, Any]:
    """The address and the token, once the server listens."""
    deadline = time.monotonic() + SECONDS_UNTIL_HUNG
    while lab.poll() is None and time.monotonic() < deadline:
        # The page that sends the browser on is written after the server's description.
        if any(runtime.glob("jpserver-*-open.html")):
            server = json.loads(next(runtime.glob("jpserver-*.json")).read_text())
            if listening(server["pid"]):
                return server
        time.sleep(0.2)
    raise SystemExit("JupyterLab did not start")


def listening(pid: int) -> set[str]:
    sockets = psutil.Process(pid).net_connections()
    return {socket.laddr.ip for socket in sockets if socket.status == psutil.CONN_LISTEN}


def run_all(page: Page, cells: int) -> None:
    expect(page.locator(".lm-TabBar-tab.jp-mod-current")).to_contain_text("start-here.ipynb")
    expect(page.locator("#jp-main-statusbar")).to_contain_text("Blockwise (Java) | Idle")
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()
    error = page.locator("[data-mime-type='application/vnd.jupyter.stderr']")
    last = page.locator(".jp-CodeCell .jp-InputPrompt", has_text=f"[{cells}]")
    expect(last.or_(error).first).to_be_attached()
    expect(error).to_have_count(0, timeout=1)
    expect(page.locator(".jp-OutputArea-output table td").first).to_be_visible()
    image = page.locator(".jp-OutputArea-output img").last
    image.scroll_into_view_if_needed()
    assert image.evaluate("image => image.decode().then(() => image.naturalWidth)") > 300


def browse(server: dict[str, Any], chromium: str, cells: int, screenshot: str) -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=BROWSER_OPTIONS)
        page = browser.new_page(viewport={"width": 1280, "height": 1000})
        page.set_default_timeout(SECONDS_UNTIL_HUNG * 1000)
        expect.set_options(timeout=SECONDS_UNTIL_HUNG * 1000)
        assert page.request.get(server["url"] + "api/contents").status == 403, "no token is asked"
        page.goto(f"{server['url']}?token={server['token']}")
        try:
            run_all(page, cells)
        finally:
            page.screenshot(path=screenshot)


def main(launcher: str, course: str, chromium: str, screenshot: str) -> None:
    cells = clear_outputs(Path(course, "notebooks/start-here.ipynb"))
    write_settings()
    runtime = Path("runtime").resolve()
    environment = {**os.environ, "JUPYTER_RUNTIME_DIR": str(runtime)}
    lab = subprocess.Popen([launcher, "lab", course, *SERVER_OPTIONS], env=environment)
    try:
        server = announcement(lab, runtime)
        assert listening(server["pid"]) <= {"127.0.0.1", "::1"}, "it listens beyond loopback"
        browse(server, chromium, cells, screenshot)
        started = psutil.Process(lab.pid).children(recursive=True)
    finally:
        lab.terminate()
        lab.wait()
    _, alive = psutil.wait_procs(started, timeout=60)
    assert not alive, f"stopping the launcher left {alive} running"


if __name__ == "__main__":
    main(*sys.argv[1:])
