"""How soon Stop acts during an inversion, and memory over half an hour of streaming."""

import tempfile
import time

import numpy as np
import psutil

from benchmarks.measuring import report
from seismo.examples import THREE_LAYERS
from seismo.rig.drive import Limits
from seismo.rig.setup import RigSetup
from seismo.rig.station import Station
from tests.browser.harness import Server, Visitor, chromium
from tests.rig.emulator import Emulator

_CLICK = "(button) => { const now = Date.now(); button.click(); return now / 1000 }"


def _stop_delays(user: Visitor, instrument: Emulator) -> list[float]:
    user.click("Hardware")
    user.choose("Rig", "Equipment")
    user.type("Its VISA address", instrument.address)
    user.choose("Digitiser", "simulated")
    user.click("Connect", "Invert", "Try a simulated curve", "More…")
    user.type("Members", 20000)
    user.click("Run inversion", "Hardware")
    delays = []
    for _ in range(12):
        user.click("Arm", "Play")
        user.until(lambda: instrument.volts == 0.5)
        changes, clicked = len(instrument.history), user.button("STOP").evaluate(_CLICK)
        user.until(lambda: instrument.volts == 0)
        off = next(when for when, volts, _ in instrument.history[changes:] if not volts)
        delays.append(off + time.time() - time.monotonic() - clicked)
    user.click("Cancel")
    return delays


def _growth() -> float:
    """MB gained from the third to the thirtieth minute of samples, with a frame drawn throughout."""
    bench = RigSetup(limits=Limits(time=3600)).connect(lambda: THREE_LAYERS, speed=60)
    station, memory = Station(bench), []
    station.arm()
    station.play(20, 0.5, (1.5, 2.5))
    for seconds in 3, 28:
        end = time.monotonic() + seconds
        while time.monotonic() < end:
            station.frame()
            time.sleep(0.01)
        memory.append(psutil.Process().memory_info().rss / 2**20)
    station.close()
    return memory[1] - memory[0]


def run() -> None:
    """Measure and report."""
    instrument = Emulator("keysight")
    with tempfile.TemporaryDirectory() as home, chromium() as browser, Server(home) as server:
        delays = 1e3 * np.array(_stop_delays(Visitor(browser, server.url), instrument))
    instrument.close()
    report(
        "Click on STOP to output off at the generator, during an inversion",
        f"median {np.median(delays):.0f} ms, worst {delays.max():.0f} ms of 12",
        delays.max() <= 200,
        "200 ms",
    )
    growth = _growth()
    report(
        "Memory gained over 30 minutes of samples, run at 60 times real time", f"{growth:.1f} MB", growth < 5, "flat"
    )
