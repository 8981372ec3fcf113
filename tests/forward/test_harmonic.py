import numpy as np
import pytest
from scipy.special import ellipe, ellipk, hankel2

from seismo import Profile, dispersion, ellipticity, harmonic_response, pair_response
from seismo.examples import ONE_LAYER, SOFT_ON_ROCK, SOFT_SITE, STIFF_CRUST, THREE_LAYERS
from seismo.forward.harmonic import predominant_frequency, wavefield
from tests.references import cases

UNIFORM, MU = Profile([3], 200, 0.3, 1800), 1800 * 200**2


@pytest.mark.parametrize("case", cases("harmonic"))
def test_reference(case):
    found = harmonic_response(Profile.from_dict(case["profile"]), case["frequency"], case["offset"], case["load"])
    np.testing.assert_allclose(
        found.vertical, np.array(case["vertical_real"]) + 1j * np.array(case["vertical_imag"]), rtol=1e-4
    )
    np.testing.assert_allclose(found.phase_velocity, case["phase_velocity"], rtol=1e-3)


def test_boussinesq():
    r = np.array([0.25, 1, 7])
    found = harmonic_response(UNIFORM, 1e-5, r)
    np.testing.assert_allclose(found.vertical[:, 0], (1 - 0.3) / (2 * np.pi * MU * r), rtol=1e-5)
    np.testing.assert_allclose(found.radial[:, 0], -(1 - 0.6) / (4 * np.pi * MU * r), rtol=1e-5)


def test_static_disc_inside_and_outside():
    inside, outside = harmonic_response(UNIFORM, 1e-5, [0.2, 0.8], "disc", radius=0.5).vertical[:, 0]
    scale, m = 2 * 0.7 / (np.pi**2 * MU * 0.5**2), (0.5 / 0.8) ** 2
    assert inside == pytest.approx(scale * 0.5 * ellipe(0.4**2), rel=1e-5)
    assert outside == pytest.approx(scale * 0.8 * (ellipe(m) - (1 - m) * ellipk(m)), rel=1e-5)
    with pytest.raises(ValueError, match="rim"):
        harmonic_response(UNIFORM, 5, 0.5, "disc", radius=0.5)


@pytest.mark.parametrize("load", ["point", "line"])
def test_far_away_undamped_ground_moves_as_its_mode(load):
    assert np.isnan(dispersion(ONE_LAYER, 8, modes=2).velocity[1, 0]), "there must be only one mode"
    pair = pair_response(ONE_LAYER.replace(qs=np.inf), [8.0], 8000, 8003, load)
    assert pair.velocity[0] == pytest.approx(dispersion(ONE_LAYER, 8).velocity[0, 0], rel=1e-4)
    assert pair.ellipticity[0] == pytest.approx(ellipticity(ONE_LAYER, 8).ratio[0, 0], rel=1e-3)


def test_the_far_field_is_the_sum_of_the_modes_as_they_are_excited():
    modes, r = dispersion(STIFF_CRUST, 30, modes=10), np.linspace(600, 640, 60)
    exists = np.isfinite(modes.velocity[:, 0])
    k = 2 * np.pi * 30 / modes.velocity[exists, 0]
    w = harmonic_response(STIFF_CRUST.replace(qs=np.inf), 30, r).vertical[:, 0]
    amplitude = abs(np.linalg.lstsq(hankel2(0, np.outer(r, k)), w)[0]) / np.sqrt(k)
    np.testing.assert_allclose(amplitude / amplitude.max(), modes.excitation[exists, 0], atol=0.02)


@pytest.mark.parametrize("profile", [SOFT_SITE, STIFF_CRUST, SOFT_ON_ROCK])
@pytest.mark.parametrize("q", [5, 500])
def test_the_stated_tolerance_holds_across_q_and_offsets(profile, q):
    arguments = profile.replace(qs=q), [2, 4.1, 17, 60], [0.25, 3, 100]
    rough, fine = (harmonic_response(*arguments, tolerance=tolerance) for tolerance in (1e-3, 1e-8))
    np.testing.assert_allclose(rough.vertical, fine.vertical, rtol=1e-3)
    assert rough.error.max() <= 1e-3
    np.testing.assert_allclose(
        harmonic_response(arguments[0].split(0), *arguments[1:]).vertical, fine.vertical, rtol=1e-5
    )


def test_no_damping_is_the_limit_of_little():
    undamped, slight = (
        harmonic_response(SOFT_ON_ROCK.replace(qs=q), [3.95, 30], [1, 20]).vertical for q in (np.inf, 1e6)
    )
    np.testing.assert_allclose(undamped, slight, rtol=2e-3)


def test_what_damping_has_erased_has_no_phase_velocity():
    found = harmonic_response(Profile([], 80, 0.25, qs=2), 100, [1, 100])
    assert np.isfinite(found.phase_velocity[:, 0]).tolist() == [True, False]


def test_an_integral_too_long_to_do_is_refused():
    with pytest.raises(ValueError, match="too many wavelengths"):
        harmonic_response(SOFT_SITE, 5000, 1e5)


@pytest.mark.parametrize(("profile", "expected"), [(SOFT_SITE, 5.5), (ONE_LAYER, 10), (THREE_LAYERS, 12)])
def test_the_predominant_frequency_is_the_first_prominent_peak(profile, expected):
    found = harmonic_response(profile, np.geomspace(2, 100, 90), 1, "line")
    assert predominant_frequency(found.frequency, found.vertical[0]) == pytest.approx(expected, rel=0.08)


def test_the_section_is_boussinesqs_at_depth_and_the_surface_response_on_top():
    r, z = np.array([1.0, 2.0]), np.array([[0.5], [4.0]])
    field, distance = wavefield(UNIFORM.replace(qs=1e4), 0.005, r, z[:, 0]), np.hypot(r, z)
    np.testing.assert_allclose(
        field.vertical.real, (1.4 + (z / distance) ** 2) / (4 * np.pi * MU * distance), rtol=2e-3
    )
    top = wavefield(THREE_LAYERS, 30, r, [0.0]).vertical[0]
    np.testing.assert_allclose(top, harmonic_response(THREE_LAYERS, 30, r).vertical[:, 0], rtol=1e-3)
