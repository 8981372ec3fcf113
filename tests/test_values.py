import pickle
import subprocess
import sys

import numpy as np
import pytest

import seismo
from seismo import Curve, Picks, Profile, Record
from seismo.examples import THREE_LAYERS

GOOD = {"thickness": [2, 4], "vs": [100, 200, 400], "poisson": 0.3, "density": 1800}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"vs": [100, 0, 400]}, "Layer 2: Vs must be finite and above 0"),
        ({"vs": [100, np.nan, 400]}, "Layer 2: Vs"),
        ({"vs": [0.1, 0.2, 0.4]}, "Layer 1.*km/s"),
        ({"vs": [100, 200]}, "2 values.*3 layers"),
        ({"vs": "fast"}, "real numbers"),
        ({"thickness": [2, -4]}, "Layer 2: thickness"),
        ({"poisson": [0.3, 0.3, 0.5]}, "Layer 3: Poisson's ratio.*below 0.5; got 0.5"),
        ({"poisson": -0.1}, "Layer 1: Poisson"),
        ({"poisson": None}, "either"),
        ({"vp": 900}, "not both"),
        ({"poisson": None, "vp": [300, 210, 900]}, "Layer 2: Vp"),
        ({"density": 1.8}, "g/cm³"),
        ({"qs": 0}, "Layer 1: Qs"),
        ({"qp": [20, np.nan, 20]}, "Layer 2: Qp"),
    ],
)
def test_bad_profiles_name_the_layer_and_the_rule(change, message):
    with pytest.raises(ValueError, match=message):
        Profile(**GOOD | change)


def test_vs30_and_site_period_by_hand():
    profile = Profile([10, 30], [100, 400, 900], 0.3)
    assert profile.vs30 == pytest.approx(30 / (10 / 100 + 20 / 400))
    assert profile.site_period == pytest.approx(4 * (0.1 + 0.075))
    assert Profile([], 250, 0.25).vs30 == 250
    assert Profile([], 100, 0.25).vp[0] == pytest.approx(100 * np.sqrt(3))


def test_a_profile_is_an_immutable_value():
    vs = np.array([100.0, 200, 400])
    profile = Profile(**GOOD | {"vs": vs})
    vs[0] = 1
    assert profile.vs[0] == 100
    with pytest.raises(ValueError, match="read-only"):
        profile.vs[0] = 1
    with pytest.raises(AttributeError):
        profile.vs = vs
    assert {profile, pickle.loads(pickle.dumps(profile)), Profile.from_dict(profile.to_dict())} == {profile}


def test_changing_vs_keeps_poissons_ratio_and_changing_q_keeps_its_ratio():
    profile = Profile(**GOOD, qs=20, qp=50).replace(vs=[150, 200, 400]).replace(qs=[10, 20, np.inf])
    assert profile.poisson == pytest.approx([0.3] * 3)
    assert profile.qp.tolist() == [25, 50, np.inf]


def test_layers_split_and_go():
    assert THREE_LAYERS.split(1).thickness.tolist() == [2.5, 2, 2, 3.5]
    assert THREE_LAYERS.without(0).vs.tolist() == [250, 340, 480]
    assert THREE_LAYERS.split(3).without(3) == THREE_LAYERS
    with pytest.raises(ValueError, match="half-space"):
        Profile([], 200, 0.3).without(0)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Curve([1, 2], [100, -5]), "Point 2: velocity"),
        (lambda: Curve([1, 2], [0.1, 0.2]), "km/s"),
        (lambda: Curve([1, 2], [100]), "2 frequencies but 1"),
        (lambda: Curve([1], [100], mode=0.5), "whole number"),
        (lambda: Curve([1], [100], near=2, far=1), "far"),
        (lambda: Picks([10, 20], [50, 90]), "milliseconds"),
        (lambda: Record(np.zeros((2, 20)), 0.001, [0, 1, 2]), "2 channels but 3"),
        (lambda: seismo.dispersion(THREE_LAYERS, [5, 0]), "Item 2: frequency"),
        (lambda: seismo.dispersion(THREE_LAYERS, [np.nan]), "frequency"),
        (lambda: seismo.dispersion(THREE_LAYERS, 5, modes=0), "modes"),
        (lambda: seismo.dispersion(THREE_LAYERS, 5, wave="sound"), "rayleigh, love"),
        (lambda: seismo.harmonic_response(THREE_LAYERS, 5, 0), "offset"),
        (lambda: seismo.plane_wave_response(THREE_LAYERS, 5, angle=91), "angle"),
    ],
)
def test_other_bad_values(make, message):
    with pytest.raises(ValueError, match=message):
        make()


def test_the_public_names_exist_and_load_neither_panel_nor_obspy():
    code = "import sys; from seismo import *; print(sorted({'panel', 'obspy', 'bokeh'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "[]\n"
