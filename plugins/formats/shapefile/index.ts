import type { FileContent, InputFile, Plugin, ReadContext, Reader } from "monomesh/core";

const SHAPE_CODE = [0, 0, 0x27, 0x0a];
const ZIP_CODE = [0x50, 0x4b, 3, 4];
const SIDECAR = /\.(shx|dbf|prj|cpg)$/i;

function startsWith({ bytes }: InputFile, code: readonly number[]): boolean {
  return code.every((byte: number, at: number): boolean => bytes[at] === byte);
}

const reader: Reader = {
  id: "shapefile",
  description: "shapefile",
  endings: [".shp", ".zip"],

  recognises(_head: string, file: InputFile): boolean {
    return (
      startsWith(file, SHAPE_CODE) ||
      (startsWith(file, ZIP_CODE) && /\.(zip|shz)$/i.test(file.name)) ||
      SIDECAR.test(file.name)
    );
  },

  async read(file: InputFile, context: ReadContext): Promise<FileContent> {
    const { readArchive, readLayer, refuseSidecar } = await import("./read.ts");
    if (startsWith(file, ZIP_CODE)) return { kind: "layers", layers: await readArchive(file, context.warn) };
    if (SIDECAR.test(file.name)) refuseSidecar(file);
    return { kind: "layers", layers: [await readLayer(file, context)] };
  },
};

/** Layers from ESRI shapefiles, loose or zipped. */
export const shapefile: Plugin = { name: "shapefile", readers: [reader] };
