"""Made-up mortality files, and ways to send them."""

import io
import math

AGES = range(18, 91)


def rate(age, sex="male", year=2020):
    """A made-up q(x) with six decimals."""
    scale = {"male": 1.0, "female": 0.6}[sex] * 0.99 ** (year - 2020)
    return round(scale * (0.0004 + 0.00002 * math.exp(0.098 * age)), 6)


def rates(sex="male", year=2020):
    return [rate(age, sex, year) for age in AGES]


def csv(*rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows).encode()


def workbook(**sheets):
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(list(row))
    book.save(file := io.BytesIO())
    return file.getvalue()


def xtbml(values, name="Made-up Male", content="Annuitant Mortality", scaling=0):
    cells = "".join(f'<Y t="{age}">{value}</Y>' for age, value in values)
    return (
        f'<?xml version="1.0" encoding="utf-8"?><XTbML><ContentClassification><ContentType>{content}'
        f"</ContentType><TableName>{name}</TableName></ContentClassification><Table><MetaData><ScalingFactor>"
        f"{scaling}</ScalingFactor><AxisDef><AxisName>Age</AxisName></AxisDef></MetaData><Values><Axis>{cells}"
        "</Axis></Values></Table></XTbML>"
    ).encode()


BY_SEX = csv(("age", "male_qx", "female_qx"), *zip(AGES, rates(), rates("female"), strict=True))


def send(client, content, exposures=None, **options):
    files = {"file": ("table.csv", content)} | (
        {"exposures_file": ("more.csv", exposures)} if exposures else {}
    )
    return client.post("/v1/mortality/uploads", files=files, data=options)


def upload(client, content, exposures=None, **options):
    """The id of an accepted upload."""
    response = send(client, content, exposures, **options)
    assert response.status_code == 201, response.text
    return response.json()["id"]


def refusal(response):
    """The field and message of a 422."""
    assert response.status_code == 422, response.text
    (error,) = response.json()["errors"]
    return error["field"], error["message"]


def advise(client, mortality, as_of="2026-12-20", **member):
    member = {"age": 40, "retirement_age": 65, "balance": 1e5, "annual_contribution": 1e4} | member
    body = {"member": member, "goal": {"expected_payout": 1e6}, "mortality": mortality, "as_of": as_of}
    return client.post("/v1/advice", json=body)
