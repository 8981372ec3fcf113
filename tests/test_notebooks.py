from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

NOTEBOOKS = sorted((Path(__file__).parent.parent / "notebooks").glob("*.ipynb"))
# A view shows its errors instead of raising them.
CHECK = """
import gc
views = [item for item in gc.get_objects() if type(item) is Live]
assert views and [view.notices.last_error for view in views] == [""] * len(views)
"""


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_lesson_is_stored_clean_and_runs(path, tmp_path):
    notebook = nbformat.read(path, as_version=4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    text = "".join(cell.source for cell in notebook.cells)
    assert all(step in text for step in ("**Predict.**", "**Try.**", "**Explain.**", "## Exercises"))
    notebook.cells.append(nbformat.v4.new_code_cell(CHECK))
    NotebookClient(notebook, timeout=250, resources={"metadata": {"path": str(tmp_path)}}).execute()
    assert [
        out.text
        for cell in notebook.cells
        for out in cell.get("outputs", ())
        if out.get("name") == "stderr" and "Compiling" not in out.text
    ] == []
