import datetime
import io

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from glidecover.errors import InputError
from glidecover_service.files.tabular import delimited
from tests.support.members import census, member_file

# Born 3 February 1981, and 2 March: 147 and 120 days past the 45th birthday on 30 June 2026.
FEBRUARY, MARCH = 45 + 147 / 365, 45 + 120 / 365


def ages(*cells, **options):
    return census(member_file(birth_date=list(cells)), **options).numbers("age")


@pytest.mark.parametrize(
    "cell",
    [
        "1981-02-03",
        "1981/2/3",
        "19810203",
        "19810203.0",
        "19,810,203",
        "3-Feb-81",
        "03FEB1981",
        "3rd February 1981",
        "Feb 3, 1981",
        "1981-Feb-03",
        "29620",
        "1981-02-03 00:00:00",
        "1981-02-03T00:00:00Z",
        "1981-02-03T00:00:00+10:00",
    ],
)
def test_forms_that_need_no_order(cell):
    assert ages(cell) == [FEBRUARY]


@pytest.mark.parametrize("form", ["{}/{}/1981", "{}.{}.81", "{}{}1981", "{}/{}/1981 12:00:00 AM"])
def test_one_date_settles_the_order(form):
    assert ages(form.format("03", "02"), form.format("27", "11"))[0] == FEBRUARY
    assert ages(form.format("03", "02"), form.format("11", "27"))[0] == MARCH


def test_the_deciding_date_may_be_blocks_away(monkeypatch):
    monkeypatch.setattr(delimited, "BLOCK_CHARACTERS", 5000)
    assert set(ages(*["03/02/1981"] * 500, "11/27/1994")[:-1]) == {MARCH}


def test_an_open_order_is_asked_for():
    with pytest.raises(InputError, match=r"nothing in the file decides \(see line 3\)") as refusal:
        ages("05/05/1981", "03/02/1981")
    assert refusal.value.field == "date_order"
    assert ages("03/02/1981", date_order="dmy") == [FEBRUARY]
    assert len(ages("05/05/1981")) == 1


def test_a_heading_may_give_the_order():
    assert census(member_file(birth_date=None, **{"DOB (mm/dd/yyyy)": ["03/02/1981"]})).numbers("age") == [
        MARCH
    ]
    with pytest.raises(InputError, match="order that their heading gives"):
        census(member_file(birth_date=None, **{"DOB (mm/dd/yyyy)": ["03/02/1981", "27/11/1994"]}))


def test_mixed_orders_are_refused():
    cells = ["03/02/1981", "27/11/1994", "28/11/1994", "11/27/1994"]
    with pytest.raises(InputError, match="not all in one order"):
        ages(*cells)
    assert census(member_file(birth_date=cells), date_order="dmy").faults == {5: "birth_date"}


def test_dates_that_a_spreadsheet_swapped_are_noticed():
    with pytest.raises(InputError, match="swapped day and month"):
        ages(*[f"198{n}-02-0{n}" for n in range(1, 10)], "27/11/1994")


def test_what_is_no_birth_date():
    cells = [
        "1981",
        "810203",
        "31/02/1981",
        "",
        "soon",
        "2030-01-01",
        "3-Feb-24",
        "1981-02-02T13:00:00Z",
        "0001-01-01",
    ]
    assert census(member_file(birth_date=cells)).faults == dict.fromkeys(range(2, 11), "birth_date")


def test_day_numbers_follow_the_workbook():
    book = openpyxl.Workbook()
    book.epoch = CALENDAR_MAC_1904
    book.active.append(["id", "DOB", "salary", "contribution_rate", "balance"])
    book.active.append([1, 29620 - 1462, 96500, 0.12, 5])
    book.active.append([2, datetime.date(1981, 2, 3), 96500, 0.12, 5])
    book.save(out := io.BytesIO())
    assert census(out.getvalue()).numbers("age") == [FEBRUARY] * 2
    assert ages(str(29620 - 1462), date_system="excel_1904") == [FEBRUARY]


def test_members_who_have_left():
    left = ["", "2026-06-30", "2026-07-01", "9999-12-31", "1900-01-01", "00000000", "x"]
    assert census(member_file(**{"Termination Date": left})).faults == {3: "exit_date", 8: "exit_date"}
    statuses = ["Active", "", "Terminated", "Retired", "Z"]
    assert census(member_file(Status=statuses), codes=["#6:Z=unknown"]).faults == {
        4: "status",
        5: "status",
        6: "status",
    }
    assert census(member_file(Status=statuses), columns=["status="]).faults == {}
