import {
  type AnyMesh,
  encodeText,
  freeName,
  isVolume,
  type Label,
  labelName,
  labelNumbers,
  type Markers,
  type MeshField,
  type OutputFile,
  positionsOf,
  vertexCount,
  type WriteContext,
  type Writer,
  withList,
} from "monomesh/core";
import { encodeGroupTable } from "../../shared/group-table.ts";
import type { Warn } from "../../shared/text.ts";
import { LINE, TETRAHEDRON, TRIANGLE, VERTEX } from "./cell-types.ts";
import { GROUP_TABLE, LABEL_ARRAY } from "./groups.ts";
import { tensorComponents } from "./tensors.ts";
import { type Attributes, arrayChunks, openingTag } from "./write-array.ts";

/** By dimension. */
const SIMPLEX_TYPES = [VERTEX, LINE, TRIANGLE, TETRAHEDRON];

/** The cells of one dimension, with their labels as one number each. */
interface Numbering {
  readonly vertices: Int32Array;
  readonly numbers: Int32Array;
  readonly labels: ReadonlyMap<number, Label>;
}

export const vtuWriter: Writer = {
  id: "vtu",
  description: "VTK XML unstructured grid",
  endings: [".vtu"],
  lacks: ["periodicity"],
  write,
  writeVolume: write,
};

function write(mesh: AnyMesh, { name, warn }: WriteContext): OutputFile[] {
  const cells = isVolume(mesh)
    ? [mesh.faces, { ...mesh.regions, vertices: mesh.tetrahedra }]
    : [{ ...mesh.regions, vertices: mesh.triangles }];
  const numberings = [mesh.points, mesh.lines, ...cells].map(numberingOf);
  const warning = withList(`${LABEL_ARRAY} has one number a cell`, numberings.flatMap(describeRenumbered));
  if (warning) warn(warning);
  return [{ name, chunks: chunksOf(mesh, numberings, withWritableNames(mesh.fields ?? [], warn)) }];
}

function numberingOf(items: Markers): Numbering {
  const numbers = labelNumbers(items, "cells", (): void => undefined);
  const labels = new Map<number, Label>();
  for (let item = 0; item < numbers.length; item++) {
    if (item === 0 || numbers[item] !== numbers[item - 1]) labels.set(numbers[item], items.labels[items.labelOf[item]]);
  }
  return { vertices: items.vertices, numbers, labels };
}

/** Names are kept in the table of groups, so only a number that is not the group's tag calls for a word. */
function describeRenumbered({ labels }: Numbering): string[] {
  return [...labels].flatMap(([number, label]: [number, Label]): string | [] =>
    label.length > 1 || number !== (label[0]?.tag ?? 0) ? `${JSON.stringify(labelName(label))} is ${number}` : [],
  );
}

/** XML cannot hold control characters, and VTK keeps only one array of a name. */
function withWritableNames(fields: readonly MeshField[], warn: Warn): MeshField[] {
  const taken = { vertices: new Set<string>(), elements: new Set([LABEL_ARRAY]) };
  return fields.map((field: MeshField): MeshField => {
    const plain = field.name.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ") || "field";
    const name = freeName(plain, taken[field.on]);
    taken[field.on].add(name);
    if (name !== field.name) warn(`the field ${JSON.stringify(field.name)} is written as ${JSON.stringify(name)}`);
    return { ...field, name };
  });
}

/** The mesh's elements come first, so that they keep their indices. `numberings` go by dimension. */
function* chunksOf(
  mesh: AnyMesh,
  numberings: readonly Numbering[],
  fields: readonly MeshField[],
): Generator<Uint8Array> {
  const tags = numberings.map(({ numbers }: Numbering): Int32Array => numbers).reverse();
  const vertices = vertexCount(mesh);
  const positions = isVolume(mesh) ? mesh.coords : positionsOf(mesh);
  const cells = totalLength(tags);
  yield encodeText('<?xml version="1.0" encoding="UTF-8"?>\n');
  const encoding = { byte_order: "LittleEndian", header_type: "UInt64" };
  yield openingTag("VTKFile", { type: "UnstructuredGrid", version: "1.0", ...encoding });
  yield encodeText("<UnstructuredGrid>\n<FieldData>\n");
  const table = encodeText(encodeGroupTable(numberings.map(({ labels }: Numbering): Numbering["labels"] => labels)));
  yield* arrayChunks("UInt8", { Name: GROUP_TABLE, NumberOfTuples: table.length }, table.length, chained(table));
  yield encodeText("</FieldData>\n");
  yield openingTag("Piece", { NumberOfPoints: vertices, NumberOfCells: cells });
  yield encodeText("<Points>\n");
  yield* arrayChunks("Float64", { Name: "Points", NumberOfComponents: 3 }, 3 * vertices, chained(positions));
  yield encodeText("</Points>\n<Cells>\n");
  yield* cellChunks(numberings, cells);
  yield encodeText("</Cells>\n");

  const onPoints = fields.filter(({ on }: MeshField): boolean => on === "vertices");
  yield openingTag("PointData", activeTensor(onPoints));
  for (const field of onPoints) yield* fieldChunks(field, vertices);
  yield encodeText("</PointData>\n");
  const onCells = fields.filter(({ on }: MeshField): boolean => on === "elements");
  yield openingTag("CellData", { Scalars: LABEL_ARRAY, ...activeTensor(onCells) });
  yield* arrayChunks("Int32", { Name: LABEL_ARRAY }, cells, chained(...tags));
  for (const field of onCells) yield* fieldChunks(field, cells);
  yield encodeText("</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
}

function* cellChunks(numberings: readonly Numbering[], cells: number): Generator<Uint8Array> {
  const corners = numberings.map(({ vertices }: Numbering): Int32Array => vertices).reverse();
  yield* arrayChunks("Int32", { Name: "connectivity" }, totalLength(corners), chained(...corners));
  const types = new Uint8Array(cells);
  const ends = new Int32Array(cells);
  for (let dimension = numberings.length - 1, cell = 0, end = 0; dimension >= 0; dimension--) {
    for (let left = numberings[dimension].numbers.length; left > 0; left--, cell++) {
      end += dimension + 1;
      ends[cell] = end;
      types[cell] = SIMPLEX_TYPES[dimension];
    }
  }
  yield* arrayChunks("Int32", { Name: "offsets" }, cells, chained(ends));
  yield* arrayChunks("UInt8", { Name: "types" }, cells, chained(types));
}

function totalLength(parts: readonly Int32Array[]): number {
  return parts.reduce((sum: number, part: Int32Array): number => sum + part.length, 0);
}

function fieldChunks({ name, components, isTensor, values }: MeshField, tuples: number): Generator<Uint8Array> {
  const attributes: Record<string, string | number> = { Name: name };
  if (components > 1) attributes.NumberOfComponents = components;
  if (isTensor) {
    for (const [index, part] of tensorComponents(components).entries()) attributes[`ComponentName${index}`] = part;
  }
  return arrayChunks("Float64", attributes, components * tuples, chained(values));
}

/** VTK takes only 6 or 9 components as the tensor that its filters work on. */
function activeTensor(fields: readonly MeshField[]): Attributes {
  const tensor = fields.find(({ isTensor, components }: MeshField): boolean => isTensor === true && components >= 6);
  return tensor === undefined ? {} : { Tensors: tensor.name };
}

/** The values of the parts one after another, and then zeros. */
function chained(...parts: readonly ArrayLike<number>[]): (index: number) => number {
  return (index: number): number => {
    let rest = index;
    for (let part = 0; part < parts.length; part++) {
      if (rest < parts[part].length) return parts[part][rest];
      rest -= parts[part].length;
    }
    return 0;
  };
}
