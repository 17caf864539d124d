import { nodeFiles } from "#node-files";
import { MonomeshError } from "../base/errors.ts";
import type { Plugin } from "../contract/plugin.ts";
import type { FileAccess } from "../io/file-access.ts";
import type { AnyMesh } from "../mesh/mesh.ts";
import type { HostOptions } from "./options.ts";
import { createRegistry, type Registry } from "./registry.ts";

/** The surroundings of one call: its plugins, its files and its warnings. */
export interface Host {
  readonly registry: Registry;
  readonly files: FileAccess;
  /** All that `warn` was told so far. */
  readonly warnings: readonly string[];
  /** All that `note` was told so far. */
  readonly notes: readonly string[];
  readonly mergeNodes: boolean;
  /** If it is there, checks of the input may be added to it, and the caller runs them before it relies on their outcome. */
  readonly postponed?: (() => Promise<void>)[];
  /** Gives `seamWarnings` from another thread, or nothing if that fails for any reason. */
  readonly checkAside?: (mesh: AnyMesh) => Promise<string[] | undefined>;
  /** Tells of something that may be amiss. */
  warn(message: string): void;
  /** Tells, in a sentence, of something that was assumed or decided. */
  note(sentence: string): void;
}

export function createHost(bundled: readonly Plugin[], options: HostOptions): Host {
  const { plugins = [], files = nodeFiles, mergeNodes = false, onWarning } = options;
  if (!Array.isArray(plugins)) throw new MonomeshError("usage", 'the option "plugins" must be an array');
  const warnings: string[] = [];
  const warn = (message: string): void => {
    warnings.push(message);
    onWarning?.(message);
  };
  const notes: string[] = [];
  const note = (sentence: string): void => void notes.push(sentence);
  return { registry: createRegistry([...bundled, ...plugins]), files, mergeNodes, warnings, notes, warn, note };
}
