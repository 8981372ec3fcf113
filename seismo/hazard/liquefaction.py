"""The factor of safety against liquefaction, depth by depth, for level ground."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from seismo import checks
from seismo.checks import Floats
from seismo.ensemble import Ensemble
from seismo.errors import InputError
from seismo.hazard import triggering
from seismo.hazard.scenario import NOT_LIQUEFIABLE, Scenario, Soil, StrengthCurve, own_strength_curve
from seismo.profile import Profile
from seismo.records import GRAVITY

SAND_OR_CLAY = "Vs cannot tell sand from clay: the soil of each layer must come from a boring."
ASSESSED = "assessed"
_DEEPEST, _CELL = 30.0, 0.1  # m


@dataclass(frozen=True)
class Method:
    """A method's name, the depth at which its r_d ends (m), and the ranges of its case histories."""

    title: str
    index: str
    deepest: float
    stresses: tuple[float, float]
    magnitudes: tuple[float, float]


METHODS = {
    "andrus-stokoe": Method("Andrus and Stokoe 2000", "Vs1 (m/s)", 30, (28, 195), (5.3, 8.3)),
    "kayen": Method("Kayen et al. 2013", "Vs1 (m/s)", 20, (11, 176), (5.9, 9.0)),
    "tokimatsu": Method("Tokimatsu's G_N", "G_N", 20, (11, 176), (5.9, 9.0)),
}


@dataclass(frozen=True, eq=False)
class Assessment:
    """One value for each thin cell, at its mid-depth (m). Stresses are in kPa.

    `status` is "assessed" or says why not, and then `demand`, `resistance` and `factor_of_safety` are NaN.
    They are infinite where the method holds the ground too stiff to liquefy. `index` is Vs1 or G_N.
    `extrapolated` marks cells outside the method's data. `probability` is Kayen's P_L, else NaN.
    """

    method: str
    label: str
    depth: Floats
    thickness: Floats
    total_stress: Floats
    effective_stress: Floats
    index: Floats
    demand: Floats
    resistance: Floats
    probability: Floats
    status: NDArray[np.str_]
    extrapolated: NDArray[np.bool_]
    warnings: tuple[str, ...]

    @property
    def factor_of_safety(self) -> Floats:
        """F_L, resistance over demand."""
        return self.resistance / self.demand

    @property
    def liquefiable_thickness(self) -> float:
        """Total thickness with F_L ≤ 1, m."""
        return float(self.thickness[self.factor_of_safety <= 1].sum())

    @property
    def lpi(self) -> float:
        """Iwasaki's index."""
        return potential_index(self.depth, self.thickness, self.factor_of_safety)


def potential_index(depth: Floats, thickness: Floats, factor_of_safety: Floats) -> float:
    """LPI = ∫₀²⁰ max(0, 1 - F_L)(10 - z/2) dz, over cells. Cells that are NaN add nothing."""
    return float(np.sum(np.fmax(1 - factor_of_safety, 0) * np.maximum(10 - 0.5 * depth, 0) * thickness))


def _cells(*breaks: Floats | float) -> tuple[Floats, Floats]:
    edges = np.unique(np.round(np.hstack([np.arange(0, _DEEPEST + _CELL / 2, _CELL), *breaks]), 6))
    edges = edges[edges <= _DEEPEST]
    return 0.5 * (edges[:-1] + edges[1:]), np.diff(edges)


def _spans(depth: Floats, thickness: Floats, chosen: NDArray[np.bool_]) -> str:
    turns = np.flatnonzero(np.diff(chosen, prepend=False, append=False)).reshape(-1, 2)
    return ", ".join(f"{depth[a] - thickness[a] / 2:.1f}–{depth[b - 1] + thickness[b - 1] / 2:.1f} m" for a, b in turns)


def _soil_at(profile: Profile, soils: Sequence[Soil] | Soil, depth: Floats) -> tuple[NDArray[np.str_], Floats, Floats]:
    listed = [soils] if isinstance(soils, Soil) else list(soils) or [Soil()]
    layer = checks.broadcast("soils", np.arange(len(listed)), profile.layers, "layers")[profile.layer_at(depth)]
    kind, fines, e_min = (
        np.array([getattr(soil, name) for soil in listed])[layer] for name in ("kind", "fines", "e_min")
    )
    return kind, fines, e_min


def _assess(
    profile: Profile,
    scenario: Scenario,
    method: str,
    curve: StrengthCurve | None,
    cells: tuple[Floats, Floats],
    soil: tuple[NDArray[np.str_], Floats, Floats],
) -> Assessment:
    (depth, thickness), (kind, fines, e_min), limits = cells, soil, METHODS[method]
    layer = profile.layer_at(depth)
    vs, density = profile.vs[layer], profile.density[layer]
    overburden = np.append(0, np.cumsum(profile.density[:-1] * profile.thickness))
    total = GRAVITY / 1e3 * (overburden[layer] + density * (depth - profile.top[layer]))
    effective = total - GRAVITY * np.maximum(depth - scenario.water_table, 0)
    if effective.min() <= 0:
        at = int(np.argmax(effective <= 0))
        raise InputError(
            f"Layer {layer[at] + 1}: the ground would float at {depth[at]:.1f} m; "
            "saturated soil is denser than 1000 kg/m³."
        )

    status = np.select(
        [depth < scenario.water_table, np.isin(kind, NOT_LIQUEFIABLE), depth > limits.deepest],
        ["above the water table", kind, f"below the method's {limits.deepest:g} m"],
        ASSESSED,
    )
    outside = (effective < limits.stresses[0]) | (effective > limits.stresses[1])
    label, probability, warnings = limits.title, np.full(depth.size, np.nan), []
    uniform = 0.65 * scenario.pga * total / effective
    if method == "andrus-stokoe":
        index = triggering.normalised_vs(vs, effective)
        demand = uniform * triggering.andrus_stokoe_reduction(depth)
        resistance = triggering.andrus_stokoe_resistance(index, fines) * triggering.magnitude_scaling(
            scenario.magnitude
        )
    elif method == "kayen":
        index = triggering.normalised_vs(vs, effective, cap=1.5)
        reduction = triggering.kayen_reduction(depth, scenario.pga, scenario.magnitude, profile.average_vs(12))
        # The fitted r_d can fall through zero for very soft ground in strong shaking.
        weak = ~(reduction >= 0.3) | (reduction > 1.05)
        if np.any(weak & (status == ASSESSED)):
            warnings.append(
                "Kayen's r_d leaves its plausible range at "
                f"{_spans(depth, thickness, weak & (status == ASSESSED))}; "
                "the larger r_d of Andrus and Stokoe is used there."
            )
        demand = uniform * np.where(weak, triggering.andrus_stokoe_reduction(depth), reduction)
        resistance = triggering.kayen_resistance(index, scenario.magnitude, effective, fines)
        probability = triggering.kayen_probability(index, demand, scenario.magnitude, effective, fines)
    else:
        curve = curve or own_strength_curve()
        index = triggering.normalised_modulus(vs, density, effective * (1 + 2 * scenario.k0) / 3, e_min)
        demand = triggering.tokimatsu_demand(scenario.pga, scenario.magnitude, total / effective, depth)
        resistance, label = curve.at(index), f"{label} (strength curve: {curve.name})"
        off_curve = (index < curve.modulus[0]) | ((index > curve.modulus[-1]) & (resistance <= demand))
        if np.any(off_curve & (status == ASSESSED)):
            warnings.append(
                "G_N is off the strength curve at "
                f"{_spans(depth, thickness, off_curve & (status == ASSESSED))}; the strength there errs low."
            )

    assessed = status == ASSESSED
    if np.any(outside & assessed):
        low, high = limits.stresses
        warnings.append(
            f"Extrapolated at {_spans(depth, thickness, outside & assessed)}: "
            f"σ'v is outside the {low:g}–{high:g} kPa of the case histories."
        )
    if not limits.magnitudes[0] <= scenario.magnitude <= limits.magnitudes[1]:
        warnings.append(
            f"The magnitude is outside the {limits.magnitudes[0]:g}–{limits.magnitudes[1]:g} of the case histories."
        )
    if not assessed.any():
        warnings.append("No depth was assessed, so a thickness of 0 says nothing about safety.")
    demand, resistance, probability = (
        np.where(assessed, values, np.nan) for values in (demand, resistance, probability)
    )
    return Assessment(
        method,
        label,
        depth,
        thickness,
        total,
        effective,
        index,
        demand,
        resistance,
        probability,
        status,
        outside & assessed,
        tuple(warnings),
    )


def liquefaction(
    profile: Profile,
    scenario: Scenario,
    method: str = "andrus-stokoe",
    soils: Sequence[Soil] | Soil = (),
    curve: StrengthCurve | None = None,
) -> Assessment:
    """Assess the top 30 m by "andrus-stokoe", "kayen" or "tokimatsu".

    `soils` is one for each layer or one for all; without it every layer is clean sand, the cautious case.
    `curve` replaces this project's own strength curve in Tokimatsu's procedure.
    """
    cells = _cells(profile.top, scenario.water_table)
    return _assess(
        profile, scenario, checks.choice("method", method, METHODS), curve, cells, _soil_at(profile, soils, cells[0])
    )


@dataclass(frozen=True, eq=False)
class EnsembleAssessment:
    """The spread that the uncertainty in Vs alone causes. Percentiles are the 5th, 50th and 95th.

    `factor_of_safety` is (3, depth). `probability` is the share of members with F_L ≤ 1 at each depth;
    for Kayen's method it is the mean P_L, which also holds that method's own uncertainty.
    """

    depth: Floats
    factor_of_safety: Floats
    probability: Floats
    liquefiable_thickness: Floats
    lpi: Floats
    any_liquefaction: float


def ensemble_liquefaction(
    ensemble: Ensemble,
    layering: Profile,
    scenario: Scenario,
    method: str = "andrus-stokoe",
    soils: Sequence[Soil] | Soil = (),
    curve: StrengthCurve | None = None,
) -> EnsembleAssessment:
    """Assess every member. `soils` belong to the layers of `layering`, and stay at those depths."""
    cells = _cells(layering.top, scenario.water_table)
    method = checks.choice("method", method, METHODS)
    soil = _soil_at(layering, soils, cells[0])
    members = [_assess(profile, scenario, method, curve, cells, soil) for profile in ensemble.profiles]
    safety = np.array([member.factor_of_safety for member in members])
    percent = [5, 50, 95]
    each = (
        [member.probability for member in members]
        if method == "kayen"
        else np.where(np.isnan(safety), np.nan, safety <= 1)
    )
    thickness = np.array([member.liquefiable_thickness for member in members])
    return EnsembleAssessment(
        cells[0],
        np.percentile(safety, percent, axis=0, method="nearest"),
        np.mean(each, axis=0),
        np.percentile(thickness, percent),
        np.percentile([member.lpi for member in members], percent),
        float(np.mean(thickness > 0)),
    )


def resistance_chart(method: str, scenario: Scenario, curve: StrengthCurve | None = None) -> tuple[Floats, Floats]:
    """Resistance of clean sand at this magnitude and 100 kPa, against Vs1 or G_N."""
    if checks.choice("method", method, METHODS) == "tokimatsu":
        curve = curve or own_strength_curve()
        return curve.modulus, curve.strength
    if method == "kayen":
        vs1 = np.linspace(60, 260, 101)
        return vs1, triggering.kayen_resistance(vs1, scenario.magnitude, 100.0)
    vs1 = np.linspace(60, 214, 155)
    return vs1, triggering.andrus_stokoe_resistance(vs1) * triggering.magnitude_scaling(scenario.magnitude)
