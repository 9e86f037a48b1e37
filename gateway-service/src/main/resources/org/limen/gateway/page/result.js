// A result's report and downloads.

import { send, showFailure } from "./api.js";
import { button, byId, make } from "./dom.js";

/** @type {string[]} */
let addresses = [];

/**
 * @param {string} title
 * @param {Map<string, Blob>} files
 */
export function show(title, files) {
  addresses.forEach((address) => URL.revokeObjectURL(address));
  addresses = [];
  const links = (/** @type {string} */ heading, /** @type {RegExp} */ pattern) => make("div", { className: "row" },
    make("strong", {}, heading), ...[...files].filter(([name]) => pattern.test(name)).map(([name, blob]) => link(name, blob)));
  const saved = new File([files.get("result.json") ?? ""], "result.json");
  byId("downloads").replaceChildren(
    links("Report", /^(report\.html|methods\.txt|plan\.toml|result\.json)$/),
    links("Tables", /\.csv$/),
    make("details", {}, make("summary", {}, "Figures"), links("As SVG", /\.svg$/)),
    make("div", { className: "row" },
      button("Report for Word", () => draw(saved, "file=report.docx", "report.docx")),
      button("Tables, and figures as PDF and PNG", () => draw(saved, "format=zip&export=pdf,png", "results.zip"))));
  const frame = /** @type {HTMLIFrameElement} */ (byId("report"));
  frame.onload = () => {
    const page = /** @type {Document} */ (frame.contentDocument).documentElement;
    new ResizeObserver(() => (frame.style.height = `${page.offsetHeight + 4}px`)).observe(page);
  };
  frame.src = addressOf(new Blob([files.get("report.html") ?? ""], { type: "text/html;charset=utf-8" }));
  showFailure("download-problem");
  byId("outdated").hidden = true;
  byId("result").hidden = false;
  byId("result-title").textContent = title;
  byId("result-title").focus();
  byId("result").scrollIntoView();
}

/**
 * Has the server draw a saved result in another format, and downloads that.
 * @param {File} saved
 * @param {string} query
 * @param {string} name
 */
async function draw(saved, query, name) {
  byId("download-problem").replaceChildren(make("p", { className: "note" }, `Preparing ${name}…`));
  try {
    link(name, await (await send(`v1/report?${query}`, [saved], {})).blob()).click();
    showFailure("download-problem");
  } catch (error) {
    showFailure("download-problem", error);
  }
}

/**
 * @param {string} name
 * @param {Blob} blob
 */
function link(name, blob) {
  return make("a", { href: addressOf(blob), download: name }, name);
}

/** @param {Blob} blob */
function addressOf(blob) {
  addresses.push(URL.createObjectURL(blob));
  return addresses[addresses.length - 1];
}
