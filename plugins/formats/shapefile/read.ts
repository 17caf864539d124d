import type { UnzipFileInfo } from "fflate";
import {
  decodeText,
  type InputFile,
  type Layer,
  type LayerFeature,
  MonomeshError,
  type ReadContext,
  type Shapes,
  withEnding,
} from "monomesh/core";
import type { Warn } from "../../shared/text.ts";
import { readShapes } from "./shapes.ts";
import { readTable } from "./table.ts";

const UNPACKED_LIMIT = 2 ** 30;
const MEMBER = /\.(shp|shx|dbf|prj|cpg)$/i;
/** What macOS adds to an archive under the same names. */
const RESOURCE_FORK = /(^|\/)(__MACOSX\/|\._)/;

export function refuseSidecar({ name }: InputFile): never {
  throw new MonomeshError("invalid-file", `this belongs to a shapefile: name ${withEnding(name, ".shp")} instead`);
}

export async function readLayer(file: InputFile, { warn, companion }: ReadContext): Promise<Layer> {
  const textOf = async (ending: string): Promise<string | undefined> => {
    const sidecar = await companion(ending);
    return (sidecar && decodeText(sidecar.bytes).replaceAll("\0", "").trim()) || undefined;
  };
  const shapes = readShapes(file.bytes, (await companion(".shx"))?.bytes, warn);
  const table = await companion(".dbf");
  if (table === undefined) warn("there is no .dbf file beside it, so its features have no names or properties");
  const rows = table && readTable(table, await textOf(".cpg"), warn);
  if (rows !== undefined && rows.length !== shapes.length) {
    const reason = `it has ${shapes.length} shapes, but its .dbf file has ${rows.length} rows: they are not of one layer`;
    throw new MonomeshError("invalid-file", reason);
  }
  const features = shapes.flatMap((parts: Shapes, at: number): LayerFeature[] => {
    const properties = rows === undefined ? {} : rows[at];
    return properties === undefined ? [] : [{ number: at + 1, properties, shapes: parts }];
  });
  return { features, system: await textOf(".prj") };
}

/** Every shapefile in a zip archive, in whatever folder. */
export async function readArchive(file: InputFile, warn: Warn): Promise<Layer[]> {
  const members = await unpack(file.bytes);
  const byName = new Map(members.map((member: InputFile): [string, InputFile] => [member.name.toLowerCase(), member]));
  const layers: Layer[] = [];
  for (const member of members) {
    const { name } = member;
    if (!/\.shp$/i.test(name)) continue;
    const context: ReadContext = {
      warn: (message: string): void => warn(`${name}: ${message}`),
      companion: async (ending: string): Promise<InputFile | undefined> =>
        byName.get(withEnding(name, ending).toLowerCase()),
    };
    try {
      layers.push({ ...(await readLayer(member, context)), name });
    } catch (error) {
      if (!(error instanceof MonomeshError)) throw error;
      throw new MonomeshError(error.code, error.reason, {
        ...error.place,
        file: `${file.name}/${error.place.file ?? name}`,
      });
    }
  }
  if (layers.length > 0) return layers;
  throw new MonomeshError("invalid-file", "this zip archive holds no shapefile: unpack it, and name the file to read");
}

async function unpack(bytes: Uint8Array): Promise<InputFile[]> {
  const { unzipSync } = await import("fflate");
  let total = 0;
  const filter = ({ name, originalSize }: UnzipFileInfo): boolean => {
    if (!MEMBER.test(name) || RESOURCE_FORK.test(name)) return false;
    total += originalSize;
    if (total <= UNPACKED_LIMIT) return true;
    throw new MonomeshError("limit-exceeded", "its shapefiles are over the limit of 1 GiB: unpack it, and name one");
  };
  try {
    return Object.entries(unzipSync(bytes, { filter })).map(
      ([name, content]: [string, Uint8Array]): InputFile => ({ name, bytes: content }),
    );
  } catch (error) {
    if (error instanceof MonomeshError) throw error;
    throw new MonomeshError("invalid-file", "this zip archive cannot be unpacked: it may be cut short or encrypted");
  }
}
