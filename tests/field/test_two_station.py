import numpy as np
import pytest

from seismo import Record, pair_response
from seismo.examples import THREE_LAYERS
from seismo.field.simulate import hammer_shots
from seismo.field.two_station import measure_pair, pair_statistics, unwrap


def travelling_wave(ratio, near=6.0, far=10.0, velocity=150.0):
    """Vertical and radial channels of a wave without dispersion, whose u/w is `ratio`."""
    frequency = np.fft.rfftfreq(1000, 0.001)
    vertical = np.exp(-2j * np.pi * frequency * (0.2 + np.array([[near], [far]]) / velocity))
    return [Record(np.fft.irfft(np.vstack([vertical, -1j * ratio * vertical])), 0.001, [near, far] * 2, 0.0)] * 4


@pytest.mark.parametrize("ratio", [0.7, -1.5])
@pytest.mark.parametrize("channels", [((1, 2), (3, 4)), ((2, 1), (4, 3))])
def test_velocity_through_several_turns_and_the_sense_of_rotation(ratio, channels):
    found = measure_pair(travelling_wave(ratio), *channels)
    assert found.phase[-1] > 4 * np.pi
    np.testing.assert_allclose(found.velocity, 150, rtol=1e-5)
    np.testing.assert_allclose(found.ellipticity, ratio, rtol=1e-5)


def test_the_rules_reject_long_waves_and_say_why():
    close = measure_pair(travelling_wave(1, 9.5, 10.5), (1, 2))
    assert close.frequency[close.kept].min() == 10 and "D1 < λ/16" in close.reasons[0]  # 150 m/s over 16 m is 9.4 Hz
    near = measure_pair(travelling_wave(1, 1, 7), (1, 2))
    assert near.frequency[near.kept].min() == 10 and "D2 < λ/4" in near.reasons[0]
    assert near.curve().near[0] == 1


def test_turns_are_resolved_when_the_band_starts_high_and_can_be_corrected():
    frequency = np.arange(40.0, 90)
    phase = 2 * np.pi * frequency * 6 / 150
    np.testing.assert_allclose(unwrap(frequency, np.angle(np.exp(1j * phase)), frequency != 60), phase)
    found = measure_pair(travelling_wave(1), (1, 2))
    np.testing.assert_allclose(found.turned(1, 50).phase - found.phase, 2 * np.pi * (found.frequency >= 50))


def test_the_stated_phase_error_is_the_real_scatter():
    random = np.random.default_rng(0)
    lag, lag_std, *_ = pair_statistics(
        1 + 0.1 * (random.standard_normal((8, 4, 3000)) + 1j * random.standard_normal((8, 4, 3000)))
    )
    assert np.sqrt(np.mean(lag_std**2)) == pytest.approx(lag.std(), rel=0.06)


def test_simulated_shots_give_the_full_wavefields_velocity():
    curve = measure_pair(hammer_shots(THREE_LAYERS, [8, 12], 0.0, 5, noise=0.002), (1, 2)).curve()
    errors = abs(curve.velocity - pair_response(THREE_LAYERS, curve.frequency, 8, 12).velocity) / curve.std
    assert len(curve) > 100 and np.median(errors) < 1.2 and errors.max() < 6
