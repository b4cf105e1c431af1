"""Whole percentages of a plan's options, against a search through every such choice."""

from itertools import product

import numpy as np
import pytest

from glidecover.plan.menu import Menu

OPTIONS = [
    {"name": "Growth", "stock": 0.95, "cash": 0.05},
    {"name": "Balanced", "stock": 0.6, "bond": 0.3, "cash": 0.1},
    {"name": "Bonds", "bond": 1.0},
    {"name": "Stable", "stock": 0.1, "bond": 0.1, "cash": 0.8},
]


@pytest.fixture(scope="module")
def every_choice():
    three = np.array(list(product(range(101), repeat=3)))
    return np.c_[three, 100 - three.sum(axis=1)][three.sum(axis=1) <= 100]


@pytest.mark.parametrize("tolerance", [0.01, 0.03, 0.1])
def test_no_choice_of_fewer_options_would_do(every_choice, tolerance):
    menu = Menu(OPTIONS, 0.8, tolerance)
    allowed = every_choice[every_choice @ menu.mixes[:, 0] <= 80]
    mixes, counts = allowed @ menu.mixes / 100, (allowed > 0).sum(axis=1)
    ideals = np.random.default_rng(5).dirichlet([1, 1, 0.5], 25).round(2)
    ideals[:, 0] = np.minimum(ideals[:, 0], 0.8)
    ideals[:, 2] = 1 - ideals[:, :2].sum(axis=1)
    for ideal, chosen in zip(ideals, menu.percentages(ideals[:, 0], ideals[:, 1]), strict=True):
        apart = np.abs(mixes - ideal).sum(axis=1) / 2
        enough = tolerance + (apart.min() if apart.min() > tolerance else 0) + 1e-9
        assert (chosen.sum(), chosen.min() >= 0, chosen @ menu.mixes[:, 0] <= 80 + 1e-9) == (100, True, True)
        assert np.abs(chosen @ menu.mixes / 100 - ideal).sum() / 2 <= enough + 0.005
        assert (chosen > 0).sum() <= counts[apart <= enough - 0.005].min(initial=3)


def test_of_two_options_with_one_mix_the_cheaper_is_chosen():
    twins = [{"name": "Active", "stock": 1.0, "fee": 0.009}, {"name": "Index", "stock": 1.0, "fee": 0.001}]
    menu = Menu([*twins, {"name": "Bonds", "bond": 1.0}], 1.0, 0.03)
    assert menu.percentages(np.array([0.6137, 0.98]), np.array([0.3863, 0.02])).tolist() == [
        [0, 61, 39],
        [0, 100, 0],
    ]
