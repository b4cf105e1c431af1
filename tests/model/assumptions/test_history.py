from datetime import date

import numpy as np
import pytest

from glidecover import History, InputError

NAN = float("nan")


@pytest.mark.parametrize(
    ("starts", "periods_a_year", "label"),
    [
        ([1974, 1975], 1, "1974"),
        (["1974-07", "1975-07"], 1, "1974-07"),
        ([date(1974, 1, 1), date(1974, 4, 1)], 4, "1974-01"),
        (np.array(["1974-12-31", "1975-01-31"], "datetime64[ns]"), 12, "1974-12"),
    ],
)
def test_the_starts_show_the_periods(starts, periods_a_year, label):
    history = History(starts, inflation=[0.1, 0.2])
    assert (history.periods_a_year, history.label(0)) == (periods_a_year, label)


@pytest.mark.parametrize(
    ("starts", "series", "field"),
    [
        ([1974, 1976], {"inflation": [0, 0]}, "history.starts"),
        ([1975, 1974], {"inflation": [0, 0]}, "history.starts"),
        ([1974.5, 1975.5], {"inflation": [0, 0]}, "history.starts"),
        ([1, 2], {"inflation": [0, 0]}, "history.starts"),
        ([1974, 1975], {"inflation": [0]}, "history.inflation"),
        ([1974, 1975], {"stock_return": [-26.5, 37.2]}, "history.stock_return"),
        ([1974, 1975], {"stocks": [0, 0]}, "history.stocks"),
        ([1974, 1975], {"inflation": [NAN, NAN]}, "history"),
    ],
)
def test_bad_input_names_its_field(starts, series, field):
    with pytest.raises(InputError) as refused:
        History(starts, **series)
    assert refused.value.field == field


def test_it_keeps_its_own_copy_which_cannot_change():
    given = np.array([0.1, 0.2])
    history = History([1974, 1975], inflation=given)
    given[0] = 0
    assert history.inflation[0] == 0.1
    with pytest.raises(ValueError, match="read-only"):
        history.inflation[0] = 0


def test_a_year_as_a_bound_takes_in_all_its_months():
    history = History(np.datetime64("1973-01") + np.arange(36), inflation=np.arange(36) / 1000)
    assert history.between(1974, 1974).inflation.tolist() == [month / 1000 for month in range(12, 24)]
    assert history.between("1974-11", "1975-02").inflation.tolist() == [0.022, 0.023, 0.024, 0.025]
    with pytest.raises(InputError, match="runs from 1973-01 to 1975-12"):
        history.between(1980)


def test_the_complete_part_is_the_longest_run_and_says_what_it_left():
    history = History(range(2000, 2008), bill_return=[0, 0, NAN, 1, 2, 3, 0, 0], inflation=[0] * 6 + [NAN, 0])
    part, (notice,) = history.complete(("bill_return", "inflation"))
    assert part.bill_return.tolist() == [1, 2, 3]
    assert "2003 to 2005" in notice.message
    assert "5 of the history's 8" in notice.message
    with pytest.raises(InputError, match="no bond_return or stock_return"):
        history.complete()
