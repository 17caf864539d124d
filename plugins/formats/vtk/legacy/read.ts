import { CELL_WORDS, ELEMENT_LIMIT, ENTRY_LIMIT, type Scanner } from "monomesh/core";
import { countCells, POLY_LINE, POLY_VERTEX, POLYGON, TRIANGLE_STRIP } from "../cell-types.ts";
import { type CellList, cellCount, type DataArray, type Grid } from "../grid.ts";
import { GROUP_TABLE } from "../groups.ts";
import { FLOAT32, VALUE_LIMIT } from "../values.ts";
import { readAttribute, readField } from "./data.ts";
import { LegacySource, numberTypeNamed } from "./source.ts";

/** The lists of polygonal data, in the order that its cell data has. */
const POLY_LISTS: ReadonlyMap<string, number> = new Map([
  ["VERTICES", POLY_VERTEX],
  ["LINES", POLY_LINE],
  ["POLYGONS", POLYGON],
  ["TRIANGLE_STRIPS", TRIANGLE_STRIP],
]);

type Topology = Omit<CellList, "types">;

export function readLegacy(scanner: Scanner, warn: (message: string) => void): Grid {
  const source = readHeader(scanner);
  checkValuesAhead(source);
  const lists = new Map<string, CellList>();
  const pointData: DataArray[] = [];
  const cellData: DataArray[] = [];
  const cellLists = (): CellList[] =>
    ["CELLS", ...POLY_LISTS.keys()].flatMap((keyword: string): CellList | [] => lists.get(keyword) ?? []);
  let points: Float64Array | undefined;
  let pointsPlace = 0;
  let isSingle = false;
  let groupTable: Float64Array | undefined;
  let section: { readonly arrays: DataArray[]; readonly tuples: number } | undefined;

  while (!scanner.atEnd()) {
    const place = scanner.position;
    const keyword = scanner.word("a keyword").toUpperCase();
    if (keyword === "POINT_DATA" || keyword === "CELL_DATA") {
      const onPoints = keyword === "POINT_DATA";
      const expected = onPoints ? (points?.length ?? 0) / 3 : cellCount(cellLists());
      section = { arrays: onPoints ? pointData : cellData, tuples: readMatchingCount(scanner, keyword, expected) };
    } else if (section !== undefined) {
      const arrays = readAttribute(source, keyword, section.tuples, warn);
      if (arrays === undefined) throw unexpectedAt(scanner, place, "an attribute, such as SCALARS or FIELD");
      for (const array of arrays) {
        if (array.values.length === array.components * section.tuples) section.arrays.push(array);
        else warn(`the array ${JSON.stringify(array.name)} does not have ${section.tuples} tuples, and is left out`);
      }
    } else if (keyword === "POINTS" && points === undefined) {
      const count = scanner.count("points", 3, ENTRY_LIMIT);
      // A planar mesh has fewer than two triangles a point.
      if (2 * count > ELEMENT_LIMIT) checkCellsAhead(source);
      const type = source.type();
      isSingle = numberTypeNamed(type) === FLOAT32;
      points = source.values(type, 3 * count, "POINTS");
      pointsPlace = place;
      source.metadata(3);
    } else if ((keyword === "CELLS" || POLY_LISTS.has(keyword)) && !lists.has(keyword)) {
      const topology = readTopology(source, keyword, place);
      lists.set(keyword, { ...topology, types: readTypes(source, keyword, topology.ends.length) });
    } else if (keyword === "FIELD") {
      // Data of the whole set, such as its time, is no part of a mesh.
      const arrays = readField(source, (): void => undefined);
      groupTable ??= arrays.find(({ name }: DataArray): boolean => name === GROUP_TABLE)?.values;
    } else {
      throw unexpectedAt(scanner, place, "a section that has not come yet, such as CELLS or POINT_DATA");
    }
  }
  if (points === undefined) throw scanner.unexpected("POINTS");
  return { pieces: [{ points, isSingle, pointsPlace, cellLists: cellLists(), pointData, cellData }], groupTable };
}

function readHeader(scanner: Scanner): LegacySource {
  scanner.word("the version");
  scanner.skipLine();
  // The title, which may be empty.
  scanner.skipLine();
  const isBinary = scanner.accept("BINARY");
  if (!isBinary && !scanner.accept("ASCII")) throw scanner.unexpected("ASCII or BINARY");
  scanner.expect("DATASET");
  if (!scanner.accept("UNSTRUCTURED_GRID") && !scanner.accept("POLYDATA")) {
    const kind = JSON.stringify(scanner.word("the kind of data set"));
    throw scanner.error(`the data set is a ${kind}: only UNSTRUCTURED_GRID and POLYDATA hold triangles`, "unsupported");
  }
  return new LegacySource(scanner, isBinary);
}

/** Adds up the lengths of the arrays, if the file is long enough to pass the limit: a value takes a bit, or two letters. */
function checkValuesAhead({ scanner, binary }: LegacySource): void {
  if (scanner.bytes.length * (binary === undefined ? 1 / 2 : 8) <= VALUE_LIMIT) return;
  const { position } = scanner;
  const source = new LegacySource(scanner, binary !== undefined, true);
  const skim = (type: string, count: number, owner: string, components = 1): void => {
    source.values(type, components * count, owner);
    source.metadata(components);
  };
  let tuples = 0;
  while (!scanner.atEnd()) {
    const keyword = scanner.word("a keyword").toUpperCase();
    if (keyword === "POINT_DATA" || keyword === "CELL_DATA") tuples = scanner.count("tuples", 0);
    else if (keyword === "CELL_TYPES") skim("int", scanner.count("cells", 0), keyword);
    else if (keyword === "POINTS") {
      const count = scanner.count("points", 3, ENTRY_LIMIT);
      if (2 * count > ELEMENT_LIMIT) checkCellsAhead(new LegacySource(scanner, binary !== undefined));
      skim(source.type(), count, keyword, 3);
    } else if (keyword === "CELLS" || POLY_LISTS.has(keyword)) readTopology(source, keyword, position);
    else if (readAttribute(source, keyword, tuples, (): void => undefined) === undefined) break;
  }
  scanner.position = position;
}

function checkCellsAhead(source: LegacySource): void {
  const { scanner } = source;
  let dimension: 2 | 3 = 2;
  const byTypes = (): number => {
    const count = scanner.count("cells", 2, ENTRY_LIMIT);
    if (count <= ELEMENT_LIMIT) return 0;
    const types = source.values("int", count, "CELL_TYPES");
    if (countCells(types, 3) > ELEMENT_LIMIT) dimension = 3;
    return countCells(types, dimension);
  };
  // Since version 5, the count is one more than that of the polygons.
  const byPolygons = (): number => scanner.integer("the number of cells") - 1;
  const cells = scanner.lookAhead("CELL_TYPES", byTypes) ?? scanner.lookAhead("POLYGONS", byPolygons) ?? 0;
  if (cells <= ELEMENT_LIMIT) return;
  throw scanner.error(
    `the number of ${CELL_WORDS[dimension].cells} is over the limit of ${ELEMENT_LIMIT}`,
    "limit-exceeded",
  );
}

function readTopology(source: LegacySource, keyword: string, place: number): Topology {
  const { scanner } = source;
  const count = scanner.count("cells", 2, ENTRY_LIMIT + 1);
  const size = scanner.count(`values of ${keyword}`, 1);
  const headingEnd = scanner.position;
  if (scanner.accept("OFFSETS")) {
    // Since version 5, the count is that of the offsets, which start with 0.
    const offsets = source.values(source.type(), count, "OFFSETS");
    if (offsets.length > 0 && offsets[0] !== 0) throw scanner.error(`OFFSETS starts with ${offsets[0]} instead of 0`);
    source.metadata(1);
    scanner.expect("CONNECTIVITY");
    const connectivity = source.values(source.type(), size, "CONNECTIVITY");
    source.metadata(1);
    return { connectivity, ends: offsets.subarray(1), place };
  }
  scanner.position = headingEnd;
  const values = source.values("int", size, keyword);
  if (source.countsOnly) return { connectivity: values, ends: values, place };
  const ends = new Float64Array(count);
  scanner.valueStart = place;
  // Each cell starts with its number of points. The points are moved up over those numbers.
  let from = 0;
  let to = 0;
  for (let cell = 0; cell < count; cell++) {
    const length = values[from++];
    if (!Number.isInteger(length) || length < 0 || from + length > size) {
      throw scanner.error(`cell ${cell} does not fit in the ${size} values that ${keyword} announces`);
    }
    for (const end = from + length; from < end; from++) values[to++] = values[from];
    ends[cell] = to;
  }
  if (from !== size) throw scanner.error(`${keyword} announces ${size} values, but its cells have ${from}`);
  return { connectivity: values.subarray(0, to), ends, place };
}

function readTypes(source: LegacySource, keyword: string, count: number): Float64Array {
  const type = POLY_LISTS.get(keyword);
  if (type !== undefined) return new Float64Array(count).fill(type);
  source.scanner.expect("CELL_TYPES");
  return source.values("int", readMatchingCount(source.scanner, "CELL_TYPES", count), "CELL_TYPES");
}

function readMatchingCount(scanner: Scanner, keyword: string, expected: number): number {
  const count = scanner.integer(`the count of ${keyword}`);
  if (count !== expected) throw scanner.error(`${keyword} announces ${count} entries where ${expected} are needed`);
  return count;
}

function unexpectedAt(scanner: Scanner, place: number, what: string): Error {
  scanner.position = place;
  return scanner.unexpected(what);
}
