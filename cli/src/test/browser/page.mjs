// Uses the web page in headless Chromium, and fails if it does not behave.
// Usage: page.mjs CHROMIUM URL TOKEN FOLDER. The folder gets the downloads, and a picture of each screen, wide and narrow.
import assert from "node:assert/strict";
import { createServer } from "node:http";
import { join } from "node:path";
import { chromium } from "playwright-core";

const [executablePath, url, token, folder] = process.argv.slice(2);
const HOSTILE = "<img src=x onerror=alert(1)>";
const browser = await chromium.launch({ executablePath });
const otherSite = createServer((_, response) => response.end("<p>another site")).listen(0, "127.0.0.1");
try {
  const page = await browser.newPage({ viewport: { width: 1200, height: 900 } });
  page.setDefaultTimeout(120_000);
  const faults = [];
  await page.route((wanted) => !wanted.href.replace("blob:", "").startsWith(url), (route) => (faults.push(route.request().url()), route.abort()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => /Content Security|Trusted/.test(message.text()) && faults.push(message.text()));
  page.on("dialog", (dialog) => (dialog.type() === "confirm" ? dialog.accept() : faults.push(dialog.message())));

  const look = async (name) => {
    for (const [suffix, width] of [["narrow", 375], ["wide", 1200]]) {
      await page.setViewportSize({ width, height: 900 });
      await page.waitForTimeout(200);
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `${name} overflows at ${width}`);
      await page.screenshot({ path: join(folder, `${name}-${suffix}.png`), fullPage: true });
    }
  };
  const press = async (text) => {
    for (let k = 0; (await page.evaluate(() => document.activeElement.textContent)) !== text; k++) {
      assert.ok(k < 400, `the keyboard does not reach ${text}`);
      await page.keyboard.press("Tab");
    }
    await page.keyboard.press("Enter");
  };
  const save = async (control) => {
    const [download] = await Promise.all([page.waitForEvent("download"), control.click()]);
    await download.saveAs(join(folder, download.suggestedFilename()));
  };
  const checked = () => page.locator("#check[aria-busy=false]").getByText("Sampling design").waitFor();
  const report = page.frameLocator("#report");

  await page.goto(url);
  await page.getByLabel("Your token").fill("wrong");
  await page.keyboard.press("Enter");
  await page.getByText("a valid bearer token is required").waitFor();
  await look("sign-in");
  await page.getByLabel("Your token").fill(token);
  await page.keyboard.press("Enter");
  await page.locator("#job-list > *").waitFor();
  await look("start");

  // From the example to its report, by keyboard alone.
  await press("Load the example trial");
  await checked();
  assert.equal(await page.getByLabel("Role of titer").inputValue(), "marker");
  await look("example");
  await press("Run the analysis");
  await report.getByText("If everyone's titer were at least").first().waitFor();
  assert.equal(await report.locator(".finding").first().evaluate((text) => getComputedStyle(text).borderLeftWidth), "4px");
  await look("report");
  await save(page.getByRole("link", { name: "results.csv" }));
  await save(page.getByRole("link", { name: "plan.toml" }));
  await save(page.getByRole("button", { name: "Report for Word" }));

  // A long run is cancelled.
  await page.getByText("More options").click();
  await page.locator("#option-repeats").fill("50");
  assert.ok(await page.locator("#outdated").isVisible());
  await page.locator("#run").click();
  await page.locator("#progress[value]").waitFor();
  await look("running");
  await page.keyboard.press("Enter");
  await page.getByText("Cancelled.").waitFor();

  // A file with laboratory notation is refused beside its marker, and mended.
  await page.reload();
  await page.getByLabel("Your token").fill(token);
  await page.keyboard.press("Enter");
  const rows = Array.from({ length: 400 }, (_, i) => `${i % 7 ? 10 * 2 ** (i % 7) : "<10"},${+(i % 5 === 0)},${20 + ((i * 37) % 50)}`);
  await page.locator("#files").waitFor();
  await page.locator("#chooser").setInputFiles({ name: "<b>lab.csv", mimeType: "text/csv", buffer: Buffer.from([`${HOSTILE},y,age`, ...rows].join("\n")) });
  await page.getByLabel(`Role of ${HOSTILE}`).selectOption("marker");
  await page.getByLabel("Role of y").selectOption("outcome");
  await page.getByLabel("Role of age").selectOption("covariates");
  await page.locator("#option-marker-problem").getByText("below-limit").first().waitFor();
  await look("refusal");
  await page.locator("#option-marker-problem").getByRole("link", { name: "below-limit" }).first().click();
  await page.locator("#option-below-limit").selectOption("half");
  await page.locator("#option-folds").fill("many");
  await page.locator("#option-folds-problem").getByText("is not a whole number").waitFor();
  await page.locator("#option-folds").fill("2");
  await page.locator("#option-learner").selectOption("glm");
  await page.getByText("More options").click();
  await checked();
  assert.equal(await page.locator(".problem").count(), 0);

  await page.locator("#submit").click();
  await page.getByRole("button", { name: "Open job" }).click();
  await report.getByText(HOSTILE).first().waitFor();
  assert.equal((await page.locator("img, b").count()) + (await report.locator("img").count()), 0);
  await look("job");
  await page.getByRole("button", { name: "Delete job" }).click();
  await page.getByText("You have none.").waitFor();

  // A plan may use one file twice.
  const text = (name, lines) => ({ name, mimeType: "text/plain", buffer: Buffer.from(lines.join("\n")) });
  await page.locator("#chooser").setInputFiles([
    text("people.csv", ["id,y", ...rows.map((_, i) => `P${i},${+(i % 5 === 0)}`)]),
    text("assays.csv", ["id,kind,value", ...rows.flatMap((_, i) => [`P${i},nab,${i % 13}`, `P${i},igg,${i % 17}`])]),
    text("twice.toml", ["file = 'people.csv'", "id = 'id'", "join = ['a=assays.csv', 'b=assays.csv']", "where = ['a.kind=nab', 'b.kind=igg']", "marker = ['a.value', 'b.value']", "outcome = 'y'"]),
  ]);
  await page.locator("#check[aria-busy=false]").getByText("b.value").first().waitFor();
  assert.deepEqual(faults, []);

  // Another site's page can send a form, but the server does not take it.
  const stranger = await browser.newPage();
  await stranger.goto(`http://127.0.0.1:${otherSite.address().port}/`);
  const [answer] = await Promise.all([
    stranger.waitForResponse(`${url}v1/analyze`),
    stranger.evaluate((action) => document.body.appendChild(Object.assign(document.createElement("form"), { action, method: "post" })).submit(), `${url}v1/analyze`),
  ]);
  assert.equal(answer.status(), 403);
} finally {
  otherSite.close();
  await browser.close();
}
