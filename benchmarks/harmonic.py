"""The loaded surface beside a vectorised NumPy quadrature, written straight from the layer stiffness."""

from functools import partial

import numpy as np
from scipy.special import j0, j1

from benchmarks.measuring import best_time, report
from seismo import Profile, harmonic_response
from seismo.checks import Complexes, Floats
from seismo.examples import SOFT_SITE

FREQUENCY, OFFSET = np.geomspace(2, 100, 60), np.array([1.0, 4.0])


def _flexibility(profile: Profile, omega: Floats, k: Floats) -> tuple[Complexes, Complexes]:
    def terms(j: int) -> tuple[Complexes, ...]:
        mu, m = (
            profile.density[j] * v[j] ** 2 * (1 + 1j / q[j])
            for v, q in ((profile.vs, profile.qs), (profile.vp, profile.qp))
        )
        s = profile.density[j] * omega**2 / mu
        return mu, s, np.sqrt(k * k - s * mu / m), np.sqrt(k * k - s), 2 * k * k - s

    mu, s, a, b, g = terms(-1)
    z11, z12, z22 = mu / (k * k - a * b) * np.array([a * s, k * (g - 2 * a * b), b * s])
    for j in reversed(range(profile.layers - 1)):
        mu, s, a, b, g = terms(j)
        p = np.tanh(a * profile.thickness[j] / 2) / a
        q = np.tanh(b * profile.thickness[j] / 2) / b
        even = mu / (k * k * q - a * a * p) * np.array([s * a * a * p * q, k * (2 * a * a * p - g * q), s + 0 * k])
        odd = mu / (k * k * p - b * b * q) * np.array([s + 0 * k, k * (2 * b * b * q - g * p), s * b * b * p * q])
        (s11, s12, s22), (d11, d12, d22) = (even + odd) / 2, (even - odd) / 2
        m11, m12, m22 = s11 + z11, s12 + z12, s22 + z22
        over = 1 / (m11 * m22 - m12 * m12)
        z11 = s11 - (d11 * d11 * m22 - 2 * d11 * d12 * m12 + d12 * d12 * m11) * over
        z12 = -s12 + (d11 * d12 * m22 - (d11 * d22 + d12 * d12) * m12 + d12 * d22 * m11) * over
        z22 = s22 - (d12 * d12 * m22 - 2 * d12 * d22 * m12 + d22 * d22 * m11) * over
    return -z12 / (z11 * z22 - z12 * z12), z11 / (z11 * z22 - z12 * z12)


def _numpy_quadrature(profile: Profile, panels: int) -> Complexes:
    """u and w: Gauss panels, half of them over the poles and half over a faded tail, all frequencies at once."""
    nodes, weights = np.polynomial.legendre.leggauss(8)
    unit = ((np.arange(panels)[:, None] + (nodes + 1) / 2) / panels).ravel()
    omega = 2 * np.pi * FREQUENCY[:, None]
    poles, tail = 1.2 * omega / profile.vs.min(), 36 / OFFSET.min()
    k = np.hstack([poles * unit, poles + tail * unit**1.5])
    fade = 1 / (1 + np.exp(24 * (unit**1.5 - 0.5)))
    weight = (
        np.hstack([poles + 0 * unit, 0 * poles + 1.5 * tail * np.sqrt(unit) * fade])
        * np.tile(weights, 2 * panels)
        / (2 * panels)
    )
    u, w = _flexibility(profile, omega, k)
    return np.array(
        [
            [np.sum(motion * bessel(k * r) * k * weight, axis=1) / (2 * np.pi) for r in OFFSET]
            for motion, bessel in ((u, j1), (w, j0))
        ]
    )


def run() -> None:
    """Measure and report."""
    exact = harmonic_response(SOFT_SITE, FREQUENCY, OFFSET, tolerance=1e-9).vertical
    ours = partial(harmonic_response, SOFT_SITE, FREQUENCY, OFFSET, tolerance=1e-3)
    took, error = best_time(ours), abs(ours().vertical / exact - 1).max()
    report(
        "Point load: 60 frequencies, 2 offsets, 4 layers, tolerance 1e-3",
        f"{1e3 * took:.1f} ms; true error {error:.0e}",
        took <= 0.02,
        "20 ms",
    )
    for what, accuracy in ("the same tolerance", 1e-3), ("the same true error", error):
        tried = np.unique(np.geomspace(8, 800, 40).astype(int))
        panels = next(
            n for n in tried if abs(_numpy_quadrature(SOFT_SITE, n)[1] / exact - 1).max() <= accuracy or n == tried[-1]
        )
        ratio = best_time(partial(_numpy_quadrature, SOFT_SITE, panels), 3) / took
        report(
            f"Beside NumPy with the fewest points for {what} ({16 * panels} a frequency)",
            f"{ratio:.0f} times",
            ratio >= 20,
            "20",
        )
