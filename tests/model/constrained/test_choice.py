import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from glidecover.constrained.solver.choice import Assets, best_weights


@settings(max_examples=300)
@given(
    st.floats(0.01, 0.3), st.floats(-0.9, 0.9), st.floats(0, 1), st.floats(-0.4, 0.4), st.floats(-0.4, 0.4)
)
def test_no_allowed_weights_come_nearer_to_the_wanted_exposure(
    bond_volatility, correlation, most, on_rate, on_own
):
    assets = Assets(bond_volatility, 0.2 * correlation, 0.2 * (1 - correlation**2) ** 0.5, most)

    def distance(bond, stock):
        rate_gap = bond * assets.bond_on_rate + stock * assets.stock_on_rate - on_rate
        return rate_gap**2 + (stock * assets.stock_on_own - on_own) ** 2

    bond, stock = best_weights(assets, on_rate, on_own, 1.0, 0.0)
    stocks = np.linspace(0, most, 101)[:, None]
    assert bond >= 0
    assert 0 <= stock <= most
    assert bond + stock <= 1 + 1e-15
    assert distance(bond, stock) <= distance(np.linspace(0, 1, 101) * (1 - stocks), stocks).min() + 1e-12
