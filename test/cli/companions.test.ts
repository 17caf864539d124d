import { expect, test } from "vitest";
import { workspace } from "../support/cli.ts";

test("a Triangle mesh replaces the .poly file of an earlier mesh, but never an outline", async () => {
  const outline = "3 2 0 0\n1 0 0\n2 1 0\n3 0 1\n3 0\n1 1 2\n2 2 3\n3 3 1\n0\n";
  const space = workspace({ "a.poly": outline, "b.poly": "0 2 0 1\n0 1\n0\n" });
  const { status, stderr } = await space.monomesh("generate", "a.poly", "--out", "a.node", "--out", "b.node");
  expect(status).toBe(0);
  expect(stderr).toMatch(/^warning: a.poly: this outline is kept.*\n$/);
  expect(space.read("a.poly")).toBe(outline);
  expect(space.read("b.poly")).toMatch(/^0 2 0 1\n[1-9]\d* 1\n/);
});
