"""The first start ever, with nothing compiled."""

import os
import subprocess
import sys
import tempfile
import time

from benchmarks.measuring import report

_STEPS = {
    "the first page": "warm_up.modes()",
    "everything": (
        "warm_up.modes(); warm_up.the_rest(); seismo.invert(examples.noisy_curve(), layers=2, starts=1, "
        "members=0, workers=1)"
    ),
}


def run() -> None:
    """Measure and report."""
    for what, code in _STEPS.items():
        with tempfile.TemporaryDirectory() as cache:
            command = [
                sys.executable,
                "-c",
                f"import seismo; from seismo import examples; from seismo.forward import warm_up; {code}",
            ]
            began = time.perf_counter()
            subprocess.run(command, env=os.environ | {"NUMBA_CACHE_DIR": cache}, check=True, capture_output=True)
            took = time.perf_counter() - began
        report(f"First compilation, for {what}", f"{took:.0f} s", took <= 30, "30 s")
