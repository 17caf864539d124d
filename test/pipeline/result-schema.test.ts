import { analyze, generate, repair, run, verify } from "monomesh";
import { expect, test } from "vitest";
import { z } from "zod";
import { RESULT_SCHEMA, resultJsonSchema } from "../../src/result/schema.ts";

const PUBLISHED = z.fromJSONSchema(JSON.parse(JSON.stringify(resultJsonSchema())));
const DOMAIN = {
  domain: { rectangle: [0, 0, 1, 1] },
  diffusion: { xx: 50.5, xy: 49.5, yy: 50.5 },
  boundary: "if(y > 0.9, 1, 0)",
};
const GRID = { ...DOMAIN, mesh: { grid: "mesh135", cells: 5 } };

function checked(result) {
  const json = JSON.parse(JSON.stringify(result));
  expect(RESULT_SCHEMA.safeParse(json).error).toBeUndefined();
  expect(PUBLISHED.safeParse(json).error).toBeUndefined();
  return json;
}

test.each(["wg", "p1"])("the result of every command for %s fits the schema", async (scheme) => {
  for (const command of [analyze, repair, verify, run]) checked(await command({ ...GRID, scheme }));
  for (const command of [generate, run]) checked(await command({ ...DOMAIN, scheme, elements: 30 }));
  const { verification } = checked(await verify({ ...GRID, scheme, source: "x - 0.5" }));
  expect(verification).toMatchObject({ holds: null, bounds: { lower: null, upper: null } });
});

test("so does one with obstacles", async () => {
  expect(checked(await repair(GRID, { timeLimit: 0 })).repair.obstacles).not.toEqual([]);
});

test("margins that are infinite or not a number are null", async () => {
  const flat = await analyze({ mesh: { coords: [0, 0, 2, 0, 1, 0, 1, -1], triangles: [0, 1, 2, 0, 3, 1] } });
  expect(flat.analysis.conditions.exact.worstMargin).toBeNaN();
  expect(checked(flat).analysis.worstElements[0].margin).toBeNull();
  const jump = await analyze({ ...GRID, diffusion: "if(x > 0.5, 1, 9)", condition: "general" });
  expect(jump.analysis.conditions.general.worstMargin).toBe(-Infinity);
  expect(checked(jump).analysis.conditions.general.worstMargin).toBeNull();
});

test("an undocumented key fails here but not for users, and a missing one fails for both", async () => {
  const json = checked(await analyze(GRID));
  const accepts = (mesh) => [RESULT_SCHEMA, PUBLISHED].map((schema) => schema.safeParse({ ...json, mesh }).success);
  expect(accepts({ ...json.mesh, edges: 1 })).toEqual([false, true]);
  expect(accepts({ vertices: 1, elements: 1 })).toEqual([false, false]);
});

test("every key has a description", () => {
  const bare = (node) => [
    ...Object.keys(node.properties ?? {}).filter((key) => !node.properties[key].description),
    ...Object.values(node).flatMap((child) => (child && typeof child === "object" ? bare(child) : [])),
  ];
  expect(bare(resultJsonSchema())).toEqual([]);
});
