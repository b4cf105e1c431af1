import numpy as np
import pytest
from scipy import stats

from glidecover.simulation.normals import fill_normals


class Words:
    def __init__(self, words):
        self.words = words

    def random_raw(self, count):
        return self.words


def test_the_series_match_the_library_functions_out_to_the_last_word():
    extremes = np.array([0, 2**24 - 1, 2**63, 2**64 - 2**24, 2**64 - 1], dtype=np.uint64)
    words = np.concatenate([extremes, np.random.SFC64(1).random_raw(100_000)])
    out = np.empty(2 * len(words))
    fill_normals(Words(words), out)
    radius = np.sqrt(-2 * np.log(((words >> np.uint64(24)) + 0.5) / 2**40))
    angle = ((words % np.uint64(2**24)) + 0.5) * 2 * np.pi / 2**24 - np.pi
    exact = np.concatenate([np.cos(angle), np.sin(angle)])
    assert np.abs(out / np.tile(radius, 2) - exact).max() < 4e-7


def test_draws_are_normal_and_independent():
    out = np.empty(2_000_000)
    fill_normals(np.random.SFC64(2), out)
    assert stats.kstest(out, "norm").pvalue > 0.01
    assert (np.abs(out) > 4).sum() == pytest.approx(2 * stats.norm.sf(4) * len(out), abs=40)
    first, second = out.reshape(2, -1)
    assert abs(np.corrcoef(first, second)[0, 1]) < 0.004
    assert abs(np.corrcoef(first**2, second**2)[0, 1]) < 0.004
