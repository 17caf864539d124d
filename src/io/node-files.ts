import { randomUUID } from "node:crypto";
import type { Stats } from "node:fs";
import { access, constants, open, readdir, readFile, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { basename, dirname, isAbsolute, join } from "node:path";
import { MonomeshError } from "../base/errors.ts";
import type { InputFile, OutputFile } from "../contract/format.ts";
import type { FileAccess } from "./file-access.ts";

/** The most that Node reads into one buffer. */
const FILE_LIMIT = 2 ** 31 - 1;

const CAUSES: Readonly<Record<string, string>> = {
  EACCES: "permission denied",
  EPERM: "permission denied",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of the path is not a folder",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EROFS: "the file system is read-only",
  ENAMETOOLONG: "the name is too long",
  ELOOP: "its links go round in a loop",
  EBUSY: "another program is using it",
};

/** Where an output goes. */
interface Target {
  readonly file: OutputFile;
  /** With links followed, so that a link stays one. */
  readonly path: string;
  readonly existing: Stats | undefined;
  readonly temporary: string;
}

/** The local file system. */
export const nodeFiles: FileAccess = {
  read,
  write,
  list,
  exists: async (path: string): Promise<boolean> => (await statIfThere(path)) !== undefined,
  resolve: (file: string, path: string): string => (isAbsolute(path) ? path : join(dirname(file), path)),
  isSameFile,
};

/** Refuses now what `nodeFiles.write` would refuse after a long run: a missing folder, no permission, a name twice. */
export async function checkWritable(paths: readonly string[]): Promise<void> {
  await locateAll(paths.map((name: string): OutputFile => ({ name, chunks: [] })));
}

function read(name: string): Promise<InputFile> {
  return explaining("read", name, async (): Promise<InputFile> => {
    const { size } = await stat(name);
    if (size > FILE_LIMIT) {
      throw new MonomeshError("limit-exceeded", `its ${size} bytes are over the limit of 2 GiB`, { file: name });
    }
    const buffer = await readFile(name);
    // A plain array, so that the scanner's loops see one type only.
    return { name, bytes: new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length) };
  });
}

async function list(path: string): Promise<string[] | undefined> {
  if (!(await statIfThere(path))?.isDirectory()) return undefined;
  const names = await explaining("read", path, (): Promise<string[]> => readdir(path));
  return names.filter((name: string): boolean => !name.startsWith(".")).map((name: string): string => join(path, name));
}

/** Nothing is renamed until every file is complete. */
async function write(files: readonly OutputFile[]): Promise<void> {
  const targets = await locateAll(files);
  const ordinary = targets.filter((target: Target): boolean => !isStream(target.existing));
  try {
    for (const target of ordinary) await explaining("write", target.file.name, (): Promise<void> => stage(target));
    for (const { file, path, existing } of targets) {
      if (isStream(existing)) await explaining("write", file.name, (): Promise<void> => writeFile(path, file.chunks));
    }
    for (const { file, path, temporary } of ordinary) {
      await explaining("write", file.name, (): Promise<void> => rename(temporary, path));
    }
  } finally {
    await Promise.allSettled(ordinary.map((target: Target): Promise<void> => rm(target.temporary, { force: true })));
  }
}

async function stage({ file, existing, temporary }: Target): Promise<void> {
  const handle = await open(temporary, "wx");
  try {
    // Some file systems have no permissions to keep.
    if (existing !== undefined) await handle.chmod(existing.mode & 0o777).catch((): void => undefined);
    await writeFile(handle, file.chunks);
  } finally {
    await handle.close();
  }
}

async function locateAll(files: readonly OutputFile[]): Promise<Target[]> {
  const targets = new Map<string, Target>();
  for (const file of files) {
    const target = await explaining("write", file.name, (): Promise<Target> => locate(file));
    if (targets.has(target.path)) throw accessError("write", file.name, "two outputs have this name");
    targets.set(target.path, target);
  }
  return [...targets.values()];
}

async function locate(file: OutputFile): Promise<Target> {
  const { name } = file;
  const existing = await stat(name).catch((error: unknown): undefined => {
    if (systemCode(error) !== "ENOENT") throw error;
  });
  if (existing?.isDirectory() || /(^|\/)$/.test(name)) throw accessError("write", name, CAUSES.EISDIR);
  if (existing !== undefined) await access(name, constants.W_OK);
  if (isStream(existing)) return { file, path: name, existing, temporary: name };
  const path = existing === undefined ? join(await realpath(dirname(name)), basename(name)) : await realpath(name);
  await access(dirname(path), constants.W_OK);
  return { file, path, existing, temporary: join(dirname(path), `.monomesh-${randomUUID()}.tmp`) };
}

/** A device or a pipe is written to directly: a rename would replace it. */
function isStream(existing: Stats | undefined): boolean {
  return existing !== undefined && !existing.isFile();
}

async function isSameFile(first: string, second: string): Promise<boolean> {
  const identify = (path: string): Promise<string | undefined> =>
    stat(path, { bigint: true }).then(
      ({ dev, ino }: { dev: bigint; ino: bigint }): string => `${dev}:${ino}`,
      (): undefined => undefined,
    );
  const identity = await identify(first);
  return identity !== undefined && identity === (await identify(second));
}

function statIfThere(path: string): Promise<Stats | undefined> {
  return stat(path).catch((): undefined => undefined);
}

/** Runs `action`, and turns an error of the operating system into one that the user can act on. */
async function explaining<Result>(
  verb: "read" | "write",
  file: string,
  action: () => Promise<Result>,
): Promise<Result> {
  try {
    return await action();
  } catch (error) {
    const code = systemCode(error);
    if (code === undefined) throw error;
    const missing = verb === "read" ? "there is no such file" : "its folder does not exist";
    throw accessError(verb, file, code === "ENOENT" ? missing : (CAUSES[code] ?? `the system reports ${code}`));
  }
}

function systemCode(error: unknown): string | undefined {
  return error instanceof Error && "syscall" in error && "code" in error ? String(error.code) : undefined;
}

function accessError(verb: "read" | "write", file: string, cause: string): MonomeshError {
  return new MonomeshError("file-access", `cannot ${verb} it: ${cause}`, { file });
}
