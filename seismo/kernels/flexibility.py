"""Displacement of the surface of damped ground per unit vertical stress, at many wavenumbers."""

import math

import numpy as np

from seismo.checks import Complexes, Floats
from seismo.kernels import damped
from seismo.kernels.compiler import helper, inlined
from seismo.kernels.elementary import reciprocal, root
from seismo.kernels.layer import THICKNESS, VS, Stiffness

# Rows of the work array, laid out as in `secular`: k, then five real parts, then five imaginary parts.
_LANES = 64
_REAL, _IMAGINARY = _LANES, 6 * _LANES
_UNSEEN = 19.0  # ground below this many decay lengths changes the surface by less than rounding


@inlined
def _part(work: Floats, at: int) -> complex:
    return complex(work[_REAL + at], work[_IMAGINARY + at])


@inlined
def _load(work: Floats, i: int) -> Stiffness:
    return (
        _part(work, i),
        _part(work, i + _LANES),
        _part(work, i + 2 * _LANES),
        _part(work, i + 3 * _LANES),
        _part(work, i + 4 * _LANES),
    )


@inlined
def _put(work: Floats, at: int, z: complex) -> None:
    work[_REAL + at], work[_IMAGINARY + at] = z.real, z.imag


@inlined
def _store(work: Floats, i: int, x: Stiffness) -> None:
    _put(work, i, x[0])
    _put(work, i + _LANES, x[1])
    _put(work, i + 2 * _LANES, x[2])
    _put(work, i + 3 * _LANES, x[3])
    _put(work, i + 4 * _LANES, x[4])


@helper
def _climb(work: Floats, n: int, s: complex, p: complex, inertia: float, thickness: float) -> None:
    for i in range(n):
        k = complex(work[i])
        x = damped.across(_load(work, i), k, s, p, root(k * k - p), root(k * k - s), inertia, thickness)
        _store(work, i, damped.normalised(x)[0])


@helper
def surface_flexibility(model: Floats, frequency: float, wavenumber: Floats) -> Complexes:
    """(U, W) as (2, n) in m/Pa, for wavenumbers in 1/m."""
    unit = 2 * math.pi * frequency / model[VS, -1]
    s, p, inertia = damped.materials(model)
    motion, work = np.empty((2, wavenumber.size), np.complex128), np.empty(11 * _LANES)
    compliance = damped.compliance(model, unit)
    for first in range(0, wavenumber.size, _LANES):
        n, least = min(_LANES, wavenumber.size - first), np.inf
        for i in range(n):
            work[i] = wavenumber[first + i] / unit
            least = min(least, work[i])
        last, decay = 0, 0.0
        while last < s.size - 1:
            decay += math.sqrt(max(least * least - abs(s[last]), 0.0)) * model[THICKNESS, last] * unit
            if decay > _UNSEEN:
                break
            last += 1
        s_last, p_last, inertia_last = s[last], p[last], inertia[last]
        for i in range(n):
            k = complex(work[i])
            _store(work, i, damped.bottom(k, s_last, p_last, root(k * k - p_last), root(k * k - s_last), inertia_last))
        for j in range(last - 1, -1, -1):
            _climb(work, n, s[j], p[j], inertia[j], model[THICKNESS, j] * unit)
        for i in range(n):
            x = _load(work, i)
            over = reciprocal(x[4]) * compliance
            motion[0, first + i], motion[1, first + i] = -x[2] * over, x[1] * over
    return motion
