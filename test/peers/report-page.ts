import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { decode } from "fast-png";
import { expect, onTestFinished } from "vitest";
import { reportText } from "../plugins/report/support.ts";
import { scratchFolder } from "../support/scratch-folder.ts";

/** Opens a report from a file. The test fails on any message, error, dialog or further request. */
export async function openReport(browser, result, { name = "a.html", width = 1280, height = 900 } = {}) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, await reportText(name, result));
  const { href } = pathToFileURL(path);
  const page = await browser.newPage({ viewport: { width, height } });
  const faults: string[] = [];
  page.on("console", (message) => faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => {
    faults.push(dialog.message());
    return dialog.dismiss();
  });
  page.on("request", (request) => request.url() === href || faults.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(href);
  if (name.endsWith(".html")) await settled(page);
  return page;
}

export const settled = (page) => page.waitForSelector('canvas[aria-busy="false"]');

export const LAPTOP = { width: 1366, height: 768 };

export async function expectFirstScreen(page) {
  for (const part of ["h1", ".facts", "#breach", "canvas", "#legend"]) {
    const { y, height } = await page.locator(part).boundingBox();
    expect(y + height, part).toBeLessThanOrEqual(LAPTOP.height);
  }
}

/** Red or orange ones, on the whole page. */
export async function redPixels(page) {
  await settled(page);
  const { data, channels } = decode(await page.screenshot({ fullPage: true }));
  let count = 0;
  for (let at = 0; at < data.length; at += channels) if (data[at] > Math.max(data[at + 1], data[at + 2]) + 40) count++;
  return count;
}

export async function picture(page) {
  await settled(page);
  const pixels = await page.locator("canvas").evaluate((canvas) => canvas.toDataURL());
  return createHash("sha1").update(pixels).digest("hex");
}

/** Each action must lead to a picture that has not been seen. */
export async function expectNewPictures(page, actions) {
  const seen = [await picture(page)];
  for (const action of actions) {
    await action();
    const shown = await picture(page);
    expect(seen, String(action)).not.toContain(shown);
    seen.push(shown);
  }
}
