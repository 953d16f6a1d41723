"""Reruns the notebooks of plan.json, and writes each as .ipynb and .html.

nbconvert loads this file as its configuration. That is the one portable way to run code in the
Python that the user's Jupyter belongs to. The file ends the process when its work is done.
"""

from __future__ import annotations

import json
import logging
import re
import signal
import sys
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, DeadKernelError
from nbconvert import HTMLExporter
from nbformat import NotebookNode

FAILED = 1
BAD_INPUT = 2
COLOURS = re.compile(r"\x1b\[[0-9;]*m")


def read(path: Path) -> NotebookNode:
    try:
        notebook = nbformat.read(str(path), as_version=4)
        language = notebook.metadata.get("kernelspec", {}).get("language", "java")
        code_cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    except Exception as error:  # nbformat raises all sorts on damaged files
        reason = str(error).partition("\n")[0]
        raise ValueError(f"{path} cannot be read as a Jupyter notebook: {reason}") from error
    if language.lower() != "java":
        raise ValueError(f"{path} is a {language} notebook. Blockwise runs Java notebooks.")
    for cell in code_cells:
        cell.outputs, cell.execution_count = [], None
    return notebook


def execute(notebook: NotebookNode, folder: Path, tries: int = 3) -> str | None:
    """Runs the cells up to the first error, and returns what went wrong, if anything."""
    client = NotebookClient(
        notebook,
        kernel_name="blockwise",
        timeout=None,
        startup_timeout=180,
        iopub_timeout=60,
        record_timing=False,
        resources={"metadata": {"path": str(folder)}},
    )
    client.reset_execution_trackers()
    number = 0
    try:
        with client.setup_kernel(stdout=sys.stderr):
            for number, cell in enumerate(notebook.cells, start=1):
                client.execute_cell(cell, number - 1, client.code_cells_executed + 1)
    except CellExecutionError:
        errors = [output for output in cell.outputs if output.output_type == "error"]
        lines = [line for error in errors for line in error.traceback or [error.evalue]]
        return COLOURS.sub("", "\n".join([f"Cell {number} failed.", *lines]))
    except DeadKernelError:
        return f"The kernel died in cell {number}."
    except RuntimeError as error:
        if number > 0:
            raise
        # Jupyter picks ports before the kernel binds them, so another program may get there first.
        if tries > 1:
            return execute(notebook, folder, tries - 1)
        return f"The kernel did not start: {error}"
    return None


def write(notebook: NotebookNode, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, str(target))
    html, _ = HTMLExporter().from_notebook_node(notebook, {"metadata": {"name": target.stem}})
    target.with_suffix(".html").write_text(html, encoding="utf-8")
    print(target, target.with_suffix(".html"), sep="\n", flush=True)


def rerun(plan: dict[Path, Path]) -> int:
    outcome = 0
    for position, (source, target) in enumerate(plan.items(), start=1):
        print(f"[{position}/{len(plan)}] Running {source}", file=sys.stderr, flush=True)
        started = time.monotonic()
        try:
            notebook = read(source)
            failure = execute(notebook, source.parent)
            write(notebook, target)
        except (ValueError, OSError) as error:
            print(f"blockwise: {error}", file=sys.stderr)
            outcome = BAD_INPUT
            continue
        if failure:
            print(f"blockwise: {source}: {failure}", file=sys.stderr)
            outcome = max(outcome, FAILED)
        else:
            print(f"Finished in {time.monotonic() - started:.1f} s.", file=sys.stderr)
    return outcome


def main() -> None:
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, lambda *_: sys.exit(FAILED))  # unwinds, which shuts the kernel down
    logging.disable(logging.ERROR)  # failures are told once, in our words
    if not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8")
    plan = json.loads(Path(__file__).with_name("plan.json").read_text(encoding="utf-8"))
    try:
        sys.exit(rerun({Path(source): Path(target) for source, target in plan.items()}))
    except Exception as error:  # nbconvert would log it as a bad configuration, and go on
        sys.exit(f"blockwise: Jupyter failed: {error!r}")


main()
