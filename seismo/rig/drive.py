"""The only way to the generator: off until armed, capped, ramped, and off again at the first doubt."""

import atexit
import signal
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from types import FrameType

from seismo import checks
from seismo.rig.devices import Generator, RigError

STALL = 1.0  # s without samples
_armed: set["Drive"] = set()


class Stopped(RigError):
    """The output is not armed."""


@dataclass(frozen=True)
class Limits:
    """Peak volts, Hz and seconds. `ramp` is the time from nothing to the greatest amplitude."""

    amplitude: float = 1.0
    lowest_frequency: float = 2.0
    highest_frequency: float = 200.0
    time: float = 900.0
    ramp: float = 0.5

    def __post_init__(self) -> None:
        checks.number("The amplitude limit", self.amplitude, 1e-3, 10, "V")
        lowest = checks.number("The lowest frequency", self.lowest_frequency, 0.5, 2000, "Hz")
        checks.number("The highest frequency", self.highest_frequency, lowest, 2000, "Hz")
        checks.number("The time limit", self.time, 0.1, 86_400, "s")
        checks.number("The ramp", self.ramp, 0.1, 60, "s")

    def check(self, frequency: float, amplitude: float) -> None:
        """Refuse what lies outside; nothing is ever clipped silently."""
        checks.number("The frequency", frequency, self.lowest_frequency, self.highest_frequency, "Hz on this rig")
        checks.number("The amplitude", amplitude, 0, self.amplitude, "V on this rig")


class Drive:
    """A generator under its limits. `advance` must be called as samples arrive, or a watchdog stops it."""

    def __init__(self, generator: Generator, limits: Limits) -> None:
        self.limits, self._generator = limits, generator
        self.frequency, self.amplitude, self.target = 0.0, 0.0, 0.0
        self.reason, self.confirmed = "not armed", True
        self._on = False
        self._stopped = threading.Event()
        self._stopped.set()
        self._talking = threading.RLock()
        self._fed = time.monotonic()

    @property
    def armed(self) -> bool:
        """Whether the output may be on."""
        return not self._stopped.is_set()

    def require_armed(self) -> None:
        """Raise `Stopped`, with the reason, unless armed."""
        if not self.armed:
            raise Stopped(f"The output is off: {self.reason}.")

    def arm(self) -> None:
        """Allow output, and start the clock of the time limit."""
        with self._talking:
            if not self.armed:
                self._stopped = threading.Event()
                self._fed = time.monotonic()
                self.reason = ""
                _armed.add(self)
                threading.Thread(target=self._watch, args=(self._stopped,), name="rig watchdog", daemon=True).start()

    def _watch(self, stopped: threading.Event) -> None:
        deadline = time.monotonic() + self.limits.time
        while not stopped.wait(0.05):
            if time.monotonic() > deadline:
                self.stop(f"the time limit of {self.limits.time:g} s was reached")
            elif self._on and time.monotonic() - self._fed > STALL:
                self.stop("the digitiser stalled")

    def request(self, frequency: float, amplitude: float) -> None:
        """Set the frequency now, and the amplitude that `advance` ramps to."""
        self.limits.check(frequency, amplitude)
        with self._talking:
            self.require_armed()
            if frequency != self.frequency:
                self._generator.set_frequency(frequency)
            self.frequency, self.target = frequency, amplitude

    def advance(self, seconds: float) -> None:
        """Move the amplitude towards its target by what the ramp allows in this time."""
        self._fed = time.monotonic()
        with self._talking:
            if not self.armed or self.amplitude == self.target:
                return
            most = self.limits.amplitude * min(seconds, 0.1) / self.limits.ramp
            gap, least = self.target - self.amplitude, self._generator.least_amplitude
            self.amplitude = self.target if abs(gap) <= most else self.amplitude + (most if gap > 0 else -most)
            if self.amplitude <= 0 or self.amplitude < least:
                self._generator.switch_off()
                self._on = False
                return
            if not self._on:
                self.amplitude = min(self.amplitude, max(least, 0.02 * self.limits.amplitude))
            self._generator.set_amplitude(self.amplitude)
            if not self._on and self.armed:
                self._on = True
                self._generator.switch_on()

    def stop(self, reason: str = "stopped by the operator") -> None:
        """Switch off at once, from any thread. Never raises; a failure is added to `reason`."""
        if self.armed:
            self.reason = reason
        self._stopped.set()
        try:
            # First without waiting for a command under way; then again, in case that command was "on".
            self._generator.switch_off()
            with self._talking:
                self._generator.switch_off()
                self._generator.confirm_off()
            self.confirmed = True
        except Exception as error:  # whatever went wrong, the operator must hear that it may still be running
            self.confirmed = False
            self.reason = f"{reason}, BUT THE GENERATOR DID NOT CONFIRM IT ({error}). Use the physical stop"
        self._on, self.amplitude, self.target = False, 0.0, 0.0
        _armed.discard(self)


def stop_all(reason: str = "the program ended") -> None:
    """Stop every armed drive in this process."""
    for drive in list(_armed):
        drive.stop(reason)


def stop_on_signals(end: Callable[[], object] | None = None) -> None:
    """Make Ctrl-C, SIGTERM and a closed terminal stop every drive before they end the program. Main thread only.

    They end it by an exception, or by calling `end`: an event loop's callbacks may swallow an exception.
    """

    def handle(number: int, _: FrameType | None) -> None:
        # On a thread of its own: the interrupted code may be in the middle of a command to the generator.
        stopper = threading.Thread(target=stop_all, args=("the program was interrupted",))
        stopper.start()
        stopper.join(0.5)
        if end is None:
            raise KeyboardInterrupt if number == signal.SIGINT else SystemExit(128 + number)
        end()

    for name in "SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK":
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), handle)


atexit.register(stop_all)
