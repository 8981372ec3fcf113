"""Timing and reporting."""

import timeit
from collections.abc import Callable
from os import environ
from pathlib import Path

DATA = Path(environ.get("SEISMO_DATA", Path(__file__).resolve().parents[2] / "shared" / "data"))


def best_time(work: Callable[[], object], repeat: int = 7) -> float:
    """The least time of one call, s, after a call to warm up."""
    work()
    timer = timeit.Timer(work)
    number = max(1, int(0.05 / timer.timeit(1)))
    return min(timer.repeat(repeat, number)) / number


def report(what: str, figure: str, met: bool | None = None, target: str = "") -> None:
    """Print one row of the table in docs/benchmarks.md."""
    verdict = "" if met is None else "met" if met else "MISSED"
    print(f"| {what} | {figure} | {target} | {verdict} |", flush=True)
