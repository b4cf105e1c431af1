"""Chooses which of a workbook's sheets to read, asks where several could be meant, and tells what is left."""

from glidecover.assumptions.mortality.sources import FEMALE, MALE
from glidecover_service.files.mortality.layout import has_header, holds_figures, holds_rates, text_of
from glidecover_service.files.mortality.options import UploadOptions
from glidecover_service.files.mortality.sexes import sex_in_name, sex_in_titles, without_sex
from glidecover_service.files.tabular.sheets import Choices, choose_sheets, find_sheet, open_sheets
from glidecover_service.files.tabular.table import Row, RowLimit, Sheet
from glidecover_service.platform.settings import get_settings

# Every age of three sexes over five centuries fits.
MOST_ROWS, MOST_CELLS = 200_000, 2_000_000


def read_sheets(content: bytes, options: UploadOptions) -> tuple[dict[str, list[Row]], list[str]]:
    """The rows of each sheet to read, by name, and the names of the unasked-for sheets that could hold rates."""
    sheets = open_sheets(content, max_bytes=get_settings().max_mortality_bytes, encoding=options.encoding)
    chosen = _named_pair(sheets, options.sheet or "") or choose_sheets(sheets, options.sheet, _tables)
    others = [] if options.sheet else [sheet for sheet in sheets if sheet not in chosen]
    left = [sheet.name for sheet in others if _is_table(sheet) or holds_rates(sheet.first_rows())]
    return {sheet.name: list(RowLimit(MOST_ROWS, MOST_CELLS).read(sheet.open())) for sheet in chosen}, left


def _named_pair(sheets: list[Sheet], wanted: str) -> list[Sheet]:
    """The two sheets that are named with a comma between, unless one sheet has the whole name."""
    pair = [sheet for name in wanted.split(",", 1) if (sheet := find_sheet(sheets, name))]
    return pair if len(pair) == 2 and not find_sheet(sheets, wanted) else []


def _tables(sheets: list[Sheet]) -> Choices:
    """Each sheet that holds a table, with the men's and the women's sheets of one table together."""
    tables = [sheet for sheet in sheets if _is_table(sheet)]
    if _is_pair(tables):
        return _together(tables)
    by_name: dict[str, list[Sheet]] = {}
    for sheet in tables:
        by_name.setdefault(without_sex(sheet.name).casefold(), []).append(sheet)
    choices: dict[str, list[Sheet]] = {}
    for name, group in by_name.items():
        pair = [sheet for sheet in group if _sex(sheet) in (MALE, FEMALE)]
        if _is_pair(pair):
            # Sheets named for nothing but their sex are the workbook's main table.
            if not name or len(by_name) == 1:
                return _together(pair)
            choices |= _together(pair)
            group = [sheet for sheet in group if sheet not in pair]
        choices |= {sheet.name: [sheet] for sheet in group}
    return choices


def _together(pair: list[Sheet]) -> dict[str, list[Sheet]]:
    return {", ".join(str(sheet.position) if "," in sheet.name else sheet.name for sheet in pair): pair}


def _is_table(sheet: Sheet) -> bool:
    return has_header(sheet.first_rows()) and any(map(holds_figures, sheet.first_rows()))


def _is_pair(sheets: list[Sheet]) -> bool:
    return len(sheets) == 2 and set(map(_sex, sheets)) == {MALE, FEMALE}


def _sex(sheet: Sheet) -> str | None:
    titles = [text_of(row) for row in sheet.first_rows() if not holds_figures(row)]
    return sex_in_name(sheet.name) or sex_in_titles(titles)
