// Starts the console: asks for a key if the server wants one, and shows the view that the address names.

import { offerEarlier } from "./census.js";
import { offerHistories, showHistory } from "./history.js";
import * as jobs from "./jobs.js";
import { advise } from "./member.js";
import * as page from "./page.js";
import { adviseRetiree } from "./retiree.js";
import { Latest, call, key } from "./service.js";

const keyForm = page.byId("key-form");
const navigation = document.querySelector("nav");
const latest = new Latest();
// Each of these views gives a first answer when it is first shown.
const unanswered = new Map([["member", advise], ["retiree", adviseRetiree]]);

function reveal(name) {
  for (const view of document.querySelectorAll(".view")) view.hidden = view.id !== `${name}-view`;
  const current = name === "job" ? "#jobs" : `#${name}`;
  for (const link of navigation.querySelectorAll("a")) link.ariaCurrent = link.hash === current ? "page" : null;
  navigation.hidden = name === "key";
}

async function showJob(id, signal) {
  const [place, heading] = [page.byId("job"), document.querySelector("#job-view h1")];
  heading.textContent = "Job";
  page.showProgress(place, "Loading…");
  const job = await call(`v1/jobs/${encodeURIComponent(id)}`, { signal });
  heading.textContent = `${jobs.kindOf(job)}, ${jobs.startOf(job)}`;
  await jobs.follow(job, place, signal);
}

function route(event) {
  if (navigation.hidden && event) return;
  const [asked, id] = location.hash.slice(1).split("/");
  const name = ["retiree", "file", "history", "jobs"].includes(asked) || (asked === "job" && id) ? asked : "member";
  const signal = latest.next();
  const failed = (place) => (error) => page.showFailure(page.byId(place), error, () => route());
  reveal(name);
  if (event) document.querySelector(`#${name}-view h1`).focus();
  if (name === "file") offerEarlier();
  if (name === "history") showHistory();
  if (name === "jobs") jobs.list(page.byId("job-list"), signal).catch(failed("job-list"));
  if (name === "job") showJob(id, signal).catch(failed("job"));
  unanswered.get(name)?.();
  unanswered.delete(name);
}

async function start() {
  page.byId("trouble").replaceChildren();
  try {
    const plans = await call("console/api/plans");
    page.offer(page.byId("plan"), plans.member);
    page.offer(page.byId("retiree-plan"), plans.retiree);
    page.offer(page.byId("file-plan"), plans.census);
    await offerHistories();
    page.byId("forget-key").hidden = !key.get();
    route();
  } catch (error) {
    if (error.status !== 401) page.showFailure(page.byId("trouble"), error, start);
  }
}

const refuseKey = () => page.showErrors(keyForm, [{ field: "key", message: "This key is unknown or revoked." }]);

addEventListener("key-refused", () => {
  reveal("key");
  if (key.get()) refuseKey();
  key.forget();
  keyForm.elements.key.focus();
});
keyForm.addEventListener("submit", (event) => {
  event.preventDefault();
  const entered = keyForm.elements.key.value.trim();
  if (!/^[!-~]+$/.test(entered)) return refuseKey();
  key.set(entered);
  // A fresh page holds nothing that another key's tenant was shown.
  location.reload();
});
page.byId("forget-key").addEventListener("click", () => {
  key.forget();
  location.reload();
});
addEventListener("hashchange", route);
start();
