import { type FileContent, type InputFile, type ReadContext, type Reader, Scanner } from "monomesh/core";
import { gridToMesh } from "./grid-to-mesh.ts";
import { readLegacy } from "./legacy/read.ts";
import { readXmlGrid } from "./xml/read.ts";

export const legacyReader: Reader = {
  id: "vtk",
  description: "legacy VTK",
  endings: [".vtk"],
  meshEndings: [".vtk"],
  recognises: (head: string): boolean => /^\s*#\s*vtk\s+DataFile/i.test(head),

  async read(file: InputFile, { warn }: ReadContext): Promise<FileContent> {
    const scanner = new Scanner(file);
    return gridToMesh(readLegacy(scanner, warn), scanner, warn);
  },
};

export const xmlReader: Reader = {
  id: "vtu",
  description: "VTK XML",
  endings: [".vtu", ".vtp"],
  meshEndings: [".vtu", ".vtp"],
  recognises: (head: string): boolean => /^\s*</.test(head) && /<VTKFile\s/i.test(head),

  async read(file: InputFile, { warn }: ReadContext): Promise<FileContent> {
    const scanner = new Scanner(file, { comment: "<" });
    return gridToMesh(await readXmlGrid(scanner, warn), scanner, warn);
  },
};
