"""Example sites. Any data made from them is simulated and says so."""

from seismo.profile import Profile

# The first three are the sites of Saitoh, Harada, Mori, Wang and Yamashita; the last is Sato's M1.
THREE_LAYERS = Profile(
    [2.5, 4, 3.5], [180, 250, 340, 480], [0.42, 0.39, 0.37, 0.30], [1800] * 3 + [2000], [25] * 3 + [50]
)
ONE_LAYER = Profile([6], [152, 304], [0.40, 0.35], [1800, 2000], 25)
SOFT_SITE = Profile(
    [2, 4, 8],
    [80, 120, 180, 360],
    vp=[294, 857, 1285.5, 1322.7],
    density=[1800] * 3 + [2000],
    qs=[25] * 3 + [50],
)
STIFF_CRUST = Profile([2, 5, 8], [280, 140, 220, 420], [0.30, 0.42, 0.40, 0.33], [1950, 1750, 1850, 2000], 25)
BURIED_SOFT_LAYER = Profile(
    [3, 5, 4, 8],
    [170, 260, 120, 320, 500],
    [0.35, 0.35, 0.47, 0.40, 0.33],
    [1800, 1900, 1650, 1900, 2050],
    25,
)
SOFT_ON_ROCK = Profile([6, 11], [110, 135, 1500], [0.26, 0.35, 0.41], [1800, 1900, 2200], [25, 25, 100])
SATO_M1 = Profile([100], 200, 0.45, 1800)

PROFILES = {
    "Three layers (Saitoh)": THREE_LAYERS,
    "One layer (Saitoh)": ONE_LAYER,
    "Soft site (Saitoh)": SOFT_SITE,
    "Stiff crust": STIFF_CRUST,
    "Buried soft layer": BURIED_SOFT_LAYER,
    "Soft soil on rock": SOFT_ON_ROCK,
    "Uniform ground, M1 (Sato)": SATO_M1,
}
