"""Finds a table's header, and puts headings into a form in which they can be compared."""

import re
import unicodedata
from collections.abc import Callable

SEARCHED_ROWS = 100
"""A header must be among this many first rows."""
_LONGEST = 500
_WORD = re.compile(r"[^\W_]+|[%‰]")


def find_header(
    count: int, could_be_header: Callable[[int], bool], is_data: Callable[[int, int], bool]
) -> tuple[int, int] | None:
    """The indexes, among `count` rows, of the header and of the first row of data under it.

    A title can look like a header, so the header is the nearest such row above the data. `could_be_header` takes a
    row's index. `is_data` takes the index of a possible header, and that of a later row.
    """
    headers: list[int] = []
    for index in range(count):
        for header in reversed(headers):
            if is_data(header, index):
                return header, index
        if index < SEARCHED_ROWS and could_be_header(index):
            headers.append(index)
    return None


def words(text: str) -> str:
    """A heading's words, in lower case and with single spaces: "DeathRate (%)" gives "death rate %"."""
    return " ".join(_WORD.findall(_parted(text).casefold()))


def words_as_written(text: str) -> list[str]:
    """A heading's words, in their own case."""
    return _WORD.findall(_parted(text))


def _parted(text: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", text[:_LONGEST]))


def folded(name: str) -> str:
    """A name without its case or extra spaces, for matching what a user typed. Its punctuation stays."""
    return " ".join(name.casefold().split())


def printable(text: str) -> str:
    return "".join(filter(str.isprintable, text))
