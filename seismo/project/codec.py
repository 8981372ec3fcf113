"""Seismo's values as JSON and raw arrays. Only the listed types can be stored, and nothing stored is ever run."""

import hashlib
import math
from collections.abc import Callable, Mapping
from dataclasses import fields
from typing import Any

import numpy as np

from seismo.curves import Curve
from seismo.ensemble import Ensemble
from seismo.field.conditioning import Conditioning
from seismo.field.two_station import PairMeasurement
from seismo.hazard.scenario import Scenario, Soil, StrengthCurve
from seismo.inversion.appraisal import DepthSensitivity
from seismo.inversion.inputs import Observations, Settings
from seismo.inversion.misfit import Prediction
from seismo.inversion.run import Inversion
from seismo.inversion.sampling import Diagnostics
from seismo.profile import Profile
from seismo.project.review import Comment, Version
from seismo.project.sites import Site, SiteResult
from seismo.records import Accelerogram, Picks, Record
from seismo.rig.signals import Calibration
from seismo.rig.sweep import Plan

# These names and their fields are the file format. A field may be added, with a default; any other
# change needs a migration in `store`.
TYPES: dict[str, Any] = {
    "accelerogram": Accelerogram,
    "calibration": Calibration,
    "comment": Comment,
    "conditioning": Conditioning,
    "curve": Curve,
    "depth_sensitivity": DepthSensitivity,
    "diagnostics": Diagnostics,
    "ensemble": Ensemble,
    "inversion": Inversion,
    "observations": Observations,
    "pair_measurement": PairMeasurement,
    "picks": Picks,
    "plan": Plan,
    "prediction": Prediction,
    "record": Record,
    "scenario": Scenario,
    "settings": Settings,
    "site": Site,
    "site_result": SiteResult,
    "soil": Soil,
    "strength_curve": StrengthCurve,
    "version": Version,
}
_NAMES = {kind: name for name, kind in TYPES.items()}
_ELEMENTS = {"f": "<f8", "i": "<i8", "b": "|b1", "c": "<c16"}


def encode(value: Any, blobs: dict[str, bytes]) -> Any:
    """The JSON form of a value. The bytes of its arrays are added to `blobs` under their SHA-256."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and not math.isfinite(value):
        return {"type": "float", "value": str(value)}
    if value is None or isinstance(value, bool | int | float | str):
        return value
    if isinstance(value, tuple | list):
        return [encode(item, blobs) for item in value]
    if isinstance(value, np.ndarray):
        if value.dtype.kind == "U":
            return value.tolist()
        data = value.astype(_ELEMENTS[value.dtype.kind]).tobytes()
        blobs[digest := hashlib.sha256(data).hexdigest()] = data
        return {"type": "array", "element": value.dtype.kind, "shape": value.shape, "blob": digest}
    if isinstance(value, Profile):
        return {"type": "profile", **value.to_dict()}
    return {
        "type": _NAMES[type(value)],
        **{item.name: encode(getattr(value, item.name), blobs) for item in fields(value)},
    }


def decode(stored: Any, blob: Callable[[str], bytes]) -> Any:
    """The inverse of `encode`, with tuples for lists. Values pass their own checks again."""
    if isinstance(stored, list):
        return tuple(decode(item, blob) for item in stored)
    if not isinstance(stored, Mapping):
        return stored
    kind = stored["type"]
    rest = {name: item for name, item in stored.items() if name != "type"}
    if kind == "float":
        return float(rest["value"])
    if kind == "array":
        return np.frombuffer(blob(rest["blob"]), _ELEMENTS[rest["element"]]).reshape(rest["shape"])
    if kind == "profile":
        return Profile.from_dict(rest)
    return TYPES[kind](**{name: decode(item, blob) for name, item in rest.items()})
