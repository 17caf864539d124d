import { MonomeshError } from "../../base/errors.ts";
import type { GivenValues } from "../../verification/worst-case/other-data.ts";
import type { Host } from "../host.ts";
import type { Options } from "../options.ts";
import { columnsOfNumbers } from "./columns.ts";
import { contentOf } from "./open.ts";

/** Reads and checks the option `boundaryValues`. */
export async function loadBoundaryValues(
  host: Host,
  given: Options["boundaryValues"],
  solves: boolean,
): Promise<GivenValues | undefined> {
  if (given === undefined) return undefined;
  if (!solves) throw new MonomeshError("usage", "boundaryValues is for verify and run, as nothing else solves");
  const loaded = typeof given === "string" ? await readValues(host, given) : { ...given, place: {} };
  const { coords, values, place } = loaded;
  const allFinite = (list: ArrayLike<number>): boolean => Array.from(list).every(Number.isFinite);
  if (
    !(values?.length > 0 && [2, 3].includes(coords?.length / values.length) && allFinite(coords) && allFinite(values))
  ) {
    throw new MonomeshError(
      "usage",
      "boundary values need finite numbers: x and y, and in a volume z, in coords for each of values",
      place,
    );
  }
  return loaded;
}

async function readValues(host: Host, file: string): Promise<GivenValues> {
  const content = await contentOf(host, await host.files.read(file));
  const fields = content.kind === "samples" ? columnsOfNumbers(content.fields) : [];
  if (content.kind !== "samples" || fields.length !== 1 || fields[0].components !== 1) {
    throw new MonomeshError(
      "invalid-file",
      "boundary values are a table with the columns x, y and u, and in a volume z",
      { file },
    );
  }
  if (fields[0].fault !== undefined) throw fields[0].fault.at({ file });
  return { coords: content.coords, values: fields[0].values, place: { file } };
}
