"""One parser reads the dates of member files and of histories."""

from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from glidecover_service.files.tabular.dates import parse_date
from tests.support.histories import read
from tests.support.members import member_file, members_in
from tests.support.mortality import csv

FORMS = {
    "%Y-%m-%d": "ymd",
    "%Y%m%d": "ymd",
    "%d%m%Y": "dmy",
    "%m%d%Y": "mdy",
    "%d.%m.%y": "dmy",
    "%m/%d/%Y 1:30 PM": "mdy",
    "%d%b%Y": "dmy",
    "%B %d, %Y": "mdy",
}


@given(st.dates(date(1931, 1, 1), date(2030, 12, 31)))
def test_any_day_is_read_back_in_the_order_that_it_was_written(day):
    for form, order in FORMS.items():
        assert parse_date(day.strftime(form), 2030).by_order[order] == day, form


@pytest.mark.parametrize("form", FORMS)
def test_member_files_and_histories_read_the_same_forms(form):
    cells = [day.strftime(form) for day in (date(1990, 3, 31), date(1990, 6, 30))]
    history = read(csv(("date", "inflation"), *((cell, "1%") for cell in cells), separator=";")).history
    assert (history.label(0), history.periods_a_year) == ("1990-01", 4)
    ages = [row["age"] for row in members_in(member_file(birth_date=cells))]
    assert ages == pytest.approx([36 + 91 / 365, 36])


@pytest.mark.parametrize("cell", ["", "31/02/1981", "1974Q5", "197413", "1234.56", "ma 1990", "M1042"])
def test_what_is_no_date(cell):
    assert parse_date(cell, 2030) is None
