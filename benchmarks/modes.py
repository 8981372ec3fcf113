"""Dispersion beside disba (Dunkin, default step) and pysurf96: one thread, through the public call."""

import warnings
from functools import partial

import disba
import numba
import numpy as np
import pysurf96

from benchmarks.measuring import best_time, report
from benchmarks.sites import KINDS, hard_profile
from seismo import Profile, dispersion
from seismo.checks import Floats
from seismo.forward.model import pack
from seismo.kernels import secular

FREQUENCY = np.geomspace(2, 100, 60)
PERIOD = 1 / FREQUENCY[::-1]


def _gradient(layers: int) -> Profile:
    return Profile(np.full(layers - 1, 30 / (layers - 1)), np.linspace(150, 600, layers), 1 / 3)


def _in_km(profile: Profile) -> list[Floats]:
    return [values / 1e3 for values in (np.append(profile.thickness, 0), profile.vp, profile.vs, profile.density)]


def _disba(model: list[Floats], modes: int) -> Floats:
    solver = disba.PhaseDispersion(*model)
    velocity = np.full((modes, PERIOD.size), np.nan)
    for mode in range(modes):
        found = solver(PERIOD, mode=mode)
        velocity[mode, np.searchsorted(PERIOD, found.period)] = 1e3 * found.velocity
    return velocity[:, ::-1]


@numba.njit
def _counts(model: Floats, omega: float, nodes: Floats) -> Floats:
    work, counts, lanes = secular.new_work(), np.empty(nodes.size), secular.LANES
    for first in range(0, nodes.size, lanes):
        work[secular.OMEGA : secular.OMEGA + lanes] = omega
        work[secular.T : secular.T + lanes] = nodes[first : first + lanes]
        secular.evaluate(model, False, work, lanes)
        counts[first : first + lanes] = work[secular.COUNT : secular.COUNT + lanes]
    return counts


def _by_fine_scan(profile: Profile) -> Floats:
    """Four modes from the mode count at 12,800 velocities, with none of the root finder's logic."""
    nodes = np.geomspace(0.3 * profile.vs.min() / profile.vs[-1], 1 - 1e-12, 12_800)
    velocity = profile.vs[-1] * 2 * nodes / (1 + nodes**2)
    found = np.full((4, FREQUENCY.size), np.nan)
    for at, hertz in enumerate(FREQUENCY):
        roots = np.repeat(velocity[1:], abs(np.diff(_counts(pack(profile), 2 * np.pi * hertz, nodes))).astype(int))[:4]
        found[: roots.size, at] = roots
    return found


def _hard_profiles() -> None:
    ours = theirs = 0
    for number in range(360):
        profile = hard_profile(np.random.default_rng(number), KINDS[number % len(KINDS)])
        wrong = partial(
            lambda found, truth: not np.allclose(found, truth, rtol=1e-3, equal_nan=True), truth=_by_fine_scan(profile)
        )
        ours += wrong(dispersion(profile, FREQUENCY, modes=4).velocity)
        try:
            theirs += wrong(_disba(_in_km(profile), 4))
        except disba.DispersionError:
            theirs += 1
    report(
        "Hard profiles with any of four modes wrong at any of 60 frequencies, of 360",
        f"Seismo {ours}, disba {theirs}",
        ours == 0,
        "0",
    )


def run() -> None:
    """Measure and report."""
    warnings.filterwarnings("ignore", module="pysurf96")
    for layers, target in (4, 3), (10, 5), (30, 5):
        profile, model = _gradient(layers), _in_km(_gradient(layers))
        one, five = (best_time(partial(dispersion, profile, FREQUENCY, modes=modes)) for modes in (1, 5))
        surf96 = best_time(
            partial(pysurf96.surf96, *model, PERIOD, wave="rayleigh", mode=1, velocity="phase", flat_earth=True)
        )
        solver = disba.PhaseDispersion(*model)
        peer = min(surf96, best_time(partial(solver, PERIOD)))
        peer_five = best_time(partial(_disba, model, 5))
        report(
            f"Fundamental mode, {layers} layers",
            f"{1e6 * one:.0f} µs, {peer / one:.1f} times the faster peer",
            peer / one >= target,
            f"{target} (aim 10)",
        )
        report(
            f"Five modes, {layers} layers",
            f"{1e6 * five:.0f} µs, {peer_five / five:.0f} times disba",
            peer_five / five >= 10,
            "10 (aim 30)",
        )
    usual = best_time(partial(dispersion, _gradient(30), FREQUENCY))
    deeper = best_time(partial(dispersion, _gradient(300), FREQUENCY))
    denser = best_time(partial(dispersion, _gradient(30), np.geomspace(2, 100, 600)))
    report(
        "Cost of ten times the layers; of ten times the frequencies",
        f"{deeper / usual:.1f}; {denser / usual:.1f} times",
        max(deeper, denser) < 12 * usual,
        "linear",
    )
    _hard_profiles()
