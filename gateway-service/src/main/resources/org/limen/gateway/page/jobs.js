// The caller's jobs, on a server that keeps them.

import { call, filesOf, showFailure } from "./api.js";
import { button, byId, make, sentence, table } from "./dom.js";
import * as result from "./result.js";

const POLL_MILLISECONDS = 2000;

let timer = 0;
let shown = "";

/** Lists them, and goes on doing so while any is unfinished. */
export async function refresh() {
  clearTimeout(timer);
  /** @type {Job[]} */
  const jobs = [];
  let unfinished = true;
  try {
    let token = "";
    do {
      const page = await (await call(`v1/jobs?page_token=${encodeURIComponent(token)}`)).json();
      jobs.push(...page.jobs);
      token = page.next_page_token;
    } while (token);
    unfinished = jobs.some((job) => !job.done);
    showFailure("job-problem");
    draw(jobs);
  } catch (error) {
    showFailure("job-problem", error);
  }
  if (unfinished && byId("sign-in").hidden) {
    timer = setTimeout(refresh, POLL_MILLISECONDS);
  }
}

/** @param {Job[]} jobs */
function draw(jobs) {
  if (JSON.stringify(jobs) === shown) {
    return;
  }
  shown = JSON.stringify(jobs);
  const focused = document.activeElement?.ariaLabel;
  const list = byId("job-list");
  list.replaceChildren(jobs.length ? table("Your jobs", ["Job", "Submitted", "State", ""], jobs.map(row)) : make("p", { className: "note" }, "You have none. A job goes on after you close this page."));
  [...list.querySelectorAll("button")].find((each) => each.ariaLabel === focused)?.focus();
}

/** @param {Job} job */
function row(job) {
  const name = job.id.slice(0, 8);
  const path = `v1/jobs/${encodeURIComponent(job.id)}`;
  const state = job.state.replace("JOB_STATE_", "").toLowerCase();
  const action = (/** @type {string} */ text, /** @type {() => Promise<unknown>} */ work) =>
    button(text, () => work().then(refresh, (error) => showFailure("job-problem", error)), `${text} job ${name}`);
  const open = async () => result.show(`Result of job ${name}`, await filesOf(await call(`${path}/result?format=events`), () => {}));
  return [
    [make("code", { title: job.id }, name)],
    [new Date(job.create_time).toLocaleString()],
    [state === "running" ? `running, ${Math.round(100 * (job.progress?.fraction ?? 0))}%` : state, ...(job.error ? [sentence("problem", job.error.message)] : [])],
    [
      ...(state === "succeeded" ? [action("Open", open)] : []),
      ...(job.done ? [] : [action("Cancel", () => call(`${path}/cancel`, { method: "POST" }))]),
      action("Delete", async () => confirm(`Delete job ${name} and its result?`) && call(path, { method: "DELETE" })),
    ],
  ];
}
