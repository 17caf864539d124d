import { ELEMENT_LIMIT, ENTRY_LIMIT, type Scanner } from "monomesh/core";
import type { Warn } from "../../../shared/text.ts";
import { countCells, POLY_LINE, POLY_VERTEX, POLYGON, TRIANGLE_STRIP } from "../cell-types.ts";
import { type CellList, cellCount, type DataArray, type Grid, type Piece } from "../grid.ts";
import { GROUP_TABLE } from "../groups.ts";
import { FLOAT32 } from "../values.ts";
import { describeArray, numberTypeOf, XmlSource } from "./source.ts";
import { childNamed, childrenNamed, countAttribute, readXml, type XmlElement } from "./xml.ts";

/** The element that lists cells, and their type unless it has an array of types. */
type ListKind = readonly [name: string, type?: number];

const LISTS: ReadonlyMap<string, readonly ListKind[]> = new Map<string, readonly ListKind[]>([
  ["unstructuredgrid", [["Cells"]]],
  [
    "polydata",
    [
      ["Verts", POLY_VERTEX],
      ["Lines", POLY_LINE],
      ["Polys", POLYGON],
      ["Strips", TRIANGLE_STRIP],
    ],
  ],
]);
/** Only the components of a tensor need their names. */
const NAMED_COMPONENTS = 9;

/** The scanner must take "<" as the start of a comment, so that it ends a number. */
export async function readXmlGrid(scanner: Scanner, warn: Warn): Promise<Grid> {
  const root = readXml(scanner);
  scanner.valueStart = root.place;
  const kind = root.attributes.get("type") ?? "";
  const lists = LISTS.get(kind.toLowerCase());
  if (lists === undefined) {
    const cause = /^(P[A-Z]|Collection|vtk)/.test(kind)
      ? "it only lists other files, so give one of those, or merge them into one .vtu file"
      : "only UnstructuredGrid and PolyData hold triangles";
    throw scanner.error(`the data set is a ${JSON.stringify(kind)}: ${cause}`, "unsupported");
  }
  const source = new XmlSource(scanner, root);
  const dataSet = childNamed(root, kind);
  const elements = childrenNamed(dataSet, "Piece");
  const total = (attribute: string): number =>
    elements.reduce((sum: number, piece: XmlElement): number => sum + countAttribute(scanner, piece, attribute, 0), 0);
  scanner.checkCount(total("NumberOfPoints"), "points", 0, ENTRY_LIMIT);
  const cells = lists.reduce((sum: number, [name]: ListKind): number => sum + total(`NumberOf${name}`), 0);
  scanner.checkCount(cells, "cells", 0, ENTRY_LIMIT);
  const table = arrayNamed(childNamed(dataSet, "FieldData"), GROUP_TABLE);
  const tableLength = table === undefined ? 0 : countAttribute(scanner, table, "NumberOfTuples");
  const announced = elements.reduce(
    (sum: number, piece: XmlElement): number => sum + announcedValues(scanner, piece, lists),
    tableLength,
  );
  scanner.valueStart = root.place;
  source.budget.spend(announced);
  if (cells > ELEMENT_LIMIT) {
    const { triangles, tetrahedra } = await countByTypes(source, elements);
    scanner.valueStart = root.place;
    scanner.checkCount(tetrahedra, "tetrahedra", 0, ELEMENT_LIMIT);
    scanner.checkCount(total("NumberOfPolys") + triangles, "triangles", 0, ELEMENT_LIMIT);
  }

  const pieces: Piece[] = [];
  for (const element of elements) pieces.push(await readPiece(source, element, lists, warn));
  if (table === undefined) return { pieces };
  return { pieces, groupTable: await source.values(table, tableLength) };
}

/** The numbers in a piece's arrays, but for the connectivity, whose length only the offsets tell. */
function announcedValues(scanner: Scanner, piece: XmlElement, lists: readonly ListKind[]): number {
  const components = (section: string): number =>
    dataArrays(childNamed(piece, section))
      .filter((array: XmlElement): boolean => numberTypeOf(array) !== undefined)
      .reduce(
        (sum: number, array: XmlElement): number => sum + countAttribute(scanner, array, "NumberOfComponents", 1),
        0,
      );
  let values = countAttribute(scanner, piece, "NumberOfPoints", 0) * (3 + components("PointData"));
  for (const [name, type] of lists) {
    const offsetAndType = type === undefined ? 2 : 1;
    values += countAttribute(scanner, piece, `NumberOf${name}`, 0) * (offsetAndType + components("CellData"));
  }
  return values;
}

function dataArrays(data: XmlElement | undefined): XmlElement[] {
  return [...childrenNamed(data, "DataArray"), ...childrenNamed(data, "Array")];
}

async function countByTypes(
  source: XmlSource,
  pieces: readonly XmlElement[],
): Promise<{ triangles: number; tetrahedra: number }> {
  const counts = { triangles: 0, tetrahedra: 0 };
  for (const piece of pieces) {
    const types = arrayNamed(childNamed(piece, "Cells"), "types");
    if (types === undefined) continue;
    const values = await source.values(types, countAttribute(source.scanner, piece, "NumberOfCells"));
    counts.triangles += countCells(values, 2);
    counts.tetrahedra += countCells(values, 3);
  }
  return counts;
}

async function readPiece(source: XmlSource, piece: XmlElement, lists: readonly ListKind[], warn: Warn): Promise<Piece> {
  const { scanner } = source;
  const count = countAttribute(scanner, piece, "NumberOfPoints");
  const array = childNamed(childNamed(piece, "Points"), "DataArray");
  if (array === undefined && count > 0) throw scanner.error("the piece has no array of Points");
  const points = array === undefined ? new Float64Array(0) : await readPoints(source, array, count);
  const cellLists: CellList[] = [];
  for (const kind of lists) {
    const cells = countAttribute(scanner, piece, `NumberOf${kind[0]}`, kind[1] === undefined ? undefined : 0);
    if (cells > 0) cellLists.push(await readCells(source, piece, kind, cells));
  }
  return {
    points,
    isSingle: array !== undefined && numberTypeOf(array) === FLOAT32,
    pointsPlace: (array ?? piece).place,
    cellLists,
    pointData: await readData(source, childNamed(piece, "PointData"), count, warn),
    cellData: await readData(source, childNamed(piece, "CellData"), cellCount(cellLists), warn),
  };
}

async function readPoints(source: XmlSource, array: XmlElement, count: number): Promise<Float64Array> {
  const components = countAttribute(source.scanner, array, "NumberOfComponents", 3);
  if (components === 3) return source.values(array, 3 * count);
  if (components !== 2) throw source.scanner.error(`the points have ${components} coordinates instead of 3`);
  const pairs = await source.values(array, 2 * count);
  const points = new Float64Array(3 * count);
  for (let index = 0; index < pairs.length; index++) points[index + (index >> 1)] = pairs[index];
  return points;
}

async function readCells(
  source: XmlSource,
  piece: XmlElement,
  [listName, type]: ListKind,
  count: number,
): Promise<CellList> {
  const { scanner } = source;
  const list = childNamed(piece, listName);
  const { place } = list ?? piece;
  const read = (name: string, length: number): Promise<Float64Array> => {
    const array = arrayNamed(list, name);
    scanner.valueStart = place;
    if (array === undefined) throw scanner.error(`the piece has no array "${name}" in ${listName}`);
    return source.values(array, length);
  };
  const ends = await read("offsets", count);
  const size = ends[count - 1];
  if (!Number.isInteger(size) || size < 0) throw scanner.error(`the last offset is ${size}`);
  source.budget.spend(size);
  const connectivity = await read("connectivity", size);
  const types = type === undefined ? await read("types", count) : new Float64Array(count).fill(type);
  return { connectivity, ends, types, place };
}

async function readData(
  source: XmlSource,
  data: XmlElement | undefined,
  tuples: number,
  warn: Warn,
): Promise<DataArray[]> {
  const arrays: DataArray[] = [];
  for (const array of dataArrays(data)) {
    if (numberTypeOf(array) === undefined) {
      warn(`${describeArray(array)} does not hold numbers, and is left out`);
      continue;
    }
    const name = array.attributes.get("name") ?? `array-${arrays.length + 1}`;
    const components = countAttribute(source.scanner, array, "NumberOfComponents", 1);
    if (components === 0) throw source.scanner.error(`${describeArray(array)} has no components`);
    const componentNames = Array.from(
      { length: components > NAMED_COMPONENTS ? 0 : components },
      (_: unknown, index: number): string => array.attributes.get(`componentname${index}`) ?? "",
    );
    const values = await source.values(array, components * tuples);
    arrays.push({ name, components, componentNames, values, isTensor: data?.attributes.get("tensors") === name });
  }
  return arrays;
}

function arrayNamed(parent: XmlElement | undefined, name: string): XmlElement | undefined {
  return parent?.children.find((child: XmlElement): boolean => child.attributes.get("name")?.toLowerCase() === name);
}
