import { generate, repair } from "monomesh";
import { describe, expect, test } from "vitest";
import { Draft } from "../support/flawed-meshes.ts";

/** The remesher's own count must be the analysis's, without help from the reconciliation. */
function expectAccountedFor({ analysis, repair: record }, context) {
  const sum = record.obstacles.reduce((total, { elements }) => total + elements, 0);
  expect(sum, context).toBe(analysis.violations);
  expect(JSON.stringify(record.obstacles), context).not.toContain("accounted for");
}

function cracked(first, last, sharesEnds) {
  const draft = new Draft(8, true);
  draft.addCrack(first, last, sharesEnds);
  return draft.build(0.3);
}

describe.each(["p1", "wg"])("under %s", (scheme) => {
  test.each([
    [2, 6, false],
    [3, 5, false],
    [0, 5, false],
    [0, 8, false],
    [0, 8, true],
  ])("a crack from column %i to %i is repaired to zero", async (first, last, sharesEnds) => {
    const mesh = cracked(first, last, sharesEnds);
    for (const angle of [0.7, 2]) {
      const problem = { mesh, scheme, diffusion: { k1: 10, k2: 1, angle } };
      for (const { analysis, repair: record } of [
        await repair(problem),
        await generate({ ...problem, elements: 200 }),
      ]) {
        expect([analysis.violations, record.rounds.at(-1), record.obstacles], `angle ${angle}`).toEqual([0, 0, []]);
      }
    }
  });

  test("work that is cut short accounts for every violation", async () => {
    const capped = new Draft(8, true);
    capped.addCap(capped.at(2, 0), capped.at(3, 0), 0.3);
    capped.addCap(capped.at(2, 4), capped.at(3, 4), 0.5);
    let failures = 0;
    for (const mesh of [cracked(1, 7, false), capped.build()]) {
      const problem = { mesh, scheme, diffusion: { k1: 4, k2: 1, angle: 2.9 } };
      for (const options of [{ maxElements: 130 }, { lockBoundary: true }, { timeLimit: 1e-9 }]) {
        for (const command of [repair, generate]) {
          const result = await command({ ...problem, elements: 150 }, options);
          expectAccountedFor(result, `${command.name} ${JSON.stringify(options)}`);
          if (result.analysis.violations > 0) failures++;
        }
      }
    }
    expect(failures).toBeGreaterThan(1);
  });
});

describe("a request past the limit on elements", () => {
  const domain = { rectangle: [0, 0, 1, 1] };

  test.each([{ elements: 5_000_001 }, { size: 1e-4 }, { size: 1e-200 }, { size: "if(x < 0.1, 1e-5, 0.1)" }])(
    "%o is refused",
    async (request) => {
      const message = expect.stringMatching(new RegExp(`${Object.keys(request)[0]}.*5,000,000`));
      await expect(generate({ domain, ...request })).rejects.toMatchObject({ code: "limit-exceeded", message });
    },
  );

  test("is coarsened to a lower maximum", async () => {
    const { mesh, notes } = await generate({ domain, elements: 6e6 }, { maxElements: 500 });
    expect(mesh.elements).toBeLessThanOrEqual(500);
    expect(notes.join()).toContain("coarser");
  });
});
