import { analyze, verify } from "monomesh";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { cubeMesh, dentedCube, HOSTILE_NAMES, reportText } from "../plugins/report/support.ts";
import { launchChromium } from "../support/browser.ts";
import { expectFirstScreen, expectNewPictures, LAPTOP, openReport, picture, settled } from "./report-page.ts";

let browser: Browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

/** The pixels in the colours of a violation. */
async function orange(page) {
  await settled(page);
  return page.locator("canvas").evaluate((canvas) => {
    // From a copy, as Chromium warns of a canvas that is read twice.
    const pen = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
    pen.drawImage(canvas, 0, 0);
    const { data } = pen.getImageData(0, 0, canvas.width, canvas.height);
    let count = 0;
    for (let at = 0; at < data.length; at += 4) if (data[at] > data[at + 2] + 80) count++;
    return count;
  });
}

test("the mouse, the keys and the controls turn, zoom, cut and colour the body", async () => {
  const page = await openReport(browser, await verify(dentedCube(6, 1e6)));
  await page.locator("canvas").hover();
  const { x, y } = await page.locator("canvas").boundingBox();
  const drag = async () => {
    await page.mouse.down();
    await page.mouse.move(x + 500, y + 330, { steps: 3 });
    await page.mouse.up();
  };
  // It takes two steps of the cut to pass the nearest centroids.
  const keys = ["ArrowLeft", "ArrowDown", "Shift+ArrowUp", "-", "c", "f", ". .", "c", "c", "c", "v"];
  const press = (sequence) => async () => {
    for (const key of sequence.split(" ")) await page.press("canvas", key);
  };
  await expectNewPictures(page, [drag, () => page.mouse.wheel(0, -50), ...keys.map(press)]);
  await press("v")();
  await expectNewPictures(page, [
    () => page.selectOption("#cut", "y"),
    () => page.locator("#cut-place").fill("0.5"),
    () => page.click("#flip"),
    () => page.selectOption("#colouring", "region"),
    () => page.selectOption("#colouring", "solution"),
  ]);
});

test("one finger turns the body, and two zoom", async () => {
  const page = await openReport(browser, await analyze(dentedCube(6)), { width: 400 });
  await page.locator("canvas").scrollIntoViewIfNeeded();
  const box = await page.locator("canvas").boundingBox();
  const session = await page.context().newCDPSession(page);
  const touch = (type, places) =>
    session.send("Input.dispatchTouchEvent", { type, touchPoints: places.map((x, id) => ({ id, x, y: box.y + 200 })) });
  const swipe = (from, to) => async () => {
    await touch("touchStart", from);
    await touch("touchMove", to);
    await touch("touchEnd", []);
  };
  await expectNewPictures(page, [swipe([100], [180]), swipe([150, 200], [100, 250])]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(400);
});

test("violations inside the body are found alone, by a cut, and from the table", async () => {
  const result = await analyze(dentedCube(6));
  const page = await openReport(browser, result);
  expect(await page.textContent("#status")).toContain(`${result.analysis.violations} violations`);
  await page.uncheck("#marks");
  expect(await orange(page)).toBe(0);
  await page.check("#only-violations");
  expect(await orange(page)).toBeGreaterThan(5000);
  await page.uncheck("#only-violations");
  await page.selectOption("#cut", "z");
  expect(await orange(page)).toBeGreaterThan(1000);
  await page.selectOption("#cut", "none");
  const title = `Element ${result.analysis.worstElements[0].id}`;
  await page.getByRole("link", { name: title, exact: true }).click();
  expect(await page.textContent("#inspector h3")).toBe(title);
  expect(await page.textContent("#inspector .chosen")).toContain("violates");
  expect(await orange(page)).toBeGreaterThan(5000);
  await page.keyboard.press("Enter");
  expect(await page.textContent("#inspector h3")).toBe(title);
});

test("a volume's verdict, breach and body fit a laptop's first screen", async () => {
  await expectFirstScreen(await openReport(browser, await verify(dentedCube(6)), LAPTOP));
});

test("before and after show their own meshes", async () => {
  const [original, final] = [await analyze(dentedCube(6)), await analyze({ mesh: cubeMesh(4) })];
  const page = await openReport(browser, { ...final, original, verdict: "fail" });
  await page.check("#only-violations");
  expect(await orange(page)).toBe(0);
  await page.check("#stage-before");
  expect(await orange(page)).toBeGreaterThan(5000);
});

test("a region's name stays text", async () => {
  const name = HOSTILE_NAMES.join("</script>");
  const regions = { labels: [[{ tag: 1, name }]], labelOf: Array(6).fill(0) };
  const page = await openReport(browser, await analyze({ mesh: { ...cubeMesh(1), regions } }));
  await page.selectOption("#colouring", "region");
  await page.press("canvas", "Enter");
  expect(await page.textContent("#legend")).toContain(name);
  expect(await page.textContent("#inspector")).toContain(name);
});

test("a large volume keeps its surface and its worst elements, and says so", async () => {
  const result = await analyze({ mesh: cubeMesh(24), diffusion: { xx: 2, yy: 2, zz: 2, xy: -1 } });
  expect((await reportText("a.html", result)).length).toBeLessThan(2e6);
  const page = await openReport(browser, result);
  expect(await page.textContent("#mesh")).toContain("is shown hollow");
  expect(await page.textContent("#status")).toContain(
    `${result.analysis.violations.toLocaleString("en")} violations of "m-matrix", of which 6,000 can be selected`,
  );
  const whole = await picture(page);
  await page.press("canvas", "n");
  expect(await picture(page)).not.toBe(whole);
  expect(await page.textContent("#inspector tbody")).toContain("violates");
});
