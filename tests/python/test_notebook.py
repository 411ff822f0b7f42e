"""The example notebook, in a real kernel."""

from pathlib import Path

import nbformat
import nqc
from nbclient import NotebookClient

TOUR = Path(__file__).parents[2] / "examples/tour.ipynb"


def test_the_tour_runs_and_shows_its_results(tmp_path):
    notebook = nbformat.read(TOUR, as_version=4)
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert {output.output_type for output in outputs} == {"execute_result"}
    completed, _, blocked, *_, count = (output.data for output in outputs)
    assert ">completable (by" in completed["image/svg+xml"]
    assert ">not-completable (by" in blocked["image/svg+xml"]
    assert count["text/plain"] == "14200"
    assert nqc.verify(tmp_path / "blocker.json").verdict == "not-completable"
    assert "<svg" in (tmp_path / "bench.html").read_text()
