// The chosen files: how each was read, its part in the analysis, and its columns' roles.

import { problemOf, Refusal, send, showFailure } from "./api.js";
import { button, byId, make, number, select, sentence, table } from "./dom.js";
import * as options from "./options.js";

/** @type {[string, string][]} */
const ROLES = [["marker", "Marker"], ["outcome", "Outcome"], ["covariates", "Covariate"], ["time", "Follow-up time"], ["censor", "Censoring flag"]];

/** @type {[string, string][]} */
const PARTS = [["file", "The cohort"], ["join", "Joined to the cohort"], ["bridge", "Another study, to bridge to"]];

/** The options that change how a file looks before any column has a role. */
export const NOTATION = ["sheet", "encoding", "decimal", "missing", "blank-is-no", "date-order"];

/** @typedef {{file: File, part: string, alias: string, read?: InspectedFile, problem?: Problem}} Entry */

/**
 * One for each use of a file, since a plan may join one twice.
 * @type {Entry[]}
 */
let entries = [];

/** @type {{menu: HTMLSelectElement, names: string[]}[]} */
let menus = [];

let mostBytes = 0;
let onChange = () => {};

/**
 * @param {number} limit the most bytes of all files together
 * @param {() => void} listener hears when the plan or the files change
 */
export function start(limit, listener) {
  mostBytes = limit;
  onChange = listener;
  byId("limits").textContent = `Up to ${mebibytes(limit)} in all, gzipped or not. The server keeps nothing of a file, unless you submit a job.`;
}

export function all() {
  return [...new Set(entries.map((entry) => entry.file))];
}

/**
 * The plan's keys that name files.
 * @returns {Plan}
 */
export function plan() {
  const named = (/** @type {string} */ part) => entries.filter((entry) => entry.part === part);
  const join = named("join").map(({ alias, file }) => (alias ? `${alias}=${file.name}` : file.name));
  return Object.fromEntries([["file", named("file").map(({ file }) => file.name)], ["join", join], ["bridge", named("bridge").map(({ file }) => file.name)]]
    .filter(([, names]) => names.length));
}

export function clear() {
  entries = [];
}

/** @param {File[]} chosen a file takes the place of an earlier one of its name */
export async function add(chosen) {
  const plans = chosen.filter((file) => file.name.toLowerCase().endsWith(".toml"));
  const data = chosen.filter((file) => !plans.includes(file));
  const kept = all().filter((earlier) => !data.some((file) => file.name === earlier.name));
  const bytes = [...data, ...kept].reduce((sum, file) => sum + file.size, 0);
  showFailure("file-problem");
  try {
    if (bytes > mostBytes) {
      throw refusal(`These files come to ${mebibytes(bytes)}, and this server takes ${mebibytes(mostBytes)}. Gzip them, or leave out columns.`);
    }
    if (plans.length > 1) {
      throw refusal("Choose one plan at a time.");
    }
    if (new Set(data.map((file) => file.name)).size < data.length) {
      throw refusal("Two of these files have one name, and a browser does not tell their folders. Rename one.");
    }
    for (const file of data) {
      const earlier = entries.filter((entry) => entry.file.name === file.name);
      earlier.forEach((entry) => (entry.file = file));
      if (earlier.length === 0) {
        entries.push({ file, part: entries.some((entry) => entry.part === "file") ? "join" : "file", alias: "" });
      }
    }
    for (const file of plans) {
      await load(file);
    }
  } catch (error) {
    showFailure("file-problem", error);
  }
  await inspect();
}

/** @param {File} file */
async function load(file) {
  if (entries.length === 0) {
    throw refusal("Add the data files first, or together with their plan.");
  }
  const { plan: keys } = /** @type {Inspection} */ (await (await send("v1/inspect", all(), file)).json());
  const given = new Map(keys.map(({ name, values }) => [name, values]));
  options.fill(given);
  const sent = all();
  /** @type {Entry[]} */
  const uses = PARTS.flatMap(([part]) => (given.get(part) ?? []).flatMap((word) => {
    const whole = sent.find(({ name }) => word === name || word === `./${name}`);
    const alias = whole ? "" : word.split("=")[0];
    const used = whole ?? sent.find(({ name }) => word === `${alias}=${name}`);
    return used ? [{ file: used, part, alias }] : [];
  }));
  const unused = sent.filter((each) => !uses.some((use) => use.file === each));
  const cohort = uses.some((use) => use.part === "file") ? [] : unused.splice(0, 1);
  entries = [...cohort.map((each) => ({ file: each, part: "file", alias: "" })), ...uses];
  // A file that the plan does not name would change its result.
  if (unused.length) {
    throw refusal(`The plan does not use ${unused.map(({ name }) => name).join(", ")}, which was taken off the list.`);
  }
}

/** Asks again how each file is read. */
export async function inspect() {
  const { sheet, ...notation } = Object.fromEntries(Object.entries(options.plan()).filter(([key]) => NOTATION.includes(key)));
  byId("file-list").replaceChildren(...entries.map(({ file }) => make("p", { role: "status" }, `Reading ${file.name}…`)));
  for (const entry of entries) {
    const read = async (/** @type {Plan} */ more) =>
      /** @type {Inspection} */ (await (await send("v1/inspect", [entry.file], { ...notation, ...more })).json()).files[0];
    try {
      const first = await read(entry.part === "file" && sheet ? { sheet } : {});
      // A joined workbook is read from the sheet of its own name, if it has one.
      const hasSheets = entry.part === "join" && first.notices.some(({ code }) => code === "SEVERAL_SHEETS");
      Object.assign(entry, { read: hasSheets ? await read({ sheet: entry.alias || first.alias }).catch(() => first) : first, problem: undefined });
    } catch (error) {
      Object.assign(entry, { read: undefined, problem: problemOf(error) });
    }
  }
  draw();
}

function draw() {
  menus = [];
  byId("file-list").replaceChildren(...entries.map(card));
  onChange();
}

/** @param {Entry} entry */
function card(entry) {
  const { file, read, problem } = entry;
  const size = read ? ` ${number(read.rows)} rows, ${number(read.columns.length)} columns` : "";
  const part = select(PARTS, { value: entry.part, ariaLabel: `Use of ${file.name}`, hidden: entries.length === 1 && entry.part === "file" });
  part.onchange = () => {
    entries.filter((other) => other.part === part.value).forEach((other) => (other.part = "join"));
    entry.part = part.value;
    inspect().then(() => [...byId("file-list").querySelectorAll("select")].find((menu) => menu.ariaLabel === part.ariaLabel)?.focus());
  };
  const remove = button("Remove", () => {
    entries = entries.filter((other) => other !== entry);
    if (entry.part === "file" && entries.length) {
      entries[0].part = "file";
    }
    inspect();
    byId("choose").focus();
  }, `Remove ${file.name}`);
  return make("div", { className: "file" },
    make("div", { className: "row" }, make("h3", {}, entry.alias ? `${file.name}, as ${entry.alias}` : file.name, make("span", { className: "note" }, size)), part, remove),
    ...(problem ? [sentence("problem", problem.detail)] : []),
    ...(read ? [...read.notices.map((notice) => sentence("warning", notice.message)), columns(entry, read)] : []));
}

/**
 * @param {Entry} entry
 * @param {InspectedFile} read
 */
function columns(entry, read) {
  const hasRoles = entry.part !== "bridge";
  return table(`The columns of ${read.name}`, ["Column", ...(hasRoles ? ["Role"] : []), "Type", "Blanks", "Values"], read.columns.map((column) => [
    [column.name, ...(column.label ? [make("p", { className: "note" }, column.label)] : [])],
    ...(hasRoles ? [[roleMenu(entry, read, column.name)]] : []),
    [column.type],
    [number(column.blanks)],
    [column.values, ...column.suspicions.map((text) => sentence("warning", text))],
  ]));
}

/**
 * @param {Entry} entry
 * @param {InspectedFile} read
 * @param {string} column
 */
function roleMenu(entry, read, column) {
  const full = `${entry.alias || read.alias}.${column}`;
  const shared = entries.some((other) => other !== entry && other.part !== "bridge" && other.read?.columns.some(({ name }) => name === column));
  const names = entry.part === "file" ? [column, full] : shared ? [full] : [full, column];
  const menu = select([["", "None"], ...ROLES], { ariaLabel: `Role of ${names[0]}` });
  menu.onchange = () => {
    for (const [key] of ROLES) {
      options.set(key, [...options.values(key).filter((name) => !names.includes(name)), ...(key === menu.value ? [names[0]] : [])]);
    }
    onChange();
  };
  menus.push({ menu, names });
  return menu;
}

/** Makes the menus say what the form does. */
export function showRoles() {
  const given = ROLES.map(([key]) => ({ key, values: options.values(key) }));
  for (const { menu, names } of menus) {
    menu.value = given.find(({ values }) => values.some((name) => names.includes(name)))?.key ?? "";
  }
}

/** @param {string} detail */
function refusal(detail) {
  return new Refusal({ reason: "FILES", detail });
}

/** @param {number} bytes */
function mebibytes(bytes) {
  return `${number(Math.floor((10 * bytes) / 2 ** 20) / 10)} MiB`;
}
