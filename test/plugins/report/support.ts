import { writeReport } from "monomesh";
import { joinChunks } from "../../../src/core.ts";

/** The chunks of a report, without a file system. */
export async function reportChunks(name, result, plugins = []) {
  let chunks: Uint8Array[] = [];
  const write = async ([file]) => {
    chunks = [...file.chunks];
  };
  await writeReport(name, result, { files: { write }, plugins });
  return chunks;
}

export const reportText = async (...args) => new TextDecoder().decode(joinChunks(await reportChunks(...args)));

export const grid = (cells, rectangle = [0, 0, 1, 1]) => ({
  domain: { rectangle },
  mesh: { grid: "mesh135", cells },
  diffusion: { xx: 500.5, xy: 499.5, yy: 500.5 },
});

export const HOSTILE_NAMES = ["<script>alert(1)</script>", "=1+1", '"><img src=x onerror=alert(2)><!--'];

/** A violating triangle for each region, one above the other. */
export const regionsNamed = (names) => ({
  mesh: {
    coords: names.flatMap((_, index) => [0, 2 * index, 6, 2 * index, 3, 2 * index + 1]),
    triangles: names.flatMap((_, index) => [3 * index, 3 * index + 1, 3 * index + 2]),
    regions: { labels: names.map((name, index) => [{ tag: index + 1, name }]), labelOf: [...names.keys()] },
  },
});

/** A unit cube at `offset`, in six tetrahedra for each of its small cubes. None has an obtuse dihedral angle. */
export function cubeMesh(cells, offset = 0) {
  const side = cells + 1;
  const strides = [1, side, side * side];
  const stepsOf = (vertex) => strides.map((stride) => Math.floor(vertex / stride) % side);
  const vertices = [...Array(side ** 3).keys()];
  const pathsFrom = (start) =>
    [0, 1, 2].flatMap((axis) => {
      const [a, b, c] = [0, 1, 2].map((turn) => strides[(axis + turn) % 3]);
      const end = start + a + b + c;
      return [start, start + a, start + a + b, end, start, start + a + c, start + a, end];
    });
  return {
    coords: vertices.flatMap((vertex) => stepsOf(vertex).map((step) => offset + step / cells)),
    tetrahedra: vertices.filter((vertex) => !stepsOf(vertex).includes(cells)).flatMap(pathsFrom),
  };
}

/** Its middle vertex is moved, so that only elements inside it violate. `cells` is even, and at least 6. */
export function dentedCube(cells, offset = 0) {
  const mesh = cubeMesh(cells, offset);
  mesh.coords[(mesh.coords.length - 3) / 2] += 0.25 / cells;
  return { mesh, boundary: "x + z" };
}
