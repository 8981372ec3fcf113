"""Layers with complex moduli, in units of the half-space: its Vs, its density, and ω/Vs for wavenumbers."""

import numpy as np

from seismo.checks import Complexes, Floats
from seismo.kernels.compiler import helper, inlined
from seismo.kernels.elementary import complex_pair, reciprocal
from seismo.kernels.layer import DENSITY, INVERSE_QP, INVERSE_QS, VP, VS, Stiffness, condense, half_space, halves

# Horizontal and vertical displacement, shear and normal stress. Horizontal ones go as sin kx.
Motion = tuple[complex, complex, complex, complex]
_NEARLY_STATIC = 1e-4  # of |s/k²|²; beyond it P and S decay so alike that their difference needs care


@helper
def materials(model: Floats) -> tuple[Complexes, Complexes, Floats]:
    """s, p and inertia of each layer."""
    n = model.shape[1]
    s, p, inertia = np.empty(n, np.complex128), np.empty(n, np.complex128), np.empty(n)
    for j in range(n):
        s[j] = (model[VS, -1] / model[VS, j]) ** 2 * reciprocal(complex(1, model[INVERSE_QS, j]))
        p[j] = (model[VS, -1] / model[VP, j]) ** 2 * reciprocal(complex(1, model[INVERSE_QP, j]))
        inertia[j] = model[DENSITY, j] / model[DENSITY, -1]
    return s, p, inertia


@inlined
def compliance(model: Floats, unit: float) -> float:
    """The unit of 1/stiffness in m/Pa, where `unit` is that of wavenumber in 1/m."""
    return 1 / (unit * model[DENSITY, -1] * model[VS, -1] ** 2)


@inlined
def size2(z: complex) -> float:
    """|z|²."""
    return z.real * z.real + z.imag * z.imag


@inlined
def bottom(k: complex, s: complex, p: complex, a: complex, b: complex, inertia: float) -> Stiffness:
    """Stiffness of a half-space with vertical wavenumbers a and b."""
    k2, ab, over_s = k * k, a * b, reciprocal(s)
    careful = (k2 * (s + p) - s * p) * reciprocal(k2 + ab)
    lag = (careful if size2(s) < _NEARLY_STATIC * size2(k2) else k2 - ab) * over_s
    return half_space(k, s, a, b, over_s * inertia, lag)


@inlined
def across(
    x: Stiffness, k: complex, s: complex, p: complex, a: complex, b: complex, inertia: float, thickness: float
) -> Stiffness:
    """Stiffness at the top of a layer that rests on x, smaller by a factor exp(-Re(a + b)·thickness)."""
    half = 0.5 * thickness
    p_pair, s_pair = complex_pair(a, half), complex_pair(b, half)
    p_term, s_term, factor = p_pair[1] * s_pair[0], p_pair[0] * s_pair[1], p_pair[2] * s_pair[2]
    # s_term - p_term = (s - p)/2ab · [sinh((a + b)h/2)/(a + b) - sinh((a - b)h/2)/(a - b)]
    over_sum = reciprocal(a + b)
    z = (s - p) * over_sum * half
    y = z * z if max(a.real, b.real) * half < 25 else 0j
    bracket = (a * p_term + b * s_term) * over_sum - factor * half * (1 + y * (1 / 6 + y * (1 / 120)))
    careful = 0.5 * (s - p) * reciprocal(a * b) * bracket
    gap = careful if size2(s) < _NEARLY_STATIC * size2(k * k) else s_term - p_term
    even, odd = halves(k, s, p, reciprocal(s), inertia, p_pair, s_pair, gap)
    return condense(x, even, odd, factor * factor)


@inlined
def normalised(x: Stiffness) -> tuple[Stiffness, float]:
    """The same stiffness with numbers near 1, and the factor that made them so."""
    by = 1 / np.sqrt(size2(x[0]) + size2(x[1]) + size2(x[3]) + size2(x[4]))
    return (x[0] * by, x[1] * by, x[2] * by, x[3] * by, x[4] * by), by


@helper
def step(
    x: Stiffness, k: complex, s: complex, p: complex, a: complex, b: complex, inertia: float, thickness: float
) -> tuple[Stiffness, float]:
    """`across`, then `normalised`, for callers that need no vector loop."""
    return normalised(across(x, k, s, p, a, b, inertia, thickness))


@inlined
def _whole(a: complex, thickness: float, lead: float) -> tuple[complex, complex]:
    """cosh(ah) and sinh(ah)/a, times exp(-lead·h)."""
    cosh, sinh, _ = complex_pair(a, 0.5 * thickness)
    by = np.exp((a.real - lead) * thickness)
    return (cosh * cosh + a * a * sinh * sinh) * by, 2 * cosh * sinh * by


@helper
def carry(v: Motion, k: complex, s: complex, a: complex, b: complex, inertia: float, thickness: float) -> Motion:
    """Motion at the bottom of a layer from that at its top, times exp(-max(Re a, Re b)·thickness)."""
    mu, g, light = reciprocal(s) * inertia, 2 * k * k - s, 1 / inertia
    phi, psi = -(v[3] + 2 * mu * k * v[0]) * light, (v[2] + 2 * mu * k * v[1]) * light
    phi_z, psi_z = v[1] - k * psi, -v[0] - k * phi
    lead = max(a.real, b.real)
    cosh, sinh = _whole(a, thickness, lead)
    phi, phi_z = cosh * phi + sinh * phi_z, a * a * sinh * phi + cosh * phi_z
    cosh, sinh = _whole(b, thickness, lead)
    psi, psi_z = cosh * psi + sinh * psi_z, b * b * sinh * psi + cosh * psi_z
    return -k * phi - psi_z, phi_z + k * psi, -mu * (2 * k * phi_z + g * psi), mu * (g * phi + 2 * k * psi_z)
