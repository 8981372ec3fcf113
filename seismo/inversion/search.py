"""The global search: screened random starts, each refined locally, then restarts around the best.

Every task has its own random stream, named by the seed and its place, so the order in which workers
finish changes nothing.
"""

from dataclasses import dataclass, replace

import numpy as np

from seismo.checks import Floats
from seismo.inversion.inputs import Observations, Settings
from seismo.inversion.local import Fit, Objective
from seismo.inversion.misfit import Misfit, PredominantTerm
from seismo.inversion.prior import Prior

_LEAST_NOISE = 1e-4  # of the stated errors: low enough to recover exact data, high enough to stay well posed


@dataclass(frozen=True, eq=False)
class Problem:
    """One layer count's share of an inversion, small enough to send to a worker."""

    observations: Observations
    settings: Settings
    layers: int

    def objective(self) -> Objective:
        """The posterior, with the data's errors as stated."""
        misfit = Misfit(self.observations, self.settings.fit_ellipticity)
        return Objective(misfit, Prior(self.observations.curve, self.settings, self.layers))

    def random(self, *place: int) -> np.random.Generator:
        """The random stream of one task."""
        return np.random.default_rng([self.settings.seed, self.layers, *place])

    def as_modes(self) -> "Problem":
        """The same with apparent velocities taken as unlabelled modes: a quick way to a good start."""
        curve = self.observations.curve.replace(near=np.nan, far=np.nan)
        return replace(self, observations=Observations(curve, self.observations.picks))


def first_fit(problem: Problem) -> Fit:
    """From the user's start if there is one, or else from Konno's direct inverse."""
    objective, start = problem.objective(), problem.settings.start
    if start is not None:
        return objective.minimise(objective.prior.locate(start.thickness, start.vs, start.poisson))
    z = objective.prior.konno_start()
    if objective.misfit.costly:
        z = problem.as_modes().objective().minimise(z).z
    return objective.minimise(z)


def _screened(objective: Objective, random: np.random.Generator) -> Floats:
    """The best of some draws from the prior.

    With a predominant frequency this is Saitoh's screen: the top Vs is the plateau of the curve, and only
    the draws that best match that frequency are tried against the rest of the data.
    """
    prior, terms = objective.prior, objective.misfit.terms
    draws = list(random.standard_normal((12 if objective.misfit.costly else 24, prior.size)))
    if isinstance(terms[-1], PredominantTerm):
        for z in draws:
            z[0] = 0.0
        draws = sorted(draws, key=lambda z: abs(terms[-1].evaluate(prior.models(z))[0][0, 0]))[:3]
    with np.errstate(all="ignore"):
        return min(draws, key=lambda z: objective.at(z).cost)


def random_starts(task: tuple[Problem, int, int]) -> list[Fit]:
    """Fits from `count` screened random starts."""
    problem, batch, count = task
    objective, random = problem.objective(), problem.random(0, batch)
    return [objective.minimise(_screened(objective, random), steps=30) for _ in range(count)]


def _relayered(prior: Prior, thickness: Floats, vs: Floats, poisson: Floats, random: np.random.Generator) -> Floats:
    """The z of nearly the same ground, cut into the prior's number of layers with one interface moved."""
    depth = np.cumsum(thickness)
    deepest = depth[-1] if depth.size else prior.values(np.zeros(prior.size))[0].sum()
    # The interfaces that matter least are the likeliest to go.
    strength = abs(np.diff(np.log(vs))) * random.lognormal(0, 0.7, depth.size)
    kept = depth[np.argsort(-strength)[: max(prior.layers - 2, 0)]]
    fresh = deepest * np.exp(random.uniform(-2.5, 0.5, prior.layers - 1 - kept.size))
    tops = np.append(0, np.sort(np.append(kept, fresh)))
    source = np.searchsorted(depth, np.append(0.5 * (tops[:-1] + tops[1:]), np.inf))
    jitter = random.lognormal(0, 0.1, prior.layers)
    return prior.locate(np.maximum(np.diff(tops), 1e-3), vs[source] * jitter, poisson[source])


def restarts(task: tuple[Problem, int, int, tuple[tuple[Floats, Floats, Floats], ...]]) -> list[Fit]:
    """Fits from `count` variations on the best ground so far, which may have other layer counts."""
    problem, batch, count, leaders = task
    objective, random = problem.objective(), problem.random(1, batch)
    starts = (_relayered(objective.prior, *leaders[random.integers(len(leaders))], random) for _ in range(count))
    return [objective.minimise(start, steps=30) for start in starts]


@dataclass(frozen=True, eq=False)
class Candidate:
    """A layer count's best fit, with the data's errors scaled by `noise` to the scatter that is left."""

    fit: Fit
    noise: float
    evidence: float


def polish(task: tuple[Problem, Fit]) -> Candidate:
    """Converge tightly, estimating the noise as it goes. The better the fit, the less the prior matters."""
    problem, fit = task
    objective, iterations = problem.objective(), fit.iterations
    velocities = objective.misfit.is_velocity
    # Picks are often smooth but biased, so a fit far inside their stated errors is fitting the bias.
    least = 0.4 if np.isfinite(problem.observations.curve.std).any() else _LEAST_NOISE
    for _ in range(6):
        unknowns = objective.evidence(fit)[1]
        # With hardly more data than unknowns the residuals say little, so the stated errors stand.
        spare = velocities.sum() - unknowns
        scatter = np.sqrt(np.sum(np.minimum(fit.residuals[velocities] ** 2, 25)) / spare) if spare > 2 else 1.0
        previous = objective.noise
        objective = replace(objective, noise=max(float(scatter), least))
        fit = objective.minimise(fit.z, tolerance=1e-4)
        iterations += fit.iterations
        if abs(np.log(objective.noise / previous)) < 0.15:
            break
    return Candidate(replace(fit, iterations=iterations), objective.noise, objective.evidence(fit)[0])
