import numpy as np
import openpyxl
import pytest

from seismo import Profile, plane_wave_response, transfer_function
from seismo.examples import SATO_M1, THREE_LAYERS, noise_burst
from seismo.formats.accelerograms import read_accelerogram
from seismo.formats.source import Hints, Source
from seismo.forward.earthquake import response_spectrum, surface_motion
from seismo.forward.haskell import teaching_haskell_response
from seismo.forward.plane_wave import critical_angles
from seismo.records import GRAVITY, Accelerogram
from tests.references import cases

BAND = np.array([0.5, 5, 13, 100, 1000])


@pytest.mark.parametrize("case", cases("plane_wave"))
def test_reference(case):
    found = plane_wave_response(Profile.from_dict(case["profile"]), case["frequency"], case["wave"], case["angle"])
    np.testing.assert_allclose(
        abs(np.array([found.horizontal, found.vertical])), [case["horizontal"], case["vertical"]], rtol=1e-8, atol=1e-14
    )


def test_one_damped_layer_is_the_closed_form_even_at_its_nodes():
    frequency = np.array([0, 5, 7.3, 15])
    for q in 20, np.inf:
        profile = Profile([5], [100, 400], 0.25, [1800, 2200], [q, 50])
        vs = profile.vs * np.sqrt(1 + 1j * (1 / profile.qs))
        x = 2 * np.pi * frequency * 5 / vs[0]
        outcrop = 1 / (np.cos(x) + 1j * 1800 * vs[0] / (2200 * vs[1]) * np.sin(x))
        np.testing.assert_allclose(transfer_function(profile, frequency).outcrop, outcrop, rtol=1e-12)
        np.testing.assert_allclose(plane_wave_response(profile, frequency, "sv").horizontal, 2 * outcrop, rtol=1e-12)
        np.testing.assert_allclose(
            plane_wave_response(profile, np.sqrt(3) * frequency, "p").vertical, -2 * outcrop, rtol=1e-12
        )
        assert transfer_function(profile, frequency).within[2] == pytest.approx(1 / np.cos(x[2]))


@pytest.mark.parametrize("wave", ["sh", "sv", "p"])
@pytest.mark.parametrize("profile", [SATO_M1, THREE_LAYERS, Profile([5, 30], [160, 1100, 400], 0.3)])
def test_critical_and_grazing_angles_give_their_limits(profile, wave):
    for angle in 90, *critical_angles(profile, wave).values():
        at, near = (plane_wave_response(profile, BAND[:3], wave, value) for value in (angle, angle - 1e-11))
        np.testing.assert_allclose(
            [at.horizontal, at.vertical], [near.horizontal, near.vertical], rtol=1e-3, atol=1e-4, equal_nan=False
        )


def test_sato():
    assert min(critical_angles(SATO_M1, "sv").values()) == pytest.approx(17.55, abs=0.005)
    assert abs(plane_wave_response(SATO_M1, BAND, "sh", 90).horizontal) == pytest.approx(2)


@pytest.mark.parametrize("angle", [10, 40, 60])
def test_a_damped_half_space_moves_as_an_elastic_one_when_both_qs_are_equal(angle):
    damped, elastic = (plane_wave_response(Profile([], 200, 0.45, qs=q), 5, "sv", angle) for q in (10, np.inf))
    np.testing.assert_allclose([damped.horizontal, damped.vertical], [elastic.horizontal, elastic.vertical], rtol=1e-10)


def test_qp_damps_p_waves_and_not_s_waves():
    profile = SATO_M1.replace(qs=10, qp=25)
    for wave, part, velocity in (
        ("sv", "horizontal", 200 * np.sqrt(1 + 0.1j)),
        ("p", "vertical", profile.vp[0] * np.sqrt(1 + 0.04j)),
    ):
        np.testing.assert_allclose(
            abs(getattr(plane_wave_response(profile, BAND[:4], wave), part)),
            2 * abs(np.exp(-2j * np.pi * BAND[:4] * 100 / velocity)),
        )


def test_haskells_method_holds_then_fails_and_splitting_only_delays_that():
    frequency = np.arange(1.0, 100)
    true = plane_wave_response(SATO_M1, frequency, "sv", 40).horizontal
    good = [
        abs(teaching_haskell_response(SATO_M1, frequency, "sv", 40, n).horizontal - true) < 0.01 * abs(true)
        for n in (1, 6)
    ]
    whole, split = (frequency[each.argmin()] for each in good)
    assert 10 < whole < split < 60


def test_nrattle(data):
    lines = [
        line.split()
        for line in (data / "site_response/nrattle.ctl").read_text().splitlines()
        if not line.startswith("!")
    ]
    layers, (vs, density) = (np.array([line for line in lines if len(line) == 6], float), np.array(lines[-2], float))
    profile = Profile(
        1e3 * layers[:, 1], 1e3 * np.append(layers[:, 2], vs), 0.25, 1e3 * np.append(layers[:, 3], density)
    )
    frequency, _, expected = np.loadtxt(
        data / "site_response/test_nrattle_02mar12.nrattle_amps4plot.out", skiprows=19
    ).T
    np.testing.assert_allclose(abs(transfer_function(profile, frequency).outcrop), expected, rtol=1e-4)


def test_deepsoil(data):
    book = openpyxl.load_workbook(data / "site_response/ds-example-2a-le.xlsx", read_only=True)
    table = np.array(list(book["Layer1"].iter_rows(min_row=2, max_col=12, values_only=True)), dtype=float)
    profile = Profile([20], [500, 760], 0.3, np.array([20e3, 25e3]) / GRAVITY, [np.inf, 25])
    motion = read_accelerogram(Source.open(data / "site_response/ChiChi.txt", Hints(columns="time, acceleration (g)")))
    surface, (period, spectrum) = surface_motion(profile, motion), table[np.isfinite(table[:, 6]), 6:8].T
    frequency, ratio = table[table[:, 9] < 50][:, [9, 11]].T
    np.testing.assert_allclose(abs(transfer_function(profile, frequency).outcrop), ratio, rtol=1e-3)
    assert surface.peak == pytest.approx(0.198389, rel=1e-3)
    np.testing.assert_allclose(surface.acceleration[:11800] / GRAVITY, table[:11800, 1], atol=2e-4)
    np.testing.assert_allclose(response_spectrum(surface, period), spectrum, rtol=0.01)


def test_a_resonant_oscillator_is_amplified_by_one_over_twice_its_damping():
    motion = Accelerogram(GRAVITY * np.sin(2 * np.pi * 0.005 * np.arange(8000) / 0.5), 0.005)
    assert response_spectrum(motion, [0.5, 0.005]) == pytest.approx([10, 1], rel=0.01)


def test_undamped_ground_on_a_prescribed_base_is_refused():
    with pytest.raises(ValueError, match="needs damping"):
        surface_motion(THREE_LAYERS.replace(qs=np.inf), noise_burst(), "within")
