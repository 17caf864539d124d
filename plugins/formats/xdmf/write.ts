import {
  type AnyMesh,
  ChunkWriter,
  cellsOf,
  dimensionOf,
  isVolume,
  type Label,
  labelName,
  labelNumbers,
  type Markers,
  MonomeshError,
  type OutputFile,
  positionsOf,
  vertexCount,
  type WriteContext,
  type Writer,
  withEnding,
} from "monomesh/core";
import { singleGroups } from "../../shared/single-groups.ts";
import { escapeMarkup, type Warn } from "../../shared/text.ts";
import { emptyHdf5 } from "./empty-hdf5.ts";

/** By dimension. */
const TOPOLOGY_TYPES = ["Polyvertex", "PolyLine", "Triangle", "Tetrahedron"];
/** By how far the dimension is below the mesh's, under the names that FEniCSx gives them. */
const TAG_GRIDS = ["cell_tags", "facet_tags", "ridge_tags", "peak_tags"];

/** The elements of one dimension, with a tag each. */
interface TagGrid {
  readonly name: string;
  readonly dimension: number;
  readonly vertices: Int32Array;
  readonly tags: Int32Array;
  /** The tags that make up each of the mesh's groups. */
  readonly tagsByName: ReadonlyMap<string, readonly number[]>;
}

export const xdmfWriter: Writer = {
  id: "xdmf",
  description: "XDMF for FEniCSx",
  endings: [".xdmf"],
  lacks: ["fields", "periodicity"],
  write,
  writeVolume: write,
};

/** The data is inline. Unless told so, FEniCSx opens the .h5 file of the same name, so an empty one goes with it. */
function write(mesh: AnyMesh, { name, warn }: WriteContext): OutputFile[] {
  const companion = withEnding(name, ".h5");
  if (companion.toLowerCase() === name.toLowerCase()) {
    throw new MonomeshError("usage", "the ending .h5 is needed for a second file: give the mesh the ending .xdmf");
  }
  const cells = { ...mesh.regions, vertices: cellsOf(mesh) };
  const grids = [cells, ...(isVolume(mesh) ? [mesh.faces] : []), mesh.lines, mesh.points].map(
    (items: Markers, depth: number): TagGrid => tagGrid(items, dimensionOf(mesh), depth, warn),
  );
  return [
    { name, chunks: chunksOf(mesh, grids) },
    { name: companion, chunks: [emptyHdf5()] },
  ];
}

function tagGrid(items: Markers, meshDimension: number, depth: number, warn: Warn): TagGrid {
  const singles = singleGroups(items, depth === 0, warn);
  const tags = labelNumbers({ ...items, labels: singles }, "elements", (): void => undefined);
  const tagOfLabel = new Int32Array(singles.length);
  for (let item = 0; item < tags.length; item++) tagOfLabel[items.labelOf[item]] = tags[item];
  const tagsByName = new Map<string, number[]>();
  singles.forEach((single: Label, index: number): void => {
    if (single.length === 0) return;
    for (const group of items.labels[index].length > 0 ? items.labels[index] : single) {
      const name = labelName([group]);
      tagsByName.set(name, [...new Set(tagsByName.get(name)).add(tagOfLabel[index])]);
    }
  });
  return { name: TAG_GRIDS[depth], dimension: meshDimension - depth, vertices: items.vertices, tags, tagsByName };
}

function* chunksOf(mesh: AnyMesh, grids: readonly TagGrid[]): Generator<Uint8Array> {
  const out = new ChunkWriter().text('<?xml version="1.0" encoding="UTF-8"?>\n');
  out.text('<Xdmf Version="3.0" xmlns:xi="http://www.w3.org/2001/XInclude">\n<Domain>\n');
  for (const { name, tagsByName } of grids) {
    out.text(`<Information Name="${name}" Value='${jsonAttribute(Object.fromEntries(tagsByName))}'/>\n`);
  }
  const positions = isVolume(mesh) || mesh.plane === undefined ? mesh.coords : positionsOf(mesh);
  const axes = positions.length / vertexCount(mesh);
  out.text('<Grid Name="mesh" GridType="Uniform">\n');
  yield* topology(out, grids[0]);
  out.text(`<Geometry GeometryType="${"XYZ".slice(0, axes)}">\n`);
  yield* dataItem(out, positions, axes);
  out.text("</Geometry>\n</Grid>\n");
  for (const grid of grids) {
    if (grid.tags.length === 0) continue;
    out.text(`<Grid Name="${grid.name}" GridType="Uniform">\n`);
    out.text('<xi:include xpointer="xpointer(/Xdmf/Domain/Grid[1]/Geometry)"/>\n');
    yield* topology(out, grid);
    out.text(`<Attribute Name="${grid.name}" AttributeType="Scalar" Center="Cell">\n`);
    yield* dataItem(out, grid.tags, 1);
    out.text("</Attribute>\n</Grid>\n");
  }
  yield out.text("</Domain>\n</Xdmf>\n").take();
}

/** For single quotes, in which JSON's double ones stay legible. XML has no U+FFFE and U+FFFF. */
function jsonAttribute(value: unknown): string {
  const json = JSON.stringify(value).replaceAll("\ufffe", "\\ufffe").replaceAll("\uffff", "\\uffff");
  return json.split('"').map(escapeMarkup).join('"');
}

function* topology(out: ChunkWriter, { dimension, vertices, tags }: TagGrid): Generator<Uint8Array> {
  const sizes = `NumberOfElements="${tags.length}" NodesPerElement="${dimension + 1}"`;
  out.text(`<Topology TopologyType="${TOPOLOGY_TYPES[dimension]}" ${sizes}>\n`);
  yield* dataItem(out, vertices, dimension + 1);
  out.text("</Topology>\n");
}

function* dataItem(out: ChunkWriter, values: Int32Array | Float64Array, columns: number): Generator<Uint8Array> {
  const rows = values.length / columns;
  const type = values instanceof Int32Array ? 'NumberType="Int"' : 'NumberType="Float" Precision="8"';
  out.text(`<DataItem Dimensions="${rows} ${columns}" ${type} Format="XML">\n`);
  yield* out.each(rows, (row: number): void => {
    for (let column = 0; column < columns; column++) out.number(values[columns * row + column]);
    out.endLine();
  });
  out.text("</DataItem>\n");
}
