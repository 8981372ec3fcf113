"""Konno's direct inverse: at depth λ = C·T, Vs = dλ/dT. It holds only where Vs rises with depth."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from seismo.checks import Floats
from seismo.curves import Curve
from seismo.errors import InputError


@dataclass(frozen=True, eq=False)
class DirectInverse:
    """Vs (m/s) at depths (m). Where λ does not rise with T the method fails: `valid` is False and Vs is NaN."""

    depth: Floats
    vs: Floats
    valid: NDArray[np.bool_]


def slowest_branch(curve: Curve) -> tuple[Floats, Floats]:
    """Rising periods (s) and the slowest velocity at each (m/s), from the likeliest fundamental points."""
    rank = 2 * (curve.mode > 0) + (curve.wave == "love") + 0.5 * (curve.mode < 0) * np.any(curve.mode == 0)
    chosen = rank == rank.min()
    if np.unique(curve.frequency[chosen]).size < 3:
        chosen = np.ones(len(curve), bool)
    period, group = np.unique(1 / curve.frequency[chosen], return_inverse=True)
    velocity = np.full(period.size, np.inf)
    np.minimum.at(velocity, group, curve.velocity[chosen])
    return period, velocity


def direct_inverse(curve: Curve, smoothing: float = 0.2) -> DirectInverse:
    """Invert a fundamental Rayleigh curve. The derivative is a local straight-line fit of ln C on ln T,
    weighted by a Gaussian `smoothing` wide in ln T, or as wide as the gap between points.
    """
    period, velocity = slowest_branch(curve)
    if period.size < 3:
        raise InputError(f"The direct inverse needs at least 3 frequencies; the curve has {period.size}.")
    x, y = np.log(period), np.log(velocity)
    width = np.maximum(smoothing, 0.6 * np.gradient(x))
    slope, level = np.array(
        [np.polyfit(x - at, y, 1, w=np.exp(-0.25 * ((x - at) / w) ** 2)) for at, w in zip(x, width, strict=True)]
    ).T
    depth = np.exp(level) * period
    valid = (slope > -1) & (depth >= np.maximum.accumulate(depth))
    return DirectInverse(depth, np.where(valid, np.exp(level) * (1 + slope), np.nan), valid)
