import { repair, run } from "monomesh";
import { expect, test } from "vitest";
import { LINEAR_FEM } from "../../plugins/schemes/linear-fem/index.ts";
import { buildMesh } from "../../src/mesh/build/build.ts";
import { validateMesh } from "../../src/mesh/check/validate.ts";
import { bindModel } from "../../src/problem/binding/bind.ts";
import { checkProblem } from "../../src/problem/file/load.ts";
import { openVolume, toVolumeMesh } from "../../src/remesh/volume/workspace.ts";
import { Watch } from "../../src/remesh/watch.ts";
import { randomVolume } from "../stress/random-volume.ts";
import { tryVolume } from "../stress/volume-trial.ts";
import { seededRandom } from "../support/random.ts";
import { assertSameBody, measuresOf } from "../support/volume-checks.ts";
import { boxMesh } from "../support/volumes.ts";

const LAYERS = {
  mesh: boxMesh({ cells: 4, layers: 2 }),
  diffusion: { regions: { "layer-1": { xx: 4, yy: 4, zz: 1 }, "layer-2": 0.1 } },
};

const CANCEL = new AbortController();

/** A cylinder round the z axis, with one name for its whole surface. */
function cylinder() {
  const map = (x, y, z) => {
    const [u, v] = [2 * x - 1, 2 * y - 1];
    const pull = Math.max(Math.abs(u), Math.abs(v)) / (Math.hypot(u, v) || 1);
    return [u * pull, v * pull, 2 * z];
  };
  const { faces: _, ...mesh } = boxMesh({ cells: 6, jitter: 0, map });
  return buildMesh(mesh);
}

test.each([2, 9])("random edits of volume %i keep it valid, and its entries and energy true", (seed) => {
  const { mesh: input, diffusion } = randomVolume(seed, 6);
  const model = bindModel(checkProblem({ mesh: input, diffusion }), input);
  const condition = LINEAR_FEM.conditions[0];
  const settings = { field: model.diffusion, condition, tolerance: 0, maxElements: 1e6, deadline: Infinity };
  const workspace = openVolume(input, settings, new Watch(settings));
  const { mesh, cavity, mover } = workspace;
  const random = seededRandom(seed);
  const pick = (count) => Math.floor(random() * count);
  const someSimplex = (size) => {
    const [cell, turn] = [pick(mesh.cellSlots), pick(4)];
    return Array.from({ length: size }, (_, end) => mesh.corners[4 * cell + ((end + turn) & 3)]);
  };
  const fillFrom = (apex, fits) => fits && (cavity.fill(apex) ?? true);
  const star = (size) => {
    if (!cavity.open(...someSimplex(size))) return false;
    const apex = cavity.vertices.items[pick(cavity.vertices.length)];
    return fillFrom(apex, cavity.admits(apex));
  };
  const split = () => {
    if (!cavity.open(...someSimplex(2))) return false;
    const middle = cavity.addMiddle();
    return fillFrom(middle, cavity.fits(middle));
  };
  const energy = () => {
    let sum = 0;
    for (let cell = 0; cell < mesh.cellSlots; cell++)
      sum += mesh.isAlive[cell] && mesh.shapeEnergy(mesh.distortion[cell]);
    for (let edge = 0; edge < mesh.edges.slots; edge++) {
      sum += mesh.edges.uses[edge] && mesh.edges.energyAt(edge, mesh.edges.entry[edge]);
    }
    return sum;
  };
  for (const edit of [split, () => star(3), () => star(2), () => star(1), () => mover.move(someSimplex(1)[0])]) {
    let expected = energy();
    let kept = 0;
    for (let attempt = 0; attempt < 800; attempt++) {
      if (edit() && random() < 0.5) {
        expected += mesh.energyChange;
        mesh.commit();
        kept++;
      } else mesh.undo();
    }
    expect(kept).toBeGreaterThan(2);
    expect(energy() / expected).toBeCloseTo(1, 6);
    assertSameBody(input, toVolumeMesh(workspace));
  }
  const entries = mesh.edges.entry.slice();
  mesh.reassemble();
  const drift = entries.map((entry, edge) => Math.abs(entry - mesh.edges.entry[edge]) * (mesh.edges.scale[edge] || 0));
  expect(Math.max(...drift)).toBeLessThan(1e-9);
});

test("layers reach zero at about the same count, with a linear field carried over", async () => {
  const height = (mesh) => mesh.coords.filter((_, index) => index % 3 === 2);
  const fields = [{ name: "height", on: "vertices", components: 1, values: height(LAYERS.mesh) }];
  const { result, ending } = await tryVolume({ ...LAYERS, mesh: { ...LAYERS.mesh, fields } });
  expect(ending).toBe("zero");
  expect(result.mesh.elements / 384).toSatisfy((growth) => growth > 0.7 && growth < 1.5);
  expect(result.analysis.angles.min).toBeGreaterThan(5);
  expect([...result.mesh.fields[0].values]).toEqual([...height(result.mesh)].map((z) => expect.closeTo(z, 9)));
});

test.each([12])("random volume %i reaches zero", async (seed) => {
  expect((await tryVolume(randomVolume(seed))).ending).toBe("zero");
});

test("a mesh that passes comes back as it is", async () => {
  const mesh = boxMesh({ jitter: 0 });
  const result = await repair({ mesh });
  expect([result.mesh.coords, result.mesh.tetrahedra]).toEqual([mesh.coords, mesh.tetrahedra]);
});

test("one fault is mended with most vertices left alone", async () => {
  const { mesh } = await repair({ mesh: boxMesh({ cells: 6 }) });
  const coords = mesh.coords.slice();
  const inner = coords.findIndex(
    (_, at) => at % 3 === 0 && coords.subarray(at, at + 3).every((x) => x > 0.3 && x < 0.7),
  );
  coords[inner] += 0.04;
  const { result, ending } = await tryVolume({ mesh: { ...mesh, coords } });
  expect([ending, result.repair.readapted, result.repair.before.violations > 0]).toEqual(["zero", false, true]);
  expect(result.repair.unmovedVertices).toBeGreaterThan(mesh.vertices / 2);
});

test.each([
  ["unreachable", { scheme: "wg" }],
  ["time-limit", { timeLimit: 1e-9 }],
  ["cancelled", { signal: CANCEL.signal, onProgress: ({ phase }) => phase === "repair" && CANCEL.abort() }],
])("a repair that ends as %s says so, and counts what is left", async (cause, { scheme, ...options }) => {
  const { verdict, repair: record, analysis } = await repair({ ...LAYERS, scheme }, options);
  expect(verdict).toBe("fail");
  expect(record.obstacles).toMatchObject([{ cause, elements: analysis.violations }]);
});

test("a locked boundary keeps every face, and is named as the obstacle", async () => {
  const mesh = boxMesh({ cells: 2, jitter: 0 });
  const { result } = await tryVolume(
    { mesh, diffusion: { k1: 20, k2: 1, direction: [1, -1, 1] } },
    { lockBoundary: true, maxElements: 1500 },
  );
  const facesOf = ({ faces, coords }) =>
    Array.from(faces.vertices, (vertex) => String(coords.subarray(3 * vertex, 3 * vertex + 3))).sort();
  expect(facesOf(result.mesh)).toEqual(facesOf(mesh));
  expect(result.repair.obstacles[0]).toMatchObject({ cause: "locked-edge", advice: /--lock-boundary/ });
});

test("nothing takes a volume past its limit", async () => {
  const { result } = await tryVolume(LAYERS, { maxElements: 300 });
  expect(result.mesh.elements).toBeLessThanOrEqual(300);
});

test("vertices slide on a smooth surface, and the result says how far it moved", async () => {
  const mesh = cylinder();
  const result = await run({ mesh }, { smoothAngle: 30 });
  validateMesh(result.mesh, { strict: true });
  expect(result.verdict).toBe("pass");
  const volumeOf = (of) => measuresOf(of).get("region 0");
  expect(result.repair.smoothing.measureChange).toBeCloseTo(volumeOf(result.mesh) / volumeOf(mesh) - 1, 9);
  expect(Math.abs(result.repair.smoothing.measureChange)).toBeLessThan(0.02);
  const { coords } = result.mesh;
  const radii = Array.from({ length: coords.length / 3 }, (_, vertex) =>
    Math.hypot(coords[3 * vertex], coords[3 * vertex + 1]),
  );
  expect(Math.max(...radii)).toBeLessThan(1.005);
});

test("a volume is refined until a given time step is safe", async () => {
  const problem = { mesh: boxMesh({ cells: 3 }), time: { step: 0.1 }, boundary: { left: 1, default: { flux: 0 } } };
  const { verdict, analysis, mesh } = await repair(problem);
  assertSameBody(problem.mesh, mesh);
  expect(verdict).toBe("pass");
  expect(analysis.timeStep.smallest).toBeLessThanOrEqual(0.1);
});

test("a volume is refined for flow only where that is fast", async () => {
  const problem = { mesh: boxMesh({ cells: 3 }), velocity: { vx: "7 * z^2", vy: "z", vz: 0 }, boundary: { left: "y" } };
  const { verdict, mesh } = await repair(problem);
  assertSameBody(problem.mesh, mesh);
  expect(verdict).toBe("pass");
  const heights = mesh.coords.filter((_, at) => at % 3 === 2);
  expect(heights.filter((z) => z > 0.6).length).toBeGreaterThan(1.5 * heights.filter((z) => z < 0.4).length);
});

test("a step that needs too many tetrahedra is refused, with the count", async () => {
  const { repair: record } = await repair({ mesh: boxMesh(), time: { step: 1e-7 } });
  expect(record).toMatchObject({ splits: 0, obstacles: [{ cause: "max-elements", advice: /lumped/ }] });
});
