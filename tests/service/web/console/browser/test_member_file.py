import csv
import io
import re

import pytest
from playwright.sync_api import expect

from tests.support.pages import HOSTILE_ID
from tests.support.processes import eventually


def member_file(*rows):
    text = io.StringIO()
    csv.writer(text).writerows([("Member No", "Surname", "DOB", "Salary", "Account Balance"), *rows])
    return text.getvalue()


@pytest.fixture
def page(page, server, key):
    plan = {
        "goal": {"replacement_ratio": 0.3},
        "member_defaults": {"contribution_rate": 0.12},
        "as_of": "2026-06-30",
    }
    server.client.put(
        "/v1/plans/acme", json=plan, headers={"Authorization": f"Bearer {key}"}
    ).raise_for_status()
    page.goto(f"{server.url}/#file")
    page.reload()
    expect(page.locator("#file-plan")).to_have_value("acme")
    return page


def choose(page, text):
    page.locator("#file").set_input_files(
        {"name": "members.csv", "mimeType": "text/csv", "buffer": text.encode()}
    )


def downloaded(page, label):
    with page.expect_download() as download:
        page.get_by_role("button", name=label).click()
    return list(csv.DictReader(io.StringIO(download.value.path().read_text(encoding="utf-8-sig"))))


def test_a_dropped_file_is_settled_advised_explained_and_downloaded(page):
    page.set_viewport_size({"width": 360, "height": 740})
    text = member_file(
        ("007", "Zyzzyva", "03/04/1985", "$95,000", "$185,000"),
        (HOSTILE_ID, "Zyzzyva", "05/06/1990", "$80,000", "lots"),
    )
    dropped = page.evaluate_handle(
        "text => { const data = new DataTransfer(); data.items.add(new File([text], 'm.csv')); return data; }",
        text,
    )
    page.locator("#drop").dispatch_event("drop", {"dataTransfer": dropped})
    page.keyboard.press("Enter")
    order = page.locator("#file-form").get_by_label("Date order")
    expect(order).to_be_focused()
    expect(order).to_have_accessible_description(re.compile("Set “Date order” to dmy"))
    order.select_option("dmy")
    page.get_by_role("button", name="Advise every member").click()

    result = page.locator("#census")
    expect(result.locator(".headline")).to_have_text("1 member advised. 1 row refused.")
    refused = result.get_by_role("group", name="Refused rows").locator("tbody tr > *")
    expect(refused).to_have_text(["3", HOSTILE_ID, re.compile("^Account Balance: ")])
    expect(result.get_by_role("group", name="How the columns were read")).to_contain_text("dates, day first")
    assert "Zyzzyva" not in page.content()
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert [row["member_id"] for row in downloaded(page, "Download the full advice")] == ["007"]
    assert [row["line"] for row in downloaded(page, "Download the refused rows")] == ["3"]

    page.get_by_role("link", name="Jobs").click()
    expect(page.locator("#job-list tbody tr")).to_contain_text(re.compile(r", version 1.*Finished[\d.]+ s"))
    page.get_by_role("link", name="Census").click()
    expect(page.locator("#job .headline")).to_have_text("1 member advised. 1 row refused.")


def test_a_newcomer_runs_two_years_of_the_sample_fund(page):
    result = page.locator("#census")
    page.locator("#file-plan").select_option("example:us-401k")
    page.get_by_role("button", name="Sample: first year").click()
    expect(result).to_contain_text("Employee ID")
    page.locator("#file-plan").select_option("example:au-super")
    expect(result).to_contain_text("Member No")
    for sample, advised in ("first year", 300), ("a year later", 305):
        page.get_by_role("button", name=f"Sample: {sample}").click()
        expect(result.locator("select").first).to_be_visible()
        page.get_by_role("button", name="Advise every member").click()
        expect(result.locator(".headline")).to_contain_text(f"{advised} members advised, 60 of them retired")
    expect(result).to_contain_text(re.compile(r"Since 2025-10-01.*Joined\s*15", re.DOTALL))
    changes = downloaded(page, "Download the changes")
    assert sum(row["strategy"] == "joiner" for row in changes) == 15
    assert sum("draw" not in row["reasons"] for row in changes) < 120
    retiree = next(row for row in downloaded(page, "Download the short view") if row["retired"] == "true")
    expect(page.get_by_label("The first retirees").locator("tbody tr").first).to_have_text(
        re.compile(rf"{retiree['member_id']}.*\${float(retiree['draw']):,.0f}", re.DOTALL)
    )

    with page.expect_popup() as popup:
        page.get_by_role("button", name="Open the trustees’ report").click()
    expect(popup.value.get_by_role("heading", name="What moved since last time")).to_be_visible()
    expect(popup.value.locator("figure img")).to_have_count(6)

    page.get_by_label("Prices now over prices then").fill("")
    page.get_by_role("button", name="Advise every member").click()
    expect(page.get_by_label("Prices now over prices then")).to_have_accessible_description(
        re.compile("Is required")
    )


def test_a_census_can_be_cancelled(page, server):
    page.get_by_role("button", name="Advise every member").click()
    expect(page.locator("#file")).to_have_accessible_description(re.compile("^Choose a file"))
    choose(page, member_file(("1", "A", "1985-04-03", "95000", "185000")))
    (worker,) = eventually(server.workers)
    worker.suspend()
    try:
        page.get_by_role("button", name="Advise every member").click()
        expect(page.locator("#census")).to_contain_text("Queued")
        page.get_by_role("button", name="Cancel").click()
        expect(page.locator("#census")).to_contain_text("The census was cancelled.")
    finally:
        worker.resume()


def test_an_example_plan_is_stored_for_its_census(page):
    page.locator("#file-plan").select_option("example:au-super")
    choose(page, member_file(("1", "A", "1985-04-03", "95000", "185000")))
    page.get_by_role("button", name="Advise every member").click()
    expect(page.locator("#census")).to_contain_text("example-au-super, version 1")
    expect(page.locator("#census")).to_contain_text(re.compile(r"Total cover\s*\$[1-9]"))


def test_the_proposed_reading_is_corrected_before_the_job_and_kept(page, server, key):
    text = (
        "Member No,Surname,Age,Annual Salary,SG Amount,Account Balance,Postcode,<i>Zuschuss</i>,Bonus\n"
        "1,Zyzzyva,45,96500,11580,184220,3000,2000.00,500\n"
    )
    choose(page, text)
    result, unknown = page.locator("#census"), page.get_by_label("8. <i>Zuschuss</i>")
    expect(result.get_by_role("list", name="Questions")).to_contain_text("Column #8 could be money")
    expect(page.get_by_label("5. SG Amount")).to_have_value("annual_contribution")
    expect(page.get_by_label("7. Postcode")).to_have_value("ignore")
    assert "Zyzzyva" not in page.content()

    page.get_by_label("Column #8 could be money").select_option(
        label="It is paid in before tax, on top of SG Amount"
    )
    page.get_by_role("button", name="Use these answers").click()
    expect(result.get_by_role("row", name="Zuschuss")).to_contain_text("annual, added up")
    page.get_by_label("9. Bonus").select_option("added_contribution")
    expect(result.get_by_role("row", name="Bonus")).to_contain_text("annual, added up")
    assert server.client.get("/v1/jobs", headers={"Authorization": f"Bearer {key}"}).json()["items"] == []
    page.get_by_role("button", name="Keep this reading in the plan").click()
    expect(result).to_contain_text("Kept in acme, version 2.")

    page.reload()
    page.set_viewport_size({"width": 360, "height": 740})
    expect(page.locator("#file-plan")).to_have_value("acme")
    choose(page, text)
    expect(unknown).to_have_value("added_contribution")
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.get_by_role("button", name="Advise every member").click()
    expect(result.locator(".headline")).to_have_text("1 member advised. No rows refused.")
    assert [row["annual_contribution"] for row in downloaded(page, "Download the full advice")] == ["14080.0"]


def test_every_question_is_answered_in_one_round_and_the_totals_are_checked(page):
    choose(
        page,
        "Member No,DOB,Gross Pay,Account Balance,Card Status\n1,03/04/1985,8000,500,N\n2,05/06/1990,7000,250,Y\n",
    )
    result = page.locator("#census")
    for question, answer in (
        ("code N", "Active"),
        ("code Y", "Left"),
        ("day or the month", "Day first"),
        ("pay period", "Monthly"),
    ):
        result.get_by_label(question).select_option(label=answer)
    page.get_by_role("button", name="Use these answers").click()
    expect(result.locator(".as-read")).to_contain_text(
        re.compile(r"Members\s*2.*\$750.*\$180,000", re.DOTALL)
    )
    result.get_by_label("Period or unit").select_option("quarterly")
    expect(result.locator(".as-read")).to_contain_text("$60,000")
    result.get_by_label("Y means").select_option("retired")
    expect(page.locator("#codes")).to_have_value("#5:N=active\n#5:Y=retired")

    page.get_by_text("Control totals").click()
    page.get_by_label("Members expected").fill("3")
    page.get_by_label("Members expected").blur()
    expect(result).to_contain_text("but the file has 2 member rows")
    page.get_by_label("Members expected").fill("2")
    page.get_by_label("Members expected").blur()
    expect(result.locator("#keep-reading")).to_be_visible()
    page.get_by_role("button", name="Advise every member").click()
    expect(result.get_by_role("group", name="Refused rows")).to_contain_text("the member has retired")
    expect(result.locator(".as-read")).to_contain_text("$60,000")


def test_the_template_is_offered(page):
    with page.expect_download() as download:
        page.get_by_role("link", name="the template").click()
    choose(page, download.value.path().read_text())
    expect(page.locator("#census .as-read")).to_contain_text("$734,931")


def test_corrections_do_not_pass_to_another_file(page):
    choose(page, member_file(("1", "A", "1985-04-03", "95000", "185000")))
    page.get_by_label("1. Member No").select_option("ignore")
    expect(page.locator("#census")).to_contain_text("left out by")
    choose(page, member_file(("2", "B", "1985-04-03", "95000", "185000")))
    expect(page.get_by_label("1. Member No")).to_have_value("id")
