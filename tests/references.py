import json
from pathlib import Path

import pytest


def cases(name):
    """The cases of a reference file, as parameters."""
    listed = json.loads((Path(__file__).parent / "reference" / f"{name}.json").read_text())
    return [
        pytest.param(case, id="-".join(str(case[key]) for key in ("name", "load", "wave", "angle") if key in case))
        for case in listed
    ]
