import { MonomeshError } from "../base/errors.ts";
import type { OutputFile } from "../contract/format.ts";
import type { FileAccess } from "./file-access.ts";

function refuse(file: string): Promise<never> {
  const reason = 'there is no file system here; pass the content itself, or the option "files"';
  return Promise.reject(new MonomeshError("file-access", reason, { file }));
}

/** What "#node-files" stands for outside Node: see `imports` in package.json. */
export const nodeFiles: FileAccess = {
  read: refuse,
  write: (files: readonly OutputFile[]): Promise<void> => refuse(files[0]?.name),
  exists: async (): Promise<boolean> => false,
  resolve: (_file: string, path: string): string => path,
  isSameFile: async (): Promise<boolean> => false,
};
