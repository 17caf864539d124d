import { spawnSync } from "node:child_process";
import { copyFileSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestProject } from "vitest/node";

declare module "vitest" {
  interface ProvidedContext {
    builtPackage: string;
  }
}

/** Compiles today's source into a scratch copy of the package, so that end-to-end tests never run a stale `dist`. */
export default function setup(project: TestProject): () => void {
  const { root } = project.config;
  const built = mkdtempSync(join(tmpdir(), "monomesh-"));
  copyFileSync(join(root, "package.json"), join(built, "package.json"));
  symlinkSync(join(root, "node_modules"), join(built, "node_modules"), "junction");
  const compiler = join(root, "node_modules/typescript/bin/tsc");
  const flags = ["--noCheck", "--declaration", "false", "--outDir", join(built, "dist")];
  const { status, stdout } = spawnSync(process.execPath, [compiler, ...flags], { cwd: root, encoding: "utf8" });
  if (status !== 0) console.error(`The build for the end-to-end tests failed:\n${stdout}`);
  project.provide("builtPackage", built);
  return () => rmSync(built, { recursive: true });
}
