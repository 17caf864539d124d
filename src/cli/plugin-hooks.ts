// Node's module hooks for `--plugin`. They run on a thread of their own.

import type { ResolveFnOutput, ResolveHook, ResolveHookContext } from "node:module";
import { pathToFileURL } from "node:url";

/** Marks a specifier that is to be resolved as if a module in the current folder imported it. */
export const FROM_USER = "monomesh-plugin:";

/**
 * A plugin's "monomesh" is always the copy that is running, wherever the plugin lies and whatever is installed beside
 * it. Another copy would have other classes.
 */
export function resolve(
  specifier: string,
  context: ResolveHookContext,
  next: Parameters<ResolveHook>[2],
): ResolveFnOutput | Promise<ResolveFnOutput> {
  if (specifier.startsWith(FROM_USER)) {
    return next(specifier.slice(FROM_USER.length), { ...context, parentURL: pathToFileURL("./").href });
  }
  const isOwn = specifier === "monomesh" || specifier === "monomesh/core";
  return next(specifier, isOwn ? { ...context, parentURL: import.meta.url } : context);
}
