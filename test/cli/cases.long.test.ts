import { cpSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { workspace } from "../support/cli.ts";

const FOLDER = new URL("../../fixtures/cases/", import.meta.url);
const CASES = parse(readFileSync(new URL("cases.yaml", FOLDER), "utf8"));

test.each(CASES.map((entry) => [entry.run, entry]))("%s", async (run, { exit, result = {}, says, never }) => {
  const space = workspace();
  cpSync(FOLDER, space.folder, { recursive: true });
  const words = run.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ""));
  const { status, stdout, stderr } = await space.monomesh(...words, "--json");
  expect(status, stderr).toBe(exit);
  expect(stderr).not.toMatch(/^\s+at /m);
  const json = stdout === "" ? {} : JSON.parse(stdout);
  const said =
    status === 2
      ? stderr
      : (json.results ?? [json]).flatMap(({ warnings, notes }) => [...warnings, ...notes]).join("\n");
  if (says) expect(said).toMatch(new RegExp(says, "i"));
  if (never) expect(said).not.toMatch(new RegExp(never, "i"));
  for (const [path, wanted] of Object.entries(result)) {
    const value = path.split(".").reduce((holder, key) => holder[key], json);
    if (typeof wanted === "string") {
      expect(value, path).toBe(wanted);
      continue;
    }
    const { min = -Infinity, max = Infinity } = typeof wanted === "object" ? wanted : { min: wanted, max: wanted };
    expect(value, path).toBeGreaterThanOrEqual(min);
    expect(value, path).toBeLessThanOrEqual(max);
  }
});
