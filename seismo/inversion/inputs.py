"""What an inversion is given: the measurements, and what the engineer knows."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from seismo import checks
from seismo.curves import Curve
from seismo.errors import InputError
from seismo.profile import FASTEST_VS, SLOWEST_VS, Profile
from seismo.records import Picks

MOST_LAYERS = 30
Bounds = tuple[tuple[float, float], ...]


@dataclass(frozen=True, eq=False)
class Observations:
    """A curve, and whatever else was measured at the site.

    picks: first arrivals of S waves.
    predominant_frequency: the first prominent peak of the vertical motion beside the curve's load, Hz,
        at its nearest sensor (1 m if it names none). It is not the H/V peak. Its error defaults to 5 %.
    """

    curve: Curve
    picks: Picks | None = None
    predominant_frequency: float | None = None
    predominant_std: float | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.curve, Curve):
            raise InputError(f"An inversion needs a seismo.Curve; got {type(self.curve).__name__}.")
        if np.unique(self.curve.frequency).size < 3:
            raise InputError(
                f"An inversion needs at least 3 frequencies; the curve has {np.unique(self.curve.frequency).size}."
            )
        for name in "predominant_frequency", "predominant_std":
            if getattr(self, name) is not None:
                checks.freeze(self, **{name: checks.number(name, getattr(self, name), 1e-3, 1e4, "Hz")})


@dataclass(frozen=True)
class Settings:
    """What is known beforehand, and how to search. Whatever is left out comes from the data.

    layers: how many, counting the half-space; None tries several.
    vs_bounds, thickness_bounds, poisson_bounds: (low, high) for all layers, or one pair for each.
        NaN leaves an end to the default, and equal ends fix the value.
    thickness: fixed thicknesses from a boring, m.
    water_table: depth in m, below which Vp is at least water's. It adds an interface there.
    reversals: whether a layer may be slower than the one above.
    density, qs: one value or one for each layer; never fitted.
    start: a profile to start from as well; it also gives the layer count, density and Q unless they are set.
    fit_ellipticity: fit the curve's u/w. Otherwise it is held out as a check.
    starts: random starts for each layer count; None for the default.
    members: size of the ensemble; 0 for the best fit alone, None for the default.
    """

    layers: int | None = None
    vs_bounds: Bounds = ()
    thickness_bounds: Bounds = ()
    poisson_bounds: Bounds = ()
    thickness: tuple[float, ...] = ()
    water_table: float | None = None
    reversals: bool = True
    density: tuple[float, ...] = ()
    qs: tuple[float, ...] = ()
    start: Profile | None = None
    fit_ellipticity: bool = False
    starts: int | None = None
    members: int | None = None
    seed: int = 0

    def __post_init__(self) -> None:
        checks.whole("seed", self.seed, 0, 2**63 - 1)
        if self.starts is not None:
            checks.whole("starts", self.starts, 1, 10_000)
        if self.members is not None:
            checks.whole("members", self.members, 0, 20_000)
            if 0 < self.members < 20:
                raise InputError(
                    f"members must be 0, or at least 20 for an interval to mean anything; got {self.members}."
                )
        if self.water_table is not None:
            checks.freeze(self, water_table=checks.number("The water table", self.water_table, 0, 1e4, "m"))
        self._check_bounds("vs_bounds", "Vs", SLOWEST_VS, FASTEST_VS)
        self._check_bounds("thickness_bounds", "thickness", 1e-3, 1e5)
        self._check_bounds("poisson_bounds", "Poisson's ratio", 0, 0.4999)
        for name in "thickness", "density", "qs":
            checks.freeze(self, **{name: tuple(checks.vector(name, getattr(self, name)).tolist())})
        self._settle_layers()
        if self.start is not None:
            damped = np.isfinite(self.start.qs).any()
            checks.freeze(self, density=self.density or tuple(self.start.density.tolist()))
            checks.freeze(self, qs=self.qs or (tuple(self.start.qs.tolist()) if damped else ()))
        # A profile made of them reports any bad value by its layer.
        Profile(self.thickness or [1.0] * ((self.layers or 1) - 1), 100, 0.3, self.density or 1900, self.qs or 25)

    def _check_bounds(self, field: str, name: str, least: float, most: float) -> None:
        try:
            pairs = np.array(getattr(self, field), dtype=float).reshape(-1, 2)
        except (TypeError, ValueError):
            raise InputError(f"{field} must be (low, high), or one such pair for each layer.") from None
        for ends in pairs.T:
            checks.require(
                ~((ends < least) | (ends > most)), f"a bound on {name}", ends, f"from {least:g} to {most:g}", "Layer"
            )
        checks.require(
            ~(pairs[:, 0] > pairs[:, 1]), f"the lower bound on {name}", pairs[:, 0], "at most the upper", "Layer"
        )
        checks.freeze(self, **{field: tuple(map(tuple, pairs.tolist()))})

    def _settle_layers(self) -> None:
        counts = {name: len(getattr(self, name)) for name in ("vs_bounds", "poisson_bounds", "density", "qs")}
        counts = {name: count for name, count in counts.items() if count > 1}
        if len(self.thickness_bounds) > 1:
            counts["thickness_bounds"] = len(self.thickness_bounds) + 1
        if self.thickness:
            counts["thickness"] = len(self.thickness) + 1
        if self.start is not None:
            counts["start"] = self.start.layers
        if self.layers is not None:
            counts["layers"] = checks.whole("layers", self.layers, 1, MOST_LAYERS)
        if len(set(counts.values())) > 1:
            said = ", ".join(f"{name} gives {count}" for name, count in counts.items())
            raise InputError(f"The settings disagree on the number of layers, counting the half-space: {said}.")
        if counts:
            checks.freeze(self, layers=checks.whole("layers", max(counts.values()), 1, MOST_LAYERS))

    def replace(self, **changes: Any) -> "Settings":
        """A copy with some fields changed."""
        return replace(self, **changes)
