import {
  ELEMENT_LIMIT,
  type FileContent,
  type Graph,
  type InputFile,
  type Label,
  outlineOfGraph,
  type ReadContext,
  type Reader,
  type Seed,
} from "monomesh/core";
import { readFromNodes } from "./read-mesh.ts";
import { Records, readSegments, readVertices } from "./records.ts";

/** The number of vertices, the dimension 2, and the numbers of attributes and markers, on a line of their own. */
const START = /^\s*\d+[ \t]+2([ \t]+\d+){0,2}[ \t]*[\r\n]/;

/** Triangle gives the marker 1 to boundary edges that have none. */
const UNMARKED_BOUNDARY: Label = [{ tag: 1 }];

export const polyReader: Reader = {
  id: "poly",
  description: "Triangle .poly",
  endings: [".poly"],
  recognises: (head: string): boolean => START.test(head.replace(/#.*/g, "")),

  async read(file: InputFile, context: ReadContext): Promise<FileContent> {
    const records = new Records(file);
    const { scanner } = records;
    let vertices = readVertices(records);
    if (vertices.labels.length === 0) {
      const companion = await context.companion(".node");
      if (companion === undefined) throw scanner.error("the vertices are left to a .node file, but none is beside it");
      vertices = readVertices(new Records(companion));
    }
    if (scanner.atEnd()) {
      if (!/\.poly$/i.test(file.name)) return readFromNodes(file, context);
      throw scanner.error("no segments follow the vertices: this is a .node file, or a .poly file that is cut short");
    }
    const graph: Graph = {
      coords: vertices.coords,
      vertexLabels: vertices.labels,
      ...readSegments(records, vertices, "segment"),
      boundaryLabel: UNMARKED_BOUNDARY,
      holes: readSeeds(records, "hole", (): undefined => undefined),
      regions: scanner.atEnd() ? [] : readRegions(records, context),
    };
    if (!scanner.atEnd()) throw scanner.unexpected("the end of the file");
    return { kind: "outline", outline: outlineOfGraph(graph, context.warn) };
  },
};

/** `readLabel` reads what follows a point's coordinates. */
function readSeeds(records: Records, kind: string, readLabel: () => Label | undefined): Seed[] {
  const { scanner } = records;
  const count = scanner.count(`${kind}s`, 5, ELEMENT_LIMIT);
  if (!scanner.atLineEnd()) throw scanner.unexpected(`the number of ${kind}s alone on its line`);
  return Array.from({ length: count }, (): Seed => {
    scanner.integer(`a ${kind}'s number`);
    const seed = { x: records.float("an x coordinate"), y: records.float("a y coordinate"), label: readLabel() };
    scanner.skipLine();
    return seed;
  });
}

function readRegions(records: Records, { warn }: ReadContext): Seed[] {
  const { scanner } = records;
  const attributes: number[] = [];
  let limitsArea = false;
  const seeds = readSeeds(records, "region", (): undefined => {
    attributes.push(records.float("a regional attribute") + 0);
    if (!scanner.atLineEnd() && scanner.float("a maximum area") > 0) limitsArea = true;
  });
  if (limitsArea) warn('the regions\' maximum areas are not used: set "size" or "elements" instead');
  const labels = attributeLabels(attributes);
  return seeds.map((seed: Seed, region: number): Seed => ({ ...seed, label: labels.get(attributes[region]) }));
}

/** An attribute is any real number. One that cannot be a tag becomes the name of a group with a free tag. */
function attributeLabels(attributes: readonly number[]): Map<number, Label> {
  const values = new Set(attributes);
  const labels = new Map<number, Label>();
  let freeTag = 0;
  for (const value of values) {
    if (value === (value | 0)) labels.set(value, [{ tag: value }]);
    else {
      do freeTag++;
      while (values.has(freeTag));
      labels.set(value, [{ tag: freeTag, name: String(value) }]);
    }
  }
  return labels;
}
