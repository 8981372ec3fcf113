"""Site class by Vs30 alone. Both codes also have classes for soft clay, peat and liquefiable ground,
which override these and which Vs30 cannot show.
"""

import numpy as np
from numpy.typing import ArrayLike

from seismo import checks
from seismo.formats.columns import FOOT

# Classes from the softest, and the Vs30 (m/s) between them.
CODES = {
    "ASCE 7-22": (
        ("E", "DE", "D", "CD", "C", "BC", "B", "A"),
        FOOT * np.array([500, 700, 1000, 1450, 2100, 3000, 5000]),
    ),
    "Eurocode 8": (("D", "C", "B", "A"), np.array([180.0, 360.0, 800.0])),
}
CAVEAT = "By Vs30 alone: soft clay, peat or liquefiable ground can put a site in a special class."


def class_probabilities(vs30: ArrayLike) -> dict[str, dict[str, float]]:
    """For each code, the share of the Vs30 values (m/s) in each class that has any. A boundary goes to the softer."""
    values = checks.positive("Vs30", vs30, "m/s")
    shares = {}
    for code, (names, limits) in CODES.items():
        counts = np.bincount(np.searchsorted(limits, values), minlength=len(names))
        shares[code] = {name: float(count / values.size) for name, count in zip(names, counts, strict=True) if count}
    return shares


def site_class(vs30: float) -> dict[str, str]:
    """The class of one Vs30 (m/s) in each code."""
    return {code: next(iter(shares)) for code, shares in class_probabilities([vs30]).items()}
