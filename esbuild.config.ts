// The build. `tsx esbuild.config.ts` bundles the package into dist/; with the argument "page" it only makes the
// generated module that the source needs.

import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { builtinModules } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build, type Metafile } from "esbuild";
import { toJSONSchema } from "zod";
import { resultJsonSchema } from "./src/pipeline/result-schema.ts";
import { FILE_SCHEMA } from "./src/problem/schema.ts";

const ROOT = fileURLToPath(new URL(".", import.meta.url));
const PAGE = "plugins/report/html/page";
const PAGE_MODULE = join(ROOT, "plugins/report/html/page.generated.ts");

/** They share their chunks, so that a plugin's "monomesh/core" has the same classes as the program that loads it. */
const ENTRIES = [
  "src/index.ts",
  "src/core.ts",
  "src/cli/main.ts",
  "src/cli/plugin-hooks.ts",
  "src/io/node-files.ts",
  "src/pipeline/no-files.ts",
];

/**
 * Node is slow to load many small files, so the packages that every command needs go into the bundle: those that are
 * only among the devDependencies, and yargs, which would otherwise double the time of `--help`.
 */
function externalPackages(): string[] {
  const { dependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  return Object.keys(dependencies).filter((name: string): boolean => name !== "yargs");
}

async function minified(entry: string): Promise<string> {
  const { outputFiles } = await build({
    absWorkingDir: ROOT,
    entryPoints: [entry],
    bundle: true,
    format: "iife",
    target: "es2022",
    minify: true,
    write: false,
  });
  return JSON.stringify(outputFiles[0].text);
}

/** Turns the script and the styles of the HTML report into a module that exports them as text. */
export async function bundlePage(): Promise<void> {
  const module = [
    `// Generated from ${PAGE} by "npm run build:page".`,
    `export const pageScript: string = ${await minified(`${PAGE}/main.ts`)};`,
    `export const pageStyle: string = ${await minified(`${PAGE}/style.css`)};\n`,
  ].join("\n");
  // Writing the same text again would only wake the watchers.
  if (!existsSync(PAGE_MODULE) || readFileSync(PAGE_MODULE, "utf8") !== module) writeFileSync(PAGE_MODULE, module);
}

/** The licence of every package that has code in the bundle. */
function licencesOf({ inputs }: Metafile): string {
  const folders = Object.keys(inputs).flatMap(
    (path: string): string[] => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? [],
  );
  const notice = (folder: string): string => {
    const read = (name: string): string => readFileSync(join(ROOT, folder, name), "utf8");
    const { name, version } = JSON.parse(read("package.json"));
    const file = readdirSync(join(ROOT, folder)).find((entry: string): boolean => /^licen[cs]e/i.test(entry));
    if (file === undefined) throw new Error(`${name} is bundled, but has no licence file`);
    return `${name} ${version}\n\n${read(file).trim()}\n`;
  };
  return [...new Set(folders)].sort().map(notice).join("\n---\n\n");
}

/** Everything in the package but its types, which tsc adds. */
export async function bundlePackage(outdir: string): Promise<void> {
  await bundlePage();
  rmSync(outdir, { recursive: true, force: true });
  const { metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: ENTRIES,
    outbase: ".",
    outdir,
    chunkNames: "chunks/[name]-[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "neutral",
    target: "es2023",
    mainFields: ["module", "main"],
    external: [...externalPackages(), ...builtinModules, "node:*", "#node-files"],
    alias: { "string-width": "./src/cli/text-width.ts" },
    metafile: true,
  });
  writeFileSync(join(outdir, "THIRD-PARTY-LICENSES.txt"), licencesOf(metafile));
  const schemas = { problem: toJSONSchema(FILE_SCHEMA), result: resultJsonSchema() };
  for (const [name, schema] of Object.entries(schemas)) {
    writeFileSync(join(outdir, `${name}.schema.json`), `${JSON.stringify(schema, null, 2)}\n`);
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  await (process.argv[2] === "page" ? bundlePage() : bundlePackage(join(ROOT, "dist")));
}
