// The member file's form: choosing or dropping a file, sending it, and following its census.

import { follow } from "./jobs.js";
import * as page from "./page.js";
import { LISTS, forgetCorrections, linesOf, propose } from "./reading.js";
import { Latest, call, fetchFile, upload } from "./service.js";

const form = page.byId("file-form");
const [view, result, drop] = ["file-view", "census", "drop"].map(page.byId);
const latest = new Latest();
const FIRST_SAMPLE = "2025";
let sampleYear; // while the chosen file is a sample

function withdraw() {
  result.replaceChildren(page.byId("no-file").content.cloneNode(true));
  return latest.next();
}

async function storedPlan(signal) {
  const plan = form.elements.plan.value;
  return plan.startsWith("example:") ? (await call("console/api/plans", { body: { plan }, signal })).name : plan;
}

function formData(plan = form.elements.plan.value) {
  const { file, ...options } = { ...page.valuesOf(form), plan };
  const data = new FormData();
  for (const [name, value] of Object.entries(options)) {
    for (const entry of LISTS.includes(name) ? linesOf(name) : [value.trim()]) if (entry) data.append(name, entry);
  }
  data.set("file", file);
  return data;
}

/** Lists the censuses that this one may continue, and gives them. */
export async function offerEarlier() {
  const earlier = await call("console/api/censuses").catch(() => undefined);
  if (earlier) page.offer(form.elements.previous, earlier);
  return earlier ?? [];
}

/** The fund suits the plan. The second year's file continues that plan's newest census of the first year's. */
async function useSample(year) {
  const signal = withdraw();
  const plan = await storedPlan(signal);
  const content = await fetchFile(`console/api/samples/${year}?${new URLSearchParams({ plan })}`);
  const earlier = await offerEarlier();
  signal.throwIfAborted();
  const continues = ([, label]) => year !== FIRST_SAMPLE && label.startsWith(`${FIRST_SAMPLE}-10-01 · ${plan} ·`);
  const [previous] = earlier.find(continues) ?? [""];
  const values = { as_of: `${year}-10-01`, previous, aspiration_index: previous && "1.03" };
  for (const [name, value] of Object.entries(values)) form.elements[name].value = value;
  const files = new DataTransfer();
  files.items.add(new File([content], `members-${year}.csv`));
  choose(files.files);
  sampleYear = year;
}

const offerSample = (year) => useSample(year).catch((error) => page.showFailure(result, error));

function choose(files) {
  form.elements.file.files = files;
  for (const type of ["input", "change"]) form.elements.file.dispatchEvent(new Event(type, { bubbles: true }));
  form.querySelector(".primary").focus();
}

const showReading = () => propose({ formData, storedPlan, nextSignal: () => latest.next() });

async function send() {
  const signal = withdraw();
  page.clearErrors(form);
  if (!form.elements.file.files.length) return page.showErrors(form, [{ field: "file", message: "Choose a file." }]);
  const cancel = page.button("Cancel", withdraw);
  const update = page.showProgress(result, "Sending the file…", cancel);
  page.bringIntoView(result);
  try {
    const job = await upload("console/api/censuses", formData(await storedPlan(signal)), signal, (sent) => {
      if (sent < 1) return update("Sending the file…", sent);
      // Hanging up now would not stop the server from making the job.
      cancel.remove();
      update("Reading the file…");
    });
    await follow(job, result, signal);
    offerEarlier();
  } catch (error) {
    if (error.status !== 422) return page.showFailure(result, error);
    page.showMessage(result, "The file was not accepted. The form says why, and what would settle it.");
    page.showErrors(form, error.errors);
    if (error.errors.some(({ field }) => LISTS.includes(field))) showReading();
  }
}

form.addEventListener("input", ({ target }) => {
  page.clearError(target);
  withdraw();
});
form.addEventListener("change", ({ target }) => {
  if (target.name === "file") {
    forgetCorrections();
    sampleYear = undefined;
  }
  if (target.name === "plan" && sampleYear) offerSample(sampleYear);
  else showReading();
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  send();
});
// The whole view takes the drop, since a near miss would have the browser leave the page for the file.
view.addEventListener("dragover", (event) => {
  event.preventDefault();
  drop.classList.add("over");
});
view.addEventListener("dragleave", () => drop.classList.remove("over"));
view.addEventListener("drop", (event) => {
  event.preventDefault();
  drop.classList.remove("over");
  const { files } = event.dataTransfer;
  if (files.length !== 1) return page.showErrors(form, [{ field: "file", message: "Drop one file at a time." }]);
  choose(files);
});
for (const button of form.querySelectorAll("[data-sample]")) {
  button.onclick = () => offerSample(button.dataset.sample);
}
withdraw();
