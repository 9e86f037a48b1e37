// The form of options, which is made from the server's catalogue. Its fields are the plan.

import { byId, make, select, sentence } from "./dom.js";

/** The options that are in view, with their headings. */
const USUAL = {
  marker: "Markers",
  outcome: "Outcome",
  covariates: "Covariates",
  reference: "Placebo arm",
  time: "Follow-up time",
  horizon: "Horizon",
  thresholds: "Thresholds",
  "risk-target": "Risk target",
  where: "Filters",
  log10: "Log scale",
  correlates: "A whole correlates paper",
};

/** The list of files sets these. */
const OF_FILES = ["join", "bridge"];

/** @type {Map<string, {option: OptionInfo, control: HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement, problem: HTMLElement}>} */
const fields = new Map();

/** @param {OptionInfo[]} options */
export function build(options) {
  const headings = new Map(Object.entries(USUAL));
  const rest = options.filter(({ key }) => !headings.has(key) && !OF_FILES.includes(key));
  byId("usual").append(...[...headings].flatMap(([key, heading]) => options.filter((option) => option.key === key).map((option) => field(option, heading))));
  for (const topic of new Set(rest.map((option) => option.topic))) {
    const own = rest.filter((option) => option.topic === topic).map((option) => field(option, ""));
    byId("more").append(make("fieldset", {}, make("legend", {}, topic), make("div", { className: "fields" }, ...own)));
  }
}

/**
 * @param {OptionInfo} option
 * @param {string} heading
 */
function field(option, heading) {
  const id = `option-${option.key}`;
  const control = controlFor(option);
  const problem = make("div", { id: `${id}-problem`, role: "alert" });
  const hint = { list: " Put commas between them.", several: " One a line." }[option.form] ?? "";
  const choices = option.form === "list" && option.choices.length ? ` (${option.choices.join(", ")})` : "";
  const help = Object.assign(sentence("note", option.help + hint + choices), { id: `${id}-help` });
  control.id = id;
  control.setAttribute("aria-describedby", `${problem.id} ${help.id}`);
  fields.set(option.key, { option, control, problem });
  const name = heading ? [`${heading} `, make("code", { className: "note" }, option.key)] : [make("code", {}, option.key)];
  const parts = option.form === "switch" ? [make("label", {}, control, ...name)] : [make("label", { htmlFor: id }, ...name), control];
  return make("div", { className: "field" }, ...parts, problem, help);
}

/** @param {OptionInfo} option */
function controlFor({ form, choices, placeholder }) {
  if (form === "switch") {
    return make("input", { type: "checkbox" });
  }
  if (form === "one" && choices.length) {
    return select([["", "default"], ...choices.map((choice) => /** @type {[string, string]} */ ([choice, choice]))], {});
  }
  const box = document.createElement(form === "several" ? "textarea" : "input");
  // A lone COL or V would say less than the help below it.
  box.placeholder = /[,=]/.test(placeholder) ? placeholder : "";
  box.spellcheck = false;
  return box;
}

/** @returns {Plan} */
export function plan() {
  return Object.fromEntries([...fields].flatMap(([key, { option, control }]) => {
    const text = control.value.trim();
    const value = option.form === "switch" ? /** @type {HTMLInputElement} */ (control).checked
      : option.form === "several" && text ? text.split(/\s*\n\s*/) : text;
    return value ? [[key, value]] : [];
  }));
}

/**
 * An option's values. In a list, a name that holds a comma stands in double quotes.
 * @param {string} key
 */
export function values(key) {
  const { option, control } = fields.get(key) ?? {};
  const text = control?.value.trim() ?? "";
  const items = option?.form === "list" ? text.match(/\s*"(?:[^"]|"")*"\s*(?=,|$)|[^,]+/g) ?? [] : [text];
  return items.map((item) => item.trim().replace(/^"(.*)"$/, (_, inside) => inside.replaceAll('""', '"'))).filter(Boolean);
}

/**
 * @param {string} key
 * @param {string[]} given an option that takes one value keeps the last
 */
export function set(key, given) {
  const { option, control } = fields.get(key) ?? {};
  if (!option || !control) {
    return;
  }
  const last = given.at(-1) ?? "";
  if (option.form === "switch") {
    /** @type {HTMLInputElement} */ (control).checked = last.toLowerCase() === "true";
  } else if (control instanceof HTMLSelectElement) {
    // A word that is no choice is kept, so that the server refuses it and the default does not run in its place.
    if (![...control.options].some((choice) => choice.value === last)) {
      control.append(make("option", { value: last }, last));
    }
    control.value = last;
  } else if (control instanceof HTMLTextAreaElement) {
    control.value = given.join("\n");
    control.rows = Math.max(2, given.length);
  } else {
    const quoted = given.map((item) => (item.includes(",") ? `"${item.replaceAll('"', '""')}"` : item));
    control.value = option.form === "list" ? quoted.join(",") : last;
  }
}

/**
 * Takes the place of all that the form holds.
 * @param {Map<string, string[]>} given
 */
export function fill(given) {
  fields.forEach((_, key) => set(key, given.get(key) ?? []));
}

/** Says how many of the hidden options are set, since they change the result too. */
export function countHidden() {
  const keys = Object.keys(plan()).filter((key) => !(key in USUAL));
  /** @type {HTMLElement} */ (byId("more").firstElementChild).textContent = keys.length ? `More options (set: ${keys.join(", ")})` : "More options";
}

/**
 * Shows a refusal beside the field of its option, or else the first that names its column, and returns that field.
 * With no problem, it clears the last.
 * @param {Problem} [problem]
 */
export function point(problem) {
  const column = problem?.column?.toLowerCase();
  const names = (/** @type {string} */ key) => values(key).some((value) => value.toLowerCase().split(/\s*(?:[=<>!\n]| in )\s*/).includes(column ?? "\n") || value.toLowerCase() === column);
  const chosen = fields.get(problem?.option ?? "") ?? [...fields].find(([key]) => names(key))?.[1];
  for (const each of fields.values()) {
    each.control.ariaInvalid = String(each === chosen);
    each.problem.replaceChildren(...(problem && each === chosen ? [sentence("problem", problem.detail)] : []));
  }
  const folded = chosen?.control.closest("details");
  if (folded) {
    folded.open = true;
  }
  return chosen?.control;
}
