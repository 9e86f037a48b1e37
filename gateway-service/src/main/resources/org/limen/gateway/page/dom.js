// Builds elements. Whatever comes from a file or the server is added as text, never as markup.

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {object} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  element.append(...children);
  return element;
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * A sentence of the server's, which puts options' keys between backticks.
 * @param {string} className
 * @param {string} text
 */
export function sentence(className, text) {
  const parts = text.split(/`([a-z0-9-]+)`/).map((part, k) => (k % 2 ? key(part, className !== "note") : part));
  return make("p", { className }, ...parts);
}

/**
 * @param {string} name an option's
 * @param {boolean} linked whether it leads to the option's field
 */
function key(name, linked) {
  const field = linked && document.getElementById(`option-${name}`);
  const code = make("code", {}, name);
  return field ? make("a", { href: `#${field.id}`, onclick: () => field.closest("details")?.setAttribute("open", "") }, code) : code;
}

/**
 * @param {string} text
 * @param {() => void} onclick
 * @param {string} ariaLabel
 */
export function button(text, onclick, ariaLabel = text) {
  return make("button", { type: "button", onclick, ariaLabel }, text);
}

/**
 * @param {[string, string][]} choices values and their texts
 * @param {{value?: string, ariaLabel?: string, hidden?: boolean}} properties
 * @returns {HTMLSelectElement}
 */
export function select(choices, properties) {
  const menu = document.createElement("select");
  menu.append(...choices.map(([value, text]) => new Option(text, value)));
  Object.assign(menu, properties);
  return menu;
}

/**
 * @param {string} name for a screen reader
 * @param {string[]} headings
 * @param {(Node | string)[][][]} rows each cell's contents
 */
export function table(name, headings, rows) {
  const lines = rows.map((cells) => {
    const line = make("tr", {}, ...cells.map((cell) => make("td", {}, ...cell)));
    headings.forEach((heading, c) => (line.cells[c].dataset.heading = heading));
    return line;
  });
  const head = make("thead", {}, make("tr", {}, ...headings.map((heading) => make("th", { scope: "col" }, heading))));
  return make("div", { className: "rows" }, make("table", { ariaLabel: name }, head, make("tbody", {}, ...lines)));
}

/** @param {number} value */
export function number(value) {
  return value.toLocaleString("en-US", { maximumFractionDigits: 2 });
}
