"""What a fitted profile is worth: how deep the data see, whether the orbits agree, and what to beware of."""

from dataclasses import dataclass

import numpy as np

from seismo.checks import Floats
from seismo.curves import Curve
from seismo.ensemble import Ensemble
from seismo.forward.harmonic import damped_model
from seismo.inversion.misfit import (
    ArrivalTerm,
    Misfit,
    Prediction,
    PredominantTerm,
    orbit_residuals,
    predict_model,
    relative_errors,
)
from seismo.kernels.layer import THICKNESS, VP, VS
from seismo.kernels.prior import NUDGE
from seismo.profile import Profile

POOR_FIT = 0.05  # relative RMS


def predict(profile: Profile, curve: Curve) -> Prediction:
    """What a profile predicts for each point of a curve, by the same rules as the inversion."""
    return predict_model(curve, damped_model(profile))


@dataclass(frozen=True, eq=False)
class DepthSensitivity:
    """`value[i]` is the size of the change in the weighted residuals per unit ln Vs from `edges[i]` to
    `edges[i + 1]` (m). Below `resolved_depth` (m) the data say nothing of use.
    """

    edges: Floats
    value: Floats
    resolved_depth: float


def depth_sensitivity(profile: Profile, misfit: Misfit, noise: float) -> DepthSensitivity:
    """Data resolve down to half their longest wavelength, and no deeper than where a 30 % change in all
    the ground below would still move them by two standard errors.
    """
    longest = float(misfit.curve.wavelength.max())
    edges = np.linspace(0, 1, 25) ** 1.5 * longest
    tops = np.union1d(edges, profile.top)
    model = damped_model(profile)[:, profile.layer_at(tops + 1e-9)]
    model[THICKNESS] = np.append(np.diff(tops), 1.0)
    models = np.repeat(model[None], edges.size + 1, axis=0)
    for changed, edge in zip(models[1:], edges, strict=True):
        changed[VS : VP + 1, tops >= edge] *= 1 + NUDGE
    residuals = np.nan_to_num(misfit.evaluate(models)[0])
    all_below = (residuals[1:] - residuals[0]) / (NUDGE * noise)
    seen = edges[0.3 * np.linalg.norm(all_below, axis=1) >= 2]
    resolved = min(0.5 * longest, seen.max(initial=edges[1]))
    return DepthSensitivity(edges, np.linalg.norm(np.diff(all_below, axis=0), axis=1), float(resolved))


def orbit_verdict(prediction: Prediction, fitted: bool) -> str:
    """Tokimatsu's check in plain words; empty if no u/w was measured."""
    measured = np.isfinite(prediction.curve.ellipticity) & np.isfinite(prediction.ellipticity)
    if not measured.any():
        return ""
    # Within three standard errors, or within 6° of tilt, which is as well as a sensor is planted.
    lenient = prediction.curve.replace(
        ellipticity_std=np.fmax(prediction.curve.ellipticity_std, 0.035 * (1 + prediction.curve.ellipticity**2))
    )
    agree = int(np.sum(abs(orbit_residuals(lenient, prediction.ellipticity)[measured]) <= 3))
    count = f"u/w agrees at {agree} of {measured.sum()} points"
    if fitted:
        return f"{count}; it was fitted, so this is no independent check."
    if agree >= 0.8 * measured.sum():
        return f"Orbit check passed: {count}, none of which was fitted."
    return f"Orbit check FAILED: {count}. The profile, its Poisson's ratios or the sensors' calibration is in doubt."


def fit_warnings(prediction: Prediction, resolved_depth: float) -> list[str]:
    """What a reader must know about a fit."""
    warnings = []
    rms, errors = prediction.relative_rms, relative_errors(prediction.curve)
    scatter = np.sqrt(np.mean((prediction.residual / errors) ** 2))
    if not rms <= POOR_FIT or scatter > 2.5:
        warnings.append(
            f"The fit is poor: {rms:.1%} relative RMS, {scatter:.1f} times the errors. "
            "Check the picks and their mode labels, or allow more layers."
        )
    if absent := np.count_nonzero(prediction.mode < 0):
        warnings.append(
            f"{absent} of {prediction.mode.size} points have no mode in this profile that the surface could see."
        )
    if higher := np.count_nonzero((prediction.mode > 0) & (prediction.curve.mode <= 0)):
        warnings.append(f"{higher} of {prediction.mode.size} points were explained by higher modes.")
    if resolved_depth < 29.5:
        warnings.append(f"The data resolve only the top {resolved_depth:.0f} m; below that, Vs30 rests on assumption.")
    return warnings


def band_warnings(best: Profile, ensemble: Ensemble, resolved_depth: float) -> list[str]:
    """Say where the best fit is unlike the ensemble, as it is when it follows noise."""
    warnings = []
    low, high = ensemble.vs30_interval
    if not low <= best.vs30 <= high:
        warnings.append("The best fit's Vs30 lies outside the ensemble's interval; rely on the interval.")
    depth = np.linspace(0, resolved_depth, 400)
    (slow, fast), vs = ensemble.vs_percentiles(depth, (5, 95)), best.vs[best.layer_at(depth)]
    outside = depth[(vs < 0.95 * slow) | (vs > 1.05 * fast)]
    if outside.size > 0.02 * depth.size:
        warnings.append(
            f"The best fit leaves the ensemble's band between {outside[0]:.1f} and {outside[-1]:.1f} m, "
            "where it may be following noise; rely on the band."
        )
    return warnings


def other_data_warnings(misfit: Misfit, model: Floats) -> list[str]:
    """Name any data beside the curve that the profile fails to explain."""
    names = {ArrivalTerm: "first arrivals", PredominantTerm: "predominant frequency"}
    scatter = {
        names[type(t)]: np.sqrt(np.mean(t.evaluate(model[None])[0] ** 2)) for t in misfit.terms if type(t) in names
    }
    return [
        f"The profile misses the {name} by {size:.1f} standard errors." for name, size in scatter.items() if size > 2.5
    ]
