"""Blind recovery of random sites with default settings: is Vs30 right, and is its interval honest?"""

import numpy as np

from benchmarks.measuring import report
from benchmarks.sites import blind_site
from seismo import Monitor, invert
from seismo.workers import run_all


def _recover(task: tuple[int, float]) -> tuple[float, bool, float]:
    truth, curve = blind_site(*task)
    found = invert(curve, workers=1)
    low, high = found.ensemble.vs30_interval if found.ensemble else (np.nan, np.nan)
    return abs(found.vs30 / truth.vs30 - 1), low <= truth.vs30 <= high, (high - low) / truth.vs30


def run() -> None:
    """Measure and report."""
    for longest, count in (60, 120), (22, 60):
        results = dict(run_all(_recover, [(number, longest) for number in range(count)], None, Monitor()))
        error, held, width = np.array([results[task] for task in sorted(results)]).T
        what, aimed = f"{count} sites, wavelengths to {longest} m or more", longest == 60
        figure = f"{np.median(error):.1%} (with a reversal {np.median(error[2::3]):.1%}; worst {error.max():.0%})"
        report(f"Median Vs30 error, {what}", figure, np.median(error) <= 0.03 if aimed else None, "3 %" * aimed)
        figure = f"{held.mean():.0%} (with a reversal {held[2::3].mean():.0%}); median width {np.nanmedian(width):.0%}"
        report(
            f"The 90 % interval holds the truth, {what}",
            figure,
            0.8 <= held.mean() <= 0.97 if aimed else None,
            "80–97 %" * aimed,
        )
