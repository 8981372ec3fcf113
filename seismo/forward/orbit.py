"""The shape and sense of a particle's orbit."""

import numpy as np
from numpy.typing import ArrayLike

from seismo.checks import Floats


def signed_ratio(radial: ArrayLike, vertical: ArrayLike) -> Floats:
    """u/w from complex amplitudes shaped (stations, ...), pooled over the stations; positive retrograde.

    Radial is positive away from the source, vertical is positive down and the time factor is
    exp(+iωt), so a retrograde orbit has u = -i·|u/w|·w.
    """
    u, w = np.asarray(radial), np.asarray(vertical)
    with np.errstate(divide="ignore", invalid="ignore"):
        size = np.sqrt(np.sum(abs(u) ** 2, axis=0) / np.sum(abs(w) ** 2, axis=0))
    return np.where(np.sum(u * w.conj(), axis=0).imag <= 0, size, -size)
