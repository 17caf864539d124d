import { copyFileSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestProject } from "vitest/node";
import { bundlePackage } from "../../build.config.ts";

declare module "vitest" {
  interface ProvidedContext {
    builtPackage: string;
  }
}

/** Builds today's source into a scratch copy of the package, so that end-to-end tests never run a stale `dist`. */
export default async function setup(project: TestProject): Promise<() => void> {
  const { root } = project.config;
  const built = mkdtempSync(join(tmpdir(), "monomesh-"));
  copyFileSync(join(root, "package.json"), join(built, "package.json"));
  symlinkSync(join(root, "node_modules"), join(built, "node_modules"), "junction");
  await bundlePackage(join(built, "dist"));
  project.provide("builtPackage", built);
  return () => rmSync(built, { recursive: true });
}
