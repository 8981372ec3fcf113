"""Picking a dispersion curve from an image, by following ridges rather than each frequency's maximum."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from seismo.checks import Floats, Integers
from seismo.curves import Curve
from seismo.errors import InputError
from seismo.field.conditioning import Conditioning, condition
from seismo.field.imaging import Image, default_axes, dispersion_image
from seismo.progress import Monitor
from seismo.records import Record

_SLOPES = (-2.5, 0.6)  # dln c/dln f that a ridge may have; at 1 the group velocity would be infinite
_BENDING = 0.03  # cost of a unit of slope squared, against a gain of at most 1, per unit of ln f
_SHORTEST_RIDGE = 0.25  # in ln f
_FOLLOWED_TO = 0.4  # of the aliasing limit: a ridge that is known above the limit can be followed below it
_LEAST_ERROR, _MOST_ERROR = 0.01, 0.08
_SMOOTHING = 0.035  # in ln f


def _noise_level(image: Image) -> float:
    """The power that noise seldom reaches. One shot's is exponential with mean 1/channels; shots average."""
    return float(min((1.5 + 2.5 / np.sqrt(len(image.power))) / np.median(image.channels), 0.75))


def _smoothed(image: Image) -> Image:
    """Averaged over neighbouring frequencies, across which a wave's velocity changes little and noise's does."""
    x = np.log(image.frequency)
    weight = np.exp(-0.5 * ((x[:, None] - x) / _SMOOTHING) ** 2).astype(np.float32)
    return replace(image, power=weight / weight.sum(axis=1, keepdims=True) @ image.power)


def _best_path(gain: Floats, may_start: np.ndarray, x: Floats, y: Floats) -> tuple[Integers, Integers]:
    """The connected path, a column for each of consecutive rows, with the greatest total gain (Viterbi)."""
    rows, columns = gain.shape
    total, came_from = np.full((rows, columns), -np.inf), np.full((rows, columns), -1)
    widths, here, step = np.gradient(x), np.arange(columns), np.diff(y).mean()
    for i in range(rows):
        total[i] = np.where(may_start[i], 0.0, -np.inf)
        if i:
            run = x[i] - x[i - 1]
            moves = np.arange(int(np.floor(_SLOPES[0] * run / step)), int(np.ceil(_SLOPES[1] * run / step)) + 1)[
                :, None
            ]
            origin = here - moves
            arrived = total[i - 1][np.clip(origin, 0, columns - 1)] - _BENDING * run * (moves * step / run) ** 2
            arrived[(origin < 0) | (origin >= columns)] = -np.inf
            best = arrived.argmax(axis=0)
            better = arrived[best, here] > total[i]
            came_from[i] = np.where(better, origin[best, here], -1)
            total[i] = np.where(better, arrived[best, here], total[i])
        total[i] += gain[i] * widths[i]
    row, column = map(int, np.unravel_index(total.argmax(), total.shape))
    path = [column] if total[row, column] > 0 else []
    while path and came_from[row - len(path) + 1, path[-1]] >= 0:
        path.append(came_from[row - len(path) + 1, path[-1]])
    return np.arange(row - len(path) + 1, row + 1), np.array(path[::-1], dtype=np.int64)


def _summit(power: Floats, y: Floats, at: int, reach: float) -> float:
    """ln velocity of the maximum that lies uphill from column `at`; NaN if it is not within `reach` of it."""
    top = at
    while 0 < top < y.size - 1 and max(power[top - 1], power[top + 1]) > power[top]:
        top += 1 if power[top + 1] > power[top - 1] else -1
    if not 0 < top < y.size - 1 or abs(y[top] - y[at]) > reach:
        return np.nan
    left, middle, right = power[top - 1 : top + 2].astype(float)
    return y[top] + 0.25 * (y[top + 1] - y[top - 1]) * (left - right) / min(left - 2 * middle + right, -1e-12)


def measure_at(image: Image, row: int, column: int, reach: float) -> tuple[float, float]:
    """Mean and deviation (m/s) of the shots' own peaks near one point of the image; NaN if there is no peak.

    The deviation is never less than noise would cause in this array at this power, nor than 1 %.
    """
    y, mean = np.log(image.velocity), image.power[:, row].mean(axis=0)
    centre = _summit(mean, y, column, reach)
    if np.isnan(centre):
        return np.nan, np.nan
    top = int(abs(y - centre).argmin())
    lobe = np.exp(centre) / image.frequency[row] / image.longest.max()
    peaks = np.array([_summit(shot[row], y, top, max(0.4 * lobe, 0.03)) for shot in image.power])
    usable = np.isfinite(peaks) & (np.exp(centre) / image.frequency[row] <= image.longest)
    weight = image.power[usable, row, top] ** 2
    level = np.average(peaks[usable], weights=weight) if weight.sum() > 0 else centre
    scatter = np.std(peaks[usable], ddof=1) if usable.sum() > 1 else 0.0
    # The Cramér-Rao bound on a wavenumber, plus an allowance for the near field.
    noise = 0.39 * lobe * np.sqrt(max(1 - mean[top], 0) / (mean[top] * np.median(image.channels)))
    return float(np.exp(level)), float(np.exp(level) * max(scatter, np.hypot(noise, 0.04 * lobe), _LEAST_ERROR))


def pick_ridges(image: Image) -> Curve:
    """The strongest continuous ridge; and, at frequencies that it does not cover, any others that are clear.

    The points are unlabelled, since an image does not say which mode a ridge is.
    """
    image = _smoothed(image)
    power, x, y = image.mean, np.log(image.frequency), np.log(image.velocity)
    wavelength, noise = image.velocity / image.frequency[:, None], _noise_level(image)
    allowed = (wavelength <= image.longest.max()) & (wavelength >= _FOLLOWED_TO * image.shortest.min())
    gain = np.where(allowed, np.sqrt(power) - np.sqrt(noise), -np.inf)
    points: dict[int, tuple[float, float]] = {}
    for ridge in range(6):
        rows, columns = _best_path(gain, wavelength >= image.shortest.min(), x, y)
        if not rows.size:
            break
        gain[rows] = -np.inf
        strength = power[rows, columns]
        found = {
            int(row): point
            for row, column in zip(rows[strength > noise], columns[strength > noise], strict=True)
            # A side lobe is at most a twentieth of the main one.
            if power[row, column] > 0.2 * power[row].max()
            and np.isfinite((point := measure_at(image, row, column, 0.04))[0])
        }
        found = {row: point for row, point in found.items() if point[1] <= _MOST_ERROR * point[0]}
        clear = ridge == 0 or np.median(strength) > 0.5 + 0.5 * noise
        if clear and np.gradient(x)[list(found)].sum() >= _SHORTEST_RIDGE:
            points |= found
            # Once a ridge nears one wavelength per spacing, what lies above it in frequency may be its alias.
            aliased = [
                row for row, point in found.items() if point[0] / image.frequency[row] < 0.7 * image.shortest.max()
            ]
            gain[min(aliased, default=len(gain)) :] = -np.inf
    if not points:
        raise InputError(
            f"No continuous ridge stands above the noise in {image.name}. Check the geometry and the sample "
            "interval, and the ranges of frequency and velocity."
        )
    order = sorted(points)
    velocity, std = np.array([points[row] for row in order]).T
    return Curve(image.frequency[order], velocity, std, name=f"picks from {image.name}", simulated=image.simulated)


def pick(
    records: Sequence[Record],
    conditioning: Conditioning | None = None,
    *,
    method: str = "beamformer",
    frequencies: tuple[float, float] = (3.0, 100.0),
    velocities: tuple[float, float] = (40.0, 1500.0),
    monitor: Monitor | None = None,
) -> Curve:
    """From shot records to a curve with errors: condition, image, and follow the ridges."""
    shots = condition(records, conditioning or Conditioning())
    return pick_ridges(dispersion_image(shots, *default_axes(shots, frequencies, velocities), method, monitor))
