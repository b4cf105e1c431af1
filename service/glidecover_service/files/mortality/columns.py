"""Chooses which of a sheet's columns to read, asks where several could be meant, and tells what is left."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from glidecover.errors import InputError
from glidecover_service.files.mortality.layout import Column, Layout
from glidecover_service.files.mortality.measures import (
    COUNTS,
    NOT_MORTALITY,
    Measure,
    could_be_rates,
    measure_in,
    measure_of,
)
from glidecover_service.files.mortality.options import UploadKind, UploadOptions
from glidecover_service.files.mortality.sexes import sex_of_table, sexes_of_columns, without_sex
from glidecover_service.files.tabular.headings import words
from glidecover_service.files.tabular.questions import MOST_OFFERED, ask, ask_which, listed

_WANTED = {
    UploadKind.LIFE_TABLE: (Measure.DEATH_RATE, Measure.CENTRAL_RATE),
    UploadKind.PROJECTED_TABLE: (Measure.DEATH_RATE, Measure.CENTRAL_RATE),
    UploadKind.IMPROVEMENT_SCALE: (Measure.IMPROVEMENT,),
    UploadKind.DEATHS_AND_EXPOSURES: COUNTS,
}


@dataclass(frozen=True, eq=False)
class Candidate:
    """A column of one of the sheet's tables."""

    layout: Layout
    column: Column
    label: str
    """What messages and the `column` option call it. No other column of the sheet has the same."""
    measure: Measure
    sex: str | None

    @cached_property
    def label_words(self) -> str:
        return words(self.label)


def find_candidates(layouts: list[Layout], sheet_name: str) -> list[Candidate]:
    sexes = iter(sexes_of_columns([column for layout in layouts for column in layout.columns]))
    found = []
    for layout in layouts:
        own = [next(sexes) for _ in layout.columns]
        # Beside a column that names its own sex, the title cannot be taken to speak for the others.
        titled = None if any(own) else sex_of_table(layout, sheet_name)
        for column, sex in zip(layout.columns, own, strict=True):
            label = f"{layout.caption} {column.header}".strip()
            found.append(Candidate(layout, column, label, measure_in(layout, column), sex or titled))
    uses = Counter(each.label_words for each in found)
    return [each if uses[each.label_words] == 1 else _placed(each) for each in found]


def _placed(candidate: Candidate) -> Candidate:
    line, column = candidate.layout.rows[0].line, candidate.column.places[0].position + 1
    return replace(candidate, label=f"line {line} column {column} {candidate.label}".strip())


def choose(candidates: list[Candidate], options: UploadOptions) -> list[Candidate]:
    """The columns of one measure, or of deaths and of exposures, with at most one for each sex."""
    if options.kind is None and re.search(NOT_MORTALITY, candidates[0].layout.notes, re.I):
        raise ask(
            "kind",
            "its titles speak of something other than deaths, so it may not be mortality",
            UploadKind,
        )
    chosen = _named(candidates, options.column, options.kind)
    if _clash(chosen):
        # Working out a choice is slow, and a choice is for at most two columns of rates.
        offered = dict.fromkeys(
            _choice(each, candidates, options.kind) for each in chosen[: 2 * MOST_OFFERED + 1]
        )
        raise ask_which("column", "it holds several tables", offered)
    return chosen


def unread_rates(candidates: list[Candidate], chosen: list[Candidate], options: UploadOptions) -> list[str]:
    """The labels of the columns that could hold rates, and that neither were chosen nor an option ruled out."""
    if options.column is not None:
        return []
    sexes = {each.sex for each in chosen}
    left = [
        (each.layout, each.column, each.label)
        for each in candidates
        if each not in chosen
        and each.measure not in (Measure.DERIVED, *COUNTS)
        and not (each.measure is Measure.CENTRAL_RATE and each.sex in sexes)
        and not (options.sex and each.sex not in (None, options.sex))
        and not (
            options.kind and each.measure not in (Measure.UNNAMED, Measure.OTHER, *_WANTED[options.kind])
        )
    ]
    for layout in {id(each.layout): each.layout for each in candidates}.values():
        left += [(layout, each, f"column {each.places[0].position + 1}") for each in layout.unheaded]
    return [label for layout, column, label in left if could_be_rates(layout, column)]


def _named(candidates: list[Candidate], name: str | None, kind: UploadKind | None) -> list[Candidate]:
    """The closest match to `name` that is one table, or failing that the closest."""
    if name is None:
        return _of_one_kind(candidates, kind)
    closest = None
    for matched in filter(None, _matches(candidates, name)):
        chosen = _of_one_kind(matched, kind)
        if not _clash(chosen):
            return chosen
        closest = closest or chosen
    if closest is None:
        raise InputError("column", f"it matches none of {listed(each.label for each in candidates)}")
    return closest


def _matches(candidates: list[Candidate], name: str) -> Iterator[list[Candidate]]:
    """The columns that `name` matches: as a whole label, a list of labels, a phrase, and words in any order."""
    wanted, parts = words(name), set(map(words, name.split(",")))
    yield [each for each in candidates if each.label_words == wanted]
    if parts <= {each.label_words for each in candidates}:
        yield [each for each in candidates if each.label_words in parts]
    yield [each for each in candidates if f" {wanted} " in f" {each.label_words} "]
    yield [each for each in candidates if wanted and set(wanted.split()) <= set(each.label_words.split())]
    # A name that is typed in one case, as pubg for PubG, does not show where its words part.
    typed = set(words(name.lower()).split())
    yield [each for each in candidates if typed and typed <= set(words(each.label.lower()).split())]


def _of_one_kind(candidates: list[Candidate], kind: UploadKind | None) -> list[Candidate]:
    found: dict[Measure, list[Candidate]] = {}
    for each in candidates:
        found.setdefault(each.measure, []).append(each)
    offered = [
        {measure: found[measure] for measure in measures if measure in found}
        for measures in ([_WANTED[kind]] if kind else dict.fromkeys(_WANTED.values()))
    ]
    # Life tables print their own deaths beside the rates, which alone are no experience.
    complete = [
        group for group in offered if group and set(group) not in ({Measure.DEATHS}, {Measure.EXPOSURE})
    ]
    if len(complete) > 1:
        kinds = " as well as ".join(next(iter(group)).value for group in complete)
        raise ask("kind", f"it holds {kinds}", UploadKind)
    if group := next(filter(None, complete + offered), None):
        return group.get(Measure.DEATH_RATE) or [each for columns in group.values() for each in columns]
    if Measure.UNNAMED in found:
        return found[Measure.UNNAMED]
    sought = _WANTED[kind][0].value if kind else "death rates, improvement or deaths"
    raise InputError(
        "file", f"none of its columns ({listed(each.label for each in candidates)}) holds {sought}"
    )


def clash(held: list[tuple[Measure, str | None]]) -> bool:
    """Whether two of these measures could be for the same sex. One that names no sex could be for any."""
    uses = Counter(measure for measure, _ in held)
    return len(set(held)) < len(held) or any(sex is None and uses[measure] > 1 for measure, sex in held)


def _clash(chosen: list[Candidate]) -> bool:
    return clash([(each.measure, each.sex) for each in chosen])


def _choice(candidate: Candidate, candidates: list[Candidate], kind: UploadKind | None) -> str:
    """A value of `column` that reads this column, and with it the other sex's where there is one."""
    name = _table_name(candidate)
    halves = [each for each in candidates if _table_name(each) == name]
    both = "" if _clash(halves) else ", ".join(each.label.replace(",", " ") for each in halves)
    for choice in filter(None, (name, both)):
        try:
            chosen = _named(candidates, choice, kind)
        except InputError:
            continue
        if candidate in chosen and set(chosen) <= set(halves) and not _clash(chosen):
            return choice
    return candidate.label


def _table_name(candidate: Candidate) -> str:
    """What its label shares with the other sex's, and what a label of deaths shares with its exposures."""
    name = without_sex(re.sub(r"\b[qQ][ _(]?[xy]\b", "", candidate.label))
    return " ".join(word for word in name.split() if measure_of(word, "") not in COUNTS)
