"""Saitoh's two sites, from the phase velocity 1 m from a line load; then with noise, and from ten layers."""

import numpy as np

from benchmarks.measuring import report
from seismo import Curve, Observations, Profile, harmonic_response, invert
from seismo.examples import ONE_LAYER, THREE_LAYERS
from seismo.forward.harmonic import predominant_frequency
from seismo.inversion.run import refine

# The truth, the paper's start, and its number of iterations.
SITES = {
    "one layer": (ONE_LAYER, ONE_LAYER.replace(thickness=[6.4], vs=[150, 475.5], poisson=[0.36, 0.31]), 10),
    "three layers": (
        THREE_LAYERS,
        THREE_LAYERS.replace(thickness=[1.6, 5, 2.5], vs=[180, 188.2, 393.3, 580.7], poisson=[0.33, 0.37, 0.33, 0.39]),
        12,
    ),
}


def measured(truth: Profile, noise: float = 0.0, seed: int = 0) -> Observations:
    """The simulated curve at 40 frequencies from 2 to 100 Hz, and the predominant frequency."""
    response = harmonic_response(truth, np.geomspace(2, 100, 40), 1, "line")
    velocity = response.phase_velocity[0] * np.random.default_rng(seed).normal(1, noise, 40)
    curve = Curve(response.frequency, velocity, noise * velocity, near=1, far=1, load="line", simulated=True)
    return Observations(curve, predominant_frequency=predominant_frequency(response.frequency, response.vertical[0]))


def _errors(found: Profile, truth: Profile) -> tuple[str, bool]:
    worst = [abs(getattr(found, name) - getattr(truth, name)).max() for name in ("thickness", "vs", "poisson")]
    return "off by {:.0e} m, {:.0e} m/s, {:.0e}".format(*worst), bool(np.all(np.array(worst) < [0.05, 0.05, 0.005]))


def run() -> None:
    """Measure and report."""
    for name, (truth, start, iterations) in SITES.items():
        near = refine(measured(truth).curve, start)
        blind = invert(measured(truth), density=truth.density, qs=truth.qs, members=0)
        for how, found, count in (
            ("the paper's start", near, f"{near.iterations} iterations (the paper: {iterations})"),
            ("blind", blind, f"{blind.iterations} iterations from the winning start"),
        ):
            words, met = _errors(found.profile, truth)
            report(f"Saitoh, {name}, {how}", f"{words}; {count}", met, "0.1 m, 0.1 m/s, 0.01")
    truth, start, _ = SITES["three layers"]
    noisy = invert(measured(truth, 0.02), density=truth.density, qs=truth.qs)
    middle = truth.top + 1
    low, high = noisy.ensemble.vs_percentiles(middle, (5, 95))
    bands = ", ".join(f"{a:.0f}–{b:.0f} ({v:.0f})" for a, b, v in zip(low, high, truth.vs, strict=True))
    report("Saitoh, three layers, 2 % noise: 5–95 % of Vs, 1 m into each layer (true)", f"{bands} m/s")
    ten = invert(measured(truth), layers=10, members=0)
    depth = np.linspace(0.05, 14.95, 150)
    error = abs(ten.profile.vs[ten.profile.layer_at(depth)] / truth.vs[truth.layer_at(depth)] - 1)
    report(
        "Saitoh, three layers from ten, with default density and Q: Vs in the top 15 m",
        (
            f"median error {np.median(error):.1%}; "
            f"top 10 m average off by {ten.profile.average_vs(10) / truth.average_vs(10) - 1:+.1%}"
        ),
    )
