// Opens a report in headless Chromium and prints what a reader would see, as JSON. Usage: inspect.mjs CHROMIUM FILE
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const [executablePath, file] = process.argv.slice(2);
const browser = await chromium.launch({ executablePath });
try {
  const page = await browser.newPage({ viewport: { width: 1000, height: 900 } });
  const url = pathToFileURL(file).href;
  const requests = [];
  const errors = [];
  await page.route((wanted) => wanted.href !== url, (route) => route.abort());
  page.on("request", (request) => request.url() !== url && requests.push(request.url()));
  // A request that the page's own policy blocks shows only on the console.
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  await page.goto(url, { waitUntil: "networkidle" });
  const text = await page.evaluate(() => document.body.innerText);
  await page.evaluate(() => document.querySelectorAll("details").forEach((part) => (part.open = true)));
  const seen = await page.evaluate(() => ({
    activeElements: document.querySelectorAll("script, img, iframe, a").length,
    overflows: document.documentElement.scrollWidth > window.innerWidth,
    figures: [...document.querySelectorAll("figure")].map((figure) => {
      const frame = figure.querySelector("svg").getBoundingClientRect();
      const texts = [...figure.querySelector("svg").querySelectorAll("text")];
      const outside = (box) =>
        box.left < frame.left - 1 || box.right > frame.right + 1 || box.top < frame.top - 1 || box.bottom > frame.bottom + 1;
      return {
        name: figure.dataset.figure,
        width: frame.width,
        labels: texts.map((text) => text.textContent),
        clippedLabels: texts.filter((text) => outside(text.getBoundingClientRect())).length,
        ribbons: [...figure.querySelector("svg").querySelectorAll("polygon")].map((shape) => shape.getBoundingClientRect().height),
        hasNaN: figure.innerHTML.includes("NaN"),
      };
    }),
  }));
  const clippedIn = [];
  // A phone, a tablet, and the text's width on A4.
  for (const [media, width] of [["screen", 340], ["screen", 970], ["print", 673]]) {
    await page.emulateMedia({ media });
    await page.setViewportSize({ width, height: 900 });
    const right = await page.evaluate(() =>
      Math.max(...[...document.querySelectorAll("td")].map((cell) => cell.getBoundingClientRect().right)),
    );
    if (right > width + 1) clippedIn.push(`${media} ${width}`);
  }
  console.log(JSON.stringify({ ...seen, text, requests, errors, clippedIn }));
} finally {
  await browser.close();
}
