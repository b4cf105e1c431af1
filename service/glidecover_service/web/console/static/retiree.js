// The retiree's form, its answer and its simulation. Any edit removes them until the form is sent again.

import { offerSimulation } from "./jobs.js";
import * as page from "./page.js";
import { Latest, call } from "./service.js";

const [form, answer, more] = ["retiree-form", "retiree-answer", "retiree-more"].map(page.byId);
const latest = new Latest();
const clearSimulation = offerSimulation("console/api/retiree/jobs", form, "retiree-simulation");
const [US_EXAMPLE, EXAMPLE_BENEFIT] = ["example:us-401k", "2,350"];

function withdraw() {
  more.hidden = true;
  clearSimulation();
  return latest.next();
}

export async function adviseRetiree() {
  const signal = withdraw();
  page.clearErrors(form);
  page.showProgress(answer, "Working out the advice…");
  try {
    const { html, placeholders } = await call("console/api/retiree", { body: page.valuesOf(form), signal });
    answer.innerHTML = html;
    page.announce(answer.querySelector(".headline").textContent);
    for (const input of form.querySelectorAll("input")) input.placeholder = placeholders[input.name] ?? "";
    more.hidden = false;
    return true;
  } catch (error) {
    if (error.status !== 422) return page.showFailure(answer, error, adviseRetiree);
    page.showMessage(answer, "There is no advice until the form is corrected.");
    page.showErrors(form, error.errors);
  }
}

/** Social Security needs a figure of the member's own, so the US example comes with one, in plain sight. */
function offerBenefit() {
  const { plan, pia, salary, benefit_paid } = form.elements;
  if (plan.value !== US_EXAMPLE) {
    if (pia.value === EXAMPLE_BENEFIT) pia.value = "";
  } else if (![pia, salary, benefit_paid].some(({ value }) => value)) {
    pia.value = EXAMPLE_BENEFIT;
    pia.closest("details").open = true;
  }
}

form.addEventListener("input", ({ target }) => {
  withdraw();
  page.clearError(target);
  if (target.name === "plan") offerBenefit();
  if (target.name === "plan") adviseRetiree();
  else page.showMessage(answer, "The inputs have changed. Press Enter, or “Advise the retiree”, for a new answer.");
});
form.addEventListener("submit", async (event) => {
  event.preventDefault();
  if (await adviseRetiree()) page.bringIntoView(answer);
});
