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
