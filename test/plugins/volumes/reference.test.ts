import { readFileSync } from "node:fs";
import { analyze, verify } from "monomesh";
import { expect, test } from "vitest";

const FOLDER = "fixtures/reference/tetrahedra";
const EXPECTED = JSON.parse(readFileSync(`${FOLDER}/expected.json`, "utf8"));

test.each(Object.keys(EXPECTED))("%s has the reference values", async (name) => {
  const paths = Object.keys(EXPECTED[name]);
  const result = await (paths.some((path) => path.startsWith("verification")) ? verify : analyze)(`${FOLDER}/${name}`);
  for (const path of paths) {
    const value = path.split(".").reduce((part, key) => part[key], result);
    expect(value, path).toBeCloseTo(EXPECTED[name][path], 9);
  }
});
