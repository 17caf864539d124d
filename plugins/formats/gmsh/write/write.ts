import { type AnyMesh, CELL_WORDS, dimensionOf, type OutputFile, type WriteContext, type Writer } from "monomesh/core";
import { layoutOf } from "./layout.ts";
import { version2Chunks } from "./version-2.ts";
import { version4Chunks } from "./version-4.ts";

export const version4Writer: Writer = {
  id: "gmsh",
  description: "Gmsh MSH 4.1, ASCII",
  endings: [".msh", ".msh4"],
  write: writeVersion4,
  writeVolume: writeVersion4,
};

export const version2Writer: Writer = {
  id: "gmsh2",
  description: "Gmsh MSH 2.2, ASCII",
  endings: [".msh", ".msh2"],
  write: writeVersion2,
  writeVolume: writeVersion2,
};

function writeVersion4(mesh: AnyMesh, { name, warn }: WriteContext): OutputFile[] {
  return [{ name, chunks: version4Chunks(layoutOf(mesh, warn)) }];
}

function writeVersion2(mesh: AnyMesh, { name, warn }: WriteContext): OutputFile[] {
  const layout = layoutOf(mesh, warn);
  if (layout.layers[0].tagsOf.some((tags: readonly number[]): boolean => tags.length > 1)) {
    const { cell } = CELL_WORDS[dimensionOf(mesh)];
    warn(`format 2.2 lists a ${cell} once for each of its groups, which a solver may take as overlap; 4.1 does not`);
  }
  return [{ name, chunks: version2Chunks(layout) }];
}
