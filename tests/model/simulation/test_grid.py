import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from glidecover.errors import InputError
from glidecover.simulation.grid import Grid
from tests.model.simulation.cases import BASELINE, constant_force

LIFETIME = constant_force(0.02)


@given(age=st.floats(0, 70), years=st.floats(1e-3, 50), steps=st.integers(1, 2000))
def test_every_birthday_is_on_a_grid_of_at_least_the_steps_asked_for(age, years, steps):
    grid = Grid.of(LIFETIME, age, age + years, steps)
    birthdays = [year for year in range(121) if age + 1e-9 < year < age + years - 1e-9]
    assert grid.ages[grid.reported].tolist() == [age, *birthdays, age + years]
    assert steps <= grid.steps <= steps + years + 3
    assert np.diff(grid.ages) == pytest.approx(grid.lengths, abs=1e-12)
    assert grid.hazards == pytest.approx(0.02 * grid.lengths, abs=1e-12)


@pytest.mark.parametrize(("asked", "run"), [(1, 45), (45, 45), (400, 405), (405, 405), (406, 450)])
def test_steps_are_rounded_up_no_further_than_needed(asked, run):
    assert Grid.of(BASELINE.lifetime, 22, 67, asked).steps == run


def test_deaths_follow_the_lifetime():
    grid = Grid.of(LIFETIME, 20, 70, 500)
    ranks = np.linspace(0, 1, 101)
    exact = 20 - np.log(1 - ranks * (1 - np.exp(-1))) / 0.02
    assert grid.ages[grid.nearest_to_death(ranks)] == pytest.approx(exact, abs=0.0501)


def test_no_time_at_all_is_refused():
    with pytest.raises(InputError, match=r"member\.age"):
        Grid.of(LIFETIME, 0, 5e-324, 1)
