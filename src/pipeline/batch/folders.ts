import { MonomeshError } from "../../base/errors.ts";
import { listWords } from "../../base/suggest.ts";
import type { Reader } from "../../contract/format.ts";
import { endingOf } from "../../io/file-access.ts";
import type { Host } from "../host.ts";

/** mesh-2 before mesh-10, whatever the locale. */
function byName(first: string, second: string): number {
  const padded = (name: string): string => name.replace(/\d+/g, (digits: string): string => digits.padStart(20, "0"));
  const [left, right] = [`${padded(first)}\0${first}`, `${padded(second)}\0${second}`];
  return left < right ? -1 : Number(left > right);
}

/** The mesh files directly in a folder, or nothing if the path is no folder. A note names what is left out. */
export async function meshesIn(host: Host, folder: string): Promise<string[] | undefined> {
  const paths = (await host.files.list?.(folder))?.toSorted(byName);
  if (paths === undefined) return undefined;
  const endings = new Set(
    host.registry.readers.flatMap(({ meshEndings = [] }: Reader): readonly string[] => meshEndings),
  );
  const isMesh = (path: string): boolean => endings.has(endingOf(path));
  const meshes = paths.filter(isMesh);
  if (meshes.length === 0) {
    const reason = `this folder holds no mesh: no name directly in it ends in ${[...endings].join(", ")}`;
    throw new MonomeshError("file-access", reason, { file: folder });
  }
  const others = paths.filter((path: string): boolean => !isMesh(path));
  if (others.length > 0) host.note(`Left out, as their endings are not those of meshes: ${listWords(others)}.`);
  return meshes;
}
