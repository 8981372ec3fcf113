"""Thirty followers of one presenter, and thirty students on their own, over real websockets on loopback."""

import asyncio
import re
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil

from benchmarks.measuring import report
from tests.browser.harness import Server
from tests.browser.wire import Wire, prepared_room

_CROWD = 30


async def _drag(wire: Wire, first: int, count: int, interval: float) -> dict[int, float]:
    """Raise layer 1's Vs step by step; returns when each value was sent."""
    slider, sent = wire.find("Slider", title="Vs (m/s)"), {}
    for value in range(first, first + count):
        sent[value] = time.perf_counter()
        wire.set(slider, "value", value)
        await asyncio.sleep(interval)
    return sent


def _delays(wire: Wire, sent: dict[int, float]) -> list[float]:
    """From each change until the page has plots for that value or a later one."""
    box = wire.find("NumericInput", value=180.0)
    pattern = re.compile(rf'"{box}"\}}, ?"attr": ?"value", ?"new": ?([\d.]+)')
    seen = [
        (when, float(found[1]))
        for when, text in wire.patches
        if "ColumnDataChanged" in text and (found := pattern.search(text))
    ]
    return [
        next((when for when, value in seen if value >= wanted and when > then), np.inf) - then
        for wanted, then in sent.items()
    ]


async def _following(url: str, project: str, link: str) -> list[float]:
    presenter = await Wire().open(f"{url}?project={project}")
    followers = [await Wire().open(f"{url}?room={link}") for _ in range(_CROWD)]
    await asyncio.sleep(5)
    sent = await _drag(presenter, 100, 75, 0.1)
    await asyncio.sleep(2)
    for wire in presenter, *followers:
        wire.socket.close()
    return [delay for wire in followers for delay in _delays(wire, sent)]


async def _studying(url: str) -> list[float]:
    students = [await Wire().open(url) for _ in range(_CROWD)]
    await asyncio.sleep(2)
    # No two students share a value, so that none is served from what another has had computed.
    sent = await asyncio.gather(*(_drag(wire, 190 + 20 * at, 20, 0.25) for at, wire in enumerate(students)))
    await asyncio.sleep(4)
    for wire in students:
        wire.socket.close()
    return [delay for wire, own in zip(students, sent, strict=True) for delay in _delays(wire, own)]


async def _visits(url: str, server: psutil.Process) -> list[float]:
    memory = []
    for _ in range(3):
        for wire in [await Wire().open(url) for _ in range(_CROWD)]:
            wire.socket.close()
        await asyncio.sleep(25)
        memory.append(server.memory_info().rss / 2**20)
    return memory


def run() -> None:
    """Measure and report."""
    with tempfile.TemporaryDirectory() as home:
        project, links = prepared_room(Path(home))
        with Server(home) as server:
            delays = 1e3 * np.array(asyncio.run(_following(server.url, project, links["view"])))
            worst = np.percentile(delays, 95, method="higher")
            report(
                "Presenter's change to 30 followers, dragging 10 times a second",
                f"median {np.median(delays):.0f} ms, 95 % {worst:.0f} ms",
                worst <= 500,
                "500 ms",
            )
        with Server(home) as server:
            delays = 1e3 * np.array(asyncio.run(_studying(server.url)))
            report(
                "30 students, each dragging 4 times a second",
                f"median {np.median(delays):.0f} ms, 95 % {np.percentile(delays, 95, method='higher'):.0f} ms",
            )
            memory = asyncio.run(_visits(server.url, psutil.Process(server.process.pid)))
            report(
                "Server's memory after each of three rounds of 30 pages, closed",
                ", ".join(f"{size:.0f}" for size in memory) + " MB",
                memory[2] < 1.1 * memory[0],
                "flat",
            )
