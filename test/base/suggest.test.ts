import { expect, test } from "vitest";
import { didYouMean, listWords, nearest } from "../../src/base/suggest.ts";

test.each([
  ["difusion", "diffusion"],
  ["DOMIAN", "domain"],
  ["boundary_conditions", "boundary"],
  ["colour", undefined],
  ["", undefined],
])("the nearest word to %j", (word, meant) => {
  expect(nearest(word, ["domain", "diffusion", "boundary"])).toBe(meant);
});

test("message parts", () => {
  expect(didYouMean("rnu", ["run"])).toBe(' Did you mean "run"?');
  expect(didYouMean("zzz", ["run"])).toBe("");
  expect(listWords(Array(35).fill("a"))).toMatch(/a and 5 more$/);
});
