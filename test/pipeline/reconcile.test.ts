import { expect, test } from "vitest";
import { reconcileObstacles } from "../../src/result/repair.ts";

const junction = { cause: "junction", at: [0, 0], elements: 3, message: "A junction.", advice: "Part it." };
const locked = { cause: "locked-edge", at: [1, 0], elements: 2, message: "A locked edge.", advice: "Unlock it." };
const reconciled = (obstacles, violations) => reconcileObstacles({ obstacles }, { violations }).obstacles;

test("obstacles that add up stay, and none outlives the last violation", () => {
  expect(reconciled([junction, locked], 5)).toEqual([junction, locked]);
  expect(reconciled([junction, locked], 0)).toEqual([]);
});

test("further violations are put down to no known cause", () => {
  const rest = { cause: "stalled", elements: 4, message: expect.stringContaining("No cause is known") };
  expect(reconciled([junction], 7)).toMatchObject([junction, rest]);
  expect(reconciled([], 4)).toMatchObject([rest]);
  expect(reconciled([{ ...junction, elements: Number.NaN }], 4)).toMatchObject([rest]);
});

test("with fewer violations, the findings are quoted but lose their counts", () => {
  const message = expect.stringMatching(/for 5 .* has 4\..*A junction\. A locked edge\./);
  expect(reconciled([junction, locked], 4)).toMatchObject([{ cause: "stalled", elements: 4, message }]);
});
