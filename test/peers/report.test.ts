import { analyze, type Result, run, verify } from "monomesh";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { WHOLE_LIMITS } from "../../plugins/report/html/pack.ts";
import { grid, HOSTILE_NAMES, regionsNamed, reportText } from "../plugins/report/support.ts";
import { launchChromium } from "../support/browser.ts";
import { expectFirstScreen, expectNewPictures, LAPTOP, openReport, picture, redPixels } from "./report-page.ts";

/** The tensor varies, so that the elements differ in their margins. */
const PROBLEM = { ...grid(5), diffusion: { xx: "5 + 3 * x", xy: 4, yy: "5 + y" }, boundary: "x * y" };

let browser: Browser;
let repaired: Result;
beforeAll(async () => {
  [browser, repaired] = await Promise.all([launchChromium(), run(PROBLEM)]);
});
afterAll(() => browser?.close());

const open = (result, options = {}) => openReport(browser, result, options);

/** Where the canvas shows a point of the unit square, which fills 92% of its height at first. */
async function positionOf(page, x, y) {
  const { width, height } = await page.locator("canvas").boundingBox();
  return { x: width / 2 + 0.92 * height * (x - 0.5), y: height / 2 - 0.92 * height * (y - 0.5) };
}

function centroidOf({ coords, triangles }, element) {
  const corners = [...triangles.subarray(3 * element, 3 * element + 3)];
  return [0, 1].map((axis) => corners.reduce((sum, vertex) => sum + coords[2 * vertex + axis] / 3, 0));
}

/** For a mesh whose ids are the positions, counted from 1. */
async function expectSelected(page, { margins, analysis }, id) {
  expect(await page.textContent("#inspector h3")).toBe(`Element ${id}`);
  const rows = await page.$$eval("#inspector tbody tr", (all) =>
    all.map((row) => [...row.cells].map((cell) => cell.textContent)),
  );
  expect(rows.map(([condition]) => condition)).toEqual(Object.keys(margins));
  for (const [condition, shown, outcome] of rows) {
    const margin = margins[condition][id - 1];
    expect(Math.abs(Number(shown) - margin), condition).toBeLessThanOrEqual(0.0051 * Math.abs(margin));
    expect(outcome, condition).toBe(margin >= -analysis.tolerance ? "passes" : "violates");
  }
  expect(await page.locator("#inspector polygon").count()).toBe(2);
}

test("every control changes the picture", async () => {
  const page = await open(repaired);
  const first = await picture(page);
  expect(await page.textContent("#status")).toMatch(/^After repair: 0 violations/);
  await expectNewPictures(page, [
    () => page.check("#stage-before"),
    () => page.selectOption("#colouring", "region"),
    () => page.check("#stage-after"),
    () => page.selectOption("#colouring", "solution"),
    () => page.check("#tensor"),
    () => page.selectOption("#colouring", "margin"),
    () => page.selectOption("#condition", "full-system"),
    () => page.selectOption("#stretch", { index: 1 }),
  ]);
  await page.selectOption("#stretch", "1");
  await page.selectOption("#condition", "exact");
  await page.uncheck("#tensor");
  expect(await picture(page)).toBe(first);
  await page.press("canvas", "b");
  expect(await page.textContent("#status")).toContain(`Before repair: ${repaired.repair.before.violations} violations`);
});

test("buttons, keys and the mouse zoom and pan, and Fit undoes it", async () => {
  const page = await open(repaired);
  const first = await picture(page);
  const drag = async () => {
    await page.hover("canvas", { position: { x: 300, y: 200 } });
    await page.mouse.down();
    await page.hover("canvas", { position: { x: 380, y: 250 } });
    await page.mouse.up();
  };
  const wheel = async () => {
    const handle = await page.evaluateHandle(() => ({ done: new Promise((done) => addEventListener("wheel", done)) }));
    await page.mouse.wheel(0, -100);
    await handle.evaluate(({ done }) => done.then(() => true));
  };
  await expectNewPictures(page, [
    () => page.getByLabel("Zoom in").click(),
    () => page.press("canvas", "+"),
    () => page.press("canvas", "ArrowLeft"),
    drag,
    wheel,
    () => page.getByLabel("Zoom out").click(),
  ]);
  expect(await page.locator("#inspector h3").count()).toBe(0);
  await page.getByRole("button", { name: "Fit" }).click();
  expect(await picture(page)).toBe(first);
});

test("a click selects the element under it, in either mesh", async () => {
  const page = await open(repaired);
  for (const [stage, assessed] of Object.entries({ after: repaired, before: repaired.original })) {
    await page.check(`#stage-${stage}`);
    for (const element of [0, 17, 41]) {
      await page.click("canvas", { position: await positionOf(page, ...centroidOf(assessed.mesh, element)) });
      await expectSelected(page, assessed, element + 1);
    }
  }
});

test("the keyboard, the search and the table's links select", async () => {
  const { original } = repaired;
  const worst = original.analysis.worstElements.map(({ id }) => id);
  const page = await open(repaired);
  await page.getByText("List the smallest margins").click();
  await page.click(`a[data-stage="before"][data-id="${worst[3]}"]`);
  expect(await page.isChecked("#stage-before")).toBe(true);
  await expectSelected(page, original, worst[3]);
  await expectNewPictures(page, [() => page.keyboard.press("Escape")]);
  expect(await page.locator("#inspector h3").count()).toBe(0);
  for (const [key, place] of Object.entries({ n: 0, N: 1, p: 0 })) {
    await page.keyboard.press(key);
    await expectSelected(page, original, worst[place]);
  }
  await expectNewPictures(page, [() => page.keyboard.press("m")]);
  expect(await page.textContent("#status")).toContain(`metric of element ${worst[0]}`);

  await page.selectOption("#stretch", "1");
  await page.fill("#find", "7");
  await page.press("#find", "Enter");
  await expectSelected(page, original, 7);

  // From the middle of the square, this leads well inside a triangle of the grid.
  for (const key of ["Escape", "0", "+", "ArrowRight", "ArrowUp", "Enter"]) await page.press("canvas", key);
  const isAimedAt = ([x, y]) => Math.hypot(x - 8 / 15, y - 8 / 15) < 1e-9;
  const aimedAt = [...Array(50).keys()].find((element) => isAimedAt(centroidOf(original.mesh, element)));
  await expectSelected(page, original, aimedAt + 1);
});

test("an undershoot is marked", async () => {
  const page = await open(await verify({ ...grid(6), boundary: "if(x + y > 1 and y > 0.9, 1, 0)" }));
  expect(await page.textContent("#legend")).toContain("undershoot");
  await expectNewPictures(page, [() => page.uncheck("#marks"), () => page.getByText("Show the undershoot").click()]);
});

test("a huge mesh is a picture, with its violations on top", async () => {
  const cells = Math.ceil(Math.sqrt(WHOLE_LIMITS[2] / 2 + 1));
  const result = await analyze({ ...grid(cells), diffusion: { xx: 2, xy: "x + y - 1.9", yy: 2 } });
  const page = await open(result);
  expect(await page.textContent("#mesh")).toContain("too large for this page is shown as a picture");
  expect(await page.textContent("#status")).toContain(`${result.analysis.violations.toLocaleString("en")} violations`);
  const { x, y } = await positionOf(page, 0.3, 0.3);
  const read = (canvas, at) => [...canvas.getContext("2d").getImageData(2 * at.x, 2 * at.y, 1, 1).data];
  const [red, , blue, alpha] = await page.locator("canvas").evaluate(read, { x, y });
  expect([alpha, blue > red]).toEqual([255, true]);
  const [{ id }] = result.analysis.worstElements;
  await expectNewPictures(page, [
    () => page.selectOption("#colouring", "region"),
    () => page.click(`a[data-id="${id}"]`),
  ]);
  await expectSelected(page, result, id);
});

test("two meshes whose every number differs, too many to keep whole, stay under 5 MB", async () => {
  const diffusion = { k1: "50 + sin(9000 * x * y)", k2: 1, angle: "3000 * x * x + 2000 * y * y" };
  const original = await analyze({ ...grid(200), diffusion });
  const final = await verify({ ...grid(200), diffusion, boundary: "sin(40 * x)" });
  expect((await reportText("a.html", { ...final, original })).length).toBeLessThan(5e6);
});

test("a laptop's first screen has the verdict, the input, the size of the breach and the mesh", async () => {
  const result = await verify({ ...grid(6), boundary: "if(x + y > 1 and y > 0.9, 1, 0)" });
  const page = await open({ ...result, input: { ...result.input, file: "<b>slope.yaml" } }, LAPTOP);
  await expectFirstScreen(page);
  expect(await page.textContent("header")).toMatch(/File <b>slope\.yaml Tensor xx=500\.5/);
  expect(await page.textContent("#breach")).toContain(String(Number(result.verification.undershoot.toPrecision(4))));
  expect(await redPixels(page)).toBeGreaterThan(10_000);
});

test("nothing on a passing page is red, even before repair or under another condition", async () => {
  const page = await open(repaired, LAPTOP);
  for (const folded of await page.$$("details:not([open]) summary")) await folded.click();
  await page.locator('a[data-stage="before"][data-id]').first().click();
  expect(await redPixels(page)).toBe(0);
  await page.check("#stage-after");
  await page.selectOption("#condition", "full-system");
  expect(await redPixels(page)).toBe(0);
});

test("a narrow window does not scroll sideways", async () => {
  const long = await analyze(regionsNamed(["a_region_with_a_long_name_".repeat(4), "clay"]));
  for (const result of [repaired, long]) {
    const page = await open(result, { width: 360 });
    await page.selectOption("#colouring", "region");
    for (const folded of await page.$$("details:not([open]) summary")) await folded.click();
    await page.locator("a[data-id]").first().click();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    expect((await page.locator("canvas").boundingBox()).width).toBeGreaterThan(300);
  }
});

test("names stay text in the page's tables, legend and inspector", async () => {
  const page = await open(await analyze(regionsNamed(HOSTILE_NAMES)));
  await page.selectOption("#colouring", "region");
  for (const [index, name] of HOSTILE_NAMES.entries()) {
    await page.click(`a[data-id="${index + 1}"]`);
    for (const part of ["#legend", "#inspector", '[aria-label="Regions"]', '[aria-label^="Worst"]']) {
      expect(await page.textContent(part), part).toContain(name);
    }
  }
  expect(await page.locator("script, img").count()).toBe(2);
});

test("an SVG of such regions is well-formed, and holds no script", async () => {
  const page = await open(await analyze(regionsNamed(HOSTILE_NAMES)), { name: "a.svg" });
  expect(await page.locator("svg > *").count()).toBeGreaterThan(3);
  expect(await page.locator("script, img, parsererror").count()).toBe(0);
});
