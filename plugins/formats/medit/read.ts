import {
  type FileContent,
  type Group,
  type InputFile,
  type Label,
  type MeshField,
  MonomeshError,
  type ReadContext,
  type Reader,
  withoutLoneZero,
} from "monomesh/core";
import type { Warn } from "../../shared/text.ts";
import { outlineOfGeometry } from "./geometry.ts";
import { Sections } from "./sections.ts";
import { fieldsOf, type Items, type Solutions } from "./solutions.ts";
import { isBinary, type MeditSource, openSource } from "./source.ts";

const START = /^\s*(MeshVersionFormatted|Dimension)\s+\d/i;

export const meditReader: Reader = {
  id: "medit",
  description: "Medit, Mmg or BAMG",
  endings: [".mesh", ".meshb", ".sol", ".solb", ".bamg"],
  meshEndings: [".mesh", ".meshb", ".bamg"],
  recognises: (head: string, file: InputFile): boolean => START.test(head.replace(/#.*/g, "")) || isBinary(file),

  async read(file: InputFile, context: ReadContext): Promise<FileContent> {
    const { warn } = context;
    const source = openSource(file);
    const sections = new Sections(source);
    const { collector, keywords } = sections;
    // A BAMG mesh names its geometry; a geometry does not.
    const isGeometry = collector.cellCount === 0 && sections.edges.length > 0 && !keywords.has("geometry");
    if (!keywords.has("end") && !(isGeometry && source.version === 0)) {
      warn("the file does not close with the keyword End: it may be cut short");
    }
    if (keywords.has("equivalencededges") || (keywords.has("periodicedges") && !keywords.has("periodicvertices"))) {
      warn("the periodic edges are not kept");
    }
    if (keywords.has("solatedges")) warn("the solutions on edges are left out");
    if (!keywords.has("vertices")) {
      const fields = fieldsFor(keywords.has("solattetrahedra") ? "tetrahedra" : "triangles", sections, source, warn);
      if (fields.length > 0) return { kind: "fields", fields };
      throw source.scanner.error("the file has no vertices, and no solutions on vertices, triangles or tetrahedra");
    }
    if (isGeometry) return { kind: "outline", outline: outlineOfGeometry(sections, warn) };

    checkCounts(sections, sections, source);
    const fields = fieldsFor(sections.cells, sections, source, warn);
    for (const field of fields.length > 0 ? fields : await fieldsBeside(sections, context)) collector.addField(field);
    const content = await collector.content(warn);
    if (content.kind === "mesh") {
      return { ...content, mesh: { ...content.mesh, regions: withoutLoneZero(content.mesh.regions) } };
    }
    const { regions, faces } = content.mesh;
    // As on edges, the reference 0 of a face means none.
    const labels = faces.labels.map((label: Label): Label => label.filter(({ tag }: Group): boolean => tag !== 0));
    return { ...content, mesh: { ...content.mesh, regions: withoutLoneZero(regions), faces: { ...faces, labels } } };
  },
};

/** The solutions on the vertices and on the `cells`. Beside tetrahedra, triangles are faces, which hold no fields. */
function fieldsFor(cells: Items, { solutions }: Sections, source: MeditSource, warn: Warn): MeshField[] {
  const kept = solutions.filter(({ items }: Solutions): boolean => items === "vertices" || items === cells);
  if (kept.length < solutions.length) warn("the solutions on triangles are left out, as those are faces of tetrahedra");
  return fieldsOf(kept, source.notes());
}

/** The solutions of the same name. They were not asked for, so a fault in them does not stop the mesh being read. */
async function fieldsBeside(mesh: Sections, { companion, warn }: ReadContext): Promise<MeshField[]> {
  const file = (await companion(".sol")) ?? (await companion(".solb"));
  if (file === undefined) return [];
  try {
    const source = openSource(file);
    const sections = new Sections(source);
    checkCounts(sections, mesh, source);
    return fieldsFor(mesh.cells, sections, source, warn);
  } catch (error) {
    if (!(error instanceof MonomeshError)) throw error;
    warn(`the solutions beside it are left out: ${error.message}`);
    return [];
  }
}

function checkCounts({ solutions }: Sections, mesh: Sections, { scanner }: MeditSource): void {
  for (const { items, count } of solutions) {
    const wanted = mesh.countOf(items);
    if (count !== wanted) throw scanner.error(`there are values for ${count} ${items}, but the mesh has ${wanted}`);
  }
}
