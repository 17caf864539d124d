import type { InputFile, OutputFile } from "../contract/format.ts";

/** All that the library asks of a file system. Failures are "file-access" errors that name the file. */
export interface FileAccess {
  read(path: string): Promise<InputFile>;
  exists(path: string): Promise<boolean>;
  /** The paths of what is directly in a folder, but for hidden names. Nothing if the path is no folder. */
  list?(path: string): Promise<string[] | undefined>;
  /** Writes all of the files or, on any failure, none: files that were there before stay as they were. */
  write(files: readonly OutputFile[]): Promise<void>;
  /** `path` as seen from the folder of `file`. */
  resolve(file: string, path: string): string;
  /** Whether both paths lead to one existing file, through links or not. */
  isSameFile(first: string, second: string): Promise<boolean>;
}

const ENDING = /(?<=[^/\\])\.[^./\\]*$/;

/** A path's ending in lower case, with its dot, or "". */
export function endingOf(path: string): string {
  return ENDING.exec(path)?.[0].toLowerCase() ?? "";
}

/** The path with its ending replaced, or with one added if it had none. */
export function withEnding(path: string, ending: string): string {
  return path.replace(ENDING, "") + ending;
}
