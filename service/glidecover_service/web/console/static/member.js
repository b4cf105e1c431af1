// The member's form, its answer, and the panels below it. Any edit removes them all until the form is sent again.

import { offerSimulation } from "./jobs.js";
import * as page from "./page.js";
import { Latest, call } from "./service.js";

const form = page.byId("member-form");
const simulationForm = page.byId("simulation-form");
const [answer, more] = ["answer", "more"].map(page.byId);
const PANELS = ["course", "frontier", "closed-form", "improvement", "sensitivity"];
const panels = Object.fromEntries(PANELS.map((name) => [name, new Latest()]));
const latestAnswer = new Latest();
const clearSimulation = offerSimulation("console/api/jobs", form, "simulation");
const SOLVING_AFTER_MS = 700;
const NO_RULES = ":none";
let hadRules;

function withdraw() {
  more.hidden = true;
  clearSimulation();
  for (const [name, latest] of Object.entries(panels)) {
    latest.next();
    page.byId(name).replaceChildren();
  }
  return latestAnswer.next();
}

export async function advise() {
  const signal = withdraw();
  page.clearErrors(form);
  const update = page.showProgress(answer, "Working out the advice…");
  const began = Date.now();
  const clock = setInterval(() => {
    const seconds = Math.round((Date.now() - began) / 1000);
    update(`Solving, ${seconds} s so far. Under a plan’s rules, the first member of a kind takes some seconds.`);
  }, SOLVING_AFTER_MS);
  try {
    const { html, placeholders, has_rules } = await call("console/api/answer", { body: page.valuesOf(form), signal });
    answer.innerHTML = html;
    page.announce(answer.querySelector(".headline").textContent);
    for (const input of form.querySelectorAll("input")) input.placeholder = placeholders[input.name] ?? "";
    if (has_rules !== hadRules) simulationForm.elements.run.value = has_rules ? "goal" : "optimal";
    hadRules = has_rules;
    more.hidden = false;
    // With no rules the closed form is the advice, which the panels above show.
    page.byId("closed-form").hidden = !has_rules;
    PANELS.filter((name) => !page.byId(name).hidden).forEach(load);
    return true;
  } catch (error) {
    if (error.status !== 422) return page.showFailure(answer, error, advise);
    page.showMessage(answer, "There is no advice until the form is corrected.");
    page.showErrors(form, error.errors);
  } finally {
    clearInterval(clock);
  }
}

async function load(name) {
  const place = page.byId(name);
  const body = { ...page.valuesOf(form), vary: page.byId("vary").value };
  page.showProgress(place, "Drawing…");
  try {
    place.innerHTML = (await call(`console/api/${name}`, { body, signal: panels[name].next() })).html;
  } catch (error) {
    page.showFailure(place, error, error.status === 422 ? undefined : () => load(name));
  }
}

function showChosenGoal() {
  const chosen = form.elements.goal.value;
  const protectable = chosen && form.elements.plan.value !== NO_RULES;
  for (const input of form.querySelectorAll("input[name^='goal.']")) {
    input.disabled = input.closest(".field").hidden = input.required ? input.name !== chosen : !protectable;
  }
}

function edited({ target }) {
  withdraw();
  page.clearError(target);
  // With no rules there is no plan's goal, and no glide path to improve on.
  const goal = form.elements.goal;
  if (target.name === "plan" && target.value === NO_RULES && !form.elements[goal.value]) goal.value = "goal.replacement_ratio";
  showChosenGoal();
  const changed = [...page.byId("assumptions").querySelectorAll("[name]")].filter((control) => control.value.trim());
  page.byId("changed").textContent = changed.length ? `${changed.length} changed` : "";
  if (target.name === "plan") {
    for (const input of form.querySelectorAll("input")) input.placeholder = "";
    advise();
  } else {
    page.showMessage(answer, "The inputs have changed. Press Enter, or “Update advice”, for a new answer.");
  }
}

form.addEventListener("input", edited);
form.addEventListener("submit", async (event) => {
  event.preventDefault();
  if (await advise()) page.bringIntoView(answer);
});
page.byId("vary").addEventListener("input", () => load("sensitivity"));
showChosenGoal();
