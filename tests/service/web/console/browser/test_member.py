import re

from playwright.sync_api import expect

from glidecover_service.web.console.plans import NO_RULES, starting_request
from tests.support.pages import HOSTILE_ID


def charts_drawn(page, count):
    expect(page.locator("figure img:visible")).to_have_count(count)
    return page.locator("figure img:visible").evaluate_all(
        "images => Promise.all(images.map(image => image.decode().then(() => image.width)))"
    )


def test_it_opens_onto_the_apis_answer_with_every_chart(page, server, key):
    member = {"age": 41, "sex": "female", "balance": 185000, "salary": 95000, "contribution_rate": 0.12}
    request = starting_request("example:au-super") | {"member": member}
    advice = server.client.post("/v1/advice", json=request, headers={"Authorization": f"Bearer {key}"}).json()
    expect(page.locator(".headline")).to_contain_text(
        f"Take ${advice['constrained']['cover']:,.0f} of life cover"
        f" and ${advice['constrained']['disability_cover']:,.0f} of disability cover"
    )
    expect(page.locator("#answer .warnings li")).to_have_text([re.compile("disability today would leave")])
    charts_drawn(page, 7)

    page.get_by_role("button", name="The paper’s answer").click()
    expect(page.locator("#paper .headline")).to_be_in_viewport()
    expect(page.locator("#paper .headline")).to_contain_text(
        f"${advice['optimal']['cover']:,.0f} of life cover"
    )
    charts_drawn(page, 11)
    page.get_by_label("Vary").select_option(label="Retirement age")
    expect(page.locator("#sensitivity tbody th")).to_have_text(["65", "67", "69"])


def test_the_lifetime_goal_of_a_us_saver_has_no_floor_and_says_social_security(page):
    page.locator("#plan").select_option("example:us-401k")
    page.get_by_label("Goal", exact=True).select_option(label="The best income for life")
    expect(page.locator("[name='goal.floor']")).to_be_hidden()
    page.get_by_role("button", name="Update advice").click()
    page.locator("#simulation-form").get_by_label("Paths").fill("400")
    page.get_by_role("button", name="Simulate").click()
    with page.expect_popup() as opened:
        page.get_by_role("button", name="Open the report").click()
    for shown in page, opened.value:
        expect(shown.locator("body")).to_contain_text("Total income counts Social Security")
        text = shown.inner_text("body")
        assert not re.search("(?i)(state|age) pension|different goal|nears its floor", text)


def test_the_household_is_folded_away_until_it_sets_the_cover(page):
    children = page.get_by_label("Children’s ages")
    expect(children).to_be_hidden()
    page.locator("#household summary").click()
    page.locator("#household").get_by_label("Has a partner").select_option("Yes")
    page.get_by_role("textbox", name="Debts", exact=True).fill("300k")
    children.fill("4, 39")
    children.press("Enter")
    expect(children).to_have_accessible_description(re.compile("less than 12 years younger"))
    children.fill("4, 9")
    children.press("Enter")
    expect(page.get_by_role("group", name="What the household would need")).to_contain_text("$300,000")
    expect(page.locator(".headline")).to_contain_text("Take $451,000 of life cover")


def test_a_server_without_keys_asks_for_none(tab, live_server):
    tab.goto(live_server.url)
    tab.locator("#plan").select_option(NO_RULES)
    expect(tab.locator("#answer")).to_contain_text("With no rules, the answer is the closed form")
    expect(tab.get_by_role("button", name="Sign out")).to_be_hidden()


def test_a_wrong_key_is_refused_and_signing_out_forgets_the_right_one(page):
    page.get_by_role("button", name="Sign out").click()
    expect(page.get_by_label("API key")).to_be_focused()
    assert page.evaluate("sessionStorage.length + localStorage.length + document.cookie.length") == 0
    page.keyboard.type("not-a-key\n")
    expect(page.get_by_label("API key")).to_have_accessible_description(re.compile("unknown or revoked"))
    expect(page.locator(".headline")).to_have_count(0)


def test_the_form_works_by_keyboard_and_errors_stand_beside_their_fields(page):
    page.get_by_role("link", name="Member", exact=True).press("Enter")
    expect(page.get_by_role("heading", name="Try a member")).to_be_focused()
    reached = []
    for _ in range(10):
        page.keyboard.press("Tab")
        reached.append(page.evaluate("document.activeElement.name || document.activeElement.tagName"))
    assert reached[:2] + reached[-2:] == ["plan", "member.id", "goal", "SUMMARY"]

    page.keyboard.press("Tab")  # past the household, which is folded away
    page.keyboard.press("Enter")
    volatility = page.get_by_role("textbox", name="Stock volatility")
    expect(volatility).to_have_attribute("placeholder", re.compile(r"^\d\d$"))
    volatility.fill("200")
    page.locator("#assumptions summary").press("Enter")
    page.get_by_role("textbox", name="Balance", exact=True).fill("lots")
    page.get_by_role("textbox", name="Age", exact=True).press("Enter")
    expect(volatility).to_have_accessible_description("Must lie between 0% and 100%.")
    expect(page.locator("[name='member.balance']")).to_be_focused()
    expect(page.locator(".headline")).to_have_count(0)

    volatility.fill("")
    page.get_by_role("textbox", name="Balance", exact=True).fill("$200,000")
    page.keyboard.press("Enter")
    expect(page.locator("#answer")).to_contain_text(re.compile(r"Balance\s*\$200,000"))
    expect(page.locator("[aria-invalid]")).to_have_count(0)


def test_an_answer_never_outlives_its_inputs(page):
    salary, held = page.locator("[name='member.salary']"), []
    salary.fill("60,000")
    assert page.locator(".headline, figure").count() == 0

    page.route("**/console/api/answer", lambda route: held.append(route), times=1)
    with page.expect_request("**/console/api/answer") as slow:
        salary.press("Enter")
    expect(page.locator("#answer")).to_contain_text("Solving")
    with page.expect_event("requestfailed", lambda request: request == slow.value):
        salary.fill("70,000")
        held[0].continue_()
    expect(page.locator("#answer")).to_contain_text("The inputs have changed")
    salary.press("Enter")
    expect(page.locator("#answer")).to_contain_text("$70,000 a year")


def test_a_lost_connection_can_be_retried(page):
    page.route("**/console/api/answer", lambda route: route.abort(), times=1)
    page.get_by_role("button", name="Update advice").click()
    expect(page.locator("#answer")).to_contain_text("The service cannot be reached.")
    page.get_by_role("button", name="Try again").click()
    expect(page.locator(".headline")).to_be_visible()


def test_a_comparison_and_its_report_on_a_phone_for_an_id_full_of_html(page, tmp_path):
    page.set_viewport_size({"width": 360, "height": 740})
    page.get_by_label("Member ID").fill(HOSTILE_ID)
    page.keyboard.press("Enter")
    expect(page.locator("#answer .eyebrow bdi")).to_have_text(HOSTILE_ID)
    expect(page.locator(".total-income")).to_be_in_viewport()
    page.locator("#simulation-form").get_by_label("Paths").fill("400")
    page.get_by_role("button", name="Simulate").click()
    expect(page.locator("#simulation bdi")).to_have_text(HOSTILE_ID)
    expect(page.locator("#simulation [data-code=few_paths]")).to_be_visible()
    # At 320 of its 380 points, a chart's text is still over 10 pixels high.
    assert min(charts_drawn(page, 15)) >= 320
    assert page.evaluate("document.documentElement.scrollWidth") == 360

    with page.expect_popup() as opened:
        page.get_by_role("button", name="Open the report").click()
    expect(opened.value).to_have_title(f"Member report: {HOSTILE_ID}")
    expect(opened.value.locator("header")).to_have_css("border-bottom-width", "3px")

    with page.expect_download() as saved:
        page.get_by_role("button", name="Save the report").click()
    saved.value.save_as(tmp_path / "report.html")
    page.context.set_offline(True)
    page.goto((tmp_path / "report.html").as_uri())
    charts_drawn(page, 12)
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    for paper in ("A4", "Letter"):
        assert 4 <= len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))) <= 8


def test_a_simulation_shows_its_progress_and_can_be_cancelled(page, server, key):
    page.get_by_label("What to simulate").select_option("optimal")
    page.locator("#simulation-form").get_by_label("Paths").fill("10,000,000")
    page.keyboard.press("Enter")
    expect(page.locator("#simulation")).to_contain_text(re.compile(r"Running, [1-9]\d?% done"))
    page.get_by_role("button", name="Cancel").click()
    expect(page.locator("#simulation")).to_contain_text("The simulation was cancelled.")
    jobs = server.client.get("/v1/jobs", headers={"Authorization": f"Bearer {key}"}).json()
    assert [job["status"] for job in jobs["items"]] == ["cancelled"]
    page.get_by_role("link", name="Jobs").click()
    expect(page.locator("#job-list tbody tr")).to_have_text(
        [re.compile(r"Simulation.*au-super.*\d:\d\d:\d\d.*Cancelled")]
    )


def test_a_risk_aversion_makes_a_comparison_lead_with_equivalent_income(page):
    form = page.locator("#member-form")
    form.locator("#assumptions summary").click()
    form.get_by_label("Risk aversion").fill("4")
    page.keyboard.press("Enter")
    page.locator("#simulation-form").get_by_label("Paths").fill("1000")
    page.get_by_role("button", name="Simulate").click()
    expect(page.locator("#simulation .worth")).to_contain_text("too small to matter")
    expect(page.locator("#simulation .worth")).to_contain_text("a risk aversion of 4.")
