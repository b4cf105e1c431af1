"""No rates are dropped in silence, each sex gets its own, and every choice that a refusal offers works."""

import io
import re

import openpyxl
import pytest

from glidecover.errors import InputError
from glidecover_service.files.mortality.options import UploadOptions
from glidecover_service.files.mortality.uploads import read_upload
from tests.support.members import CASES
from tests.support.mortality import AGES, BY_SEX, csv, rate, rates, workbook, xtbml

MEN, WOMEN = rates(), rates("female")
HEAVY_MEN, HEAVY_WOMEN = ([round(1.5 * q, 6) for q in each] for each in (MEN, WOMEN))
BOTH = {"male": MEN, "female": WOMEN}
HEAVY = {"male": HEAVY_MEN, "female": HEAVY_WOMEN}


def read(content, file_name="file", **options):
    return read_upload(content, None, file_name, UploadOptions(**options))


def figures(source):
    return {sex: grid.values[:, 0].tolist() for sex, grid in source.grids.items()}


def rows(header, *columns, ages=AGES):
    return [header.split(","), *zip(ages, *columns, strict=True)]


def hidden(content, name):
    book = openpyxl.load_workbook(io.BytesIO(content))
    book[name].sheet_state = "hidden"
    book.save(file := io.BytesIO())
    return file.getvalue()


MALE_SHEET, FEMALE_SHEET = rows("Age,qx", MEN), rows("Age,qx", WOMEN)


@pytest.mark.parametrize("name", ["qx-qy.csv", "sexes-side-by-side.csv"])
def test_the_samples_give_women_their_own_rates(name):
    source = read((CASES / "misread" / name).read_bytes())
    ends = {sex: (values[0], values[-1]) for sex, values in figures(source).items()}
    assert (ends, source.cautions) == ({"male": (0.000564, 0.027335), "female": (0.000243, 0.018412)}, ())


@pytest.mark.parametrize("dash", ["–", "-", " to "])
def test_an_age_written_from_one_birthday_to_the_next(dash):
    content = (CASES / "misread" / "age-spans.csv").read_bytes().replace("–".encode(), dash.encode())
    (grid,) = read(content).grids.values()
    assert (grid.first_age, grid.ages[-1], grid.values[0, 0], grid.values[-1, 0]) == (
        20,
        80,
        0.000564,
        0.027335,
    )


@pytest.mark.parametrize(("figure", "line"), [(b"0.000564", 2), (b"0.027335", 62)])
def test_a_bad_figure_beside_such_an_age_is_not_taken_for_a_note(figure, line):
    with pytest.raises(InputError, match=f"line {line}, column 2"):
        read((CASES / "misread" / "age-spans.csv").read_bytes().replace(figure, b"#REF!"))


@pytest.mark.parametrize("ages", [("20-24", "25-29"), ("20-21", "22-23")])
def test_groups_of_ages_are_refused(ages):
    with pytest.raises(InputError, match="single"):
        read(csv(*rows("Age,qx", (0.001, 0.002), ages=ages)))


@pytest.mark.parametrize(
    "content",
    [
        csv(*rows("Age,q(y),q(x)", WOMEN, MEN)),
        csv(*rows("x,q_x,y,q_y", MEN, AGES[::-1], WOMEN[::-1])),
        csv(*rows("Age,Male qx,Age of women,Female qx", MEN, AGES[::-1], WOMEN[::-1])),
        csv(
            ["Males and females"],
            ["Males", "", "", "Females"],
            *rows("Age,qx,,Age,qx", MEN, [""] * 73, AGES, WOMEN),
        ),
        csv(*rows("Sex,Age,qx,Sex,Age,qx", AGES, MEN, "F" * 73, AGES, WOMEN, ages="M" * 73)),
        csv(["Males and females"], ["Table 1: Males"], *MALE_SHEET, ["Table 2: Females"], *FEMALE_SHEET),
        csv(*rows("Age,Male qx", MEN), *rows("Age,Female qx", WOMEN)),
        BY_SEX.replace(b"\n50,", b"\nage,male_qx,female_qx\n50,"),
        workbook(
            **{"Life 2020 - Males": MALE_SHEET, "Notes": [["Read me"]], "Life 2020 - Females": FEMALE_SHEET}
        ),
        workbook(F=FEMALE_SHEET, M=MALE_SHEET),
        workbook(
            Table1=[["Life table for males"], *MALE_SHEET], Table2=[["Life table for females"], *FEMALE_SHEET]
        ),
    ],
    ids=range(11),
)
def test_both_sexes_wherever_they_stand(content):
    source = read(content)
    assert (figures(source), source.cautions) == (BOTH, ())


def test_each_table_has_its_own_ages():
    beside = [
        (*left, *right)
        for left, right in zip(MALE_SHEET, FEMALE_SHEET[:1] + FEMALE_SHEET[11:] + [()] * 10, strict=True)
    ]
    source = read(csv(["Males", "", "Females"], *beside))
    assert (source.grids["female"].first_age, figures(source)) == (28, {"male": MEN, "female": WOMEN[10:]})


def test_projected_tables_side_by_side():
    source = read(
        csv(["Males", "", "", "Females"], *rows("Age,2020,2021,Age,2020,2021", MEN, MEN, AGES, WOMEN, WOMEN))
    )
    assert (source.kind, figures(source)) == ("projected_table", BOTH)


@pytest.mark.parametrize(
    ("content", "unread", "settled_by"),
    [
        (csv(*rows("Age,qx,Kvinnor", MEN, WOMEN)), "Kvinnor", {"column": "qx"}),
        (csv(*rows("Age,qx,Per 100k", MEN, [round(1e5 * q) for q in WOMEN])), "Per 100k", {"column": "qx"}),
        (csv(*rows("Age,Male qx,Female", MEN, WOMEN)), "Female", {"sex": "male"}),
        (csv(*rows("Age,Male qx,Female mx", MEN, WOMEN)), "Female mx", {"sex": "male"}),
        (csv(*rows("Age,Employee qx,Survivor qx", MEN, WOMEN)), "Survivor qx", {"column": "employee"}),
        (csv(*rows("Age,,qx", WOMEN, MEN)), "column 2", {"column": "qx"}),
        (csv(*rows("Ålder,Kvinnor", WOMEN[:30], ages=AGES[:30]), *MALE_SHEET), "above", None),
        (workbook(Rates=MALE_SHEET, Kvinnor=rows("Ålder,Risk", WOMEN)), "Kvinnor", {"sheet": "1"}),
        (hidden(workbook(Rates=MALE_SHEET, More=FEMALE_SHEET), "More"), "More", {"sheet": "1"}),
        (workbook(Male=MALE_SHEET, Female=FEMALE_SHEET, Smoker=MALE_SHEET), "Smoker", {"sheet": "1, 2"}),
    ],
    ids=range(10),
)
def test_rates_that_are_not_read_draw_a_warning(content, unread, settled_by):
    source = read(content)
    (warning,) = source.cautions
    assert (warning.code, unread in warning.message) == ("mortality_rates_not_read", True)
    assert next(iter(figures(source).values())) == MEN
    if settled_by:
        assert read(content, **settled_by).cautions == ()


def test_what_a_life_table_works_out_draws_no_warning():
    lives = [f'"{99_999 - 1000 * k:,}"' for k in range(73)]
    columns = [range(73), lives, lives, HEAVY_MEN, MEN, HEAVY_MEN, [30.5] * 73, ["checked"] * 73]
    assert read(csv(*rows("Age,Row,Lives,Survivors,dx,qx,mx,Life expectancy,Note", *columns))).cautions == ()


def test_a_total_beside_both_sexes_is_mentioned():
    source = read(csv(*rows("Age,Male,Female,Total", MEN, WOMEN, MEN)))
    assert (figures(source), "together are not used" in source.description) == (BOTH, True)


@pytest.mark.parametrize(
    ("content", "options", "sex"),
    [
        (workbook(**{"Life - Males": MALE_SHEET, "Life - Females": FEMALE_SHEET}), {"sheet": "1"}, "male"),
        (workbook(Females=MALE_SHEET), {}, "female"),
        (csv(*rows("Age,qx,qy", MEN, WOMEN)), {"column": "qx"}, "male"),
        (csv(*rows("Age,qy", MEN)), {}, "female"),
        (csv(["Males"], *MALE_SHEET, ["Females are in table 2."]), {}, "male"),
        (csv(["Males and females"], ["Males"], *MALE_SHEET), {}, "male"),
        (csv(["Males"], *rows("Age,All causes qx", MEN)), {}, "male"),
        (csv(["Males: number of persons, and rates"], *MALE_SHEET), {}, "male"),
        (csv(*MALE_SHEET), {"file_name": "life_table_females.csv"}, "female"),
        (csv(*MALE_SHEET), {"file_name": "females.csv", "sex": "male"}, "male"),
        (csv(["Unisex, from the male rates"], *MALE_SHEET), {}, "unspecified"),
        (csv(*MALE_SHEET), {"sex": "unspecified"}, "unspecified"),
        (csv(*MALE_SHEET), {}, None),
        (csv(["Tables for males and females"], *MALE_SHEET), {}, None),
        (xtbml(zip(AGES, MEN, strict=True), name="Made up"), {}, None),
    ],
    ids=range(15),
)
def test_whom_a_single_table_is_for(content, options, sex):
    source = read(content, **options)
    assert (figures(source), source.sex_stated) == ({sex or "unspecified": MEN}, sex is not None)


FOUR = (MEN, WOMEN, HEAVY_MEN, HEAVY_WOMEN)
HEAVY_SHEETS = rows("Age,qx", HEAVY_MEN), rows("Age,qx", HEAVY_WOMEN)


@pytest.mark.parametrize(
    ("content", "option", "tables"),
    [
        (
            csv(*rows("Age,Male staff,Female staff,Male retiree,Female retiree", *FOUR)),
            "column",
            [BOTH, HEAVY],
        ),
        (csv(*rows("Age,Male,Female,Male smoker,Female smoker", *FOUR)), "column", [BOTH, HEAVY]),
        (csv(*rows("Age,M smoker,F smoker,M non smoker,F non smoker", *FOUR)), "column", [BOTH, HEAVY]),
        (
            csv(["", "Staff", "", "Retired"], *rows("Age,Male,Female,Male,Female", *FOUR)),
            "column",
            [BOTH, HEAVY],
        ),
        (
            csv(["", "Males", "", "Females"], *rows("Age,A,B,A,B", MEN, HEAVY_MEN, WOMEN, HEAVY_WOMEN)),
            "column",
            [BOTH, HEAVY],
        ),
        (csv(*rows("Age,qx,qy,Smoker qx,Smoker qy", *FOUR)), "column", [BOTH, HEAVY]),
        (
            csv(["Staff"], *rows("Age,M,F", *FOUR[:2]), ["Retired"], *rows("Age,M,F", *FOUR[2:])),
            "column",
            [BOTH, HEAVY],
        ),
        (
            csv(*rows("Age,qx,Age,qx", MEN, AGES, WOMEN)),
            "column",
            [{"unspecified": MEN}, {"unspecified": WOMEN}],
        ),
        (
            csv(*rows("Age,Staff,Contingent Survivor", MEN, WOMEN)),
            "column",
            [{"unspecified": MEN}, {"unspecified": WOMEN}],
        ),
        (
            workbook(
                **{
                    "Staff M": MALE_SHEET,
                    "Staff F": FEMALE_SHEET,
                    "Old, men": HEAVY_SHEETS[0],
                    "Old, women": HEAVY_SHEETS[1],
                }
            ),
            "sheet",
            [BOTH, HEAVY],
        ),
        (
            workbook(**{"2": MALE_SHEET, "1": FEMALE_SHEET}),
            "sheet",
            [{"unspecified": MEN}, {"unspecified": WOMEN}],
        ),
    ],
    ids=range(11),
)
def test_every_choice_that_is_offered_reads_its_table(content, option, tables):
    with pytest.raises(InputError) as refused:
        read(content)
    assert refused.value.field == option
    sources = [read(content, **{option: choice}) for choice in re.findall("'([^']+)'", refused.value.message)]
    assert list(map(figures, sources)) == tables
    assert not any(source.cautions for source in sources)


def test_a_choice_of_experience_keeps_deaths_with_their_exposures():
    content = csv(
        *rows(
            "Age,Staff deaths,Staff exposure,Retiree deaths,Retiree exposure",
            *([n] * 73 for n in (1, 900, 2, 800)),
        )
    )
    with pytest.raises(InputError, match=r"one of 'Staff', 'Retiree'$"):
        read(content)
    assert read(content, column="Retiree").exposures["unspecified"].values[0, 0] == 800


def test_ages_to_the_right_of_their_rates_are_refused():
    with pytest.raises(InputError, match="no figures to its right"):
        read(csv(*rows("Male,Age,Female,Age", AGES, WOMEN, AGES[::-1], ages=MEN)))


def test_improvement_headed_as_the_australian_actuarys_is_in_negative_percent():
    factors = [[-2.0] * 73, [-1.0] * 73]
    source = read(csv(*rows("Age,25 year,100 year", *factors)), column="100 year")
    assert (source.kind, figures(source)) == ("improvement_scale", {"unspecified": [0.01] * 73})
    with pytest.raises(InputError, match="unit"):
        read(csv(*rows("Age,Short improvement,Long improvement", *factors)), column="long")


def soa_export(*tables, content="Annuitant Mortality"):
    lines = [("Table Name:", "Made-up Female"), ("Content Type:", content)]
    for number, (axes, grid) in enumerate(tables, 1):
        lines += [("Table # ", number), ("Table Description:", f"Part {number}"), ("Scaling Factor:", 0)]
        lines += [('"Row, Column (if applicable)->AxisName:"', *axes), *grid]
    return csv(*lines)


def test_the_soas_export_is_judged_as_its_xtbml_is():
    ultimate = ["Age"], rows("Row\\Column,1", WOMEN)
    select = (
        ["Age", "Duration"],
        [("Row\\Column", 1, 2), *((age, rate(age) / 4, rate(age) / 2) for age in AGES)],
    )
    source = read(soa_export(select, ultimate))
    assert (source.name, figures(source)) == ("Made-up Female", {"female": WOMEN})
    assert [warning.code for warning in source.cautions] == ["mortality_ultimate_rates"]

    several = soa_export(ultimate, (["Age"], rows("Row\\Column,1", HEAVY_WOMEN)))
    with pytest.raises(InputError, match=r"part: .*1: Part 1; 2: Part 2"):
        read(several)
    assert figures(read(several, part=2)) == {"female": HEAVY_WOMEN}

    by_year = read(soa_export((["Age", "Year"], rows("Row\\Column,2020,2021", WOMEN, MEN))))
    assert (by_year.years, figures(by_year)) == (range(2020, 2022), {"female": WOMEN})
    with pytest.raises(InputError, match="Claim Incidence"):
        read(soa_export(ultimate, content="Claim Incidence"))
    with pytest.raises(InputError, match="line 30 has more figures"):
        read(soa_export(ultimate).replace(b"\n40,0.", b"\n40,0,"))


def test_a_column_may_be_named_in_another_case():
    content = csv(("Age", "PubG qx", "PubS qx"), *((age, rate(age), 2 * rate(age)) for age in AGES))
    source = read_upload(content, None, "file", UploadOptions(column="pubs"))
    assert source.grids["unspecified"].values[0, 0] == pytest.approx(2 * rate(AGES[0]))
