"""Each way of writing a table gives the same figures, and what is ambiguous is asked about."""

import numpy as np
import pytest

from glidecover.errors import InputError
from glidecover_service.files.mortality.options import UploadOptions
from glidecover_service.files.mortality.uploads import read_upload
from glidecover_service.platform.problems import TooLarge
from tests.support.mortality import AGES, BY_SEX, csv, rate, rates, workbook, xtbml

YEARS = range(2020, 2024)
SEXES = ("male", "female")


def read(content, exposures=None, **options):
    return read_upload(content, exposures, "file", UploadOptions(**options))


def column(header, write=lambda q: q, above=(), below=(), separator=","):
    return csv(
        *above, ("Age", header), *((age, write(rate(age))) for age in AGES), *below, separator=separator
    )


def scale(header, write=lambda i: i):
    return csv(("age", header), *((age, write(0.02 - age / 5000)) for age in AGES))


def across(sex="male", corner="Age"):
    return [(corner, *YEARS), *((age, *(rate(age, sex, year) for year in YEARS)) for age in AGES)]


def counts(title, male):
    lines = [
        f"Nowhere, {title} (period 1x1), \tLast modified: 1 Jan 2020",
        "",
        "  Year   Age   Female   Male   Total",
    ]
    for year in YEARS:
        for age in [*range(100), "100+"]:
            lines.append(f"  {year}  {age:>4}  {male / 2:12.2f}  {male:12.2f}  {1.5 * male:12.2f}")
    return "\n".join(lines).encode()


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (column("qx"), {}),
        (column("rate"), {}),
        (column("q(x) per 1,000", lambda q: round(q * 1e3, 3), separator=";"), {}),
        (column("1000qx", lambda q: round(q * 1e3, 3)), {}),
        (column("Deaths per 100000", lambda q: round(q * 1e5, 1)), {}),
        (column("qx (%)", lambda q: round(q * 100, 4)), {}),
        (column("qx", lambda q: f"{q:.4%}"), {}),
        (column("qx", lambda q: f"{q:.4%}"), {"unit": "percent"}),
        (column("qx", lambda q: q * 1e3, above=[["Rates per thousand lives"]]), {}),
        (column("qx", lambda q: q * 1e3, below=[["All rates are per 1000."]]), {}),
        (column("qx", lambda q: q * 1e3), {"unit": "per_thousand"}),
        (column("qx", above=[["Functions at 2.3 percent interest"], ["Age", "nearest birthday"]]), {}),
        (column("qx", lambda q: f"{q:.6f}".replace(".", ","), separator=";"), {}),
        (column("mx", lambda q: -np.log1p(-q)), {}),
        (column("qx").decode().encode("utf-16"), {}),
        (csv(("Age", "qx"), ("", "(per 1000)"), *((age, rate(age) * 1e3) for age in AGES)), {}),
        (csv(("x", "lx", "dx", "qx", "ex"), *((age, 9e4, 50, rate(age), 30) for age in reversed(AGES))), {}),
        (
            csv(("Age", "Employee", "Retiree"), *((age, rate(age), 0.1) for age in AGES)),
            {"column": "employee"},
        ),
        (workbook(Notes=[["Read me"]], Rates=[("Age", "q(x)"), *zip(AGES, rates(), strict=True)]), {}),
        (xtbml(zip(AGES, rates(), strict=True)), {}),
        (
            xtbml(zip(AGES, rates(), strict=True), name="生命表")
            .decode()
            .replace("utf-8", "GBK")
            .encode("gbk"),
            {},
        ),
        (xtbml(((age, rate(age) * 1e3) for age in AGES), scaling=3), {"unit": "per_thousand"}),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else str(value),
)
def test_one_table_however_written(content, options):
    source = read(content, **options)
    (grid,) = source.grids.values()
    assert (source.kind, grid.first_age, source.cautions) == ("life_table", 18, ())
    assert grid.values[:, 0] == pytest.approx(rates())


@pytest.mark.parametrize(
    "content",
    [
        BY_SEX,
        BY_SEX.replace(b"male_qx,female_qx", b"M,F"),
        BY_SEX.replace(b"male_qx,female_qx", b"qxMale,qxFemale"),
        BY_SEX.replace(b"age,male_qx,female_qx", b",Males,Females\nAge,qx,qx"),
        BY_SEX.replace(b"age,male_qx,female_qx", b"Age,Death rate,\n,Men,Women"),
        csv(("Sex", "Age", "qx"), *((sex[0].upper(), age, rate(age, sex)) for sex in SEXES for age in AGES)),
        csv(("Age", "Female", "Male", "Total"), *((a, rate(a, "female"), rate(a), rate(a)) for a in AGES)),
        workbook(**{sex.title(): [("Age", "qx"), *zip(AGES, rates(sex), strict=True)] for sex in SEXES}),
    ],
    ids=range(8),
)
def test_both_sexes_however_written(content):
    source = read(content)
    assert set(source.sexes) == set(SEXES)
    for sex in SEXES:
        assert source.grids[sex].values[:, 0] == pytest.approx(rates(sex))


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (csv(*across()), {}),
        (csv(*across()), {"kind": "life_table"}),
        (csv(["Mortality Improvement Model: projected rates"], *across(corner="")), {}),
        (csv(("Year", *AGES), *((year, *rates(year=year)) for year in YEARS)), {}),
        (csv(("Year", "x", "q(x)"), *((y, age, rate(age, year=y)) for y in YEARS for age in AGES)), {}),
        (csv(("Birth year", "Age", "qx"), *((y - a, a, rate(a, year=y)) for y in YEARS for a in AGES)), {}),
        (csv(*((*row[::-1], "Notes") for row in across())), {}),
        (workbook(Male=across(), Female=across("female")), {"sex": "male"}),
    ],
    ids=range(8),
)
def test_a_projected_table_however_written(content, options):
    source = read(content, **options)
    assert (source.kind, source.years) == ("projected_table", YEARS)
    diagonal = source.mortality("male", 1980, None).between(40, 45)
    assert diagonal == pytest.approx([rate(40 + k, year=min(2020 + k, 2023)) for k in range(5)])


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (scale("improvement"), {}),
        (scale("Improvement (%)", lambda i: 100 * i), {}),
        (scale("rate"), {"kind": "improvement_scale"}),
        (scale("improvement", lambda i: -i), {"improvement_sign": "negative"}),
        (scale("improvement", lambda i: -100 * i), {"improvement_sign": "negative", "unit": "percent"}),
    ],
    ids=range(5),
)
def test_a_scale_however_written(content, options):
    source = read(content, **options)
    assert source.kind == "improvement_scale"
    assert source.scale("male").factors(1980, 2020)[50] == pytest.approx(0.99**10)


def test_a_scale_as_the_soa_lays_it_out():
    rows = [
        ["Scale XX-2020"],
        (None, 2020, 2021, "2022+"),
        ("≤ 20", -0.01, 0.02, 0.01),
        (21, 0.0, 0.03, 0.01),
    ]
    source = read(workbook(Male=rows, Female=rows))
    assert source.scale("female").factors(2005, 2019)[18] == pytest.approx(1.01 * 0.98 * 0.99**2)


def test_deaths_and_exposures_in_one_file_or_two():
    two = read(counts("Deaths", 20), counts("Exposure to risk", 1000))
    assert (two.kind, two.sexes, two.years) == ("deaths_and_exposures", SEXES, YEARS)
    assert two.mortality("male", 0, 2021).force(np.array([50.0])) == pytest.approx(0.02)
    assert two.mortality("male", 0, 2021).last_age == 100, "the open age group is no single age"
    one = read(
        csv(("Age", "Deaths", "Initial exposure"), *((age, 20, 1010) for age in AGES), ("Total", 9, 9))
    )
    assert one.mortality("male", 0, None).force(np.array([50.0])) == pytest.approx(0.02)
    sparse = read(csv(("x", "Dx", "Ex"), (84, 0, 3.5), (85, 1, 0.5)))
    assert sparse.mortality("male", 0, None).force(np.array([84.0, 85.0])) == pytest.approx([0, 2])


def test_a_single_year_is_the_base_year():
    assert read(csv(("year", "age", "qx"), *((2019, age, rate(age)) for age in AGES))).base_year == 2019


def test_a_decimal_mark_that_the_figures_do_not_show_is_asked_for():
    content = b"age;qx per 1000\n40;1,234\n41;1,345\n"
    with pytest.raises(InputError, match="decimal_mark"):
        read(content)
    assert read(content, decimal_mark="comma").grids["unspecified"].values[0, 0] == pytest.approx(0.001234)


ENTITY = b'<?xml version="1.0"?><!DOCTYPE XTbML [<!ENTITY a "b">]><XTbML>&a;</XTbML>'
YOUNG_IN_PERCENT = csv(("age", "qx"), *((age, 100 * rate(age)) for age in range(18, 50)))


@pytest.mark.parametrize(
    ("content", "options", "field", "cause"),
    [
        (column("qx", lambda q: q * 1e3), {}, "unit", "per_thousand"),
        (YOUNG_IN_PERCENT, {}, "unit", "too high to be taken for fractions"),
        (column("qx per 1000"), {}, "unit", "too small"),
        (xtbml([(40, 1.5)], scaling=3), {}, "unit", "ScalingFactor"),
        (scale("improvement", lambda i: 100 * i), {}, "unit", "too large"),
        (scale("improvement", lambda i: -i), {}, "improvement_sign", "Australian"),
        (scale("improvement", lambda i: 1 - i), {"unit": "fraction"}, "file", "1 − i"),
        (scale("rate"), {}, "kind", "death rates or improvement"),
        (scale("improvement"), {"kind": "life_table"}, "file", "none of its columns"),
        (column("rate"), {"kind": "improvement_scale"}, "file", "as death rates do"),
        (xtbml([(40, 0.01)]), {"kind": "improvement_scale"}, "kind", "life_table"),
        (column("lapse rate"), {}, "file", "none of its columns"),
        (column("lx", lambda q: 1 - q), {}, "file", "none of its columns"),
        (column("rate", above=[["Disability incidence"]]), {}, "kind", "something other than deaths"),
        (xtbml([(40, 0.01)], content="Claim Incidence"), {}, "file", "Claim Incidence"),
        (column("qx", lambda q: -q), {}, "file", "not a chance of dying"),
        (column("Male qx"), {"sex": "female"}, "sex", "for male lives"),
        (csv(("Age", "Employee", "Retiree"), (50, 0.001, 0.004)), {}, "column", "'Employee', 'Retiree'"),
        (csv(*across()).replace(b"2023", b"Ultimate", 1), {}, "file", "column 5 holds figures"),
        (csv(["Cohort life table"], *across()), {}, "years", "calendar or to birth"),
        (BY_SEX.replace(b"\n40,", b"\n39,"), {}, "file", "line 24 gives age 39 a second time"),
        (BY_SEX.replace(b"\n40,", b"\n4O,"), {}, "file", "line 24 has no single whole age"),
        (BY_SEX.replace(b"\n90,", b"\n9O,"), {}, "file", "line 74 has no single whole age"),
        (BY_SEX.replace(b"\n18,", b"\nl8,"), {}, "file", "line 2 has no single whole age"),
        (BY_SEX.replace(b"\n40,0.", b"\n40,x."), {}, "file", "line 24, column 2"),
        (BY_SEX.replace(b"\n40,0.", b"\n40,0,"), {}, "file", "line 24 has more figures"),
        (csv(("age", "qx"), (20, 0.001), (25, 0.002)), {}, "file", "skips from age 20 to 25"),
        (csv(*zip(AGES, rates(), strict=True)), {}, "file", "no header"),
        (b"age,qx\n", {}, "file", "no rows"),
        (b"", {}, "file", "empty"),
        (ENTITY, {}, "file", "entities"),
        (b"<XTbML><Table>", {}, "file", "well-formed"),
        (xtbml([(40, "NaN")]), {}, "file", "usable number"),
        (counts("Deaths", 20), {}, "exposures_file", "is required"),
        (counts("Exposure to risk", 1000), {"exposures": counts("Deaths", 20)}, "file", "deaths alone"),
        (counts("x", 1000), {"exposures": counts("x", 20)}, "file", "more deaths than"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_ambiguous_or_wrong_is_refused(content, options, field, cause):
    with pytest.raises(InputError) as refused:
        read(content, **options)
    assert refused.value.field == field
    assert cause in refused.value.message


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (column("qx", lambda q: 10 * q if q == rate(40) else q), {}, "age 40"),
        (column("qx"), {"unit": "per_thousand"}, "Check their unit"),
        (scale("rate"), {"kind": "life_table"}, "do not rise with age"),
    ],
    ids=["mistyped", "unit", "scale"],
)
def test_unlikely_rates_draw_a_warning(content, options, cause):
    (warning,) = read(content, **options).cautions
    assert warning.code == "mortality_rates_look_wrong"
    assert cause in warning.message


@pytest.mark.parametrize(
    "content", [b"<XTbML>" + b" " * 2**22, b"age,qx\n" + b"1,1\n" * 200_000], ids=["xml", "rows"]
)
def test_oversized_tables_are_refused(content):
    with pytest.raises(TooLarge, match="limit"):
        read(content)


def by_age(heading, *above):
    return read(csv(*above, (heading, "qx"), *zip(AGES, rates(), strict=True)))


@pytest.mark.parametrize(
    ("heading", "lowered", "warnings"),
    [
        ("Age in completed years", 0, []),
        ("Single year of age", 0, []),
        ("Member's age (x)", 0, []),
        ("Age last birthday", 0, ["basis"]),
        ("Age (ALB)", 0, ["basis"]),
        ("Age at last birthday (years)", 0, ["basis"]),
        ("Age next birthday", 1, ["next_birthday", "basis"]),
        ("AgeNextBirthday", 1, ["next_birthday", "basis"]),
        ("Age nearest birthday", 0, ["nearest_birthday"]),
        ("Age ANB", 0, ["nearest_birthday"]),
    ],
)
def test_ways_to_head_an_age(heading, lowered, warnings):
    source = by_age(heading)
    grid = source.grids["unspecified"]
    assert (grid.first_age, grid.values[:, 0]) == (AGES[0] - lowered, pytest.approx(rates()))
    assert [each.code for each in source.cautions] == [f"mortality_age_{each}" for each in warnings]


def test_an_age_basis_in_a_title_or_a_second_row_is_not_passed_over():
    assert [each.code for each in by_age("Age", ["By age next birthday"]).cautions] == ["mortality_age_basis"]
    stacked = read(csv(("Age", "qx"), ("next birthday", ""), *zip(AGES, rates(), strict=True)))
    both = read(csv(("Age next birthday", "Age", "qx"), *((age, age - 1, rate(age)) for age in AGES)))
    assert stacked.grids["unspecified"].first_age == both.grids["unspecified"].first_age == AGES[0] - 1


def test_a_second_way_to_count_ages_starts_no_table():
    source = read(csv(("Age", "qx", "Age next birthday"), *((age, rate(age), age + 1) for age in AGES)))
    assert source.grids["unspecified"].first_age == AGES[0]


def test_an_age_at_some_event_is_not_the_tables_age():
    with pytest.raises(InputError, match="no header"):
        by_age("Age at entry")
