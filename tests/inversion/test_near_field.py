import numpy as np
import pytest

from benchmarks.saitoh import SITES, measured
from seismo import invert
from seismo.inversion.run import refine


def assert_recovered(found, truth):
    """To the paper's precision: the same when rounded to 0.1 m, 0.1 m/s and 0.01."""
    np.testing.assert_allclose(found.thickness, truth.thickness, atol=0.05)
    np.testing.assert_allclose(found.vs, truth.vs, atol=0.05)
    np.testing.assert_allclose(found.poisson, truth.poisson, atol=0.005)


@pytest.mark.parametrize("site", SITES)
def test_from_the_papers_start(site):
    truth, start, _ = SITES[site]
    assert_recovered(refine(measured(truth), start).profile, truth)


@pytest.mark.parametrize("site", SITES)
def test_blind(site):
    truth = SITES[site][0]
    assert_recovered(invert(measured(truth), density=truth.density, qs=truth.qs, members=0).profile, truth)


def test_with_noise_the_error_bars_hold_the_truth():
    truth, start, _ = SITES["one layer"]
    fits = [refine(measured(truth, 0.02, seed).curve, start) for seed in range(12)]
    deviations = np.array([(fit.profile.vs - truth.vs) / fit.vs_std for fit in fits])
    assert 0.5 < deviations.std() < 1.6
