"""Fit Seismo's default G_N strength curve to Kayen's case histories, and try it on Andrus's.

    python scripts/fit_strength_curve.py FOLDER [--write]

FOLDER holds kayen2013_cases.csv and andrus1999_cases.csv. Neither gives density, e_min or K₀, so every
case is taken as 1900 kg/m³, 0.65 and 0.5.
"""

from pathlib import Path

import click
import numpy as np
import pandas as pd
from scipy.optimize import minimize
from scipy.special import log_ndtr, ndtri

from seismo.checks import Floats
from seismo.formats.table import write_table
from seismo.hazard import triggering
from seismo.hazard.scenario import OWN_FIT, StrengthCurve

TABLE = Path(__file__).resolve().parent.parent / "seismo" / "hazard" / "strength_curve.csv"


def _modulus(vs: Floats, effective_stress: Floats) -> Floats:
    return triggering.normalised_modulus(vs, 1900, effective_stress * 2 / 3, 0.65)


def fit(folder: Path) -> StrengthCurve:
    """P_L = Φ((ln demand - a - b·G_N^p)/σ) by maximum likelihood; the curve is where P_L is 15 %."""
    cases = pd.read_csv(folder / "kayen2013_cases.csv")
    stress = cases.sigma_v_eff_kPa.to_numpy()
    depth = (cases.layer_top_m + cases.layer_bottom_m) / 2
    modulus = _modulus(cases.Vs1_m_s / triggering.normalised_vs(1.0, stress, cap=1.5), stress) / 500
    demand = np.log(triggering.tokimatsu_demand(cases.amax_g, cases.Mw, cases.sigma_v_kPa / stress, depth))
    sign = np.where(cases.liquefied == 1, 1, -1)
    # The histories hold more liquefied sites than the ground does; each outcome gets half the weight.
    weight = 0.5 / np.where(sign > 0, np.mean(sign > 0), np.mean(sign < 0))

    def surprise(values: Floats) -> float:
        a, b, power, sigma = values
        return -np.sum(weight * log_ndtr(sign * (demand - a - b * modulus**power) / sigma))

    options = {"xatol": 1e-8, "fatol": 1e-10, "maxiter": 20_000}
    a, b, power, sigma = minimize(surprise, [-2.5, 1, 1.4, 0.4], method="Nelder-Mead", options=options).x
    grid = np.arange(150.0, 1101, 25)
    strength = np.exp(a + b * (grid / 500) ** power + sigma * ndtri(triggering.DESIGN_PROBABILITY))
    return StrengthCurve(grid[strength < 2], strength[strength < 2].round(4), OWN_FIT)


def flagged(folder: Path, curve: StrengthCurve) -> dict[str, tuple[int, int]]:
    """Of Andrus's 96 liquefied and 129 other cases, how many each method flags as clean sand."""
    cases = pd.read_csv(folder / "andrus1999_cases.csv")
    vs = cases["Vs (m/s)"].to_numpy()
    stress = cases["Eff. Vert. Stress (kPa)"].to_numpy()
    ratio = cases["Vert. Stress (kPa)"] / stress
    flags = {
        "Andrus and Stokoe": triggering.andrus_stokoe_resistance(cases["Vs1 (m/s)"]) <= cases["CSR7.5"],
        "Kayen et al.": triggering.kayen_resistance(triggering.normalised_vs(vs, stress, 1.5), cases.MW, stress)
        <= cases.CSR,
        "G_N, own fit": curve.at(_modulus(vs, stress))
        <= triggering.tokimatsu_demand(cases["amax avg (g)"], cases.MW, ratio, cases["Depth (m)"]),
    }
    return {name: (int(flag[cases.Liq == 1].sum()), int(flag[cases.Liq == 0].sum())) for name, flag in flags.items()}


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--write", is_flag=True, help="Replace the table that ships with Seismo.")
def main(folder: Path, write: bool) -> None:
    curve = fit(folder)
    if write:
        TABLE.write_bytes(write_table({"g_n": curve.modulus, "strength": curve.strength}, [OWN_FIT]))
    for name, (liquefied, others) in flagged(folder, curve).items():
        click.echo(f"{name}: flags {liquefied} of 96 liquefied cases and {others} of 129 others")


if __name__ == "__main__":
    main()
