// The member's form, its answer, and the panels below it. Any edit removes them all until the form is sent again.

import { offerSimulation } from "./jobs.js";
import * as page from "./page.js";
import { Latest, call } from "./service.js";

const form = page.byId("member-form");
const simulationForm = page.byId("simulation-form");
const [answer, more, paper] = ["answer", "more", "paper"].map(page.byId);
const TABS = { advice: ["course", "frontier"], paper: ["closed-form", "improvement", "sensitivity"] };
const panels = Object.fromEntries(Object.values(TABS).flat().map((name) => [name, new Latest()]));
const latestAnswer = new Latest();
const clearSimulation = offerSimulation("console/api/jobs", form, "simulation");
const SOLVING_AFTER_MS = 700;
const NO_RULES = ":none";
const LIFETIME = "goal.strategy";
let hadRules, answered;
let tab = "advice";

/** Shows the chosen tab, and draws its panels the first time. With no answer, `answer` says why under either tab. */
function showTab() {
  for (const name of Object.keys(TABS)) page.byId(`show-${name}`).ariaPressed = name === tab;
  answer.hidden = answered && tab === "paper";
  paper.hidden = !answer.hidden;
  more.hidden = !answered || answer.hidden;
  if (!answered) return;
  TABS[tab].filter((name) => !page.byId(name).hasChildNodes() && !page.byId(name).closest("[hidden]")).forEach(load);
}

function withdraw() {
  answered = false;
  showTab();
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
    const { html, placeholders, has_rules, has_frontier } = await call("console/api/answer", { body: page.valuesOf(form), signal });
    answer.innerHTML = html;
    page.announce(answer.querySelector(".headline").textContent);
    for (const input of form.querySelectorAll("input")) input.placeholder = placeholders[input.name] ?? "";
    if (has_rules !== hadRules) simulationForm.elements.run.value = has_rules ? "goal" : "optimal";
    hadRules = has_rules;
    page.byId("frontier").closest("section").hidden = !has_frontier;
    answered = true;
    showTab();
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
  const applies = ({ name }) => protectable && !(chosen === LIFETIME && name === "goal.floor");
  for (const input of form.querySelectorAll("input[name^='goal.']")) {
    input.disabled = input.closest(".field").hidden = input.required ? input.name !== chosen : !applies(input);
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
  if (await advise()) page.bringIntoView(page.byId("answers"));
});
for (const name of Object.keys(TABS)) {
  page.byId(`show-${name}`).addEventListener("click", () => {
    tab = name;
    showTab();
  });
}
page.byId("vary").addEventListener("input", () => load("sensitivity"));
showChosenGoal();
