"""Error-weighted residuals of each kind of data, and their derivatives.

A term takes a stack of model arrays. The first is the model; any others are tiny changes of it, and
the term returns how much each changes the residuals.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from seismo.checks import Floats, Integers
from seismo.curves import WAVES, Curve
from seismo.forward import harmonic
from seismo.forward.rays import layered_times
from seismo.inversion.inputs import Observations
from seismo.kernels import excitation
from seismo.kernels.derivatives import root_derivatives
from seismo.kernels.layer import DENSITY, THICKNESS, VS
from seismo.records import Picks

ASSUMED_ERROR = 0.03  # of a velocity whose error is not given
LEAST_ERROR = 0.01  # flat, uniform layers never describe real ground better than this
_ANGLE_ERROR, _LEAST_ANGLE_ERROR = 0.08, 0.02  # the same for arctan(u/w), radians
_TOLERANCE = 5e-3  # the quadrature's own estimate; its true error is near 1e-5
_ABSENT = 2.0  # standard errors added where the mode does not exist, so that nothing is gained by losing it


def relative_errors(curve: Curve) -> Floats:
    """Each velocity's standard error over the velocity."""
    given = curve.std / curve.velocity
    usual = np.nanmedian(given) if np.isfinite(given).any() else ASSUMED_ERROR
    return np.maximum(np.where(np.isnan(given), usual, given), LEAST_ERROR)


def orbit_residuals(curve: Curve, ratio: Floats) -> Floats:
    """Weighted differences in arctan(u/w), an angle that passes smoothly through w = 0."""
    error = np.nan_to_num(curve.ellipticity_std / (1 + curve.ellipticity**2), nan=_ANGLE_ERROR)
    turn = np.arctan(ratio) - np.arctan(curve.ellipticity)
    return ((turn + np.pi / 2) % np.pi - np.pi / 2) / np.maximum(error, _LEAST_ANGLE_ERROR)


class Term(Protocol):
    """One kind of data. `size` counts its residuals."""

    size: int

    def evaluate(self, models: Floats) -> tuple[Floats, float]:
        """Residuals as (model, size), and any cost of the modes chosen."""


class _CurveTerm:
    def __init__(self, curve: Curve, points: NDArray[np.bool_], orbits: bool) -> None:
        self.points, self.curve = points, curve.select(points)
        self.error = relative_errors(curve)[points]
        self.orbits = np.isfinite(self.curve.ellipticity) & (self.curve.wave == "rayleigh") & orbits
        self.size = len(self.curve) + int(self.orbits.sum())


class ModalTerm(_CurveTerm):
    """Phase velocities, and perhaps u/w, of the modes of one kind of wave."""

    def __init__(self, curve: Curve, points: NDArray[np.bool_], orbits: bool) -> None:
        super().__init__(curve, points, orbits)
        self._love = bool(self.curve.wave[0] == "love")
        self._frequency = self.curve.frequency.copy()  # writable arrays share one compiled kernel
        self._data = self._frequency, self.curve.velocity.copy(), self.error, self.curve.mode.copy()
        self._last: tuple[bytes, tuple[Floats, Integers, Floats]] | None = None

    def _assign(self, model: Floats) -> tuple[Floats, Integers, Floats]:
        # The optimiser asks for the Jacobian at the model it has just tried.
        key = model.tobytes()
        if self._last is None or self._last[0] != key:
            self._last = key, excitation.assign(model, self._love, *self._data)
        return self._last[1]

    def _ratio(self, model: Floats, velocity: Floats) -> Floats:
        return excitation.at_surface(model, self._love, self._frequency, velocity)[excitation.RATIO]

    def predict(self, model: Floats) -> tuple[Floats, Floats, Integers]:
        """Velocity, u/w and the root's number (negative where there is none) for each point."""
        velocity, mode, _ = self._assign(model)
        return velocity, np.where((mode < 0) | self._love, np.nan, self._ratio(model, velocity)), mode

    def evaluate(self, models: Floats) -> tuple[Floats, float]:
        velocity, mode, cost = self._assign(models[0])
        change = np.zeros((len(models), velocity.size))
        absent = mode < 0
        if len(models) > 1:
            slopes = root_derivatives(models[0], self._love, self._frequency, velocity, DENSITY)
            if absent.any():
                slopes[:, :, absent] = 0
                slopes[VS, 0, mode == excitation.LID] = 1
                slopes[VS, -1, mode == excitation.NO_MODE] = 1
            steps = np.log(models[:, :DENSITY] / models[0, :DENSITY])
            change = steps.reshape(len(models), -1) @ slopes.reshape(-1, velocity.size)
        residuals = (np.log(velocity / self.curve.velocity) + change) / self.error
        if self.size > velocity.size:
            ratio = [self._ratio(model, velocity * np.exp(moved)) for model, moved in zip(models, change, strict=True)]
            orbits = np.where(absent, 0, orbit_residuals(self.curve, np.array(ratio)))
            residuals = np.hstack([residuals, orbits[:, self.orbits]])
        return residuals, cost.sum() + _ABSENT**2 * np.count_nonzero(absent)


class WavefieldTerm(_CurveTerm):
    """Apparent velocities, and perhaps u/w, at known sensors: the whole wavefield, with no modes to label."""

    def _measure(self, models: Floats) -> tuple[Floats, Floats]:
        curve = self.curve
        return harmonic.measure_pairs(
            models, curve.frequency, curve.near, curve.far, curve.load, harmonic.DISC_RADIUS, _TOLERANCE
        )

    def predict(self, model: Floats) -> tuple[Floats, Floats, Integers]:
        """Velocity, u/w and a mode number of 0 for each point."""
        (velocity,), (ratio,) = self._measure(model[None])
        return velocity, ratio, np.zeros(velocity.size, np.int64)

    def evaluate(self, models: Floats) -> tuple[Floats, float]:
        velocity, ratio = self._measure(models)
        # In slowness, which stays finite where the phase stands still.
        residuals = (1 - self.curve.velocity / velocity) / self.error
        return np.hstack([residuals, orbit_residuals(self.curve, ratio)[:, self.orbits]]), 0.0


class ArrivalTerm:
    """First arrivals of S waves."""

    def __init__(self, picks: Picks) -> None:
        self._picks, self.size = picks, picks.offset.size
        self._error = np.maximum(np.nan_to_num(picks.std, nan=1e-3), LEAST_ERROR * picks.time + 1e-6)

    def evaluate(self, models: Floats) -> tuple[Floats, float]:
        time = layered_times(models[:, THICKNESS, :-1], models[:, VS], self._picks.offset)
        return (time - self._picks.time) / self._error, 0.0


class PredominantTerm:
    """The first prominent peak of the vertical motion beside the load."""

    size = 1

    def __init__(self, curve: Curve, frequency: float, std: float | None) -> None:
        self._measured = frequency
        self._error = 0.05 if std is None else std / frequency
        self._grid = frequency * np.geomspace(0.3, 2.5, 28)
        self._geometry = (float(np.nanmin(curve.near)) if curve.has_sensors.any() else 1.0, curve.load, _TOLERANCE)

    def evaluate(self, models: Floats) -> tuple[Floats, float]:
        peak = harmonic.first_peak(harmonic.vertical_motion(models[:1], self._grid, *self._geometry)[:, 0])
        if peak is None:
            return np.full((len(models), 1), np.log(2.5) / self._error), 0.0
        around = self._grid[peak - 1 : peak + 2]
        found = harmonic.peak_between(around, harmonic.vertical_motion(models, around, *self._geometry))
        return np.log(found / self._measured)[:, None] / self._error, 0.0


@dataclass(frozen=True, eq=False)
class Prediction:
    """What a profile predicts for each point of a curve.

    `mode` is the number of the root that explains the point, or negative where the profile has no mode
    that the surface could see; there `velocity` is the nearest stand-in, and counts in the misfit.
    """

    curve: Curve
    velocity: Floats
    ellipticity: Floats
    mode: Integers

    @property
    def residual(self) -> Floats:
        """Predicted over measured velocity, less 1."""
        return self.velocity / self.curve.velocity - 1

    @property
    def relative_rms(self) -> float:
        """Root mean square of `residual`."""
        return float(np.sqrt(np.mean(self.residual**2)))


class Misfit:
    """All the terms of a set of observations."""

    def __init__(self, observations: Observations, orbits: bool = False) -> None:
        curve = self.curve = observations.curve
        self._curve_terms = curve_terms(curve, orbits)
        self.terms: list[Term] = [*self._curve_terms]
        if observations.picks is not None:
            self.terms.append(ArrivalTerm(observations.picks))
        if observations.predominant_frequency is not None:
            self.terms.append(PredominantTerm(curve, observations.predominant_frequency, observations.predominant_std))
        self.size = sum(term.size for term in self.terms)
        self.is_velocity = self.shift(np.ones(len(curve))) > 0
        self.costly = any(isinstance(term, WavefieldTerm | PredominantTerm) for term in self.terms)

    def evaluate(self, models: Floats) -> tuple[Floats, float]:
        """Every term's residuals side by side, and their cost."""
        if len(self.terms) == 1:
            return self.terms[0].evaluate(models)
        residuals, costs = zip(*(term.evaluate(models) for term in self.terms), strict=True)
        return np.hstack(residuals), sum(costs)

    def shift(self, change: Floats) -> Floats:
        """The change in the residuals when the curve's velocities change by the fractions given."""
        parts = [np.append(change[t.points] / t.error, np.zeros(t.size - t.error.size)) for t in self._curve_terms]
        return np.concatenate([*parts, np.zeros(self.size - sum(part.size for part in parts))])


def curve_terms(curve: Curve, orbits: bool = False) -> list[ModalTerm | WavefieldTerm]:
    """A term for each kind of point in a curve."""
    modal = [(curve.wave == wave) & ~curve.has_sensors for wave in WAVES]
    terms: list[ModalTerm | WavefieldTerm] = [ModalTerm(curve, points, orbits) for points in modal if points.any()]
    return [*terms, WavefieldTerm(curve, curve.has_sensors, orbits)] if curve.has_sensors.any() else terms


def predict_model(curve: Curve, model: Floats) -> Prediction:
    """What a model array predicts for a curve."""
    velocity = np.empty(len(curve))
    ratio = np.empty(len(curve))
    mode = np.empty(len(curve), np.int64)
    for term in curve_terms(curve):
        velocity[term.points], ratio[term.points], mode[term.points] = term.predict(model)
    return Prediction(curve, velocity, ratio, mode)
