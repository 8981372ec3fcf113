"""The liquefaction results of a state, for the tab and the report."""

from functools import lru_cache

from seismo.ensemble import Ensemble
from seismo.hazard.liquefaction import METHODS, Assessment, ensemble_liquefaction, liquefaction
from seismo_dashboards.state import State

_assessed = lru_cache(maxsize=96)(liquefaction)
spread = lru_cache(maxsize=8)(ensemble_liquefaction)


def by_method(state: State) -> dict[str, Assessment]:
    """The sliders' profile by every method."""
    return {
        method: _assessed(state.profile, state.scenario, method, state.soils, state.strength_curve)
        for method in METHODS
    }


def titles(state: State) -> list[str]:
    """The methods' short names, which always say whose strength curve is in use."""
    whose = "Seismo's own curve" if state.strength_curve is None else state.strength_curve.name
    return [method.title + f" ({whose})" * (name == "tokimatsu") for name, method in METHODS.items()]


def ensemble_of(state: State) -> Ensemble | None:
    """The inversion's ensemble, if the sliders hold one of its profiles; with any other, its bands would mislead."""
    found = state.inversion
    if found is None or found.ensemble is None:
        return None
    return found.ensemble if state.profile == found.profile or state.profile in found.ensemble.profiles else None


def unresolved(state: State) -> str:
    """A warning if the sliders hold an inverted profile whose data do not reach the depths that are assessed."""
    found = state.inversion
    if found is None or found.resolved_depth >= 20 or not (state.profile == found.profile or ensemble_of(state)):
        return ""
    return f"The data resolve only the top {found.resolved_depth:.0f} m; F_L below that rests on assumption."
