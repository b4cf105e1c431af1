import datetime
import io
import zipfile

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from glidecover.errors import InputError
from glidecover_service.files.tabular import open_table
from glidecover_service.platform.problems import TooLarge


def saved(book):
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def read(content, **options):
    return [tuple(row) for row in open_table(content, max_bytes=1 << 20, **options).rows()]


@pytest.mark.parametrize("from_1904", [False, True])
def test_cells_are_read_as_shown_and_keep_their_places(from_1904):
    book = openpyxl.Workbook()
    if from_1904:
        book.epoch = CALENDAR_MAC_1904
    values = [412, datetime.date(1981, 2, 3), 0.093, 1.234, "#N/A", 123456789012, " x "]
    for column, value in enumerate(values, 2):
        book.active.cell(3, column, value)
    book.active["B3"].number_format = "00000"
    book.active["D3"].number_format = "0.0%"
    assert read(saved(book)) == [
        (3, ["", "00412", "1981-02-03", "9.30%", "1.2340", "#ERROR", "123456789012", "x"])
    ]
    assert open_table(saved(book), max_bytes=1 << 20).dates_from_1904 == from_1904


def test_several_sheets_need_a_choice():
    book = openpyxl.Workbook()
    book.create_sheet("Notes").append(["read me"])
    book.create_sheet("Members").append(["id"])
    with pytest.raises(InputError, match="one of '2', '3'"):
        read(saved(book))
    for choice in ({"sheet": "members"}, {"sheet": "3"}, {"wanted": lambda rows: rows[0].cells == ["id"]}):
        assert read(saved(book), **choice) == [(1, ["id"])]
    with pytest.raises(InputError, match="no such sheet"):
        read(saved(book), sheet="4")


def test_far_apart_cells_are_refused_before_loading():
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["ZZ1000000"] = 1
    with pytest.raises(TooLarge, match="spans more"):
        read(saved(book))


def test_a_workbook_that_unpacks_too_far_is_refused():
    out = io.BytesIO(saved(openpyxl.Workbook()))
    with zipfile.ZipFile(out, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * (5 << 20))
    with pytest.raises(TooLarge, match="unpacks"):
        read(out.getvalue())
    with zipfile.ZipFile(out, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/more.xml", b" " * (30 << 20))
    with pytest.raises(TooLarge, match="unpacks"):
        read(out.getvalue(), max_unpacked_bytes=1 << 31)


def test_damaged_workbooks_are_refused():
    for content in (saved(openpyxl.Workbook())[:900], b"\xd0\xcf\x11\xe0" + bytes(600)):
        with pytest.raises(InputError, match="not a readable Excel workbook"):
            read(content)


def test_a_quoted_percent_sign_does_not_scale():
    book = openpyxl.Workbook()
    book.active.append([0.2, 12])
    book.active["A1"].number_format, book.active["B1"].number_format = '0.0"%"', "0\\%"
    assert read(saved(book)) == [(1, ["0.2%", "12%"])]


def test_a_value_merged_down_shows_in_each_row_but_a_heading_does_not():
    book = openpyxl.Workbook()
    for row in ["Id", "Sex"], [None, "code"], [1, "F"], [2, None], [3, None]:
        book.active.append(row)
    book.active.merge_cells("A1:A2")
    book.active.merge_cells("B3:B4")
    assert [cells for _, cells in read(saved(book))] == [
        ["Id", "Sex"],
        ["", "code"],
        ["1", "F"],
        ["2", "F"],
        ["3", ""],
    ]
