import re

from playwright.sync_api import expect

from glidecover import calibrate
from glidecover_service.web.charts.units import about
from glidecover_service.web.console.plans import NO_RULES
from tests.support.histories import plain_file, planted_history

HISTORY = planted_history(60)
NAME = "<img src=x onerror=alert(1)>.csv"


def test_a_history_is_uploaded_fitted_tested_on_and_deleted(tab, server, key):
    page, headers = tab, {"Authorization": f"Bearer {key}"}
    page.goto(f"{server.url}/#history")
    page.get_by_label("API key").fill(key)
    page.keyboard.press("Enter")

    # The stock's column is not recognised by its heading, so nothing shows the unit.
    content = plain_file(HISTORY, 100).replace(b"stock_return", b"Growth")
    page.get_by_label("Files", exact=True).set_input_files(
        {"name": NAME, "mimeType": "text/csv", "buffer": content}
    )
    page.get_by_role("button", name="Upload").click()
    expect(page.locator("[name='upload.unit']")).to_have_accessible_description(re.compile("5 or 0.05"))
    page.locator("[name='upload.column']").fill("stock_return=Growth")
    page.get_by_role("button", name="Upload").click()
    expect(page.locator("#history-reading")).to_contain_text("A backtest uses 1900 to 1959")
    expect(page.locator("#history-reading .source").first).to_contain_text(NAME)
    expect(page.locator("#history-reading figure img")).to_have_count(2)

    page.get_by_label("Last year").fill("1939")
    page.get_by_label("Equity premium").fill("0.04")
    page.keyboard.press("Enter")
    expect(page.get_by_label("Equity premium")).to_have_accessible_description(re.compile("in percent"))
    page.get_by_label("Equity premium").fill("4")
    page.keyboard.press("Enter")
    fit = calibrate(HISTORY.between(last=1939), fixed={"equity_premium": 0.04})
    row = page.locator("#calibration tr", has_text="Stock volatility")
    expect(row).to_contain_text(f"{100 * fit.market.stock_volatility:.3g}%")
    expect(page.locator("#calibration .warnings")).to_contain_text("cannot settle “Mean reversion”")
    expect(page.locator("#calibration figure img")).to_have_count(2)

    # With no rules there is no table to solve, which keeps this test short.
    page.evaluate(
        "plan => { const it = document.getElementById('plan'); it.value = plan;"
        "it.dispatchEvent(new Event('input', {bubbles: true})) }",
        NO_RULES,
    )
    page.get_by_role("button", name="Advise the member in this market").click()
    expect(page.locator("#answer .headline")).to_be_visible()
    page.get_by_role("link", name="History").click()
    page.get_by_role("button", name="Test the advice on this history").click()
    form = page.locator("#simulation-form")
    expect(form.get_by_label("Markets")).to_be_focused()
    form.get_by_label("From year").fill("1920")
    form.get_by_label("Stress test").select_option(label="A crash now")
    form.get_by_label("Size of the stress").fill("25")
    page.get_by_label("What to simulate").select_option("glide_path")
    page.get_by_role("button", name="Simulate").click()
    expect(page.locator("#simulation")).to_contain_text("stock loses 25% now")

    (job,) = server.client.get("/v1/jobs", headers=headers).json()["items"]
    result = server.client.get(job["result_url"], headers=headers).json()
    for name, value in vars(fit.market).items():
        assert abs(result["assumptions"]["market"][name] - value) < 1e-6, name
    assert result["cohorts"][0]["start_year"] == 1920
    worst = [
        f"{each['start_year']} to {each['last_year']} {about(each['balance'])}"
        for each in result["worst_cohorts"]
    ]
    expect(page.get_by_label("The worst starting years").locator("tbody tr")).to_have_text(
        worst, use_inner_text=True
    )
    expect(page.get_by_alt_text("Balance at retirement, by starting year")).to_be_visible()
    report = server.client.get(f"/v1/jobs/{job['id']}/report", headers=headers).text
    assert "The worst starting years" in report
    assert "This is a stress test" in report

    page.get_by_role("link", name="History").click()
    page.get_by_role("button", name="Delete").click()
    page.get_by_role("button", name="Delete for good?").click()
    expect(page.locator("#history-reading")).to_contain_text("Evidence from real markets")
    assert server.client.get("/v1/histories", headers=headers).json()["items"] == []
    assert form.get_by_label("Markets").locator("option").count() == 1
