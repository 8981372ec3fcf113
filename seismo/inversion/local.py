"""Levenberg-Marquardt from one start, shared by every kind of data and by the ensemble."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from seismo.checks import Floats
from seismo.errors import ConvergenceError
from seismo.inversion.misfit import Misfit
from seismo.inversion.prior import Prior
from seismo.kernels.prior import NUDGE

_OUTLIER = 3.0  # standard errors beyond which a residual's pull stops growing
_FAILED = 1e3  # the residual of a prediction that could not be made


@dataclass(frozen=True, eq=False)
class Fit:
    """A point in one prior's z, and how well it does. `cost` is -2 ln of the posterior, less a constant."""

    layers: int
    z: Floats
    model: Floats
    residuals: Floats
    cost: float
    iterations: int = 0
    converged: bool = True


@dataclass(frozen=True, eq=False)
class Objective:
    """Σ robust((residual - shift)/noise)² + |z - centre|², plus the cost of the modes chosen.

    `noise` multiplies the velocities' errors. An ensemble's member has its own `shift`, `centre` and `density`.
    """

    misfit: Misfit
    prior: Prior
    noise: float = 1.0
    shift: Floats | float = 0.0
    centre: Floats | float = 0.0
    density: Floats | None = None

    @cached_property
    def scale(self) -> Floats:
        """The standard deviation of each residual."""
        return np.where(self.misfit.is_velocity, self.noise, 1.0)

    @cached_property
    def _outlier(self) -> Floats:
        return _OUTLIER * np.maximum(self.scale, 1.0)

    def _evaluate(self, z: Floats, nudged: bool) -> tuple[Floats, float]:
        models = self.prior.models(z, nudged, self.density)
        try:
            residuals, cost = self.misfit.evaluate(models)
        except ConvergenceError:
            return np.full((len(models), self.misfit.size), _FAILED), 0.0
        if not np.isfinite(residuals).all():
            residuals[:, ~np.isfinite(residuals).all(axis=0)] = _FAILED
        return residuals, cost

    def _weighted(self, residuals: Floats) -> Floats:
        # Soft L1: the square is r² for small r and grows linearly for an outlier.
        r = residuals - self.shift
        return r / self.scale * np.sqrt(2 / (1 + np.sqrt(1 + (r / self._outlier) ** 2)))

    def _vector(self, z: Floats, residuals: Floats, cost: float) -> Floats:
        return np.concatenate([self._weighted(residuals), z - self.centre, [np.sqrt(cost)]])

    def residuals(self, z: Floats) -> Floats:
        """The vector whose square is minimised."""
        (residuals,), cost = self._evaluate(z, False)
        return self._vector(z, residuals, cost)

    def jacobian(self, z: Floats) -> Floats:
        """Its derivatives, as (z, residual)."""
        weighted = self._weighted(self._evaluate(z, True)[0])
        return np.hstack([(weighted[1:] - weighted[0]) / NUDGE, np.eye(z.size, z.size + 1)])

    def at(self, z: Floats, iterations: int = 0, converged: bool = True) -> Fit:
        """The fit of z as it stands."""
        (residuals,), cost = self._evaluate(z, False)
        vector = self._vector(z, residuals, cost)
        model = self.prior.models(z, False, self.density)[0]
        return Fit(self.prior.layers, z, model, residuals, float(vector @ vector), iterations, converged)

    def minimise(self, start: Floats, tolerance: float = 1e-3, steps: int = 60) -> Fit:
        """Descend until the cost falls by less than `tolerance` of itself, for at most `steps` trials."""
        from scipy.optimize import leastsq  # slow to import, and the page starts without it

        # Measured from the start, so that MINPACK's first step is at most one prior standard deviation.
        with np.errstate(all="ignore"):
            step, _, info, _, status = leastsq(
                lambda step: self.residuals(start + step),
                np.zeros(start.size),
                Dfun=lambda step: self.jacobian(start + step),
                col_deriv=True,
                full_output=True,
                ftol=tolerance,
                xtol=1e-2 * tolerance,
                maxfev=steps,
                factor=1.0,
                diag=np.ones(start.size),
            )
            return self.at(start + step, info["njev"], status != 5)

    def evidence(self, fit: Fit) -> tuple[float, float]:
        """-2 ln of the layer count's evidence by Laplace's method, and how many unknowns the data fix."""
        information = np.linalg.svd(self.jacobian(fit.z), compute_uv=False) ** 2
        value = fit.cost + np.log(information).sum() + 2 * np.log(self.scale).sum()
        return float(value), float(np.sum(1 - 1 / information))

    def errors(self, fit: Fit) -> tuple[Floats, Floats, Floats]:
        """Linearised standard errors of thickness, Vs and Poisson's ratio."""
        jacobian, here = self.jacobian(fit.z), np.concatenate(self.prior.values(fit.z))
        slopes = np.array(
            [np.concatenate(self.prior.values(fit.z + step)) - here for step in NUDGE * np.eye(fit.z.size)]
        )
        variance = np.sum(slopes * np.linalg.solve(jacobian @ jacobian.T, slopes), axis=0) / NUDGE**2
        thickness, vs, poisson = np.split(np.sqrt(variance), [fit.layers - 1, 2 * fit.layers - 1])
        return thickness, vs, poisson
