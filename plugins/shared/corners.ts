import type { ChunkWriter } from "monomesh/core";

/** Writes the vertices of one item, counted from 1. */
export function writeCorners(out: ChunkWriter, vertices: Int32Array, corners: number, item: number): void {
  for (let corner = 0; corner < corners; corner++) out.number(vertices[corners * item + corner] + 1);
}
