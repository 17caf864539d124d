import {
  type AnyMesh,
  type ChunkWriter,
  cellsOf,
  type Dimension,
  dimensionOf,
  elementCount,
  isVolume,
  type Markers,
  type MeshField,
  type PeriodicLink,
  positionsOf,
  vertexCount,
} from "monomesh/core";
import { countFrom, freeTags, keptTags } from "../numbering.ts";
import { groupsSection } from "../original-groups.ts";
import { type PhysicalGroups, physicalGroups, singlePhysicalGroups } from "../physical-groups.ts";
import { viewsOf } from "../views.ts";

/** The elements of one dimension, numbered for the file. */
export interface Layer extends PhysicalGroups {
  readonly dimension: Dimension;
  readonly vertices: Int32Array;
  readonly labelOf: Int32Array;
  readonly elementTags: Int32Array;
}

/** A mesh as both versions write it. */
export interface Layout {
  readonly positions: Float64Array;
  readonly nodeTags: Int32Array;
  /** By falling dimension, so the cells come first. */
  readonly layers: readonly Layer[];
  readonly views: readonly MeshField[];
  readonly periodic: readonly PeriodicLink[];
}

/**
 * Nodes and cells get the numbers that reports give them. Faces, lines and points take those that are left. Unless
 * the mesh is to stay `asIs`, groups and node numbers are changed where FEniCSx could not take them.
 */
export function layoutOf(mesh: AnyMesh, warn: (message: string) => void, asIs = false): Layout {
  const cellTags = keptTags(mesh.elementIds, elementCount(mesh));
  const freeTag = freeTags(cellTags);
  const layerOf = (dimension: Dimension, markers: Markers): Layer => {
    const { vertices, labelOf } = markers;
    const areCells = dimension === dimensionOf(mesh);
    const elementTags = areCells ? cellTags : labelOf.map(freeTag);
    const groups = asIs ? physicalGroups(markers, warn) : singlePhysicalGroups(markers, areCells, warn);
    return { dimension, vertices, labelOf, elementTags, ...groups };
  };
  const points = layerOf(0, mesh.points);
  const lines = layerOf(1, mesh.lines);
  const faces = isVolume(mesh) ? [layerOf(2, mesh.faces)] : [];
  const nodeTags = keptTags(mesh.vertexIds, vertexCount(mesh));
  return {
    positions: positionsOf(mesh),
    nodeTags: asIs ? nodeTags : withoutGaps(nodeTags, warn),
    layers: [layerOf(dimensionOf(mesh), { ...mesh.regions, vertices: cellsOf(mesh) }), ...faces, lines, points],
    views: viewsOf(mesh, warn),
    periodic: mesh.periodic ?? [],
  };
}

function withoutGaps(nodeTags: Int32Array, warn: (message: string) => void): Int32Array {
  if (nodeTags.every((tag: number): boolean => tag <= nodeTags.length)) return nodeTags;
  warn("the nodes are numbered anew, as FEniCSx refuses gaps in their numbers; --format gmsh-as-is keeps them");
  return countFrom(1, nodeTags.length);
}

/** Comes last in a file, where it disturbs no reader that expects Gmsh's sections in their order. */
export function writeOriginalGroups(out: ChunkWriter, layers: readonly Layer[]): void {
  out.text(groupsSection(layers.map(({ originals }: Layer): Layer["originals"] => originals).reverse()));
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
export function writeCorners(
  out: ChunkWriter,
  { dimension, vertices }: Layer,
  item: number,
  nodeTags: Int32Array,
): void {
  const corners = dimension + 1;
  for (let corner = 0; corner < corners; corner++) out.number(nodeTags[vertices[corners * item + corner]]);
  out.endLine();
}

/** Ends a node's line with its coordinates. */
export function writePosition(out: ChunkWriter, positions: Float64Array, vertex: number): void {
  for (let axis = 0; axis < 3; axis++) out.number(positions[3 * vertex + axis]);
  out.endLine();
}
