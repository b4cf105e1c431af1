"""Turns an uploaded file, or a file of deaths and one of exposures, into a `Source`."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import TypeVar
from xml.etree.ElementTree import Element

import numpy as np

from glidecover.assumptions.mortality import evidence, xtbml
from glidecover.assumptions.mortality.evidence import ImprovementSign
from glidecover.assumptions.mortality.grids import Grid
from glidecover.assumptions.mortality.sources import FEMALE, MALE, UNSPECIFIED, MortalityKind, Source
from glidecover.errors import InputError
from glidecover.notices import Notice, NoticeKind
from glidecover_service.files.mortality.columns import clash
from glidecover_service.files.mortality.measures import COUNTS, Measure
from glidecover_service.files.mortality.options import UploadKind, UploadOptions
from glidecover_service.files.mortality.series import Series, read_sheet
from glidecover_service.files.mortality.sexes import sex_in_titles
from glidecover_service.files.mortality.sheets import read_sheets
from glidecover_service.files.mortality.soa_export import as_xtbml, is_soa_export
from glidecover_service.files.tabular import Row
from glidecover_service.files.tabular.headings import printable, words
from glidecover_service.files.tabular.questions import listed
from glidecover_service.platform.problems import TooLarge

_T = TypeVar("_T")

# The SOA's largest file fits six times over.
MOST_XML_BYTES = 4 * 2**20
_XML = re.compile(rb"(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[\s\0]*<\0?[?!A-Za-z]")
_NOT_FOR_XTBML = "is not for a table in the SOA's own formats, which is chosen with `part`"
_NO_SEX = "It does not say which sex it is for."
_POOLED = "Its figures for both sexes together are not used: unspecified is the even blend of the two."
_UNGRADUATED = NoticeKind(
    "mortality_not_graduated",
    "Its rates are raw deaths over exposures, with their noise. POST /v1/mortality/fits smooths them.",
)
_NOT_READ = NoticeKind(
    "mortality_rates_not_read",
    "Its file has other figures that could be rates, and they were not read: {unread}. Check that none is for "
    "some of the members. Uploading it with `column` or `sheet` says which to read.",
)
_BY_NEXT_BIRTHDAY = NoticeKind(
    "mortality_age_next_birthday",
    "It is by age next birthday, so each age was lowered by one: its figure for 41 is used for those aged 40.",
)
_BY_NEAREST_BIRTHDAY = NoticeKind(
    "mortality_age_nearest_birthday",
    "It is by age nearest birthday, and its figure for 40 is used from the 40th birthday to the 41st. That is right "
    "for q(x), and half a year out for central rates or for deaths and exposures. If its ages are next birthday, "
    "head them Age next birthday.",
)


def read_upload(content: bytes, exposures: bytes | None, file_name: str, options: UploadOptions) -> Source:
    """Read a mortality upload. Raises InputError on `file`, or on the option that would settle it."""
    source = _read(content, exposures, options)
    if not source.sex_stated and (sex := sex_in_titles([file_name])):
        source = replace(
            source,
            grids={sex: source.grids[UNSPECIFIED]},
            exposures={sex: source.exposures[UNSPECIFIED]} if source.exposures else {},
            sex_stated=True,
        )
    if not source.sex_stated:
        source = replace(source, description=f"{source.description} {_NO_SEX}".strip())
    is_scale = source.kind is MortalityKind.IMPROVEMENT_SCALE
    kinds = {source.kind.value, (options.kind or source.kind).value}
    if len(kinds) > 1 and kinds != {UploadKind.LIFE_TABLE.value, UploadKind.PROJECTED_TABLE.value}:
        raise InputError("kind", f"the file's kind is {source.kind}")
    if options.improvement_sign and not is_scale:
        raise InputError("improvement_sign", f"is only for a scale, and the file's kind is {source.kind}")
    if options.base_year and (source.has_cohorts or is_scale):
        raise InputError("base_year", "is only for a table of one year's rates")
    only_year = source.years[0] if len(source.years) == 1 and not is_scale else None
    return replace(
        source,
        name=options.name or printable(source.name or file_name)[:200] or "Upload",
        base_year=options.base_year or only_year or source.base_year,
    )


def _read(content: bytes, exposures: bytes | None, options: UploadOptions) -> Source:
    if _XML.match(content[:1000]):
        if len(content) > MOST_XML_BYTES:
            raise TooLarge(f"An XTbML file may not be larger than the limit of {MOST_XML_BYTES:,} bytes.")
        if options.sheet is not None:
            raise InputError("sheet", _NOT_FOR_XTBML)
        return _from_xtbml(xtbml.parse(content), exposures, options)
    sheets, unread = read_sheets(content, options)
    first, *others = sheets.values()
    if is_soa_export(first):
        if others:
            raise InputError(
                "sheet", "each of its sheets is a table of the SOA's library: upload one at a time"
            )
        source = _from_xtbml(as_xtbml(first, options), exposures, options)
    else:
        found, more_unread = _with_exposures(sheets, exposures, options)
        source = _from_series(found, options)
        unread += more_unread
    return (
        replace(source, cautions=(*source.cautions, _NOT_READ(unread=listed(unread)))) if unread else source
    )


def _from_xtbml(root: Element, exposures: bytes | None, options: UploadOptions) -> Source:
    if exposures is not None:
        raise InputError("exposures_file", "goes with a CSV or Excel file of deaths, not with XTbML")
    for name in ("column", "years"):
        if getattr(options, name) is not None:
            raise InputError(name, _NOT_FOR_XTBML)
    source = xtbml.read(root, part=options.part, unit=options.unit, sign=options.improvement_sign)
    ((sex, grid),) = source.grids.items()
    grids = _by_sex({None if sex == UNSPECIFIED else sex: grid}, options)
    return replace(source, grids=grids, sex_stated=source.sex_stated or options.sex is not None)


def _with_exposures(
    sheets: Mapping[str, list[Row]], exposures: bytes | None, options: UploadOptions
) -> tuple[list[Series], list[str]]:
    """The series of both files, and labels for the rates that were not read."""
    if options.part is not None:
        raise InputError("part", "is for XTbML files; use `sheet` or `column`")
    if exposures is None:
        return _series(sheets, options, None)
    deaths, unread = _series(sheets, options, Measure.DEATHS)
    if any(series.measure is not Measure.DEATHS for series in deaths):
        raise InputError("file", "must hold the deaths alone when there is an exposures_file")
    try:
        other_sheets, unread_sheets = read_sheets(exposures, options)
        exposed, unread_columns = _series(other_sheets, options, Measure.EXPOSURE)
    except InputError as error:
        raise InputError("exposures_file" if error.field == "file" else error.field, error.message) from None
    if any(series.measure is not Measure.EXPOSURE for series in exposed):
        raise InputError("exposures_file", "must hold the exposures alone")
    return deaths + exposed, unread + unread_sheets + unread_columns


def _series(
    sheets: Mapping[str, list[Row]], options: UploadOptions, assumed: Measure | None
) -> tuple[list[Series], list[str]]:
    read = [read_sheet(rows, name, options, assumed) for name, rows in sheets.items()]
    return [series for found, _ in read for series in found], [label for _, left in read for label in left]


def _from_series(found: list[Series], options: UploadOptions) -> Source:
    if clash([(series.measure, series.sex) for series in found]):
        raise InputError("column", "the file gives one sex's figures more than once; set `column` or `sheet`")
    source = (
        _experience(found, options)
        if any(each.measure in COUNTS for each in found)
        else _rates(found, options)
    )
    sexes = {series.sex for series in found}
    if sexes >= {MALE, FEMALE, UNSPECIFIED} and options.sex is None:
        source = replace(source, description=f"{source.description} {_POOLED}")
    cautions = {each.code: each for series in found for each in _about_ages(series)}
    cautions = {code: each for code, each in cautions.items() if each not in source.cautions}
    stated = options.sex is not None or sexes != {None}
    return replace(source, sex_stated=stated, cautions=(*source.cautions, *cautions.values()))


def _about_ages(series: Series) -> Iterator[Notice]:
    """Warnings for ages that are not exact. Central rates and counts by age last birthday need none."""
    basis = series.layout.age_basis
    if basis == "next":
        yield _BY_NEXT_BIRTHDAY()
    if basis == "nearest":
        yield _BY_NEAREST_BIRTHDAY()
    titled = None if basis else re.search(r"\b(last|next) birthday", words(series.layout.notes))
    half_a_year_out = series.measure is Measure.DEATH_RATE and (titled or basis in ("last", "next"))
    if half_a_year_out or (titled and titled[1] == "next"):
        yield from xtbml.cautions_by_name("age last birthday")


def _rates(found: list[Series], options: UploadOptions) -> Source:
    measures = {series.measure for series in found}
    if len(measures) > 1:
        raise InputError("kind", "the file's columns or sheets hold different kinds of rate; set `kind`")

    kept = _by_sex({series.sex: series for series in found}, options)
    first = next(iter(kept.values()))
    named = [series.label for series in kept.values() if len(series.column.places) == 1]
    origin = f" from {listed(named)}" if named else ""
    units = " and ".join(dict.fromkeys(str(series.unit) for series in kept.values()))
    sign = ", negative where mortality falls" if first.sign is ImprovementSign.NEGATIVE else ""
    source = Source(
        "",
        MortalityKind.IMPROVEMENT_SCALE,
        {sex: series.grid for sex, series in kept.items()},
        description=f"Read as {first.measure.value}{origin}. Unit in the file: {units}{sign}.",
    )
    if first.measure is Measure.IMPROVEMENT:
        return source
    cautions = [notice for grid in source.grids.values() for notice in evidence.check_death_rates(grid)]
    cautions += xtbml.cautions_by_name(" ".join(named))
    kind = MortalityKind.PROJECTED_TABLE if source.has_cohorts else MortalityKind.LIFE_TABLE
    return replace(source, kind=kind, cautions=tuple(cautions))


def _experience(found: list[Series], options: UploadOptions) -> Source:
    if options.unit is not None:
        raise InputError("unit", "is for rates; deaths are counted singly and exposures in years")
    deaths, exposed = (
        _by_sex({series.sex: series for series in found if series.measure is measure}, options)
        for measure in (Measure.DEATHS, Measure.EXPOSURE)
    )
    if not exposed:
        raise InputError("exposures_file", "is required, since the file holds deaths but no exposures")
    if not deaths:
        raise InputError(
            "file", "holds exposures alone: send the deaths as `file` and this as `exposures_file`"
        )
    if {sex: _extent(s.grid) for sex, s in deaths.items()} != {
        sex: _extent(s.grid) for sex, s in exposed.items()
    }:
        raise InputError("file", "its deaths and exposures must cover the same sexes, ages and years")
    exposures = {}
    for sex, series in deaths.items():
        died, years = series.grid.values, exposed[sex].grid.values
        if "initial" in words(exposed[sex].column.header):
            years = years - died / 2
        for flagged, fault in (
            ((died < 0) | (years < 0), "a negative figure"),
            ((np.isnan(died) != np.isnan(years)) & (series.grid.ages < 90)[:, None], "only one of the two"),
        ):
            if flagged.any():
                raise InputError(
                    "file", f"its deaths and exposures have {fault} at {series.grid.first(flagged)}"
                )
        if np.nansum(died) > np.nansum(years):
            raise InputError("file", "it has more deaths than years of exposure: are the two swapped?")
        exposures[sex] = series.grid.holding(years)
    return Source(
        "",
        MortalityKind.DEATHS_AND_EXPOSURES,
        {sex: series.grid for sex, series in deaths.items()},
        exposures,
        description="Read as deaths, and central exposures in years.",
        cautions=(_UNGRADUATED(),),
    )


def _extent(grid: Grid) -> tuple[object, ...]:
    return grid.first_age, grid.first_year, grid.values.shape


def _by_sex(found: Mapping[str | None, _T], options: UploadOptions) -> dict[str, _T]:
    """What the file has for each sex. A total beside both sexes is dropped: unspecified is their even blend."""
    named = {sex or options.sex or UNSPECIFIED: value for sex, value in found.items()}
    if named and options.sex is not None:
        if options.sex in named:
            return {options.sex: named[options.sex]}
        # Titles that speak of both sexes leave it open which one a single column is for.
        if set(named) == {UNSPECIFIED}:
            return {options.sex: named[UNSPECIFIED]}
        raise InputError("sex", f"the file says that it is for {' and '.join(named)} lives")
    return {sex: named[sex] for sex in (MALE, FEMALE)} if {MALE, FEMALE} <= set(named) else named
