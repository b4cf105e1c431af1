"""Parses numbers as people write them: currency signs, separators, decimal commas, percentages, (negatives).

1,234 and 1.234 can each be read in two ways, so a column is first scanned under both decimal marks. The cells
that only one mark can read then settle it for the rest.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import get_args

import numpy as np
import polars as pl
from numpy.typing import NDArray

from glidecover_service.files.choices import DecimalMark
from glidecover_service.files.tabular.questions import ask

_CURRENCY = r"(?:(?:A|AU|US|NZ|C|CA)?\$|[€£¥]|AUD|USD|NZD|CAD|EUR|GBP|CHF)"
_NUMBER_LIKE = re.compile(r"[-+−(]?[0-9.,]*[0-9][0-9.,]*([eE][-+]?[0-9]+)? ?%?\)?")
_SLICE = 1 << 17
# A mark that so few cells use is a slip in those cells, not a second convention.
_SLIP_SHARE = 0.1


def _grammar(decimal: str, thousands: str) -> str:
    grouped = rf"[1-9][0-9]{{0,2}}(?:[{thousands} '’][0-9]{{3}})+"
    return rf"^(?:(?:[0-9]+|{grouped})(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)(?:[eE][-+]?[0-9]+)?$"


@dataclass(frozen=True)
class NumberScan:
    """A column read under each decimal mark, with NaN for cells that are no number under it."""

    point: NDArray[np.float64]
    comma: NDArray[np.float64]
    percent: NDArray[np.bool_]
    """Cells with a percent sign. Their values are as written: 12 for 12%."""

    def values(self, mark: DecimalMark) -> NDArray[np.float64]:
        return self.point if mark == "point" else self.comma

    @property
    def two_ways(self) -> NDArray[np.bool_]:
        """Cells whose value depends on the mark."""
        return np.abs(self.point - self.comma) > 0

    def votes(self) -> tuple[int, int]:
        """How many cells only a decimal point can read, and how many only a decimal comma."""
        no_point, no_comma = np.isnan(self.point), np.isnan(self.comma)
        return int((no_comma & ~no_point).sum()), int((no_point & ~no_comma).sum())


def looks_like_number(cell: str) -> bool:
    """Whether a cell is made of digits and marks. It is a quick test, for telling rows of figures from text."""
    return bool(_NUMBER_LIKE.fullmatch(cell))


def scan_numbers(cells: pl.Series | Sequence[str]) -> NumberScan:
    """Read a column under both decimal marks."""
    cells = pl.Series(cells, dtype=pl.String)
    parts = [_scan(cells.slice(start, _SLICE)) for start in range(0, len(cells) or 1, _SLICE)]
    point, comma, percent = (np.concatenate(columns) for columns in zip(*parts, strict=True))
    return NumberScan(point, comma, percent)


def _scan(cells: pl.Series) -> tuple[NDArray[np.float64], NDArray[np.float64], NDArray[np.bool_]]:
    # Nearly every cell is bare digits once these are gone, and is spared the slower patterns.
    digits = cells.str.strip_prefix("$").str.strip_suffix("%")
    percent = cells.str.ends_with("%").to_numpy(writable=True)
    sign = np.ones(len(cells))
    dressed = (~digits.str.contains(r"^[0-9.,]*$")).arg_true()
    if len(dressed):
        bare = _strip_signs(cells.gather(dressed))
        digits = digits.scatter(dressed, bare["digits"])
        percent[dressed.to_numpy()] = bare["percent"].to_numpy()
        sign[dressed.to_numpy()] = bare["sign"].to_numpy()
    return sign * _read(digits, ".", ","), sign * _read(digits, ",", "."), percent


def _strip_signs(cells: pl.Series) -> pl.DataFrame:
    text = pl.col("text")
    frame = pl.DataFrame({"text": cells.str.normalize("NFKC").str.replace_all("[−–—]", "-")})
    # Excel's accounting format shows zero as a currency sign and a dash.
    frame = frame.select(text.str.replace(rf"^(?:{_CURRENCY} *-|- *{_CURRENCY})$", "0"))
    frame = frame.select(text.str.replace(rf"^([-+(]?) *{_CURRENCY} *| *{_CURRENCY}(\)?)$", "${1}${2}"))
    frame = frame.select(text.str.replace(r"^\((.*)\)$|^([^-+].*)-$", "-${1}${2}"))
    return frame.select(
        digits=text.str.replace(r"^[-+] *", "").str.replace(" *%$", ""),
        percent=text.str.ends_with("%"),
        sign=pl.when(text.str.starts_with("-")).then(-1.0).otherwise(1.0),
    )


def _read(digits: pl.Series, decimal: str, thousands: str) -> NDArray[np.float64]:
    readable = digits.str.contains(_grammar(decimal, thousands))
    plain = digits.filter(readable).str.replace_many(
        [thousands, " ", "'", "’", decimal], ["", "", "", "", "."]
    )
    values = np.full(len(digits), np.nan)
    values[readable.to_numpy()] = plain.cast(pl.Float64, strict=False).to_numpy()
    values[np.isinf(values)] = np.nan
    return values


def settled_mark(scans: Sequence[NumberScan]) -> DecimalMark | None:
    """The decimal mark that the cells show, or None if they show neither or both."""
    points, commas = (sum(votes) for votes in zip((0, 0), *(scan.votes() for scan in scans), strict=True))
    if min(points, commas) >= _SLIP_SHARE * max(points, commas):
        return None
    return "point" if points > commas else "comma"


def choose_mark(scans: Sequence[NumberScan], stated: DecimalMark | None) -> DecimalMark:
    """The decimal mark of a table's columns. Asks for it if any value depends on it and the cells do not show it."""
    mark = stated or settled_mark(scans)
    if mark is None and any(scan.two_ways.any() or all(scan.votes()) for scan in scans):
        raise ask("decimal_mark", "the numbers do not show their decimal mark", get_args(DecimalMark))
    return mark or "point"


def hundredths(values: NDArray[np.float64]) -> NDArray[np.float64]:
    """Percentages as fractions: 9.3 gives exactly the float 0.093, which 9.3 / 100 misses by a bit."""
    with np.errstate(over="ignore"):
        scaled = np.rint(values * 1e10)
    return np.where(scaled / 1e10 == values, scaled / 1e12, values / 100)


def parse_numbers(cells: Sequence[str], decimal_mark: DecimalMark | None = None) -> NDArray[np.float64]:
    """The cells' values, with 12% as 0.12, and NaN where a cell is blank or no number."""
    scan = scan_numbers(cells)
    values = scan.values(choose_mark([scan], decimal_mark))
    return np.where(scan.percent, hundredths(values), values)
