"""Surface motion under a plane P or SV wave.

Haskell's product fails because the determinant of its two columns is a small difference of huge
terms. Here that determinant comes from the layer stiffness instead. The columns enter only linearly,
which loses nothing, and nothing divides by the displacement of an interface, which may be a node.
"""

import numpy as np

from seismo.checks import Complexes, Floats
from seismo.kernels import damped
from seismo.kernels.compiler import kernel
from seismo.kernels.elementary import reciprocal
from seismo.kernels.layer import THICKNESS, VS, joined, mirrored


@kernel
def surface_motion(
    model: Floats, frequency: Floats, k: complex, a: Complexes, b: Complexes, incident: Complexes
) -> Complexes:
    """(U, W) at the surface, as (2, n), for `incident` (U, W) at the top of the half-space.

    k and each layer's a and b are in the units of `damped`. In the layers Re a and Re b are not negative.
    """
    s, p, inertia = damped.materials(model)
    x = damped.bottom(k, s[-1], p[-1], a[-1], b[-1], inertia[-1])
    push, lift = 2 * x[1] * incident[0] * reciprocal(x[0]), 2 * x[3] * incident[1] * reciprocal(x[0])
    motion = np.empty((2, frequency.size), np.complex128)
    for f in range(frequency.size):
        above = (1 + 0j, 0j, 0j, 0j, 0j)
        u, w = (1 + 0j, 0j, 0j, 0j), (0j, 1 + 0j, 0j, 0j)
        for j in range(s.size - 1):
            thickness = model[THICKNESS, j] * 2 * np.pi * frequency[f] / model[VS, -1]
            above, by = damped.step(above, k, s[j], p[j], a[j], b[j], inertia[j], thickness)
            by *= np.exp(-min(a[j].real, b[j].real) * thickness)
            u = damped.carry((u[0] * by, u[1] * by, u[2] * by, u[3] * by), k, s[j], a[j], b[j], inertia[j], thickness)
            w = damped.carry((w[0] * by, w[1] * by, w[2] * by, w[3] * by), k, s[j], a[j], b[j], inertia[j], thickness)
        over = reciprocal(joined(mirrored(above), x))
        u_x, u_z = x[1] * u[0] + x[2] * u[1] + x[0] * u[2], x[2] * u[0] + x[3] * u[1] + x[0] * u[3]
        w_x, w_z = x[1] * w[0] + x[2] * w[1] + x[0] * w[2], x[2] * w[0] + x[3] * w[1] + x[0] * w[3]
        motion[0, f], motion[1, f] = (w_z * push - w_x * lift) * over, (u_x * lift - u_z * push) * over
    return motion
