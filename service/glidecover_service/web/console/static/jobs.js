// Following a job to its result, the list of jobs, and the downloads that a result offers.

import * as page from "./page.js";
import { Latest, call, fetchFile } from "./service.js";

const STATES = { queued: "Queued", running: "Running", succeeded: "Finished", failed: "Failed", cancelled: "Cancelled" };
const RETRY_MS = 2000;
const unfinished = (job) => job.status === "queued" || job.status === "running";
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
const state = (job) => STATES[job.status] + (job.status === "running" ? `, ${Math.floor(100 * job.progress)}% done` : "");

export const kindOf = (job) => job.kind[0].toUpperCase() + job.kind.slice(1).replaceAll("_", " ");
export const startOf = (job) => new Date(job.created_at).toLocaleString([], { dateStyle: "medium", timeStyle: "medium" });

/** From when a worker took the job until it ended. */
function timeTaken({ started_at, ended_at }) {
  if (!started_at || !ended_at) return "";
  const seconds = (new Date(ended_at) - new Date(started_at)) / 1000;
  return seconds < 100 ? `${Math.max(seconds, 0.1).toFixed(seconds < 10 ? 1 : 0)} s` : `${Math.round(seconds / 60)} min`;
}

/** Shows a job's progress in `place`, and then its result. Aborting stops the watching, not the job. */
export async function follow(job, place, signal) {
  const cancel = page.button("Cancel", async () => {
    cancel.textContent = "Cancelling…";
    // The loop below shows how the job ended, which may be that it finished first.
    await call(`v1/jobs/${job.id}/cancel`, { method: "POST" }).catch(() => (cancel.textContent = "Cancel"));
  });
  const update = page.showProgress(place, state(job), cancel);
  page.announce(`${kindOf(job)}: ${state(job)}`);
  while (unfinished(job)) {
    try {
      job = await call(`v1/jobs/${job.id}?wait=0.5`, { signal });
      update(job.status === "queued" ? "Queued, and waiting for a worker" : state(job), job.progress);
    } catch (error) {
      if (![0, 502, 503, 504].includes(error.status)) throw error;
      update("The service is not answering. The job is safe, and this page will keep asking.");
      await pause(RETRY_MS);
    }
  }
  page.announce(`${kindOf(job)}: ${state(job)}`);
  if (job.status === "cancelled") return page.showMessage(place, `The ${kindOf(job).toLowerCase()} was cancelled.`);
  if (job.status === "failed") throw new Error(`The ${kindOf(job).toLowerCase()} failed. ${job.error}`);
  page.showProgress(place, "Preparing the results…");
  place.innerHTML = (await call(`console/api/jobs/${job.id}`, { signal })).html;
}

/** Has the form `${id}-form` start a job for whoever is in `subject`, and show it in `id`. Gives a function that clears it. */
export function offerSimulation(path, subject, id) {
  const [form, place, latest] = [page.byId(`${id}-form`), page.byId(id), new Latest()];
  const clear = () => {
    latest.next();
    place.replaceChildren();
  };
  form.elements["simulation.seed"].placeholder = "any";
  form.addEventListener("input", ({ target }) => {
    page.clearError(target);
    clear();
  });
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const signal = latest.next();
    const body = { ...page.valuesOf(subject), ...page.valuesOf(form) };
    page.clearErrors(form);
    page.showProgress(place, "Starting…");
    try {
      await follow(await call(path, { body, signal }), place, signal);
    } catch (error) {
      if (error.status !== 422) return page.showFailure(place, error);
      place.replaceChildren();
      page.showErrors(form, error.errors);
    }
  });
  return clear;
}

/** Lists the newest jobs, and keeps their states fresh until all have ended. */
export async function list(place, signal) {
  page.showProgress(place, "Loading…");
  const items = await call("console/api/jobs", { signal });
  if (!items.length) return page.showMessage(place, "No jobs yet. Simulations and member files will be listed here.");
  const COLUMNS = { Job: "text", Plan: "text id", Submitted: "text", State: "text", Took: "spare", ID: "spare unused" };
  const row = (tag, cells) =>
    page.element("tr", {}, ...Object.values(COLUMNS).map((className, at) => page.element(tag, { className }, cells[at])));
  const rows = new Map();
  for (const job of items) {
    const link = page.element("a", { href: `#job/${job.id}` }, kindOf(job));
    rows.set(job.id, row("td", [link, job.plan, startOf(job), state(job), timeTaken(job), job.id.slice(0, 8)]));
  }
  const head = page.element("thead", {}, row("th", Object.keys(COLUMNS)));
  place.replaceChildren(page.element("table", {}, head, page.element("tbody", {}, ...rows.values())));
  for (let jobs = items; jobs.some(unfinished); ) {
    await pause(RETRY_MS / 2);
    jobs = (await call("v1/jobs?limit=100", { signal })).items.filter((job) => rows.has(job.id));
    for (const job of jobs) {
      const [, , , itsState, took] = rows.get(job.id).cells;
      [itsState.textContent, took.textContent] = [state(job), timeTaken(job)];
    }
  }
}

// A link cannot carry the API key, so each file is fetched first and handed over from memory.
async function handOver(clicked) {
  const { open: toOpen, download, name } = clicked.dataset;
  // Opened before the wait, while the browser still counts it as the user's own act.
  const tab = toOpen && open();
  clicked.ariaBusy = "true";
  clicked.parentElement.querySelector(".error")?.remove();
  try {
    const address = URL.createObjectURL(await fetchFile(toOpen ?? download));
    if (tab) return void (tab.location = address);
    page.element("a", { href: address, download: name ?? "report.html" }).click();
    setTimeout(() => URL.revokeObjectURL(address), 60_000);
  } catch (error) {
    tab?.close();
    clicked.parentElement.append(page.element("p", { className: "error", role: "alert" }, error.message));
  } finally {
    clicked.ariaBusy = "false";
  }
}

document.addEventListener("click", ({ target }) => {
  if (target.matches("[data-open], [data-download]") && target.ariaBusy !== "true") handOver(target);
});
