// Checks the plan as it is edited, and runs it.

import { filesOf, problemOf, send } from "./api.js";
import { button, byId, make, number, sentence, table } from "./dom.js";
import * as files from "./files.js";
import * as jobs from "./jobs.js";
import * as options from "./options.js";
import * as result from "./result.js";

const PAUSE_MILLISECONDS = 400;

let checking = new AbortController();
let running = new AbortController();

/** Counts the edits, so that a result can tell whether the form still describes it. */
let edits = 0;

function plan() {
  return { ...files.plan(), ...options.plan() };
}

export function changed() {
  edits++;
  byId("outdated").hidden = false;
  byId("outcome").textContent = "";
  byId("analysis").hidden = files.all().length === 0;
  files.showRoles();
  options.countHidden();
  checking.abort();
  checking = new AbortController();
  const { signal } = checking;
  byId("check").ariaBusy = "true";
  setTimeout(() => signal.aborted || files.all().length === 0 || check(signal), PAUSE_MILLISECONDS);
}

/** @param {AbortSignal} signal */
async function check(signal) {
  try {
    const answer = /** @type {Validation} */ (await (await send("v1/validate", files.all(), plan(), signal)).json());
    refuse();
    byId("check").replaceChildren(
      ...answer.summary.map((text) => sentence("", text)),
      ...answer.check.notices.map((notice) => sentence("warning", notice.message)),
      ...design(answer));
  } catch (error) {
    if (signal.aborted) {
      return;
    }
    refuse(problemOf(error));
  }
  byId("check").ariaBusy = "false";
}

/** @param {Validation} answer */
function design(answer) {
  const rows = answer.check.samples.flatMap(({ marker, group, design }) => (design?.strata ?? []).map((stratum) =>
    [group ? `${marker} in ${group}` : marker, stratum.label, ...[stratum.rows, stratum.sampled, stratum.weight].map(number)].map((text) => [text])));
  return rows.length ? [make("h3", {}, "Sampling design"), table("Sampling design", ["Marker", "Stratum", "Rows", "Sampled", "Weight"], rows)] : [];
}

/**
 * Shows a refusal beside its field and above the buttons, and returns that field. With none, it clears the last.
 * @param {Problem} [problem]
 */
function refuse(problem) {
  const field = options.point(problem);
  const way = field ? [button("Go to the field", () => field.focus())] : [];
  byId("plan-problem").replaceChildren(...(problem ? [sentence("problem", problem.detail), ...way] : []));
  if (problem) {
    byId("check").replaceChildren();
  }
  return field;
}

/** @param {(signal: AbortSignal) => Promise<void>} work */
async function whileBusy(work) {
  if (!byId("running").hidden) {
    return;
  }
  running = new AbortController();
  setBusy(true);
  try {
    await work(running.signal);
  } catch (error) {
    setBusy(false);
    byId("outcome").textContent = running.signal.aborted ? "Cancelled." : "";
    ((running.signal.aborted ? undefined : refuse(problemOf(error))) ?? byId("run")).focus();
  }
  setBusy(false);
}

/** @param {boolean} busy */
function setBusy(busy) {
  byId("running").hidden = !busy;
  ["run", "submit"].forEach((id) => byId(id).toggleAttribute("disabled", busy));
  if (busy) {
    byId("progress").removeAttribute("value");
    byId("stage").textContent = "sending the files";
    byId("outcome").textContent = "";
    byId("cancel").focus();
  }
}

export function run() {
  const asOf = edits;
  return whileBusy(async (signal) => {
    const written = await filesOf(await send("v1/analyze?format=events", files.all(), plan(), signal), ({ stage, fraction }) => {
      byId("progress").setAttribute("value", String(fraction));
      byId("stage").textContent = stage;
    });
    refuse();
    result.show("Result", written);
    byId("outdated").hidden = asOf === edits;
  });
}

export async function submit() {
  await whileBusy(async (signal) => {
    const job = /** @type {Job} */ (await (await send("v1/jobs", files.all(), plan(), signal)).json());
    byId("outcome").textContent = `Job ${job.id.slice(0, 8)} was submitted.`;
    setBusy(false);
    byId("submit").focus();
  });
  await jobs.refresh();
}

export function cancel() {
  running.abort();
}
