"""An independent oracle: the equations of motion integrated by matrix exponentials in 60 digits."""

import mpmath as mp

mp.mp.dps = 60


def _system(profile, j, omega, k):
    rho = mp.mpf(profile.density[j])
    mu, m = rho * mp.mpf(profile.vs[j]) ** 2, rho * mp.mpf(profile.vp[j]) ** 2
    lam = m - 2 * mu
    rows = [
        [0, k, 1 / mu, 0],
        [-k * lam / m, 0, 0, 1 / m],
        [k * k * 4 * mu * (lam + mu) / m - omega**2 * rho, 0, 0, k * lam / m],
        [0, -(omega**2) * rho, -k, 0],
    ]
    return mp.matrix(rows)


def surface_state(profile, frequency, velocity):
    """The 4×2 matrix of displacement and stress at the surface, for the half-space's two decaying waves."""
    omega = 2 * mp.pi * mp.mpf(frequency)
    k = omega / velocity
    vs, vp, mu = (
        mp.mpf(profile.vs[-1]),
        mp.mpf(profile.vp[-1]),
        mp.mpf(profile.density[-1]) * mp.mpf(profile.vs[-1]) ** 2,
    )
    a, b = mp.sqrt(k * k - (omega / vp) ** 2), mp.sqrt(k * k - (omega / vs) ** 2)
    g = k * k + b * b
    state = mp.matrix([[k, b], [a, k], [-2 * mu * k * a, -mu * g], [-mu * g, -2 * mu * k * b]])
    for j in reversed(range(profile.layers - 1)):
        state = mp.expm(-_system(profile, j, omega, k) * mp.mpf(profile.thickness[j])) * state
    return state


def determinant(profile, frequency, velocity):
    state = surface_state(profile, frequency, mp.mpf(velocity))
    return state[2, 0] * state[3, 1] - state[2, 1] * state[3, 0]


def ellipticity(profile, frequency, velocity):
    bracket = mp.mpf(velocity) * (1 - mp.mpf("1e-9")), mp.mpf(velocity) * (1 + mp.mpf("1e-9"))
    root = mp.findroot(
        lambda c: determinant(profile, frequency, c), bracket, solver="secant", verify=False, maxsteps=12
    )
    state = surface_state(profile, frequency, root)
    motion = state * mp.matrix([state[2, 1], -state[2, 0]])
    return float(-motion[0] / motion[1])
