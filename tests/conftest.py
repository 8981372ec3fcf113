import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def missing():
    """Call with a reason when something a test needs is absent: a skip at home, a failure in CI."""
    return pytest.fail if os.environ.get("CI") else pytest.skip


@pytest.fixture(scope="session")
def data(missing):
    """The folder of public field data, which is read in place."""
    folder = Path(os.environ.get("SEISMO_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        missing("the public field data are absent; set SEISMO_DATA to their folder")
    return folder


@pytest.fixture(scope="session", autouse=True)
def private_home(tmp_path_factory):
    """Keep tests out of the user's own projects."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SEISMO_HOME", str(tmp_path_factory.mktemp("home")))
        yield


@pytest.fixture(scope="session")
def cli():
    """Run `seismo ARGUMENTS` as a user would, in a process of its own."""

    def run(*arguments, **options):
        command = [sys.executable, "-m", "seismo", *map(str, arguments)]
        return subprocess.run(command, capture_output=True, text=True, check=False, **options)

    return run
