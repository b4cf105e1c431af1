import numpy as np
import pytest
from scipy import stats

from glidecover.simulation.percentiles import merge, percentile, percentile_error, summarise

PERCENTS = (5, 25, 50, 75, 95)
SHAPES = {
    "normal": lambda z: z,
    "narrow and far from zero": lambda z: 1e9 + 1e-3 * z,
    "piled under a ceiling": lambda z: 233 - 13 * np.exp(-1.4 * z),
    "wild": lambda z: np.exp(4 * z),
    "two humps": lambda z: z + 50 * (z > 0.3),
}


@pytest.mark.parametrize("shape", SHAPES.values(), ids=SHAPES)
def test_a_summary_has_the_samples_own_weighted_percentiles(shape):
    rng = np.random.default_rng(1)
    values, weights = shape(rng.standard_normal(10_000)), rng.uniform(0, 2, 10_000)
    summary = summarise(values[None], weights)[0]
    for percent in PERCENTS:
        exact = np.percentile(values, percent, weights=weights, method="inverted_cdf")
        spread = np.subtract(*np.percentile(values, [75, 25])) + abs(exact - np.median(values))
        assert percentile(summary, percent) in values
        assert percentile(summary, percent) == pytest.approx(exact, abs=spread / 200)


@pytest.mark.parametrize("name", ["normal", "narrow and far from zero", "piled under a ceiling"])
def test_many_merged_blocks_under_importance_weights_find_the_true_percentiles(name):
    rng, total, weight = np.random.default_rng(2), None, 0.0
    for _ in range(400):
        z = rng.standard_normal(2_500) - 2 * (np.arange(2_500) >= 1_250)
        weights = 2 / (1 + np.exp(-2 * z - 2))
        summary = summarise(SHAPES[name](z)[None], weights)
        weight += weights.sum()
        total = summary if total is None else merge(total, summary, weights.sum() / weight)
    for percent in PERCENTS:
        low, high = SHAPES[name](stats.norm.ppf([percent / 100 - 0.002, percent / 100 + 0.002]))
        assert low < percentile(total, percent)[0] < high


def test_point_masses_come_out_exactly():
    rng = np.random.default_rng(3)
    blocks = [np.clip(rng.normal(40_000, 200_000, (1, 5_000)), 50_000.1, 300_000.7) for _ in range(2)]
    merged = merge(*(summarise(block, np.ones(5_000)) for block in blocks), 0.5)[0]
    assert [percentile(merged, percent) for percent in (5, 25, 95)] == [50_000.1, 50_000.1, 300_000.7]


def test_rounding_noise_in_the_bulk_does_not_hide_the_tail():
    values = np.concatenate([1 + 1e-16 * np.arange(900), np.arange(100.0, 200.0)])
    assert percentile(summarise(values[None], np.ones(1_000)), 95) == pytest.approx([150], abs=1)


def test_a_merge_weighs_each_side():
    low, high = np.linspace(0, 1, 201), np.linspace(10, 11, 201)
    merged = merge(low, high, 0.8)
    assert [percentile(merged, percent) for percent in (5, 75)] == pytest.approx([0.25, 10 + 55 / 80])


def test_a_percentiles_error_is_the_textbooks_for_half_the_paths():
    summary = stats.norm.ppf(np.linspace(1e-4, 1 - 1e-4, 201))
    assert percentile_error(summary, 50, 20_000) == pytest.approx(np.sqrt(np.pi / 2) / 100, rel=0.01)
