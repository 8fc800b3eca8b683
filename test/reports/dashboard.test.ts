import { get } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { htmlPage } from "../../dist/report/formats/html.js";
import { BROKEN_LOCK, LOCK, WITH_DATA, withMarkup } from "../support/models.js";
import { cli, project, ROOT, start, verifyIn, write } from "../support/project.js";
import { tool } from "../support/tools.js";

async function serving(cwd, work) {
  const { child, output } = start(cwd, ["dashboard"]);
  try {
    await work(await vi.waitFor(() => /http:\S+/.exec(output.stdout)[0], 60_000));
  } finally {
    child.kill();
  }
}

test("the server answers only to its own name, and serves no files", () =>
  serving(project(LOCK), async (url) => {
    const status = (path, headers = {}) =>
      new Promise((resolve) => get(url, { path, headers }, (response) => resolve(response.resume().statusCode)));
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
    expect([
      await status("/"),
      await status("/report.json", { host: "elsewhere.invalid" }),
      await status("/models/lock.ts"),
      await status("/../package.json"),
    ]).toEqual([200, 403, 404, 404]);
  }));

const executablePath = tool("chromium");

describe.skipIf(!executablePath)("in a browser", () => {
  let browser;
  const problems = [];
  beforeAll(async () => {
    browser = await chromium.launch({
      executablePath,
      args: ["--disable-background-networking", "--disable-component-update"],
    });
  });
  afterAll(async () => {
    await browser.close();
    expect(problems).toEqual([]);
  });

  async function open(url, viewport = { width: 1280, height: 800 }) {
    const page = await browser.newPage({ viewport });
    page.on("pageerror", (error) => problems.push(error.message));
    page.on("request", (request) => request.url().startsWith(url.split("#")[0]) || problems.push(request.url()));
    await page.goto(url);
    return page;
  }
  const fileUrl = (cwd, hash = "") => `${pathToFileURL(join(cwd, "page.html"))}${hash}`;

  test("a failed cell opens its countermodel by keyboard, and its run can be stepped through", async () => {
    const cwd = project(BROKEN_LOCK);
    await cli(cwd, "--html", "page.html", "--diagnosis", "60");
    const page = await open(fileUrl(cwd));
    await page.getByRole("link", { name: "lock" }).click();
    await page.locator(".cell[tabindex='0']").focus();
    for (const key of ["ArrowDown", "ArrowRight", "Enter"]) await page.keyboard.press(key);
    await page.getByRole("heading", { name: "consecution/grant/freeMeansUnowned" }).waitFor();
    expect(await page.locator(".countermodel .violating").innerText()).toMatch(/client0 ⚠ c\s+\+ granted/);
    expect(await page.locator(".trace figcaption").innerText()).toBe("Initial state");
    await page.getByRole("button", { name: "Next" }).click();
    await page.getByRole("figure", { name: "After step 1 of 1" }).waitFor();
    await page.getByText("SMT-LIB").click();
    expect(await page.locator("details pre").innerText()).toContain("(check-sat)");
  });

  test("inferred invariants are shown", async () => {
    const cwd = project({ "models/lock.ts": LOCK["models/lock.ts"] });
    await cli(cwd, "--infer", "--jobs", "1", "--html", "page.html");
    const page = await open(fileUrl(cwd, "#model=lock"));
    expect(await page.getByRole("region", { name: "Inferred invariants" }).innerText()).toMatch(
      /found a proof[^]*export const \w+ = invariant/,
    );
  });

  test("records, unions and arrays are shown as written", async () => {
    const cwd = project(WITH_DATA);
    await cli(cwd, "model.ts", "--html", "page.html", "--diagnosis", "60");
    const page = await open(fileUrl(cwd, "#model=model"));
    await page.locator(".cell.failed").click();
    const shown = await page.locator(".countermodel").first().innerText();
    expect(shown).toContain('{ kind: "tell", to: node0, last: undefined }');
    expect(shown).not.toMatch(/@\w+@|\[object/);
  });

  test("markup in a name is shown as text", async () => {
    const cwd = withMarkup();
    await cli(cwd, "--html", "page.html");
    const page = await open(fileUrl(cwd));
    await page.getByRole("link", { name: "a <b>&," }).click();
    await page.locator(".cell.failed").click();
    expect(await page.locator(".countermodel").innerText()).toContain(
      `<img src=x onerror="document.title='run'"></script>`,
    );
    expect([await page.locator("img, main b").count(), await page.title()]).toEqual([0, "Quorate"]);
  });

  test("every view of a structured proof draws, and fits a phone", async () => {
    const cwd = project({ "page.html": htmlPage(await verifyIn(ROOT, ["batch-timestamp"], { details: true })) });
    for (const [view, text] of [
      ["", "committeeIsLarge"],
      ["proofs", "hasGreatest"],
      ["obligations", "consistency"],
      ["graph", "axiom greatestF"],
      ["claims", "greatestF"],
    ]) {
      const page = await open(fileUrl(cwd, `#model=batch-timestamp&view=${view}`), { width: 380, height: 700 });
      await page.getByText(text).first().waitFor();
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(380);
    }
  });

  test("10,000 obligations are drawn a page at a time, and can be searched, filtered and sorted", async () => {
    const report = await verifyIn(project(LOCK));
    const sample = report.models[0].obligations.find(({ kind }) => kind === "consecution");
    report.models[0].obligations = Array.from({ length: 10_000 }, (_, index) => {
      const [action, property] = [`a${index % 100}`, `p${Math.floor(index / 100)}`];
      return {
        ...sample,
        id: `consecution/${action}/${property}`,
        action,
        property,
        milliseconds: index,
        status: index === 4242 ? "unknown" : "proved",
      };
    });
    const page = await open(fileUrl(project({ "page.html": htmlPage(report) }), "#model=lock"));
    await page.getByRole("button", { name: "Show more" }).waitFor();
    expect(await page.locator(".cell").count()).toBeLessThanOrEqual(2_500);
    const expectRows = (rows) =>
      vi.waitFor(
        async () => expect((await page.locator(".list tbody a").allInnerTexts()).slice(0, 2)).toEqual(rows),
        20_000,
      );
    await page.getByRole("link", { name: "All obligations" }).click();
    await page.getByRole("link", { name: "Time" }).click();
    await expectRows(["consecution/a99/p99", "consecution/a98/p99"]);
    await page.getByLabel("Search obligations").pressSequentially("a42/");
    await expectRows(["consecution/a42/p99", "consecution/a42/p98"]);
    await page.getByLabel("Filter by status").selectOption("unknown");
    await expectRows(["consecution/a42/p42"]);
  });

  test("a served page follows the sources", async () => {
    const cwd = project(LOCK);
    await serving(cwd, async (url) => {
      const page = await open(`${url}#model=lock`);
      await page.locator("h1 .proved").waitFor();
      write(cwd, BROKEN_LOCK);
      await page.locator(".cell.failed").waitFor();
      write(cwd, { "models/lock.ts": "const = ;" });
      await page.locator(".notice.failed").first().waitFor();
      expect(await page.getByRole("status").innerText()).toContain("error");
    });
  });
});
