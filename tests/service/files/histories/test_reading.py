"""Made-up files, in the layouts that people and publishers use."""

import math
from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from glidecover import InputError
from glidecover.assumptions.history import RETURNS
from tests.support.histories import monthly, notices, plain_file, planted_history, read, refusal, same
from tests.support.mortality import csv, workbook

YEARLY = planted_history(30)
NAN = float("nan")


@pytest.mark.parametrize("history", [YEARLY, planted_history(5, 12), planted_history(10, 4)])
@pytest.mark.parametrize(("scale", "unit"), [(1, "fraction"), (100, "percent"), (1, None), (100, None)])
def test_the_plainest_file_in_either_unit(history, scale, unit):
    reading = read(plain_file(history, scale), unit=unit)
    assert (reading.history.starts == history.starts).all()
    for name in RETURNS:
        assert reading.history.series[name] == same(history.series[name])
    assert reading.notices == []


@pytest.mark.parametrize(("scale", "unit"), [(1, "percent"), (100, "fraction")])
def test_a_unit_that_the_figures_contradict_is_refused(scale, unit):
    assert refusal(plain_file(YEARLY, scale), unit=unit).field == "unit"


def test_a_unit_that_nothing_settles_is_asked_for():
    rows = zip(range(1900, 1930), YEARLY.stock_return * 100, YEARLY.bill_return, strict=True)
    assert refusal(csv(("year", "stock_return", "bill_return"), *rows)).field == "unit"
    assert refusal(plain_file(YEARLY.between(1900, 1904))).field == "unit"
    assert refusal(monthly("short_yield", [0.05] * 20)).field == "unit"


def test_signs_and_headings_give_each_column_its_own_unit():
    history = read(
        "Year;Equity total return;Inflation (%);T-bill return (decimal);Bond returns\n;;;;Per cent\n"
        "1974;-26,5%;12,3;0,08;2\n1975;37,2%;6,9;0,06;3,6"
    ).history
    assert [history.series[name][1] for name in RETURNS] == [0.06, 0.036, 0.372, 0.069]


@pytest.mark.parametrize(
    ("dates", "first", "periods_a_year"),
    [
        ("1974.09 1974.1 1974.11", "1974-09", 12),
        ("197409 197410 197411", "1974-09", 12),
        ("1974M9 1974M10 1974M11", "1974-09", 12),
        ("Sep-74 Oct-74 Nov-74", "1974-09", 12),
        ("01/09/1974 01/10/1974 01/11/1974", "1974-09", 12),
        ("9/1/1974 10/1/1974 11/1/1974", "1974-09", 12),
        ("27302 27333 27363", "1974-09", 12),
        ("1974-11-29 1974-10-31 1974-09-30", "1974-09", 12),
        ("1974Q2 1974Q3 1974Q4", "1974-04", 4),
        ("1974-04-01 1974-07-01 1974-10-01", "1974-04", 4),
        ("30/06/1974 30/09/1974 31/12/1974", "1974-04", 4),
        ("1974-06-01 1974-09-01 1974-12-01", "1974-04", 4),
        ("1974-01-01 1975-01-01 1976-01-01", "1974", 1),
        ("31-Dec-1974 31-Dec-1975 31-Dec-1976", "1974", 1),
        ("1974-06-30 1975-06-30 1976-06-30", "1973-07", 1),
    ],
)
def test_dates_place_each_period(dates, first, periods_a_year):
    history = read(csv(("date", "inflation"), *((each, "0.3%") for each in dates.split()))).history
    assert (history.label(0), history.periods_a_year, len(history)) == (first, periods_a_year, 3)


def test_a_year_and_a_month_may_stand_in_two_columns():
    history = read("inflation,month,year\n0.1%,12,1974\n0.2%,1,1975").history
    assert (history.label(0), history.inflation.tolist()) == ("1974-12", [0.001, 0.002])


def test_dates_that_read_two_ways_are_asked_about():
    july = "date,inflation\n1974-07-01,2%\n1975-07-01,3%"
    assert refusal(july).field == "dated_by"
    assert [read(july, dated_by=end).history.label(0) for end in ("start", "end")] == ["1974-07", "1973-08"]
    third = "date,inflation\n03/04/1974,0.2%\n03/05/1974,0.3%"
    assert refusal(third).field == "date_order"
    assert read(third, date_order="dmy").history.label(0) == "1974-04"


def test_gaps_are_reported_and_left_empty():
    reading = read(
        "year,cpi,stock_return\n1970,100,1%\n1971,110,NA\n1973,120,9%\n1974,126,-99.99\n1975,189,8%"
    )
    assert reading.history.inflation == same([NAN, 0.1, NAN, NAN, 0.05, 0.5])
    assert reading.history.stock_return == same([0.01, NAN, NAN, 0.09, NAN, 0.08])
    assert "`inflation` is not known for 1970, 1972 to 1973." in notices(reading, "gap")
    assert "`stock_return` is not known for 1971 to 1972, 1974." in notices(reading, "gap")


def test_days_become_whole_months():
    days = [day for n in range(100) if (day := date(2021, 1, 11) + timedelta(n)).weekday() < 5]
    rows = [(day, "0.1%", 100 + day.timetuple().tm_yday, f"{day.day / 10}%") for day in days]
    history = read(csv(("date", "stock_return", "bond_index", "short_yield"), *rows)).history
    assert history.stock_return == same([NAN, 1.001**20 - 1, 1.001**23 - 1])
    assert history.bond_return == same([NAN, 157 / 129 - 1, 190 / 157 - 1])
    assert history.short_yield[1] == pytest.approx(0.0135)


def test_files_are_joined_on_the_longest_period():
    quarters = "date,cpi\n1999-12-31,100\n2000-03-31,101\n2000-06-30,103.02\n2000-09-30,103.02"
    reading = read(monthly("stock_return", ["10%", "-10%", "5%"] * 2 + ["1%"]), quarters)
    assert reading.history.label(0) == "2000-01"
    assert reading.history.stock_return == same([0.0395, 0.0395, NAN])
    assert reading.history.inflation == same([0.01, 0.02, 0])
    assert refusal(quarters, frequency="monthly").field == "frequency"
    assert refusal(quarters, "date,bill_return\n2000-01-31,1%\n2000-04-30,1%").field == "file"


def test_files_of_different_years_are_joined_end_to_end_but_overlaps_are_asked_about():
    early, late = plain_file(YEARLY.between(last=1914)), plain_file(YEARLY.between(1915))
    assert read(late, early).history.stock_return == same(YEARLY.stock_return)
    one, other = monthly("inflation", ["0.1%"] * 3), monthly("inflation", ["0.2%"] * 3)
    assert "'0.csv:inflation', '1.csv:inflation'" in refusal(one, other).message
    assert read(one, other, column=["1.csv:inflation"]).history.inflation == same([0.002] * 3)


def test_each_file_shows_its_own_unit_whichever_stocks_are_read():
    stocks = csv(
        ("year", "stock_return"), *zip(range(1900, 1930), YEARLY.stock_return[::-1] * 100, strict=True)
    )
    history = read(plain_file(YEARLY), stocks, column=["1.csv:stock_return"]).history
    assert (history.stock_return, history.bond_return) == (
        same(YEARLY.stock_return[::-1]),
        same(YEARLY.bond_return),
    )


def test_real_and_excess_returns_become_nominal():
    content = "year,real_bond_return,stock_excess_return,bill_return,inflation\n1974,5%,-30%,8%,10%\n1975,0%,30%,6%,5%"
    history = read(content).history
    assert (history.bond_return, history.stock_return) == (same([0.155, 0.05]), same([-0.22, 0.36]))
    assert "need inflation" in refusal("year,real_bond_return\n1974,5%\n1975,0%").message


def test_a_title_that_speaks_of_real_returns_is_asked_about():
    content = "Real returns\nyear,stock_return,inflation\n1974,-30%,10%\n1975,20%,5%"
    assert refusal(content).field == "terms"
    assert read(content, terms="real").history.stock_return == same([-0.23, 0.26])
    assert read(content, terms="nominal").history.stock_return == same([-0.3, 0.2])


def test_returns_are_worked_out_from_yields():
    content = "year,long_yield,short_yield\n1980,6%,5%\n1981,8%,5%\n1982,8%,5%\n1983,0%,5%"
    assert notices(read(content), "bond_maturity_unknown")
    reading = read(content, bond_maturity=10)
    # A year on, two coupons have been paid, and the first has earned half a year's interest.
    price = sum(0.03 / 1.04**n for n in range(1, 19)) + 1.04**-18
    assert reading.history.bond_return == same([NAN, price + 0.03 * 2.04 - 1, 1.04**2 - 1, 0.8])
    assert reading.history.bill_return == same([math.expm1(0.05)] * 4)
    assert "10-year bond" in notices(reading, "returns_from_yields")


def test_a_column_that_is_not_understood_is_named_by_the_uploader():
    content = "year,Growth fund,Stock price\n1974,-20,10.5\n1975,30,21\n1976,0,22"
    assert "'Growth fund', 'Stock price'" in refusal(content).message
    assert refusal(content, column=["Growth fund"]).field == "column"
    assert "not a meaning" in refusal(content, column=["shares=Growth fund"]).message
    reading = read(content, column=["stock_return_percent=growth fund"])
    assert reading.history.stock_return == same([-0.2, 0.3, 0])
    assert "'Stock price'" in notices(reading, "columns_not_read")
    assert notices(read(content, column=["stock_index=Stock price"]), "index_taken_as_total")


def test_a_word_above_a_heading_changes_its_meaning():
    assert refusal(",Annualised\nyear,Stock return\n1974,5%\n1975,6%").field == "column"
    content = ",Excess,\nyear,Stock return,Bill return\n1974,5%,1%\n1975,6%,1%"
    assert read(content).history.stock_return == same([0.06, 0.07])


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (monthly("stock_return", [20 + n for n in range(24)]), {"unit": "percent"}, "levels"),
        (monthly("stock_return", [1.02, 0.97] * 12), {"unit": "fraction"}, "levels"),
        (monthly("inflation", ["2.9%", "3.1%"] * 12), {}, "yearly rates"),
        (monthly("cpi", [2.5, 0.8, 3.1, 1.2] * 6), {}, "jump about"),
        (monthly("cpi", [0.2, -0.1, 0.3]), {}, "line 3 is not above zero"),
        (monthly("inflation", ["0.2%", "0.3", "0.1%"]), {}, "line 3 has no per cent sign"),
        (monthly("inflation", ["0.2%", "O.3%"]), {}, "line 3 is not a number"),
        (monthly("stock_return", ["3%"] * 9 + ["-100%"]), {}, "line 11 is a loss of 100%"),
        ("year,inflation\n1974,1%\n19T5,2%\n1976,3%", {}, "line 3 has figures, but no date"),
        ("year,inflation\n19T4,1%\n1975,2%\n1976,3%", {}, "line 2 has figures, but no date"),
        ("year,inflation\n1974,1%\n1974,2%\n1976,3%", {}, "lines 2 and 3 have the same date"),
        ("year,inflation\n1974,1,5\n1975,2,5", {"unit": "percent"}, "line 2 has more cells"),
        ("year,inflation\n1970,1%\n1975,2%\n1980,3%", {}, "not daily, weekly"),
        ("inflation\n1%\n2%", {}, "no dated rows"),
    ],
)
def test_figures_that_cannot_be_as_labelled_are_refused(content, options, cause):
    assert cause in refusal(content, **options).message


def test_one_country_and_one_sheet_are_chosen():
    rows = [
        (country, year, f"{rate}%")
        for country, rate in (("Norway", 2), ("Chile", 7))
        for year in (1974, 1975)
    ]
    table = [("country", "year", "inflation"), *rows, ("Mean", "", "4.5%")]
    content = workbook(Notes=[("About",)], Prices=table)
    assert "'Norway', 'Chile'" in refusal(content).message
    assert read(content, country="chile").history.inflation == same([0.07, 0.07])
    two = workbook(Prices=table, Rates=[("year", "short_yield"), (1974, "8%"), (1975, "6%")])
    assert (
        refusal(two, country="Chile").field
        == refusal(content, country="Chile", sheet=["Rates"]).field
        == "sheet"
    )
    joined = read(two, country="Chile", sheet=["prices", "2"]).history
    assert joined.series.keys() == {"bill_return", "inflation", "short_yield"}
    assert refusal(plain_file(YEARLY), country="Chile").field == "country"


def test_a_second_table_below_is_left_and_reported():
    reading = read(",inflation\n197401,0.1%\n197402,0.2%\n\nYearly\n,inflation\n1974,9%\nCopyright 2020")
    assert reading.history.inflation == same([0.001, 0.002])
    assert "line 7" in notices(reading, "rows_not_read")


_CELLS = st.sampled_from(["", "0", "1", "-1", "2%", "-250%", "0.05", "1e308", "1e-320", "1,234", "x", "."])
_DATES = st.sampled_from(
    ["1974", "1975", "1976", "1974-01", "1974-02", "1974-01-31", "1974-02-01", "2499-12-31", ""]
)
_HEADINGS = st.sampled_from(
    [*RETURNS, "cpi", "long_yield", "short_yield", "real_stock_index", "country", "month"]
)


@given(
    st.tuples(_HEADINGS, _HEADINGS),
    st.lists(st.tuples(_DATES, _CELLS, _CELLS), min_size=2, max_size=6, unique_by=lambda row: row[0]),
)
def test_any_table_is_read_or_refused(headings, rows):
    try:
        history = read(
            csv(("date", *headings), *rows, separator="\t"), unit="percent", bond_maturity=10
        ).history
    except InputError:
        return
    assert not np.isinf(list(history.series.values())).any()
