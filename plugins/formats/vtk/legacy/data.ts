import type { Warn } from "../../../shared/text.ts";
import type { DataArray } from "../grid.ts";
import type { LegacySource } from "./source.ts";

/** The attributes whose heading is a name and a type, with their numbers of components. */
const COMPONENTS: ReadonlyMap<string, number> = new Map([
  ["VECTORS", 3],
  ["NORMALS", 3],
  ["TENSORS", 9],
  ["TENSORS6", 6],
  ["GLOBAL_IDS", 1],
  ["PEDIGREE_IDS", 1],
  ["EDGE_FLAGS", 1],
]);

interface Heading {
  readonly name: string;
  readonly type: string;
  readonly components: number;
  readonly tuples: number;
  readonly isTensor?: boolean;
}

/** Reads what follows a keyword in POINT_DATA or CELL_DATA. Undefined if the keyword starts no attribute. */
export function readAttribute(
  source: LegacySource,
  keyword: string,
  tuples: number,
  warn: Warn,
): DataArray[] | undefined {
  if (keyword === "FIELD") return readField(source, warn);
  if (keyword === "LOOKUP_TABLE") {
    source.name();
    source.values(colourType(source), 4 * source.scanner.count("colours", 4), "a lookup table");
    return [];
  }
  const heading = readHeading(source, keyword, tuples);
  if (heading === undefined) return undefined;
  const arrays = readArray(source, heading, warn);
  if (keyword === "COLOR_SCALARS" && source.binary !== undefined) {
    arrays[0].values.set(arrays[0].values.map((byte: number): number => byte / 255));
  }
  return arrays;
}

export function readField(source: LegacySource, warn: Warn): DataArray[] {
  const { scanner } = source;
  source.name();
  const arrays: DataArray[] = [];
  for (let left = scanner.count("arrays", 8); left > 0; left--) {
    if (scanner.accept("NULL_ARRAY")) continue;
    const name = source.name();
    const components = scanner.count("components", 0);
    const tuples = scanner.count("tuples", 0);
    arrays.push(...readArray(source, { name, components, tuples, type: source.type() }, warn));
  }
  return arrays;
}

function readHeading(source: LegacySource, keyword: string, tuples: number): Heading | undefined {
  const { scanner } = source;
  if (keyword === "SCALARS") {
    const name = source.name();
    const type = source.type();
    const components = scanner.atLineEnd() ? 1 : scanner.count("components", 0);
    const headingEnd = scanner.position;
    if (scanner.accept("LOOKUP_TABLE")) source.name();
    else scanner.position = headingEnd;
    return { name, type, components, tuples };
  }
  if (keyword === "COLOR_SCALARS" || keyword === "TEXTURE_COORDINATES") {
    const name = source.name();
    const components = scanner.count("components", 0);
    return { name, components, tuples, type: keyword === "COLOR_SCALARS" ? colourType(source) : source.type() };
  }
  const components = COMPONENTS.get(keyword);
  if (components === undefined) return undefined;
  return { name: source.name(), type: source.type(), components, tuples, isTensor: keyword.startsWith("TENSORS") };
}

function colourType({ binary }: LegacySource): string {
  return binary === undefined ? "float" : "unsigned_char";
}

/** The array, or none if it holds text. */
function readArray(source: LegacySource, heading: Heading, warn: Warn): DataArray[] {
  const { name, type, components, tuples, isTensor = false } = heading;
  const owner = `the array ${JSON.stringify(name)}`;
  if (components === 0) throw source.scanner.error(`${owner} has no components`);
  if (type.endsWith("string")) {
    source.skipStrings(components * tuples);
    source.metadata(components);
    warn(`${owner} holds text, and is left out`);
    return [];
  }
  const values = source.values(type, components * tuples, owner);
  return [{ name, components, isTensor, values, componentNames: source.metadata(components) }];
}
