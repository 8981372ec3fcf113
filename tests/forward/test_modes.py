import numpy as np
import pytest
from scipy.optimize import brentq

from benchmarks.sites import KINDS, hard_profile
from seismo import Profile, dispersion, ellipticity, mode_shape, pseudo_velocity
from seismo.examples import BURIED_SOFT_LAYER, SOFT_SITE, THREE_LAYERS
from seismo.formats import geopsy
from seismo.formats.source import Source
from tests.forward import exact
from tests.references import cases

BAND = np.geomspace(2, 100, 25)
HARD = [
    pytest.param(hard_profile(np.random.default_rng([n, 7]), KINDS[n % 6]), id=f"{KINDS[n % 6]}-{n}") for n in range(24)
]


@pytest.mark.parametrize("case", cases("modes"))
def test_reference_modes(case):
    profile = Profile.from_dict(case["profile"])
    for wave in "rayleigh", "love":
        expected = np.array(case[wave], dtype=float)
        np.testing.assert_allclose(
            dispersion(profile, case["frequency"], wave, len(expected)).velocity, expected, rtol=1e-6
        )
    if "ellipticity" in case:
        np.testing.assert_allclose(ellipticity(profile, case["frequency"]).ratio[0], case["ellipticity"], rtol=1e-6)
    backward = (dispersion(profile, case["frequency"], modes=5).group_velocity < 0).any(axis=0)
    assert np.array(case["frequency"])[backward].tolist() == case["backward_at"]


@pytest.mark.parametrize("stem", ["tar1_ln3_v342_m100", "tar12_ln7_v2101_m100"])
def test_gpdc_curves(data, stem):
    models = geopsy.read_models(Source.open(data / "geopsy" / f"{stem}_gm.txt"))
    curves = geopsy.read_curves(Source.open(data / "geopsy" / f"{stem}_dc.txt"))
    assert len(models.keys() & curves.keys()) == 100
    for number, curve in curves.items():
        for wave, mode, branch in geopsy.branches(curve):
            np.testing.assert_allclose(
                dispersion(models[number], branch.frequency, wave, mode + 1).velocity[mode], branch.velocity, rtol=2e-6
            )


def test_closed_forms():
    assert dispersion(Profile([], 100, 0.25), [1, 50]).velocity[0] == pytest.approx(
        100 * np.sqrt(2 - 2 / np.sqrt(3)), rel=1e-12
    )
    assert np.isnan(dispersion(Profile([5], 100, 0.25), 10, "love").velocity).all()

    def love(c):
        inside, below = np.sqrt(1 / 100**2 - 1 / c**2), np.sqrt(1 / c**2 - 1 / 300**2)
        return 2 * np.pi * 40 * 5 * inside - np.arctan(300**2 * below / (100**2 * inside)) - np.pi

    found = dispersion(Profile([5], [100, 300], 0.3), 40, "love", 2).velocity[1, 0]
    assert found == pytest.approx(brentq(love, 100.01, 299.9, xtol=1e-12), rel=1e-11)


@pytest.mark.parametrize("profile", HARD)
@pytest.mark.parametrize("wave", ["rayleigh", "love"])
def test_laws(profile, wave):
    def velocity(ground=profile, frequency=BAND, modes=4):
        return dispersion(ground, frequency, wave, modes).velocity

    expected = velocity()
    np.testing.assert_allclose(velocity(profile.split(1).split(profile.layers)), expected, rtol=1e-10)
    np.testing.assert_allclose(
        velocity(profile.replace(thickness=3 * profile.thickness), BAND / 3), expected, rtol=1e-10
    )
    np.testing.assert_allclose(
        velocity(profile.replace(vs=2 * profile.vs, density=1.3 * profile.density), 2 * BAND), 2 * expected, rtol=1e-10
    )
    order = np.random.default_rng(0).permutation(BAND.size)[:9]
    np.testing.assert_array_equal(velocity(frequency=BAND[order]), expected[:, order])
    np.testing.assert_array_equal(velocity(frequency=BAND[7]), expected[:, 7:8])
    np.testing.assert_allclose(velocity(modes=1), expected[:1], rtol=1e-11)


@pytest.mark.parametrize("profile", HARD[:6])
def test_each_root_is_a_sign_change_in_sixty_digits(profile):
    for root in dispersion(profile, 17.0, modes=3).velocity[:, 0]:
        if np.isfinite(root):
            assert (
                exact.determinant(profile, 17, root * (1 - 1e-9)) * exact.determinant(profile, 17, root * (1 + 1e-9))
                < 0
            )


@pytest.mark.parametrize("case", cases("modes")[-3:])
def test_a_backward_pair_is_found_right_up_to_where_it_vanishes(case):
    """Two roots that merge draw together as a square root, so a pair lost early would still be far apart."""
    profile, inside = Profile.from_dict(case["profile"]), case["backward_at"][0]

    def backward(frequency):
        found = dispersion(profile, frequency, modes=8)
        return found.velocity[:, 0], np.flatnonzero(found.group_velocity[:, 0] < 0)

    for outside in 0.7 * inside, 1.3 * inside:
        within = inside
        for _ in range(30):
            middle = 0.5 * (within + outside)
            within, outside = (middle, outside) if backward(middle)[1].size else (within, middle)
        roots, (at,) = backward(within)
        assert np.nanmin(abs(np.delete(roots, at) / roots[at] - 1)) < 1e-3


def test_twin_waveguides_give_both_of_two_equal_roots():
    twins = Profile([30, 2, 60, 2], [500, 100, 500, 100, 500], 0.3)
    single = dispersion(Profile([30, 2], [500, 100, 500], 0.3), 100, "love").velocity[0, 0]
    assert dispersion(twins, 100, "love", 2).velocity[:, 0] == pytest.approx([single] * 2, rel=1e-9)


def test_hundreds_of_contrasting_layers_neither_overflow_nor_lose_their_derivatives():
    profile = Profile([0.5] * 400, [*[80, 2000] * 200, 2500], 0.3)
    found, nudged = dispersion(profile, [3, 60]), dispersion(profile, np.array([3, 60]) * (1 + 1e-6))
    np.testing.assert_allclose(dispersion(profile.split(0), [3, 60]).velocity, found.velocity, rtol=1e-8)
    np.testing.assert_allclose(
        found.group_velocity, 1e-6 / ((1 + 1e-6) / nudged.velocity - 1 / found.velocity), rtol=1e-3
    )


@pytest.mark.parametrize("profile", HARD[:6])
@pytest.mark.parametrize("wave", ["rayleigh", "love"])
def test_derivatives_match_finding_the_roots_again(profile, wave):
    found, step = dispersion(profile, BAND, wave, 2), 1e-6
    faster, slower = (dispersion(profile, BAND * (1 + s), wave, 2).velocity for s in (step, -step))
    np.testing.assert_allclose(found.group_velocity, 2 * step / ((1 + step) / faster - (1 - step) / slower), rtol=1e-4)
    for name in "vs", "vp", "density", "thickness":
        for layer in 0, getattr(profile, name).size - 1:
            scale = np.exp(step * (np.arange(getattr(profile, name).size) == layer))
            up, down = (
                dispersion(
                    profile.replace(**{"vp": profile.vp, name: getattr(profile, name) * scale**s}), BAND, wave, 2
                ).velocity
                for s in (1, -1)
            )
            np.testing.assert_allclose(
                getattr(found.sensitivity, name)[..., layer], np.log(up / down) / (2 * step), atol=1e-4
            )


def test_a_mode_trapped_at_depth_has_its_true_ellipticity_and_no_excitation():
    found = dispersion(BURIED_SOFT_LAYER, 90.0, modes=6)
    assert found.excitation[0, 0] < 1e-6
    assert found.ellipticity[0, 0] == pytest.approx(
        exact.ellipticity(BURIED_SOFT_LAYER, 90, found.velocity[0, 0]), rel=1e-7
    )


def test_half_space_shape_is_the_closed_form():
    profile, depth = Profile([3], 100, 0.25), np.array([6, 0, 1, 2.5])
    shape = mode_shape(profile, 20, depth)
    c = shape.velocity[0]
    k, a, b = 2 * np.pi * 20 / c, np.sqrt(1 - c**2 / 3e4), np.sqrt(1 - c**2 / 1e4)
    u = np.exp(-a * k * depth) - 2 * a * b / (1 + b * b) * np.exp(-b * k * depth)
    w = a * (2 / (1 + b * b) * np.exp(-b * k * depth) - np.exp(-a * k * depth))
    np.testing.assert_allclose([shape.horizontal[0], shape.vertical[0]], np.array([u, w]) / w.max(), atol=1e-9)


@pytest.mark.parametrize("mode", range(3))
def test_love_shapes_have_their_nodes_and_carry_energy_at_the_group_velocity(mode):
    depth = np.linspace(0, 60, 6000, endpoint=False) + 0.005
    shape, layer = mode_shape(BURIED_SOFT_LAYER, 45, depth, "love", 3), BURIED_SOFT_LAYER.layer_at(depth)
    v, rho = shape.horizontal[mode], BURIED_SOFT_LAYER.density[layer]
    assert np.count_nonzero(np.diff(np.sign(v))) == mode
    group = np.sum(rho * BURIED_SOFT_LAYER.vs[layer] ** 2 * v**2) / np.sum(rho * v**2) / shape.velocity[mode]
    assert group == pytest.approx(dispersion(BURIED_SOFT_LAYER, 45, "love", 3).group_velocity[mode, 0], rel=1e-4)


def test_pseudo_velocity():
    profile = Profile([10], [100, 400], 0.3)
    assert pseudo_velocity(profile, [20, 5, 1e-6]) == pytest.approx([100, (10 + 400 * 0.1) / 0.2, 400], rel=1e-6)
    for site, expected in (THREE_LAYERS, (1, 26)), (SOFT_SITE, (-12, 21)):
        error = 100 * (
            pseudo_velocity(site, np.geomspace(2, 100, 200)) / dispersion(site, np.geomspace(2, 100, 200)).velocity[0]
            - 1
        )
        assert (error.min(), error.max()) == pytest.approx(expected, abs=1)
