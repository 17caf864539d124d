import { csvParse } from "d3-dsv";
import { analyze, repair } from "monomesh";
import { expect, test } from "vitest";
import { singleMargin } from "../../../plugins/report/html/pack.ts";
import { FAULT_LIMIT, spreadWorst } from "../../../plugins/report/html/selection.ts";
import { grid, HOSTILE_NAMES, regionsNamed, reportChunks, reportText } from "./support.ts";

const dataOf = (page) => JSON.parse(/<script type="application\/json" id="data">(.*?)<\/script>/s.exec(page)[1]);

/** The cells of the table row that starts with `heading`. */
function rowOf(page, heading) {
  const row = new RegExp(`<th scope="row"[^>]*>${heading} (.*?)</tr>`).exec(page)[1];
  return [...row.matchAll(/<td[^>]*>([^<]*)/g)].map((match) => match[1]);
}

test("the page starts with the verdict, counts before and after, and refers to no other file", async () => {
  const page = await reportText("a.html", await repair(grid(4)));
  expect(page).toMatch(/<body><header class="pass"><h1>PASS/);
  const [before, share, , , after] = rowOf(page, "exact");
  expect([before, share, after]).toEqual(["32", "100%", "0"]);
  expect(new Set(page.match(/\b(?:href|src)="[^"]*"/g))).toEqual(new Set(['href="data:,"', 'href="#mesh"']));
  expect(page).not.toMatch(/https?:|@import|url\(/);
});

test("a region's name stays text in the page and in JSON", async () => {
  const result = await analyze(regionsNamed(HOSTILE_NAMES));
  const page = await reportText("a.html", result);
  expect(page.match(/<\/?script|<img|<!--/g)).toEqual(["<script", "</script", "<script", "</script"]);
  expect(dataOf(page).meshes[0].regionNames).toEqual(HOSTILE_NAMES);
  expect(JSON.parse(await reportText("a.json", result)).analysis.regions.map(({ name }) => name)).toEqual(
    HOSTILE_NAMES,
  );
});

test.each([0, 1e-9, 0.1])("single precision moves no margin across a tolerance of %d", (tolerance) => {
  for (const offset of [0, 1e-300, tolerance * 1e-15, tolerance * 1e-9]) {
    for (const margin of [-tolerance - offset, -tolerance + offset]) {
      expect(Math.fround(singleMargin(margin, tolerance)) >= -tolerance).toBe(margin >= -tolerance);
    }
  }
});

test.each([2, 3])("a mild fault on its own is kept beside a crowd of worse ones, in %d dimensions", (dimension) => {
  const crowd = 3 * FAULT_LIMIT;
  const coordinateOf = (place, axis) => (place === crowd ? 9 : Math.sin(place * (axis + 1.3)));
  const kept = spreadWorst(crowd + 1, dimension, coordinateOf);
  expect(kept).toHaveLength(FAULT_LIMIT);
  expect(kept.slice(0, 20)).toEqual([...Array(20).keys()]);
  expect(kept).toContain(crowd);
});

test("an outside condition is in every table, and in the pictures if the verdict goes by it", async () => {
  const margin = ({ corners }) => (corners[0] + corners[2] + corners[4]) / 3 - 0.25;
  const plugins = [{ name: "mine", conditions: [{ id: "eastern", description: "x > 1/4 <b>", margin }] }];
  const beside = await analyze(grid(4), { plugins });
  const page = await reportText("a.html", beside, plugins);
  expect(rowOf(page, "eastern").slice(0, 3)).toEqual(["8", "25%", "25%"]);
  expect(page).toContain("x &#62; 1/4 &#60;b&#62;");
  expect(dataOf(page).conditions).toContain("eastern");
  expect(JSON.parse(await reportText("a.json", beside, plugins)).analysis.conditions.eastern.violations).toBe(8);
  const rows = csvParse(await reportText("a.csv", beside, plugins));
  expect(rows.map((row) => Number(row["margin-eastern"]))).toEqual(rows.map(({ x }) => expect.closeTo(x - 0.25, 12)));

  const target = await analyze({ ...grid(4), condition: "eastern" }, { plugins });
  expect(await reportText("a.svg", target, plugins)).toMatch(/8 of 32 elements violate.*Margin of \S+eastern/s);
  const [own, usual] = await Promise.all([target, beside].map((result) => reportChunks("a.png", result, plugins)));
  expect(Buffer.concat(own).equals(Buffer.concat(usual))).toBe(false);
});
