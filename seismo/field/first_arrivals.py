"""Picking the time at which each trace first moves."""

from collections.abc import Sequence

import numpy as np

from seismo.checks import Floats
from seismo.errors import InputError
from seismo.field.conditioning import live, stack
from seismo.records import Picks, Record

_SLOWEST = 40.0  # m/s
_STEPS = 500  # trial times for each trace


def polarities(records: Sequence[Record]) -> list[float]:
    """+1 or -1 for each blow: whether its S waves swing the same way as the first's."""
    scaled = [r.samples - r.samples.mean(axis=1, keepdims=True) for r in records]
    scaled = [samples / np.maximum(np.linalg.norm(samples, axis=1, keepdims=True), 1e-300) for samples in scaled]
    return [1.0 if samples.shape != scaled[0].shape or np.vdot(samples, scaled[0]) >= 0 else -1.0 for samples in scaled]


def combine_blows(records: Sequence[Record]) -> Record:
    """Stack repeats, subtracting those of reversed polarity: S waves add and P waves cancel."""
    return stack(records, polarities(records))


def _period(samples: Floats) -> int:
    """Samples in the gather's dominant period."""
    power = abs(np.fft.rfft(samples / samples.std(axis=1, keepdims=True), axis=1)) ** 2
    cumulative = np.cumsum(power.sum(axis=0))
    return max(8, round(samples.shape[1] / max(np.searchsorted(cumulative, 0.5 * cumulative[-1]), 1)))


def _onset_strength(trace: Floats, period: int) -> Floats:
    """ln of the energy just after each sample over all the energy before it: large only at the first rise."""
    short, at = max(period // 3, 4), np.arange(trace.size)
    energy = np.append(0, np.cumsum((trace - np.median(trace[: max(short // 2, 4)])) ** 2))
    after = (energy[np.minimum(at + short, trace.size)] - energy[at]) / short
    # The floor stands for the noise before the record began, and stops a silent trace from scoring on rounding.
    floor = max(np.percentile(after, 10), 1e-7 * after.max())
    return np.log((after + floor) / ((energy[at] + floor * short / 2) / (at + short / 2) + floor))


def _smooth_path(strength: Floats, offsets: Floats, time: Floats, period: float) -> np.ndarray:
    """A trial time for each trace, by rising offset, that is strong, never much earlier, and never slowing much."""
    total = np.where(time <= offsets[0] / _SLOWEST + period / 2, strength[0], -np.inf)
    steps = []
    delay = time[:, None] - time
    for i in range(1, len(strength)):
        # Apparent velocity rises with offset, so no step is slower than the average velocity so far.
        expected = np.maximum(time, 0) * (offsets[i] - offsets[i - 1]) / max(offsets[i - 1], 0.5 * offsets[i], 1e-9)
        excess = np.maximum(delay - expected, 0) + np.maximum(-delay, 0)
        arrived = total - 4 * (excess / (0.25 * period)) ** 2 - 2 * abs(delay) / period
        steps.append(arrived.argmax(axis=1))
        total = arrived.max(axis=1) + strength[i]
    path = [int(total.argmax())]
    for step in reversed(steps):
        path.append(int(step[path[-1]]))
    return np.array(path[::-1])


def _change_point(segment: Floats) -> int:
    """Where a segment best divides into two of constant variance, by Akaike's criterion (Maeda 1985)."""
    n = np.arange(1, segment.size + 1)

    def log_variance(values: Floats) -> Floats:
        variance = np.cumsum(values**2) / n - (np.cumsum(values) / n) ** 2
        return np.log(np.maximum(variance, 1e-6 * segment.var() + 1e-300))

    criterion = n[:-1] * log_variance(segment)[:-1] + n[-2::-1] * log_variance(segment[::-1])[-2::-1]
    return int(criterion[2:-2].argmin()) + 2


def pick_first_arrivals(record: Record) -> Picks:
    """An automatic pick for each live trace, in the order of the channels. Check them by eye."""
    record = live(record)
    record = record.select(record.offsets > 0) if record.offsets.any() else record
    dt, offsets = record.interval, record.offsets
    kept = record.time <= offsets.max() / _SLOWEST + 0.2
    if np.count_nonzero(kept & (record.time > 0)) < 32 or offsets.max() == 0:
        raise InputError(f"{record.name} holds too little after the trigger, or away from the source, to pick.")
    period = _period((record.samples - record.samples.mean(axis=1, keepdims=True))[:, record.time >= 0])
    kept &= record.time >= -4 * period * dt
    samples, time = record.samples[:, kept], record.time[kept]
    # Nothing arrives first after the largest swing.
    last = int(abs(samples - np.median(samples, axis=1, keepdims=True))[:, time > 0].argmax(axis=1).max())
    trials = np.unique(
        np.linspace(0, last + 1, _STEPS).astype(int).clip(0, np.count_nonzero(time > 0) - 1)
    ) + np.argmax(time > 0)
    strength = np.array([_onset_strength(trace, period)[trials] for trace in samples])
    found = np.empty(offsets.size)
    for side in (record.signed_offsets > 0, record.signed_offsets < 0):
        order = np.flatnonzero(side)[np.argsort(offsets[side])]
        if order.size:
            for channel, rough in zip(
                order, trials[_smooth_path(strength[order], offsets[order], time[trials], period * dt)], strict=True
            ):
                start = max(rough - period // 2, 0)
                segment = samples[channel, start : rough + max(period // 3, 8)]
                found[channel] = time[start + _change_point(segment) if segment.size > 6 else rough]
    return Picks(offsets, np.maximum(found, dt), name=f"picks from {record.name}", simulated=record.simulated)
