import type { ChunkWriter, Dimension, Markers, Mesh } from "monomesh/core";
import { type PhysicalGroups, physicalGroups } from "./physical-groups.ts";

/** The triangles, the lines or the points of a mesh, numbered for the file. */
export interface Layer extends PhysicalGroups {
  readonly dimension: Dimension;
  readonly vertices: Int32Array;
  readonly labelOf: Int32Array;
  /** Item i is element `firstId + i`. */
  readonly firstId: number;
}

/** Triangles come first, so that their numbers in the file are those that reports give them. */
export function layersOf(mesh: Mesh, warn: (message: string) => void): Layer[] {
  const parts: [Dimension, Markers][] = [
    [2, { ...mesh.regions, vertices: mesh.triangles }],
    [1, mesh.lines],
    [0, mesh.points],
  ];
  let nextId = 1;
  return parts.map(([dimension, markers]: [Dimension, Markers]): Layer => {
    const { vertices, labelOf } = markers;
    const firstId = nextId;
    nextId += labelOf.length;
    return { dimension, vertices, labelOf, firstId, ...physicalGroups(markers, warn) };
  });
}

/** $MeshFormat and $PhysicalNames, which both versions share. */
export function writeHead(out: ChunkWriter, version: string, layers: readonly Layer[]): void {
  out.text(`$MeshFormat\n${version} 0 8\n$EndMeshFormat\n`);
  const lines = layers
    .toReversed()
    .flatMap(({ dimension, names }: Layer): string[] =>
      [...names].map(([tag, name]: [number, string]): string => `${dimension} ${tag} "${name}"\n`),
    );
  if (lines.length > 0) out.text(`$PhysicalNames\n${lines.length}\n${lines.join("")}$EndPhysicalNames\n`);
}

/** Ends an element's line with its nodes. */
export function writeCorners(out: ChunkWriter, { dimension, vertices }: Layer, item: number): void {
  const corners = dimension + 1;
  for (let corner = 0; corner < corners; corner++) out.number(vertices[corners * item + corner] + 1);
  out.endLine();
}

/** Ends a node's line with its coordinates. */
export function writePosition(out: ChunkWriter, coords: Float64Array, vertex: number): void {
  out.number(coords[2 * vertex]);
  out.number(coords[2 * vertex + 1]);
  out.number(0).endLine();
}
