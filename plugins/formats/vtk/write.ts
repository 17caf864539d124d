import {
  encodeText,
  type Label,
  type Labelling,
  labelName,
  labelNumbers,
  type Mesh,
  type MeshField,
  type OutputFile,
  positionsOf,
  type WriteContext,
  type Writer,
} from "monomesh/core";
import type { Warn } from "../../shared/text.ts";
import { freeName } from "../../shared/text.ts";
import { LINE, TRIANGLE, VERTEX } from "./cell-types.ts";
import { encodeGroupTable, GROUP_TABLE, LABEL_ARRAY } from "./groups.ts";
import { tensorComponents } from "./tensors.ts";
import { type Attributes, arrayChunks, openingTag } from "./write-array.ts";

/** The most labels that the warning lists. */
const LISTED = 20;

/** The labels of one dimension as one number an item. */
interface Numbering {
  readonly numbers: Int32Array;
  readonly labels: ReadonlyMap<number, Label>;
}

export const vtuWriter: Writer = {
  id: "vtu",
  description: "VTK XML unstructured grid",
  endings: [".vtu"],
  lacks: ["periodicity"],

  write(mesh: Mesh, { name, warn }: WriteContext): OutputFile[] {
    const numberings = [mesh.points, mesh.lines, mesh.regions].map(numberingOf);
    const renumbered = numberings.flatMap(describeRenumbered);
    if (renumbered.length > 0) {
      const more = renumbered.length > LISTED ? `, and ${renumbered.length - LISTED} more` : "";
      warn(`${LABEL_ARRAY} has one number a cell: ${renumbered.slice(0, LISTED).join(", ")}${more}`);
    }
    return [{ name, chunks: chunksOf(mesh, numberings, withWritableNames(mesh.fields ?? [], warn)) }];
  },
};

function numberingOf(items: Labelling): Numbering {
  const numbers = labelNumbers(items, "cells", (): void => undefined);
  const labels = new Map<number, Label>();
  for (let item = 0; item < numbers.length; item++) {
    if (item === 0 || numbers[item] !== numbers[item - 1]) labels.set(numbers[item], items.labels[items.labelOf[item]]);
  }
  return { numbers, labels };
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

/** Triangles come first, so that their indices are those of the mesh. */
function* chunksOf(mesh: Mesh, numberings: readonly Numbering[], fields: readonly MeshField[]): Generator<Uint8Array> {
  const [points, lines, regions] = numberings.map(({ numbers }: Numbering): Int32Array => numbers);
  const vertices = mesh.coords.length / 2;
  const cells = regions.length + lines.length + points.length;
  yield encodeText('<?xml version="1.0" encoding="UTF-8"?>\n');
  const encoding = { byte_order: "LittleEndian", header_type: "UInt64" };
  yield openingTag("VTKFile", { type: "UnstructuredGrid", version: "1.0", ...encoding });
  yield encodeText("<UnstructuredGrid>\n<FieldData>\n");
  const table = encodeGroupTable(numberings.map(({ labels }: Numbering): Numbering["labels"] => labels));
  yield* arrayChunks("UInt8", { Name: GROUP_TABLE, NumberOfTuples: table.length }, table.length, chained(table));
  yield encodeText("</FieldData>\n");
  yield openingTag("Piece", { NumberOfPoints: vertices, NumberOfCells: cells });
  yield encodeText("<Points>\n");
  yield* arrayChunks("Float64", { Name: "Points", NumberOfComponents: 3 }, 3 * vertices, chained(positionsOf(mesh)));
  yield encodeText("</Points>\n<Cells>\n");
  yield* cellChunks(mesh);
  yield encodeText("</Cells>\n");

  const onPoints = fields.filter(({ on }: MeshField): boolean => on === "vertices");
  yield openingTag("PointData", activeTensor(onPoints));
  for (const field of onPoints) yield* fieldChunks(field, vertices);
  yield encodeText("</PointData>\n");
  const onCells = fields.filter(({ on }: MeshField): boolean => on === "elements");
  yield openingTag("CellData", { Scalars: LABEL_ARRAY, ...activeTensor(onCells) });
  yield* arrayChunks("Int32", { Name: LABEL_ARRAY }, cells, chained(regions, lines, points));
  for (const field of onCells) yield* fieldChunks(field, cells);
  yield encodeText("</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
}

function* cellChunks({ triangles, regions, lines, points }: Mesh): Generator<Uint8Array> {
  const firstLine = regions.labelOf.length;
  const firstPoint = firstLine + lines.labelOf.length;
  const cells = firstPoint + points.labelOf.length;
  const size = triangles.length + lines.vertices.length + points.vertices.length;
  yield* arrayChunks("Int32", { Name: "connectivity" }, size, chained(triangles, lines.vertices, points.vertices));
  // Every cell has a first point, lines and triangles a second, and triangles a third.
  const endOf = (cell: number): number => cell + 1 + Math.min(cell + 1, firstPoint) + Math.min(cell + 1, firstLine);
  yield* arrayChunks("Int32", { Name: "offsets" }, cells, endOf);
  yield* arrayChunks("UInt8", { Name: "types" }, cells, (cell: number): number => {
    if (cell < firstLine) return TRIANGLE;
    return cell < firstPoint ? LINE : VERTEX;
  });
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

/** The values of the parts one after another, and then NaN. */
function chained(...parts: readonly ArrayLike<number>[]): (index: number) => number {
  return (index: number): number => {
    let rest = index;
    for (let part = 0; part < parts.length; part++) {
      if (rest < parts[part].length) return parts[part][rest];
      rest -= parts[part].length;
    }
    return Number.NaN;
  };
}
