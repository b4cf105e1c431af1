// The proposed reading of a member file's columns, which the user corrects before its census starts.

import * as page from "./page.js";
import { call, upload } from "./service.js";

// Each proposal sends the whole file, so a larger one is sent only when the user asks.
const MOST_BYTES_UNASKED = 20e6;
const ADDED_UP = /^(balance|salary|current_cover|status|exit_date|cover_election|member_deferral|.*contribution(_rate)?)$/;
const form = page.byId("file-form");
const place = page.byId("census");
export const LISTS = ["columns", "units", "codes"];
// What the table and the answers have written in the form. It holds only for the file that it was chosen for.
const written = new Set();

export const linesOf = (name) => form.elements[name].value.split("\n").map((line) => line.trim()).filter(Boolean);

export function forgetCorrections() {
  for (const name of LISTS) form.elements[name].value = linesOf(name).filter((line) => !written.has(line)).join("\n");
  for (const control of form.elements) if (written.has(control)) control.value = "";
  written.clear();
}

/** Adds entries to a list, in place of the lines that `replaced` picks out. */
function give(name, entries, replaced = () => false) {
  entries.forEach((entry) => written.add(entry));
  form.elements[name].value = [...new Set([...linesOf(name).filter((line) => !replaced(line)), ...entries])].join("\n");
  page.clearError(form.elements[name]);
}

/** Giving a field one column takes its others away, so every column that it should keep is listed. */
function giveField(changed) {
  const peers = [...place.querySelectorAll("[data-position]")].filter((other) => other.value === changed.value);
  const columns = (ADDED_UP.test(changed.value) ? peers : [changed]).map((select) => `#${select.dataset.position}`);
  give("columns", columns.map((column) => `${changed.value}=${column}`), (line) => {
    const [field, column] = line.split("=").map((part) => part.trim());
    return columns.includes(column) || (field === changed.value && field !== "ignore");
  });
  // A unit or a code's meaning was given for what the column was taken as before.
  for (const name of ["units", "codes"]) give(name, [], (line) => line.split(/[:=]/)[0] === `#${changed.dataset.position}`);
}

function giveMeaning({ dataset: { option, subject }, value }) {
  give(option, value ? [`${subject}=${value}`] : [], (line) => line.startsWith(`${subject}=`));
}

function giveAnswer(question) {
  for (const [name, value] of Object.entries(JSON.parse(question.value || "{}"))) {
    if (LISTS.includes(name)) {
      give(name, value);
    } else {
      written.add(Object.assign(form.elements[name], { value }));
      page.clearError(form.elements[name]);
    }
  }
}

async function keep(memberFile, storedPlan) {
  const note = page.byId("kept");
  try {
    const plan = await storedPlan();
    const { version } = await call("console/api/readings/kept", { body: { plan, member_file: memberFile } });
    note.textContent = `Kept in ${plan}, version ${version}.`;
    page.byId("keep-reading")?.remove();
    const plans = await call("console/api/plans");
    page.offer(page.byId("plan"), plans.member);
    page.offer(form.elements.plan, plans.census);
    form.elements.plan.value = plan;
  } catch (error) {
    note.textContent = error.message;
  }
}

/** `census` gives the form's data, the name of its plan once stored, and a signal that ends any earlier request. */
export async function propose(census, asked = false) {
  const [file] = form.elements.file.files;
  if (!file) return;
  const signal = census.nextSignal();
  if (file.size > MOST_BYTES_UNASKED && !asked) {
    const show = page.button("Show how it will be read", () => propose(census, true));
    return page.showMessage(place, "This file is large, so checking its columns takes a while.", show);
  }
  const focused = place.contains(document.activeElement) && document.activeElement.id;
  if (focused) place.querySelectorAll("select, button").forEach((control) => (control.disabled = true));
  else page.showProgress(place, "Reading the columns…");
  try {
    const proposal = await upload("console/api/readings", census.formData(), signal, () => {});
    place.innerHTML = proposal.html;
    // Answers that are chosen but not yet sent go with any correction, so that none is lost.
    const correct = (change) => {
      place.querySelectorAll("[data-question]").forEach(giveAnswer);
      change?.();
      propose(census, true);
    };
    for (const select of place.querySelectorAll("[data-position]")) select.onchange = () => correct(() => giveField(select));
    for (const select of place.querySelectorAll("[data-option]")) select.onchange = () => correct(() => giveMeaning(select));
    page.byId("give-answers")?.addEventListener("click", () => correct());
    page.byId("keep-reading")?.addEventListener("click", () => keep(proposal.member_file, census.storedPlan));
    if (focused) page.byId(focused)?.focus();
  } catch (error) {
    page.showFailure(place, error);
  }
}
