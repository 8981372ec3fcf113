"""Travel times and ray paths from a source on the surface."""

import numpy as np
from numpy.typing import ArrayLike

from seismo import checks
from seismo.checks import Floats
from seismo.profile import Profile


def layered_times(thickness: Floats, velocity: Floats, offset: Floats) -> Floats:
    """The earliest of the direct wave and the head waves, s. Leading axes of the layers are kept.

    Along layer n, T = x/vₙ + Σ 2hᵢ√(1/vᵢ² - 1/vₙ²); there is no head wave under a faster layer.
    """
    slowness2 = velocity**-2.0
    delay = np.sqrt(np.maximum(slowness2[..., None, :-1] - slowness2[..., :, None], 0))
    above = np.tri(velocity.shape[-1], velocity.shape[-1] - 1, -1)
    intercept = 2 * np.sum(delay * above * thickness[..., None, :], axis=-1)
    intercept[velocity < np.maximum.accumulate(velocity, axis=-1)] = np.inf
    return np.min(offset / velocity[..., None] + intercept[..., None], axis=-2)


def first_arrival_time(profile: Profile, offset: ArrayLike, wave: str = "s") -> Floats:
    """Time of the first "s" or "p" arrival at each offset (m), s."""
    metres = checks.vector("offset", offset)
    checks.require((metres >= 0) & (metres < np.inf), "offset", metres, "finite and at least 0 m")
    velocity = profile.vs if checks.choice("wave", wave, ("s", "p")) == "s" else profile.vp
    return layered_times(profile.thickness, velocity, metres)


def gradient_time(surface_velocity: float, gradient: float, offset: ArrayLike) -> Floats:
    """T = (2/g)·asinh(gX/2v₀) in ground whose velocity is v₀ + gz."""
    gradient = max(gradient, 1e-12)
    return 2 / gradient * np.arcsinh(gradient * np.asarray(offset, dtype=float) / (2 * surface_velocity))


def ray_path(depth: Floats, velocity: Floats) -> tuple[Floats, Floats]:
    """x and z (m) of the ray that turns at the last of the depths, where the velocity is linear between them."""
    slowness = 1 / velocity[-1]
    cosine = np.sqrt(np.maximum(1 - (slowness * velocity) ** 2, 0))
    spread = cosine[:-1] + cosine[1:]
    run = np.divide(
        slowness * (velocity[:-1] + velocity[1:]) * np.diff(depth), spread, np.zeros(spread.size), where=spread > 0
    )
    down = np.concatenate([[0], np.cumsum(run)])
    return np.concatenate([down, 2 * down[-1] - down[-2::-1]]), np.concatenate([depth, depth[-2::-1]])
