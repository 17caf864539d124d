import { statSync } from "node:fs";
import { register } from "node:module";
import { isAbsolute } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { MonomeshError } from "../base/errors.ts";
import { checkPlugin, pluginError } from "../contract/check.ts";
import type { Plugin } from "../contract/plugin.ts";
import { FROM_USER } from "./plugin-hooks.ts";

/** The functions of the contract, and the lists that hold their owners. */
const METHODS = [
  "margin",
  "edgeMargins",
  "angleTensor",
  "allowedScale",
  "discretise",
  "recognises",
  "dialect",
  "read",
  "write",
  "report",
  "run",
];
const LISTS = ["conditions", "allOf", "schemes", "readers", "writers", "reporters", "steps"];

/** The plugins that `--plugin` names, in their order. One that is named twice counts once. */
export async function loadPlugins(specifiers: readonly string[] = []): Promise<Plugin[]> {
  if (specifiers.length === 0) return [];
  register("#plugin-hooks", import.meta.url);
  const plugins = new Set<Plugin>();
  for (const specifier of specifiers) plugins.add(await loadPlugin(specifier));
  return [...plugins].map((plugin: Plugin): Plugin => guarded(plugin, plugin.name));
}

async function loadPlugin(specifier: string): Promise<Plugin> {
  const refuse = (reason: string): MonomeshError =>
    new MonomeshError("invalid-plugin", `--plugin ${specifier}: ${reason}`);
  const isFile = statOf(specifier) === "file";
  if (!isFile && (specifier.startsWith(".") || isAbsolute(specifier))) {
    throw refuse(statOf(specifier) === "folder" ? "this is a folder; name the module in it" : "there is no such file");
  }
  let url: string;
  try {
    url = isFile ? pathToFileURL(specifier).href : import.meta.resolve(FROM_USER + specifier);
  } catch (error) {
    const isMissing = error instanceof Error && "code" in error && error.code === "ERR_MODULE_NOT_FOUND";
    throw refuse(isMissing ? "there is no such file, and no such package is installed for this folder" : String(error));
  }
  const module: { default?: unknown } = await import(url).catch((error: unknown): never => {
    throw refuse(`it cannot be loaded: ${describeThrown(error)}`);
  });
  const plugin = module.default;
  if (plugin === undefined) throw refuse('it has no default export; end it with "export default { name, ... }"');
  try {
    checkPlugin(plugin);
    return plugin;
  } catch (error) {
    throw refuse(error instanceof MonomeshError ? error.message : describeThrown(error));
  }
}

function statOf(path: string): "file" | "folder" | undefined {
  try {
    return statSync(path).isDirectory() ? "folder" : "file";
  } catch {
    return undefined;
  }
}

/** What was thrown and, in place of a stack trace, where. */
function describeThrown(error: unknown): string {
  const frame = error instanceof Error ? /^\s+at .*?(file:\/\/.*?)(:\d+:\d+)\)?$/m.exec(error.stack ?? "") : null;
  return frame === null ? String(error) : `${error} (at ${fileURLToPath(frame[1])}${frame[2]})`;
}

/** A copy whose functions blame the plugin for what they throw, which would otherwise pass for a fault in monomesh. */
function guarded<Owner extends object>(owner: Owner, plugin: string): Owner {
  const copy: Owner = Object.assign(Object.create(Object.getPrototypeOf(owner)), owner);
  for (const key of LISTS) {
    const list: unknown = Reflect.get(owner, key);
    if (!Array.isArray(list)) continue;
    Reflect.set(
      copy,
      key,
      list.map((item: object): object => guarded(item, plugin)),
    );
  }
  for (const key of METHODS) {
    const method: unknown = Reflect.get(owner, key);
    if (typeof method !== "function") continue;
    const blame = (error: unknown): never => {
      if (error instanceof MonomeshError) throw error;
      throw pluginError(plugin, `${key}() of "${Reflect.get(owner, "id")}" threw ${describeThrown(error)}`);
    };
    Reflect.set(copy, key, (...args: unknown[]): unknown => {
      try {
        const value: unknown = method.apply(owner, args);
        return value instanceof Promise ? value.catch(blame) : value;
      } catch (error) {
        return blame(error);
      }
    });
  }
  return copy;
}
