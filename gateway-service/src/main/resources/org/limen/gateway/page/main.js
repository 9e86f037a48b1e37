// Connects to the server, and ties the page's controls to their work.

import * as analysis from "./analysis.js";
import { call, problemOf, showFailure, useToken } from "./api.js";
import { byId } from "./dom.js";
import * as files from "./files.js";
import * as jobs from "./jobs.js";
import * as options from "./options.js";

const EXAMPLE = ["simulated-trial.csv", "simulated-trial.toml"];

const chooser = /** @type {HTMLInputElement} */ (byId("chooser"));
const token = /** @type {HTMLInputElement} */ (byId("token"));

async function connect() {
  try {
    const info = /** @type {GatewayInfo} */ (await (await call("v1/info")).json());
    showFailure("server-problem");
    byId("sign-in").hidden = true;
    if (byId("files").hidden) {
      options.build(info.options);
      files.start(Number(info.max_upload_bytes), analysis.changed);
      byId("files").hidden = false;
    }
    byId("jobs").hidden = byId("submit").hidden = !info.front_door.jobs;
    if (info.front_door.jobs) {
      await jobs.refresh();
    }
  } catch (error) {
    const needsToken = problemOf(error).reason === "UNAUTHENTICATED";
    showFailure("server-problem", needsToken && !token.value ? undefined : error);
    token.focus();
  }
}

async function loadExample() {
  try {
    const loaded = await Promise.all(EXAMPLE.map(async (name) => new File([await (await call(`page/${name}`)).blob()], name)));
    files.clear();
    await files.add(loaded);
  } catch (error) {
    showFailure("file-problem", error);
  }
}

byId("sign-in").onsubmit = (event) => {
  event.preventDefault();
  useToken(token.value);
  connect();
};

byId("choose").onclick = () => chooser.click();
byId("example").onclick = loadExample;
chooser.onchange = () => {
  files.add([...(chooser.files ?? [])]);
  chooser.value = "";
};
// A file that is dropped beside the box would otherwise take the page's place.
document.ondragover = (event) => {
  event.preventDefault();
  byId("drop").classList.add("over");
};
document.ondragleave = () => byId("drop").classList.remove("over");
document.ondrop = (event) => {
  event.preventDefault();
  byId("drop").classList.remove("over");
  if (!byId("files").hidden) {
    files.add([...(event.dataTransfer?.files ?? [])]);
  }
};

byId("analysis").oninput = analysis.changed;
byId("analysis").onchange = (event) => {
  if (files.NOTATION.some((key) => event.target === byId(`option-${key}`))) {
    files.inspect();
  }
};
byId("analysis").onsubmit = (event) => {
  event.preventDefault();
  analysis.run();
};
byId("submit").onclick = analysis.submit;
byId("cancel").onclick = analysis.cancel;

connect();
