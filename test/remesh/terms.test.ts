import { analyze, generate, repair } from "monomesh";
import { expect, test } from "vitest";
import { subdivide } from "../../src/remesh/adapt/subdivide.ts";
import { weakened, withTransport } from "../../src/remesh/adapt/term-bound.ts";
import { generateMesh } from "../../src/remesh/generate.ts";

const SQUARE = { domain: { rectangle: [0, 0, 1, 1] }, elements: 20 };
/** With sqrt(det A) = 2, and one side whose rows are exempt. */
const EQUATION = { diffusion: { k1: 4, k2: 1, angle: 0 }, scheme: "p1", boundary: { left: 1, default: { flux: 0 } } };

// Equilateral elements just pass at sigma |K| = 2 sqrt(3) w, at h |b| = 2 w in the metric, and under wg at
// sigma |K| = 12 sqrt(3) w if A is isotropic.
const BY_AREA = 4 * Math.sqrt(3);
test.each([
  ["the time step", { storage: 2, time: { step: 0.003 } }, 2 / 0.003 / BY_AREA],
  ["the reaction", { reaction: 700 }, 700 / BY_AREA],
  ["the flow", { velocity: { vx: 36, vy: 0 } }, (4 / Math.sqrt(3)) * (36 / Math.sqrt(2) / 4) ** 2],
  ["the reaction", { reaction: 8000, scheme: "wg", diffusion: { k1: 2, k2: 2, angle: 0 } }, 8000 / (6 * BY_AREA)],
])("%s sets the size, at two or three times the equilateral count: %j", async (term, terms, equilateral) => {
  const { verdict, mesh, notes } = await generate({ ...SQUARE, ...EQUATION, ...terms });
  expect(verdict).toBe("pass");
  expect(mesh.elements / equilateral).toBeGreaterThan(1.5);
  expect(mesh.elements / equilateral).toBeLessThan("scheme" in terms ? 3.5 : 2.6);
  expect(notes.join()).toContain(`where ${term} limits the size`);
});

test("a lumped mass needs no more elements", async () => {
  const { verdict, mesh } = await generate({ ...SQUARE, ...EQUATION, time: { step: 1e-9 }, mass: "lumped" });
  expect(verdict).toBe("pass");
  expect(mesh.elements).toBeLessThan(30);
});

test("repair refines only where the reaction is, and counts as the analysis does", async () => {
  const plain = await generate({ ...SQUARE, ...EQUATION, elements: 60 });
  const problem = { ...EQUATION, mesh: plain.mesh, reaction: "3000 * exp(-12 * x)", velocity: { vx: 0, vy: 5 } };
  const { verdict, mesh, repair: record } = await repair(problem);
  expect(verdict).toBe("pass");
  expect(record.before.violations).toBe((await analyze(problem)).analysis.violations);
  const onRight = ({ coords }) => coords.filter((value, at) => at % 2 === 0 && value > 0.5).length;
  expect(onRight(mesh)).toBeLessThan(1.5 * onRight(plain.mesh));
  expect(mesh.elements).toBeGreaterThan(1.3 * plain.mesh.elements);
});

test("a count past the limit is refused, and the advised step fits", async () => {
  const problem = { ...SQUARE, ...EQUATION, time: { step: 1e-9 } };
  const refused = await generate(problem, { maxElements: 200 });
  const [{ cause, message, advice }] = refused.repair.obstacles;
  expect([refused.verdict, cause]).toEqual(["fail", "max-elements"]);
  expect(message).toMatch(/about 280 million elements.*the time step/);
  expect(advice).toContain("mass: lumped");
  const step = Number(/at least ([\d.e-]+\d)/.exec(advice)[1]);
  expect((await generate({ ...problem, time: { step } }, { maxElements: 200 })).verdict).toBe("pass");

  const repaired = await repair({ ...EQUATION, mesh: refused.mesh, time: problem.time });
  expect(repaired.mesh.coords).toEqual(refused.mesh.coords);
  expect(repaired.repair.obstacles[0].message).toContain("280 million");
});

test("the pieces of a coarse mesh that is made for subdivision pass as they are", async () => {
  const run = async ({ mesh, resolution, settings }) => {
    const aim = { ...withTransport(settings, weakened(settings.model.transport, 3)), eachAlone: true };
    return { mesh: subdivide((await generateMesh(mesh, resolution, aim, true)).mesh, 3) };
  };
  const plugins = [{ name: "pieces", steps: [{ id: "generate", run }] }];
  const terms = { velocity: { vx: 40, vy: 25 }, reaction: 500, time: { step: 0.002 } };
  const { before } = (await generate({ ...SQUARE, ...EQUATION, ...terms }, { plugins })).repair;
  expect(before.elements).toBeGreaterThan(900);
  expect(before.violations).toBe(0);
});
