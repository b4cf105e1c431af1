// The History view: uploading a history, fitting the market to it, and handing either to the member's forms.

import { advise } from "./member.js";
import * as page from "./page.js";
import { Latest, call, upload } from "./service.js";

const PATH = "console/api/histories";
const PREFIX = "upload.";
const [form, fitForm, simulationForm] = ["history-form", "calibration-form", "simulation-form"].map(page.byId);
const [chosen, reading, calibration, remove] = ["history", "history-reading", "calibration", "delete-history"].map(page.byId);
const markets = simulationForm.elements["simulation.history.id"];
const MODEL = ["", markets.options[0].text];
const [latest, latestFit] = [new Latest(), new Latest()];

const edit = (control, value) => {
  control.value = value;
  control.dispatchEvent(new Event("input", { bubbles: true }));
};

/** Offers the tenant's histories here and in each simulation's form. */
export async function offerHistories() {
  const { all, complete } = await call(PATH);
  page.offer(chosen, all);
  for (const select of document.getElementsByName(markets.name)) {
    const before = select.value;
    page.offer(select, [MODEL, ...complete]);
    if (select.value !== before) edit(select, "");
  }
  page.byId("history-choice").hidden = !all.length;
}

function withdrawFit() {
  calibration.replaceChildren();
  return latestFit.next();
}

function withdraw() {
  withdrawFit();
  page.byId("calibrating").hidden = true;
  page.clearError(chosen);
  remove.textContent = "Delete";
  return latest.next();
}

export async function showHistory() {
  const [signal, id] = [withdraw(), chosen.value];
  if (!id) return reading.replaceChildren(page.byId("no-history").content.cloneNode(true));
  page.showProgress(reading, "Drawing…");
  try {
    reading.innerHTML = (await call(`${PATH}/${id}`, { signal })).html;
  } catch (error) {
    return page.showFailure(reading, error, showHistory);
  }
  page.byId("calibrating").hidden = false;
  page.byId("use-history")?.addEventListener("click", () => testOn(id));
}

/** Gives true once the member's advice is shown. Showing that view may start advice of its own, so this waits for it. */
async function showMember() {
  location.hash = "#member";
  await new Promise((resolve) => addEventListener("hashchange", resolve, { once: true }));
  return advise();
}

async function testOn(id) {
  edit(markets, id);
  if (await showMember()) markets.focus();
}

function formData() {
  const data = new FormData();
  for (const [name, value] of new FormData(form)) {
    const values = value instanceof File ? [value] : value.split("\n").map((line) => line.trim()).filter(Boolean);
    for (const each of values) data.append(name.slice(PREFIX.length), each);
  }
  return data;
}

async function send() {
  page.clearErrors(form);
  const field = `${PREFIX}file`;
  if (!form.elements[field].files.length) return page.showErrors(form, [{ field, message: "Choose a file." }]);
  const signal = withdraw();
  const update = page.showProgress(reading, "Sending…");
  try {
    const { id } = await upload(PATH, formData(), signal, (sent) => (sent < 1 ? update("Sending…", sent) : update("Reading…")));
    await offerHistories();
    chosen.value = id;
    // The answers to one file's questions must not be taken for the next one's.
    form.reset();
    await showHistory();
    page.bringIntoView(reading);
  } catch (error) {
    if (error.status !== 422) return page.showFailure(reading, error);
    page.showMessage(reading, "The files were not accepted. The form says why, and what would settle it.");
    page.showErrors(form, error.errors.map((each) => ({ ...each, field: PREFIX + each.field })));
  }
}

async function calibrate() {
  const signal = withdrawFit();
  page.clearErrors(fitForm);
  page.showProgress(calibration, "Fitting…");
  try {
    const { html, market } = await call(`${PATH}/${chosen.value}/calibration`, { body: page.valuesOf(fitForm), signal });
    calibration.innerHTML = html;
    page.announce("The market is fitted.");
    page.byId("use-market").addEventListener("click", () => {
      for (const [name, text] of Object.entries(market)) edit(page.byId(name), text);
      showMember();
    });
  } catch (error) {
    if (error.status !== 422) return page.showFailure(calibration, error, calibrate);
    calibration.replaceChildren();
    page.showErrors(fitForm, error.errors);
  }
}

async function deleteChosen() {
  if (remove.textContent === "Delete") return void (remove.textContent = "Delete for good?");
  try {
    await call(`${PATH}/${chosen.value}`, { method: "DELETE" });
    await offerHistories();
    page.announce("The history is deleted.");
    showHistory();
  } catch (error) {
    remove.textContent = "Delete";
    Object.assign(chosen.closest(".field").querySelector(".error"), { hidden: false, textContent: error.message });
  }
}

/** A history's years, and a stress test's size, are asked for only once one is chosen. */
function showScenario() {
  for (const row of document.querySelectorAll(".scenario")) {
    const unused = !row.querySelector("select").value;
    for (const input of row.querySelectorAll("input")) input.disabled = input.closest(".field").hidden = unused;
  }
}

for (const [each, submit] of [[form, send], [fitForm, calibrate]]) {
  each.addEventListener("input", ({ target }) => page.clearError(target));
  each.addEventListener("submit", (event) => {
    event.preventDefault();
    submit();
  });
}
fitForm.addEventListener("input", withdrawFit);
chosen.addEventListener("input", showHistory);
remove.addEventListener("click", deleteChosen);
for (const row of document.querySelectorAll(".scenario")) {
  row.querySelector("select").addEventListener("input", ({ target }) => {
    // A size that suits a crash would be absurd for inflation.
    if (target.name === "simulation.stress.event") target.form.elements["simulation.stress.size"].value = "";
    showScenario();
  });
}
showScenario();
