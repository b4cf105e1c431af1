"""The retiree's view, as someone uses it."""

import re

from playwright.sync_api import expect


def test_a_retiree_is_advised_corrected_and_followed_under_stress(page):
    page.get_by_role("link", name="Retiree").click()
    form, answer = page.locator("#retiree-form"), page.locator("#retiree-answer")
    expect(answer.locator(".headline")).to_contain_text("this year")
    expect(answer.locator(".total-income")).to_have_count(1)
    expect(answer.get_by_role("img").first).to_have_attribute("alt", re.compile("This advice.*Default"))

    form.get_by_text("Social Security and annuities").click()
    form.get_by_label("Most in a life annuity").fill("50")
    page.keyboard.press("Enter")
    expect(form.get_by_label("Loading on a life annuity")).to_have_attribute("aria-invalid", "true")
    form.get_by_label("Loading on a life annuity").fill("10")
    page.keyboard.press("Enter")
    expect(answer.locator(".headline")).to_contain_text("on a life annuity")

    more = page.locator("#retiree-more")
    expect(more.get_by_label("Size of the stress")).to_be_hidden()
    more.get_by_label("Stress test", exact=True).select_option(label="A crash now")
    more.get_by_role("button", name="Follow the retiree").click()
    expect(more).to_contain_text("This is a stress test")
    with page.expect_popup() as opened:
        more.get_by_role("button", name="Open the report").click()
    expect(opened.value.get_by_role("heading", name="Income in retirement", level=1)).to_be_visible()


def test_the_us_example_opens_on_an_answer_and_shows_the_benefit_behind_it(page):
    page.get_by_role("link", name="Retiree").click()
    page.locator("#retiree-plan").select_option("example:us-401k")
    expect(page.locator("#retiree-answer .headline")).to_contain_text("Claim Social Security")
    expect(page.locator("#retiree-pia")).to_be_visible()
    page.locator("#retiree-plan").select_option("example:au-super")
    expect(page.locator("#retiree-pia")).to_have_value("")
