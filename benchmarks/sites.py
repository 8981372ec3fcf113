"""Seeded random sites, shared by the benchmarks and the property tests."""

import numpy as np

from seismo import Curve, Profile, dispersion

KINDS = ("increasing", "buried soft", "stiff crust", "saturated", "soft on rock", "shuffled")


def hard_profile(random: np.random.Generator, kind: str) -> Profile:
    """Ground of a kind that makes solvers skip modes."""
    layers = int(random.integers(3, 9))
    vs = np.sort(random.uniform(70, 700, layers))
    poisson = random.uniform(0.2, 0.46, layers)
    if kind == "buried soft":
        vs[random.integers(1, layers - 1)] = vs[0] * random.uniform(0.5, 0.95)
    elif kind == "stiff crust":
        vs[0] = vs[1] * random.uniform(1.3, 4)
    elif kind == "saturated":
        poisson[1:] = random.uniform(0.485, 0.4995, layers - 1)
    elif kind == "soft on rock":
        vs = np.append(np.sort(random.uniform(60, 250, layers - 1)), random.uniform(1000, 3000))
    elif kind == "shuffled":
        random.shuffle(vs[:-1])
    return Profile(random.uniform(0.5, 10, layers - 1), vs, poisson, random.uniform(1600, 2200, layers), 25)


def blind_site(number: int, longest: float = 60.0) -> tuple[Profile, Curve]:
    """A site, and its fundamental Rayleigh curve with 3 % noise. Every third has a reversal.

    It is drawn without reference to the inversion's prior, and its curve reaches `longest` metres or more.
    """
    random = np.random.default_rng([2026, number])
    while True:
        layers = int(random.integers(3, 8))
        depth = np.sort(random.uniform(1.5, 40, layers - 1))
        vs = random.uniform(100, 260) * np.cumprod(np.append(1, random.uniform(1.08, 1.6, layers - 1)))
        if number % 3 == 2:
            soft = random.integers(1, layers - 1)
            vs[soft] = vs[soft - 1] * random.uniform(0.6, 0.85)
        poisson = np.where(np.append(0, depth) > random.uniform(0, 40), 0.48, random.uniform(0.25, 0.42, layers))
        density = np.sort(random.uniform(1700, 2100, layers))
        profile = Profile(np.diff(depth, prepend=0), vs, poisson, density, 25)
        grid = np.geomspace(1, 60, 200)
        wavelength = dispersion(profile, grid).wavelength[0]
        if profile.thickness.min() > 1 and np.isfinite(wavelength).all():
            break
    frequency = np.geomspace(grid[wavelength >= longest * random.uniform(1, 1.6)][-1], 60, 30)
    velocity = dispersion(profile, frequency).velocity[0]
    noisy = velocity * (1 + 0.03 * random.standard_normal(velocity.size))
    return profile, Curve(frequency, noisy, 0.03 * noisy, name=f"site {number}", simulated=True)
