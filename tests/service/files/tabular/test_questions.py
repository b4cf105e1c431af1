"""Each reader's questions list answers whose options, sent back as they are, give the reading."""

import pytest

from glidecover_service.files.mortality.options import UploadOptions
from glidecover_service.files.mortality.uploads import read_upload
from glidecover_service.platform.problems import OpenQuestions
from tests.support.histories import read
from tests.support.members import member_file, members_in
from tests.support.mortality import AGES, rate, workbook


def answers(reader):
    """The reading under each answer to the first question, by the answer's label."""
    with pytest.raises(OpenQuestions) as asked:
        reader()
    return {answer.label: reader(**answer.options) for answer in asked.value.questions[0].answers}


def test_a_member_files_question():
    content = member_file(**{"Pot B": ["2345.50"]})
    balances = answers(lambda **options: members_in(content, **options)[0]["balance"])
    assert (balances["it is held on top of balance"], balances["leave it out"]) == (52345.5, 50000)


def test_a_historys_question_survives_being_told_which_file_it_is_about():
    content = "date,inflation\n1974-07-01,2%\n1975-07-01,3%"
    assert answers(lambda **options: read(content, **options).history.label(0)) == {
        "start": "1974-07",
        "end": "1973-08",
    }


def test_a_mortality_files_question():
    def table(scale):
        return [("Age", "qx"), *((age, scale * rate(age)) for age in AGES)]

    def first_rate(**options):
        content = workbook(Office=table(1), Mine=table(2))
        return read_upload(content, None, "file", UploadOptions(**options)).grids["unspecified"].values[0, 0]

    assert answers(first_rate) == pytest.approx({"Office": rate(AGES[0]), "Mine": 2 * rate(AGES[0])})
