"""Columns of numbers and of text, as the cycle reads and writes them with no data frame library."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from glidecover.arrays import Flags, Ints

# The columns that are read as text. All others are read as numbers, with 1 for true and NaN for a blank.
TEXTS = frozenset(
    {"cycle_changes", "cycle_strategy", "cycle_restarted_because"}
    | {"cycle_goal", "cycle_household", "last_goal", "last_household"}
)
# The column of a census's advice that marks retirees, under a plan that advises them.
RETIRED = "member_retired"


@dataclass(frozen=True)
class Labels:
    """A dictionary-encoded column of text: row i holds `texts[codes[i]]`. The empty text is a blank."""

    texts: Sequence[str]
    codes: Ints

    @classmethod
    def listing(cls, flags: Iterable[tuple[str, Flags]], count: int) -> "Labels":
        """List in each row the words whose flags are true there, with spaces between them."""
        words, patterns = [], np.zeros(count, np.int64)
        for bit, (word, rows) in enumerate(flags):
            words.append(word)
            patterns |= rows.astype(np.int64) << bit
        distinct = np.unique(patterns)
        texts = [
            " ".join(dict.fromkeys(word for bit, word in enumerate(words) if pattern >> bit & 1))
            for pattern in distinct.tolist()
        ]
        return cls(texts, np.searchsorted(distinct, patterns))

    def __getitem__(self, rows: NDArray[Any]) -> "Labels":
        return Labels(self.texts, self.codes[rows])

    def has(self, *words: str) -> Flags:
        """Whether each row lists any of these words."""
        return np.array([not set(words).isdisjoint(text.split()) for text in self.texts], bool)[self.codes]

    def differs_from(self, other: "Labels") -> Flags:
        pairs = np.not_equal.outer(np.array(self.texts, object), np.array(other.texts, object))
        return np.asarray(pairs[self.codes, other.codes], bool)

    def replaced(self, rows: Flags, other: "Labels") -> "Labels":
        """The same, but with the other's texts in these rows."""
        return Labels([*self.texts, *other.texts], np.where(rows, other.codes + len(self.texts), self.codes))


Columns = dict[str, Any]
"""Arrays and `Labels` of one length, by name."""


@dataclass(frozen=True)
class Table:
    """Columns that are read only when they are asked for. One that the table lacks is read as blank."""

    names: Collection[str]
    count: int
    read: Callable[[str], Any]

    def __getitem__(self, name: str) -> Any:
        if name in self.names:
            return self.read(name)
        return Labels([""], np.zeros(self.count, np.int64)) if name in TEXTS else np.full(self.count, np.nan)

    def first_of(self, *names: str) -> Any:
        """In each row, the number from the first of these columns that is not blank."""
        found = self[names[0]]
        return np.where(np.isnan(found), self.first_of(*names[1:]), found) if names[1:] else found

    def take(self, rows: Ints) -> "Table":
        return Table(self.names, len(rows), lambda name: self.read(name)[rows])

    @property
    def is_retired(self) -> Flags:
        """In a table of advice, who was advised as a retiree. Their savers' columns are blank."""
        return np.asarray(self[RETIRED] == 1)

    @property
    def savers(self) -> "Table":
        """In a table of advice, the rows of everyone else."""
        return self.take(np.flatnonzero(~is_retired)) if (is_retired := self.is_retired).any() else self

    @property
    def answer(self) -> str:
        """In a table of advice, the answer that members follow."""
        return "constrained" if "constrained_cover" in self.names else "optimal"


def as_arrays(columns: Columns) -> dict[str, NDArray[Any]]:
    """Write out each column of `Labels` as an array of strings."""
    return {
        name: np.array(column.texts, object)[column.codes] if isinstance(column, Labels) else column
        for name, column in columns.items()
    }
