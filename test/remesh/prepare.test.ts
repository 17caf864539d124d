import { encodeMesh, generate, readMesh, repair } from "monomesh";
import { describe, expect, test } from "vitest";
import { HalfEdgeIndex, NONE } from "../../src/mesh/half-edges.ts";
import { labelName, type Mesh, vertexCount } from "../../src/mesh/mesh.ts";
import { countUnmoved } from "../../src/remesh/outcomes.ts";
import { Draft } from "../support/flawed-meshes.ts";
import { expectSameDomain, expectValidMesh, lengthsByName } from "../support/meshes.ts";

describe("slivers and triangles without area", () => {
  const flaws: Record<string, (draft: Draft, height: number) => unknown> = {
    "a cap inside": (draft, height) => draft.addCap(draft.at(2, 2), draft.at(3, 3), 0.3, height),
    "a cap on the boundary": (draft, height) => draft.addCap(draft.at(2, 0), draft.at(3, 0), 0.3, height),
    "a cap on an interface": (draft, height) => draft.addCap(draft.at(2, 4), draft.at(3, 4), 0.3, height),
    "a cap on a line": (draft, height) => {
      draft.addLine("fault", [draft.at(1, 2), draft.at(2, 2), draft.at(3, 2)]);
      draft.addCap(draft.at(2, 2), draft.at(3, 2), 0.6, height);
    },
    "caps back to back": (draft, height) => {
      draft.addCap(draft.at(2, 4), draft.at(3, 4), 0.5, height);
      draft.addCap(draft.at(3, 4), draft.at(2, 4), 0.5, height);
    },
    "a stack of caps": (draft, height) => {
      let from = draft.at(2, 0);
      for (let cap = 0; cap < 5; cap++) from = draft.addCap(from, draft.at(3, 0), 0.2, height);
    },
    "caps on both sides of a crack": (draft, height) => {
      const upper = draft.addCrack(1, 6, false);
      draft.addCap(upper[0], upper[1], 0.3, height);
      draft.addCap(upper[2], upper[3], 0.3, height);
      draft.addCap(draft.at(4, 4), draft.at(3, 4), 0.4, height);
    },
    "needles inside": (draft, height) => draft.addCap(draft.at(2, 2), draft.at(3, 2), 2 * height, height),
    "needles in a corner": (draft, height) => draft.addCap(0, 1, 2 * height, height),
    "a chain of needles": (draft, height) => {
      let from = draft.at(2, 4);
      for (let needle = 0; needle < 4; needle++) from = draft.addCap(from, draft.at(3, 4), 2 * height, height);
    },
  };
  const variants = [
    [0, 0, 0],
    [0, 0.7, 1000],
    [-1e-13, 0, 0],
    [1e-9, 0, 0],
    [1e-6, 0.7, 0],
  ];

  test.each(Object.keys(flaws))("%s is repaired in place", async (name) => {
    for (const [height, angle, shift] of variants) {
      const draft = new Draft(8, true);
      flaws[name](draft, height);
      const input = draft.build(angle, shift);
      for (const lockBoundary of [false, true]) {
        const { mesh, analysis, repair: record } = await repair(input, { lockBoundary });
        const variant = `height ${height}, angle ${angle}, shift ${shift}, locked ${lockBoundary}`;
        expect([analysis.violations, record?.readapted], variant).toEqual([0, false]);
        expect(record?.before.violations, variant).toBeGreaterThan(0);
        expectValidMesh(mesh);
        expectSameDomain(mesh, input);
        if (lockBoundary) expect(mesh.lines.labelOf.length, variant).toBe(input.lines.labelOf.length);
      }
    }
  });

  test("generation takes such a mesh as its domain", async () => {
    const draft = new Draft(8, true);
    flaws["a stack of caps"](draft, 0);
    flaws["a chain of needles"](draft, 0);
    const { mesh, verdict } = await generate({ mesh: draft.build(0.7), elements: 300 });
    expect(verdict).toBe("pass");
    expectValidMesh(mesh);
    expectSameDomain(mesh, draft.build(0.7));
  });
});

describe("cracks", () => {
  /** For each line of a crack's side, whether its one triangle lies to the left; the drafts draw both sides one way. */
  function expectSidesKept(mesh: Mesh): void {
    const index = new HalfEdgeIndex(mesh.triangles, vertexCount(mesh));
    mesh.lines.labelOf.forEach((label, line) => {
      const name = labelName(mesh.lines.labels[label]);
      const [from, to] = mesh.lines.vertices.subarray(2 * line, 2 * line + 2);
      const sides = [index.find(from, to) !== NONE, index.find(to, from) !== NONE];
      expect(sides, name).toEqual(name === "below" ? [false, true] : [true, false]);
    });
  }

  test.each([
    ["between two tips", 2, 6, false],
    ["of two edges", 3, 5, false],
    ["from the boundary to a tip", 0, 5, false],
    ["right across", 0, 8, false],
    ["right across, with shared ends", 0, 8, true],
  ])("a crack %s stays open, with its names", async (_, first, last, sharesEnds) => {
    for (const angle of [0, 0.7]) {
      const draft = new Draft(8);
      draft.addCrack(first, last, sharesEnds);
      const input = draft.build(angle);
      const results = [
        await repair({ mesh: input, diffusion: { k1: 1.5, k2: 1, angle: angle - 0.2 } }),
        await repair({ mesh: input, diffusion: { k1: 30, k2: 1, angle: 2 } }),
        await generate({ mesh: input, diffusion: { k1: 5, k2: 1, angle: 2 }, elements: 400 }),
        await generate({ mesh: input, elements: 4 }),
      ];
      for (const { mesh, verdict } of results) {
        expect(verdict).toBe("pass");
        expectValidMesh(mesh);
        expectSameDomain(mesh, input);
        expectSidesKept(mesh);
        // Euler's characteristic changes if an end is opened or closed.
        const characteristic = (of: Mesh) => vertexCount(of) - (of.triangles.length / 3 + of.lines.labelOf.length) / 2;
        expect(characteristic(mesh)).toBe(characteristic(input));
      }
      const { mesh, original, repair: record } = results[2];
      expect(record.unmovedVertices).toBe(countUnmoved(original.mesh, mesh));
      const reread = await readMesh(encodeMesh("cracked.msh", results[1].mesh)[0]);
      expect(lengthsByName(reread).above).toBeCloseTo((last - first) / 8, 12);
    }
  });

  test("a point stays on its own side, also where the sides differ by rounding", async () => {
    const draft = new Draft(8);
    const upper = draft.addCrack(0, 6, false);
    draft.points.push(upper[3]);
    for (const vertex of upper.slice(0, -1)) draft.coords[2 * vertex + 1] += 1e-13;
    const { mesh, verdict } = await repair({ mesh: draft.build(), diffusion: { k1: 30, k2: 1, angle: 2 } });
    const [point] = mesh.points.vertices;
    const names = [...mesh.lines.labelOf]
      .filter((_, line) => mesh.lines.vertices.subarray(2 * line, 2 * line + 2).includes(point))
      .map((label) => labelName(mesh.lines.labels[label]));
    expect([verdict, mesh.coords[2 * point], names]).toEqual(["pass", 3 / 8, ["above", "above"]]);
    expectValidMesh(mesh);
  });
});
