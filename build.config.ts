// The build. `tsx build.config.ts` bundles the package into dist/; with the argument "page" it only makes the
// generated module that the source needs.

import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { builtinModules } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build, type InputOptions, type OutputAsset, type OutputChunk } from "rolldown";
import { toJSONSchema } from "zod";
import { FILE_SCHEMA } from "./src/problem/file/schema.ts";
import { BATCH_SCHEMA, resultJsonSchema } from "./src/result/schema.ts";

const ROOT = fileURLToPath(new URL(".", import.meta.url));
const PAGE = "plugins/report/html/page";
const PAGE_MODULE = join(ROOT, "plugins/report/html/page.generated.ts");

const COMMON: InputOptions = {
  cwd: ROOT,
  tsconfig: "tsconfig.json",
  // An import that is not found is only a warning to the bundler, but breaks what it makes.
  onwarn: ({ message }: { message: string }): never => {
    throw new Error(message);
  },
};

/** They share their chunks, so that a plugin's "monomesh/core" has the same classes as the program that loads it. */
const ENTRIES = ["index", "core", "cli/main", "cli/check-worker", "cli/plugin-hooks", "io/node-files", "io/no-files"];

/**
 * Node is slow to load many small files, so the packages that every command needs go into the bundle: those that are
 * only among the devDependencies, and yargs, which would otherwise double the time of `--help`.
 */
function externalPackages(): string[] {
  const { dependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  return Object.keys(dependencies).filter((name: string): boolean => name !== "yargs");
}

/** Turns the script and the styles of the HTML report into a module that exports them as text. */
async function bundlePage(): Promise<void> {
  const { output } = await build({
    ...COMMON,
    input: `${PAGE}/main.ts`,
    // The page takes a few functions from monomesh/core, and must not get the rest.
    treeshake: { moduleSideEffects: false },
    transform: { target: "es2022" },
    output: { format: "iife", minify: true },
    write: false,
  });
  const module = [
    `// Generated from ${PAGE} by "npm run build:page".`,
    `export const pageScript: string = ${JSON.stringify(output[0].code)};`,
    `export const pageStyle: string = ${JSON.stringify(readFileSync(join(ROOT, PAGE, "style.css"), "utf8"))};\n`,
  ].join("\n");
  // Writing the same text again would only wake the watchers.
  if (!existsSync(PAGE_MODULE) || readFileSync(PAGE_MODULE, "utf8") !== module) writeFileSync(PAGE_MODULE, module);
}

/** The licence of every package that has code in the bundle. */
function licencesOf(modules: readonly string[]): string {
  const folders = modules.flatMap(
    (path: string): string[] => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path.replaceAll("\\", "/")) ?? [],
  );
  const notice = (folder: string): string => {
    const read = (name: string): string => readFileSync(join(folder, name), "utf8");
    const { name, version } = JSON.parse(read("package.json"));
    const file = readdirSync(folder).find((entry: string): boolean => /^licen[cs]e/i.test(entry));
    if (file === undefined) throw new Error(`${name} is bundled, but has no licence file`);
    return `${name} ${version}\n\n${read(file).trim()}\n`;
  };
  return [...new Set(folders)].sort().map(notice).join("\n---\n\n");
}

/** Everything in the package but its types, which tsc adds. */
export async function bundlePackage(outdir: string): Promise<void> {
  await bundlePage();
  rmSync(outdir, { recursive: true, force: true });
  const { output } = await build({
    ...COMMON,
    input: Object.fromEntries(ENTRIES.map((name: string): string[] => [`src/${name}`, `src/${name}.ts`])),
    platform: "neutral",
    transform: { target: "es2023" },
    resolve: {
      mainFields: ["module", "main"],
      alias: { "string-width": join(ROOT, "src/cli/terminal/text-width.ts") },
    },
    external: [...externalPackages(), ...builtinModules, /^node:/, "#node-files"],
    // The engine folds a constant into a hot loop only if it is not imported from another chunk.
    optimization: { inlineConst: { mode: "all" } },
    output: { dir: outdir, chunkFileNames: "chunks/[name]-[hash].js", comments: false },
  });
  chmodSync(join(outdir, "src/cli/main.js"), 0o755);
  const modules = output.flatMap((file: OutputChunk | OutputAsset): string[] =>
    file.type === "chunk" ? file.moduleIds : [],
  );
  writeFileSync(join(outdir, "THIRD-PARTY-LICENSES.txt"), licencesOf(modules));
  const schemas = {
    problem: toJSONSchema(FILE_SCHEMA),
    result: resultJsonSchema(),
    batch: resultJsonSchema(BATCH_SCHEMA),
  };
  for (const [name, schema] of Object.entries(schemas)) {
    writeFileSync(join(outdir, `${name}.schema.json`), `${JSON.stringify(schema, null, 2)}\n`);
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  await (process.argv[2] === "page" ? bundlePage() : bundlePackage(join(ROOT, "dist")));
}
