import numpy as np
import pytest

from glidecover.errors import InputError
from glidecover_service.files.tabular import parse_numbers


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("$96,500.00", 96500),
        ("A$ 1,234,567", 1234567),
        ("1.234,5 €", 1234.5),
        ("1\u202f234,5", 1234.5),
        ("1'234.50", 1234.5),
        ("($1,200.50)", -1200.5),
        ("$(12)", -12),
        ("-$12", -12),
        ("12.5-", -12.5),
        ("−3", -3),
        ("$-", 0),
        ("9.3%", 0.093),
        ("12,5 %", 0.125),
        ("0.123", 0.123),
        ("1.2E-01", 0.12),
        ("１２", 12),
    ],
)
def test_written_forms(cell, value):
    assert parse_numbers([cell]).tolist() == [value]


def test_what_is_no_number():
    cells = [
        "",
        "-",
        ".",
        "n/a",
        "NaN",
        "inf",
        "1e999",
        "12k",
        "1,23,4",
        "1 2",
        "--1",
        "(-1)",
        "about 3",
        "1-2",
    ]
    assert np.isnan(parse_numbers(cells)).all()


def test_one_cell_settles_the_mark_for_the_column():
    assert parse_numbers(["1,234"] * 200_000 + ["2,5"])[0] == 1.234
    assert parse_numbers(["1,234", "2.5"])[0] == 1234
    assert parse_numbers(["1.234"], decimal_mark="comma")[0] == 1234


@pytest.mark.parametrize("cells", [["1,234", "7"], ["1.234"], ["1.5", "2,5"]])
def test_an_open_mark_is_asked_for(cells):
    with pytest.raises(InputError, match="decimal_mark"):
        parse_numbers(cells)
