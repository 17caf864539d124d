import { MonomeshError } from "../base/errors.ts";
import type { InputFile, OutputFile, Reader } from "../contract/format.ts";
import { endingOf, type FileAccess, withEnding } from "../io/file-access.ts";
import { dialectOf, findReader } from "../io/formats.ts";
import { nodeFiles } from "../io/node-files.ts";
import type { InputFormat, Outputs } from "./outputs.ts";

/** The file system, but no output replaces an input unless the user named it. Only reading shows all the inputs. */
export class GuardedFiles {
  readonly access: FileAccess;
  /** That of the first file that a reader knew, which is the mesh or the outline. */
  firstRead: InputFormat | undefined;
  private readonly guarded: readonly string[];
  private readonly inputs: string[] = [];

  constructor({ meshes, guarded }: Pick<Outputs, "meshes" | "guarded">, readers: readonly Reader[]) {
    this.guarded = guarded;
    const named = meshes.filter((path: string): boolean => !guarded.includes(path));
    const read = async (path: string): Promise<InputFile> => {
      this.inputs.push(path);
      await this.refuseAsOutput(path);
      const file = await nodeFiles.read(path);
      const reader = this.firstRead ? undefined : findReader(file, readers);
      if (reader) this.firstRead = { reader, ending: endingOf(path), dialect: dialectOf(file, readers) };
      return file;
    };
    // A writer may add companions, whose names show only now. They may be replaced along with their main file.
    const write = async (files: readonly OutputFile[]): Promise<void> => {
      const replaced = new Set<string>();
      for (const path of named) if (await this.isInput(path)) replaced.add(withEnding(path, ""));
      for (const { name, spares } of files) {
        // One that `spares` has read the file in its place, and found it safe to replace.
        if (spares !== undefined || replaced.has(withEnding(name, ""))) continue;
        for (const input of this.inputs) await refuseIfSame(input, name);
      }
      await nodeFiles.write(files);
    };
    this.access = { ...nodeFiles, read, write };
  }

  async refuseAsOutput(input: string): Promise<void> {
    for (const output of this.guarded) await refuseIfSame(input, output);
  }

  private async isInput(path: string): Promise<boolean> {
    for (const input of this.inputs) if (await nodeFiles.isSameFile(input, path)) return true;
    return false;
  }
}

async function refuseIfSame(input: string, output: string): Promise<void> {
  if (!(await nodeFiles.isSameFile(input, output))) return;
  const reason = `this input would be overwritten by the output ${output}; choose another with --out or --report`;
  throw new MonomeshError("usage", reason, { file: input });
}
