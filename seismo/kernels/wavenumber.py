"""Integration over wavenumber, from the surface's flexibility to displacement beside a load.

The path is the real axis: a path above it would be smoother, but would cross the poles of backward
waves without a sign. Gauss panels are halved until the last Legendre coefficients of the flexibility
are negligible. Past the slowest pole the integrand only oscillates, so it is faded out smoothly.
"""

import math

import numpy as np
from llvmlite import binding
from numba import types
from numba.extending import get_cython_function_address

from seismo.checks import Complexes, Floats
from seismo.kernels.compiler import helper, inlined, kernel
from seismo.kernels.flexibility import surface_flexibility
from seismo.kernels.layer import VS
from seismo.kernels.roots import slowest_shear

POINT, LINE, DISC = range(3)
FINEST = 1e-13  # the least error, as a share of the integrand's size, that rounding allows
_ORDER = 16
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(_ORDER)
_TAIL = np.ascontiguousarray((np.polynomial.legendre.legvander(_NODES, _ORDER - 1)[:, -2:].T * _WEIGHTS) * _ORDER)
_PHASE = 14.0  # radians of the oscillating factor that one panel takes to rounding
_MOST_PANELS = 200_000


def _bessel(name: str) -> types.ExternalFunction:
    # SciPy's own function, linked by name: a bare address could not be cached.
    binding.add_symbol(f"seismo_{name}", get_cython_function_address("scipy.special.cython_special", name))
    return types.ExternalFunction(f"seismo_{name}", types.float64(types.float64, types.intc))


_j0, _j1 = _bessel("j0"), _bessel("j1")


@inlined
def _past_the_poles(model: Floats, frequency: float) -> float:
    return 2 * math.pi * frequency / (0.85 * slowest_shear(model))


@inlined
def _fade(accuracy: float, slowest: float, distance: float) -> tuple[float, float]:
    """Where the fade for one offset ends, and its scale. Its error is well within `accuracy`."""
    n = math.sqrt(-math.log(0.01 * accuracy))
    return slowest + 4 * n * n / distance, 2 * n / distance


@helper
def _first_panels(model: Floats, frequency: float, offset: Floats, radius: float, accuracy: float) -> Floats:
    """Edges of panels short enough for the farthest offset that has not yet faded out."""
    slowest = _past_the_poles(model, frequency)
    edges, edge = [0.0], 0.0
    while len(edges) <= _MOST_PANELS:
        farthest = 0.0
        for r in offset:
            if _fade(accuracy, slowest, abs(r - radius))[0] > edge:
                farthest = max(farthest, r + radius)
        if not farthest:
            break
        edge += min(_PHASE / farthest, max(edge if edge < slowest else 2 * edge, math.pi * frequency / model[VS, -1]))
        edges.append(edge)
    return np.array(edges)


@kernel
def adapted_rule(
    model: Floats, frequency: float, offset: Floats, load: int, radius: float, accuracy: float
) -> tuple[Floats, Floats, Complexes, float]:
    """Wavenumbers, weights, the flexibility there, and the integrand's size (NaN if there is no rule).

    The integral's error is within about `accuracy` times that size.
    """
    edges = _first_panels(model, frequency, offset, radius, accuracy)
    pending = [(edges[i], edges[i + 1]) for i in range(edges.size - 1)]
    done = [(0.0, 0.0, 0j, 0j) for _ in range(0)]
    farthest, size = 0.0, 0.0
    for r in offset:
        farthest = max(farthest, r)
    while len(pending):
        if len(pending) + len(done) // _ORDER >= _MOST_PANELS:
            size = np.nan
            break
        k = np.empty(len(pending) * _ORDER)
        for panel, (low, high) in enumerate(pending):
            for i in range(_ORDER):
                k[panel * _ORDER + i] = 0.5 * (low + high + (high - low) * _NODES[i])
        motion = surface_flexibility(model, frequency, k)
        if not size:
            # The static displacement of a load about a wavelength away: |k·W| is flat beyond the poles.
            for i in range(k.size):
                size += k[i] * abs(motion[1, i]) / k.size
            size *= 1.0 if load == LINE else 1 / farthest
        unsettled = [(0.0, 0.0) for _ in range(0)]
        for panel, (low, high) in enumerate(pending):
            first, tail, mean = panel * _ORDER, 0.0, 0.0
            for row in range(2):
                for degree in range(2):
                    coefficient = 0j
                    for i in range(_ORDER):
                        coefficient += _TAIL[degree, i] * motion[row, first + i]
                    tail = max(tail, abs(coefficient.real) + abs(coefficient.imag))
                mean += abs(motion[row, first].real) + abs(motion[row, first].imag)
            # Rounding in the flexibility grows near a pole, as the panel there narrows.
            noise = 1e-15 * mean * (30 + high / (high - low))
            if tail * (high - low) * (1.0 if load == LINE else high) > accuracy * size and tail > noise:
                unsettled.append((low, 0.5 * (low + high)))
                unsettled.append((0.5 * (low + high), high))
            else:
                for i in range(first, first + _ORDER):
                    done.append((k[i], 0.5 * (high - low) * _WEIGHTS[i - first], motion[0, i], motion[1, i]))
        pending = unsettled
    k, weight, motion = np.empty(len(done)), np.empty(len(done)), np.empty((2, len(done)), np.complex128)
    for i in range(len(done)):
        k[i], weight[i], motion[0, i], motion[1, i] = done[i]
    return k, weight, motion, size


@kernel
def transform(
    model: Floats,
    frequency: float,
    offset: Floats,
    load: int,
    radius: float,
    accuracy: float,
    k: Floats,
    weight: Floats,
) -> Floats:
    """What multiplies the flexibility at each k to give u, w and dw/dr, as (3, offset, k)."""
    slowest = _past_the_poles(model, frequency)
    factors = np.zeros((3, offset.size, k.size))
    for at, r in enumerate(offset):
        end, scale = _fade(accuracy, slowest, abs(r - radius))
        for i in range(k.size):
            if k[i] >= end:
                continue
            by = weight[i] / math.pi
            if k[i] > slowest:
                by *= 0.5 * math.erfc((k[i] - 0.5 * (slowest + end)) / scale)
            if load == LINE:
                even, odd = math.cos(k[i] * r), math.sin(k[i] * r)
            else:
                even, odd = _j0(k[i] * r, 0), _j1(k[i] * r, 0)
                by *= _j1(k[i] * radius, 0) / radius if load == DISC else 0.5 * k[i]
            factors[0, at, i], factors[1, at, i], factors[2, at, i] = by * odd, by * even, -by * odd * k[i]
    return factors


@helper
def _sum(factors: Floats, motion: Complexes, result: Complexes) -> None:
    for quantity in range(3):
        for at in range(factors.shape[1]):
            total = 0j
            for i in range(factors.shape[2]):
                total += factors[quantity, at, i] * motion[min(quantity, 1), i]
            result[quantity, at] = total


@kernel
def displacement(
    models: Floats, frequency: float, offset: Floats, load: int, radius: float, tolerance: float
) -> tuple[Complexes, Floats]:
    """u, w and dw/dr as (model, 3, offset), and the estimated error of w over its amplitude.

    The rule is adapted to the first model and used for the rest, so that their differences are smooth.
    It is tightened where the waves have died away and the integral is a small remainder.
    """
    result, error = np.empty((models.shape[0], 3, offset.size), np.complex128), np.empty(offset.size)
    accuracy = max(0.1 * tolerance, FINEST)
    while True:
        k, weight, motion, size = adapted_rule(models[0], frequency, offset, load, radius, accuracy)
        factors = transform(models[0], frequency, offset, load, radius, accuracy, k, weight)
        _sum(factors, motion, result[0])
        worst = 0.0
        for at in range(offset.size):
            error[at] = accuracy * size / abs(result[0, 1, at]) / math.pi
            worst = max(worst, error[at])
        if not worst > tolerance or accuracy <= FINEST:
            break
        accuracy = max(0.1 * accuracy * tolerance / worst, FINEST)
    for m in range(1, models.shape[0]):
        _sum(factors, surface_flexibility(models[m], frequency, k), result[m])
    return result, error
