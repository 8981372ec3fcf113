"""cosh and sinh across half a layer, without branches or library calls, so that loops vectorise.

Both are multiplied by exp(-Re x), so that neither overflows however thick the layer is.
"""

import math

import numpy as np

from seismo.kernels.compiler import inlined
from seismo.kernels.compiler import multiply_add as fma

# Taylor terms, highest first: enough for double precision up to an argument of π/2.
_COSH = tuple(1 / math.factorial(2 * n) for n in range(10, 0, -1))
_SINH = tuple(1 / math.factorial(2 * n + 1) for n in range(10, 0, -1))
_PI_ROUNDING = 1.2246467991473532e-16  # π less its nearest double
_OPAQUE = 25.0  # exp(-2x) is far below rounding from here on
_TINY = 1e-30


@inlined
def _series(terms: tuple[float, ...], y: float) -> float:
    """Σ terms · y^n for n from 10 down to 1, as two interleaved chains that the processor overlaps."""
    y2 = y * y
    even = fma(fma(fma(fma(terms[0], y2, terms[2]), y2, terms[4]), y2, terms[6]), y2, terms[8])
    odd = fma(fma(fma(fma(terms[1], y2, terms[3]), y2, terms[5]), y2, terms[7]), y2, terms[9])
    return fma(even, y2, odd * y)


@inlined
def _double_four_times(m: float) -> float:
    """exp(16x) - 1 from exp(x) - 1."""
    m *= 2 + m
    m *= 2 + m
    m *= 2 + m
    return m * (2 + m)


@inlined
def _within_half_turn(x: float) -> tuple[float, float]:
    """n and r with x = nπ + r and |r| ≤ π/2."""
    turns = np.rint(x * (1 / math.pi))
    return turns, fma(-turns, _PI_ROUNDING, fma(-turns, math.pi, x))


@inlined
def real_pair(square: float, half: float) -> tuple[float, float, float, float]:
    """For a vertical wavenumber a = √square, real or imaginary, and x = a·half, return

    cosh x and sinh(x)/a, up to a common factor; the square of that factor; and the number of half
    wavelengths in the whole layer. For an imaginary a the factor is ±1, with the cosine positive.
    """
    travels = square < 0
    a = math.sqrt(max(abs(square), _TINY))
    x = a * half
    turns, rest = _within_half_turn(x)
    r = rest if travels else min(x, _OPAQUE) * (1 / 16)
    y = -r * r if travels else r * r
    cosh_less_one = _series(_COSH, y)
    sinh = fma(r, _series(_SINH, y), r)
    m = _double_four_times(cosh_less_one - sinh)
    m *= 2 + m  # exp(-2x) - 1
    cosine = max(1 + cosh_less_one, _TINY) if travels else 1 + 0.5 * m
    sine = sinh if travels else -0.5 * m
    scale = 1.0 if travels else max(1 + m, _TINY)
    nodes = 2 * turns - (1.0 if rest < 0 else 0.0) if travels else 0.0
    return cosine, sine / a, scale, nodes


@inlined
def root(z: complex) -> complex:
    """The square root with a real part that is not negative."""
    large = math.sqrt(0.5 * (math.sqrt(z.real * z.real + z.imag * z.imag) + abs(z.real)) + _TINY**2)
    small = 0.5 * abs(z.imag) / large
    imaginary = small if z.real >= 0 else large
    return complex(large if z.real >= 0 else small, imaginary if z.imag >= 0 else -imaginary)


@inlined
def reciprocal(z: complex) -> complex:
    """1/z without the branches of a guarded division."""
    scale = 1 / (z.real * z.real + z.imag * z.imag)
    return complex(z.real * scale, -z.imag * scale)


@inlined
def complex_pair(a: complex, half: float) -> tuple[complex, complex, float]:
    """cosh x and sinh(x)/a for x = a·half, up to a common factor, and the size of that factor."""
    r = min(a.real * half, _OPAQUE) * (1 / 16)
    m = _double_four_times(_series(_COSH, r * r) - r - r * _series(_SINH, r * r))  # exp(-Re x) - 1
    sinh = -0.5 * m * (2 + m)
    cosh = 1 - sinh
    _, rest = _within_half_turn(a.imag * half)
    cos, sin = 1 + _series(_COSH, -rest * rest), rest + rest * _series(_SINH, -rest * rest)
    return complex(cosh * cos, sinh * sin), complex(sinh * cos, cosh * sin) * reciprocal(a), 1 + m
