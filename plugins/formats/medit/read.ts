import {
  type FileContent,
  type InputFile,
  type MeshField,
  MonomeshError,
  type ReadContext,
  type Reader,
  withoutLoneZero,
} from "monomesh/core";
import { outlineOfGeometry } from "./geometry.ts";
import { Sections } from "./sections.ts";
import { fieldsOf } from "./solutions.ts";
import { isBinary, type MeditSource, openSource } from "./source.ts";

const START = /^\s*(MeshVersionFormatted|Dimension)\s+\d/i;

export const meditReader: Reader = {
  id: "medit",
  description: "Medit, Mmg or BAMG",
  endings: [".mesh", ".meshb", ".sol", ".solb", ".bamg"],
  recognises: (head: string, file: InputFile): boolean => START.test(head.replace(/#.*/g, "")) || isBinary(file),

  async read(file: InputFile, context: ReadContext): Promise<FileContent> {
    const { warn } = context;
    const source = openSource(file);
    const sections = new Sections(source);
    const { collector, keywords } = sections;
    const fields = fieldsOf(sections.solutions, source.notes());
    // A BAMG mesh names its geometry; a geometry does not.
    const isGeometry = collector.triangleCount === 0 && sections.edges.length > 0 && !keywords.has("geometry");
    if (!keywords.has("end") && !(isGeometry && source.version === 0)) {
      warn("the file does not close with the keyword End: it may be cut short");
    }
    if (keywords.has("equivalencededges") || (keywords.has("periodicedges") && !keywords.has("periodicvertices"))) {
      warn("the periodic edges are not kept");
    }
    if (keywords.has("solatedges")) warn("the solutions on edges are left out");
    if (!keywords.has("vertices")) {
      if (fields.length > 0) return { kind: "fields", fields };
      throw source.scanner.error("the file has no vertices, and no solutions on vertices or triangles");
    }
    if (isGeometry) return { kind: "outline", outline: outlineOfGeometry(sections, warn) };

    checkCounts(fields, sections, source);
    for (const field of fields.length > 0 ? fields : await fieldsBeside(sections, context)) collector.addField(field);
    const mesh = await collector.finish(warn);
    return { kind: "mesh", mesh: { ...mesh, regions: withoutLoneZero(mesh.regions) } };
  },
};

/** The solutions of the same name. They were not asked for, so a fault in them does not stop the mesh being read. */
async function fieldsBeside(mesh: Sections, { companion, warn }: ReadContext): Promise<MeshField[]> {
  const file = (await companion(".sol")) ?? (await companion(".solb"));
  if (file === undefined) return [];
  try {
    const source = openSource(file);
    const fields = fieldsOf(new Sections(source).solutions, source.notes());
    checkCounts(fields, mesh, source);
    return fields;
  } catch (error) {
    if (!(error instanceof MonomeshError)) throw error;
    warn(`the solutions beside it are left out: ${error.message}`);
    return [];
  }
}

function checkCounts(fields: readonly MeshField[], { collector, vertexReferences }: Sections, file: MeditSource): void {
  for (const { on, values, components } of fields) {
    const [count, items] = on === "vertices" ? [vertexReferences.length, on] : [collector.triangleCount, "triangles"];
    const given = values.length / components;
    if (given !== count) throw file.scanner.error(`there are values for ${given} ${items}, but the mesh has ${count}`);
  }
}
