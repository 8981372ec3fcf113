"""From independent standard normal numbers to a layered model."""

import math

import numpy as np

from seismo.checks import Floats
from seismo.kernels.compiler import helper, inlined, kernel
from seismo.kernels.layer import DENSITY, INVERSE_QP, THICKNESS, VP, VS

# Columns of the table that describes each unknown. It is logistic about CENTRE plus FOLLOWS times the
# unknown before it, cut off at LOW and HIGH, and at that unknown too if it RISES.
CENTRE, SCALE, FOLLOWS, LOW, HIGH, RISES = range(6)
WATER_VP = 1500.0
NUDGE = 1e-6


@inlined
def _logistic(x: float) -> float:
    return 1 / (1 + math.exp(-min(max(x, -30.0), 30.0)))


@helper
def _unknowns(z: Floats, table: Floats) -> Floats:
    values, before = np.empty(z.size), 0.0
    for i in range(z.size):
        centre, scale, high = table[i, CENTRE] + table[i, FOLLOWS] * before, table[i, SCALE], table[i, HIGH]
        low = max(table[i, LOW], before) if table[i, RISES] else table[i, LOW]
        least, most = _logistic((low - centre) / scale), _logistic((high - centre) / scale)
        share = least + 0.5 * math.erfc(-z[i] / math.sqrt(2)) * (most - least)
        before = values[i] = min(max(centre + scale * math.log(share / (1 - share)), low), high)
    return values


@kernel
def models(z: Floats, table: Floats, known: Floats, water_table: float, nudged: bool) -> Floats:
    """The model of z and, if `nudged`, of z plus NUDGE along each axis, as (model, row, layer).

    The unknowns are ln Vs of each layer, ln thickness, then Poisson's ratio; `known` is a model with the
    density and damping. A water table (m; NaN for none) adds an interface, with water's Vp below it.
    """
    layers, wet = known.shape[1], not math.isnan(water_table)
    stack, point = np.empty((z.size + 1 if nudged else 1, 6, layers + wet)), z.copy()
    for m in range(stack.shape[0]):
        if m:
            point[m - 1] += NUDGE
        values = _unknowns(point, table)
        if m:
            point[m - 1] = z[m - 1]
        column, top = 0, 0.0
        for j in range(layers):
            vs, poisson = math.exp(values[j]), values[2 * layers - 1 + j]
            vp = vs * math.sqrt((2 - 2 * poisson) / (1 - 2 * poisson))
            floor = top + math.exp(values[layers + j]) if j < layers - 1 else np.inf
            for part in range(2 if top <= water_table < floor else 1):
                end = water_table if part == 0 and top <= water_table < floor else floor
                stack[m, THICKNESS, column] = max(end - top, 1e-9) if end < np.inf else 1.0
                stack[m, VS, column] = vs
                stack[m, VP, column] = max(vp, WATER_VP) if end > water_table else vp
                for row in range(DENSITY, INVERSE_QP + 1):
                    stack[m, row, column] = known[row, j]
                column, top = column + 1, end
    return stack
