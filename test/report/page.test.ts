import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { fileText, solved } from "./solved.js";

const executablePath = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)))
  .find((path) => existsSync(path));
if (!executablePath) process.stderr.write("No chromium on PATH: the browser tests of the HTML page are skipped.\n");

const TITLE = "</title></script><img src=x onerror=alert(1)> & <!--";

// u = c + x (1 - x) t / gamma(1 + a), which both methods give exactly.
const MODEL = `model "${TITLE}"
# </pre></script><script>document.title = "ran"</script>
param a = 0.5 in (0, 1), steps = 4 in [2, 9], constructor = 1 in [0, 4 * a], c = 2 * constructor
domain x in [0, 1], t in [0, 1]
unknown u(x, t)
equation caputo(u, t, a) = u_xx + f
exact u = c + x * (1 - x) * t / gamma(1 + a)
derive f
at t = 0: u = c
at x = 0, 1: u = c
scheme {
  x: differences(n = 4)
  t: l1(n = steps)
}`;

const GAMMA = { 1.5: Math.sqrt(Math.PI) / 2, 1.25: 0.906402477055477, 1.99: 0.995813259847666 };

describe.skipIf(!executablePath)("the page, in a browser", () => {
  let folder, browser, page, address, faults;

  async function write(name, answer) {
    writeFileSync(join(folder, name), await fileText(".html", answer));
    return pathToFileURL(join(folder, name)).href;
  }

  async function open(url, width = 1200) {
    page = await browser.newPage({ viewport: { width, height: 800 }, offline: true });
    faults = [];
    page.on(
      "request",
      (request) => request.url() === url || /^(blob|data):/.test(request.url()) || faults.push(request.url()),
    );
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("dialog", (dialog) => faults.push(dialog.message()));
    await page.goto(url);
  }

  const slider = (name) => page.getByRole("slider", { name, exact: true });
  const field = (name) => page.getByRole("spinbutton", { name: `value of ${name}`, exact: true });
  const settled = () => page.waitForSelector("#result[aria-busy=false]");

  async function type(name, value) {
    await field(name).fill(String(value));
    await field(name).press("Enter");
  }

  async function facts() {
    await settled();
    const pairs = await page.$$eval("#facts div", (items) =>
      items.map((item) => [...item.children].map((part) => part.textContent)),
    );
    return Object.fromEntries(pairs.map(([term, text]) => [term, Number(text)]));
  }

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "fracc-page-"));
    browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
    address = await write("page.html", solved(MODEL));
  });
  afterEach(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true });
  });

  test("shows the problem and its answer at the width of a phone, and the user's text as text", async () => {
    await open(address, 360);
    expect([await page.title(), await page.textContent("h1")]).toEqual([TITLE, TITLE]);
    expect(await page.textContent("details pre")).toBe(MODEL);
    expect(await page.locator("img, .katex-error").count()).toBe(0);
    expect(await page.locator(".problem math annotation").first().textContent()).toContain("D_{t}^{a}");
    expect(await page.evaluate("document.fonts.load('italic 1em KaTeX_Math').then((fonts) => fonts.length)")).toBe(1);
    expect(await page.getByRole("img", { name: /^Plot of u|^Heat map of/ }).count()).toBe(3);
    expect((await facts())["u at x = 0.5, t = 1"]).toBeCloseTo(2 + 0.25 / GAMMA[1.5], 8);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(360);
    expect(page.workers()).toHaveLength(0);
  });

  test("sliders solve again in a worker, keep to their ranges, and move what depends on them", async () => {
    await open(address);
    await slider("a").fill("24");
    expect((await facts())["u at x = 0.5, t = 1"]).toBeCloseTo(2 + 0.25 / GAMMA[1.25], 8);
    expect(page.workers()).toHaveLength(1);
    expect(await page.getByRole("img", { name: /^Heat map of u/ }).getAttribute("aria-label")).toMatch(
      /2 to 2\.275816$/,
    );

    await slider("a").press("End");
    await slider("constructor").press("End");
    await slider("steps").press("ArrowRight");
    await slider("t").fill("80");
    const values = await Promise.all(["a", "constructor", "c", "steps"].map((name) => field(name).inputValue()));
    expect(values).toEqual(["0.99", "3.96", "7.92", "5"]);
    expect((await facts())["u at x = 0.5, t = 0.4"]).toBeCloseTo(7.92 + 0.1 / GAMMA[1.99], 8);

    await type("a", 7);
    await settled();
    expect(await page.getByRole("alert").textContent()).toContain("a = 7 is outside its range (0, 1)");
    expect(await page.isVisible("#facts")).toBe(false);

    await page.getByRole("button", { name: "Reset" }).click();
    expect((await facts())["u at x = 0.5, t = 1"]).toBeCloseTo(2 + 0.25 / GAMMA[1.5], 8);
    expect(await page.textContent("#failure")).toBe("");
  });

  test("a run that is out of date is stopped, and values given to the command stay", async () => {
    const text = `
      param steps = 8, rate = 1 in (0, inf)
      domain t in [0, 1]
      unknown y(t)
      equation d(y, t) = rate + 1e-30 * sin(y) * integral(mittag_leffler(0.7, -s * t), s, 0, 30)
      at t = 0: y = 0
      scheme { t: l1(n = steps) }`;
    await open(await write("slow.html", solved(text, { parameters: { rate: 3 }, at: [{ t: 0.5 }] })));
    const started = page.waitForEvent("worker");
    await type("steps", 2e7);
    const closed = (await started).waitForEvent("close");
    await type("steps", 16);
    await closed;
    expect((await facts())["y at t = 0.5"]).toBeCloseTo(1.5, 8);
    await slider("rate").press("End");
    expect((await facts())["y at t = 0.5"]).toBeCloseTo(6, 8);
  });

  test("an automatic scheme shows its estimate", async () => {
    const text = `
      param a = 0.9 in (0, 1]
      domain t in [0, 1]
      unknown y(t)
      equation caputo(y, t, a) = -y
      at t = 0: y = 1`;
    await open(await write("auto.html", solved(text)));
    await slider("a").press("PageDown");
    const shown = await facts();
    expect(await slider("a").getAttribute("aria-valuetext")).toBe("0.8");
    expect(shown["y at t = 1"]).toBeCloseTo(0.3869485786189769, 7);
    expect(shown["estimated error"]).toBeLessThan(1e-7);
  });
});
