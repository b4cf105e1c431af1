"""Files as statistical offices and market sites give them. Their layouts are real, and their figures made up."""

from datetime import date

import numpy as np
import pytest

from tests.support.histories import monthly, notices, plain_file, planted_history, read, refusal, same
from tests.support.members import CASES
from tests.support.mortality import csv, workbook

NAN = float("nan")
MSCI = {"column": ["stock_index=USA Standard (Large+Mid Cap)"], "decimal_mark": "point"}


def download(name):
    return (CASES / "downloads" / f"{name}.csv").read_text()


def test_dates_in_a_block_of_notes_are_not_the_tables():
    history = read(download("abs-cpi"), column=["cpi=A2325846C"]).history
    assert (history.periods_a_year, history.label(0), len(history)) == (4, "2020-04", 11)
    assert np.prod(1 + history.inflation) ** (4 / 11) - 1 == pytest.approx(0.0407, abs=5e-5)


def test_the_same_block_in_a_workbook_of_one_monthly_series():
    days = [date(2020, month, 1) for month in (1, 2, 3)]
    notes = [("", "CPI"), ("Frequency", "Month"), ("Series Start", days[0]), ("Series End", days[-1])]
    rows = [*notes, ("No. Obs", 3), ("Series ID", "A1"), *zip(days, (20000, 20200, 20604), strict=True)]
    assert read(workbook(Index=[("About",)], Data1=rows)).history.inflation == same([0.01, 0.02])


def test_an_index_that_is_titled_as_prices_is_asked_about():
    error = refusal(download("msci-price"), **MSCI)
    assert (error.field, "prices alone" in error.message) == ("column", True)
    answered = read(
        download("msci-price"), column=[error.message.rpartition(", as ")[2]], decimal_mark="point"
    )
    gross = read(download("msci-price").replace("Price", "Gross"), **MSCI)
    assert answered.history.stock_return[0] == gross.history.stock_return[0] == pytest.approx(-0.00295)
    assert notices(answered, "index_taken_as_total")
    assert not notices(gross, "index_taken_as_total")


@pytest.mark.parametrize("heading", ["stock_index", "stock_return_percent", "stock_excess_return_percent"])
def test_other_titles_that_speak_of_prices(heading):
    table = f"year,{heading},bill_return_percent\n1974,10,5\n1975,12,5\n1976,14,5"
    for title in ("Share price index", "Returns excluding dividends", "Price return"):
        answer = refusal(f"{title}\n{table}").message.rpartition(", as ")[2]
        assert read(f"{title}\n{table}", column=[answer]).history.stock_return == same(
            read(f"Shares and the consumer price index\n{table}").history.stock_return
        )


def test_a_sheet_named_price_is_asked_about():
    content = workbook(Price=[("year", "stock_index"), (1974, 100), (1975, 110), (1976, 120)])
    assert "prices alone" in refusal(content).message


def test_a_price_return_index_is_not_taken_for_a_total_one():
    reading = read(monthly("Price Return", [100, 101, 102]), column=["stock_index=Price Return"])
    assert notices(reading, "index_taken_as_total")


def test_a_last_row_for_the_day_of_the_download_is_left_out_and_reported():
    reading = read(download("yahoo-monthly"), column=["stock_index=Adj Close"])
    assert (reading.history.periods_a_year, reading.history.label(-1)) == (12, "2021-06")
    assert reading.history.stock_return[-1] == pytest.approx(105.45 / 103.99 - 1)
    assert "Line 32" in notices(reading, "part_period")


@pytest.mark.parametrize(
    ("dates", "periods_a_year", "kept"),
    [
        ("2021-02-26 2021-03-31 2021-04-30 2021-05-11", 12, 3),
        ("2021-02-26 2021-03-31 2021-04-30 2021-05-28", 12, 4),
        ("2020-10-01 2021-01-01 2021-04-01 2021-06-11", 4, 3),
        ("2018-12-31 2019-12-31 2020-12-31 2021-06-30", 1, 3),
    ],
)
def test_a_part_period_of_any_length(dates, periods_a_year, kept):
    reading = read(csv(("date", "inflation"), *((each, "0.3%") for each in dates.split())))
    assert (reading.history.periods_a_year, len(reading.history)) == (periods_a_year, kept)
    assert bool(notices(reading, "part_period")) == (kept == 3)


def test_a_year_needs_only_the_levels_at_its_ends():
    history = read(download("cpi-no-oct-2025"), frequency="yearly").history
    assert (history.label(-1), history.inflation[-1]) == ("2025", pytest.approx(0.0304, abs=5e-5))
    assert "2025-10 to 2025-11" in notices(read(download("cpi-no-oct-2025")), "gap")


def test_a_last_year_that_lacks_a_return_is_reported():
    reading = read(monthly("inflation", ["0.2%"] * 33 + ["", "0.2%", "0.2%", "0.2%"]), frequency="yearly")
    assert reading.history.inflation == same([1.002**12 - 1] * 2 + [NAN])
    assert "not known for 2002." in notices(reading, "gap")


def test_rows_outside_the_years_kept_play_no_part():
    content = download("zeros-at-end")
    assert "not above zero" in refusal(content).message
    for faulty in (content, content.replace("2023-02-01", "2023-01-01"), content.replace(",0.0", ",soon")):
        history = read(faulty, last_year=2022).history
        assert (history.label(0), history.label(-1)) == ("2021-02", "2022-12")
        assert history.inflation == pytest.approx([0.003] * 23, abs=5e-5)


def test_the_level_before_the_first_year_is_used_if_it_can_be():
    content = "year,cpi,stock_return\n1972,0,?\n1973,100,?\n1974,110,5%\n1975,121,6%"
    assert read(content, first_year=1974).history.inflation == same([0.1, 0.1])
    assert read(content.replace(",100,", ",0,"), first_year=1974).history.inflation == same([NAN, 0.1])
    assert "runs from 1900 to 1929" in refusal(plain_file(planted_history(30)), first_year=1929).message


def test_a_last_year_to_june_keeps_its_row_in_the_next():
    rows = [(f"{year}-06-30", f"{year - 1970}%") for year in range(1972, 1977)]
    content = csv(("date", "inflation"), *rows, ("1977-06-30", "soon"))
    assert read(content, first_year=1972, last_year=1975).history.inflation == same([0.03, 0.04, 0.05, 0.06])


def test_a_few_years_take_their_unit_from_the_whole_file():
    history = planted_history(30)
    assert read(plain_file(history, 100), last_year=1903).history.stock_return == same(
        history.stock_return[:4]
    )
