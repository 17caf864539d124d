import type { AnyMesh, OutputFile, WriteContext, Writer } from "monomesh/core";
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

export const asIsWriter: Writer = {
  id: "gmsh-as-is",
  description: "Gmsh MSH 4.1, with overlapping groups and gaps in node numbers",
  endings: [".msh"],
  write: writeAsIs,
  writeVolume: writeAsIs,
};

function writeVersion4(mesh: AnyMesh, { name, warn }: WriteContext): OutputFile[] {
  return [{ name, chunks: version4Chunks(layoutOf(mesh, warn)) }];
}

function writeVersion2(mesh: AnyMesh, { name, warn }: WriteContext): OutputFile[] {
  return [{ name, chunks: version2Chunks(layoutOf(mesh, warn)) }];
}

function writeAsIs(mesh: AnyMesh, { name, warn }: WriteContext): OutputFile[] {
  return [{ name, chunks: version4Chunks(layoutOf(mesh, warn, true)) }];
}
