// The package as a user gets it. These tests fetch its dependencies, so they are not part of `npm test`.

import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { runInNewContext } from "node:vm";
import { build } from "rolldown";
import { afterAll, beforeAll, expect, test } from "vitest";
import { runTool } from "../peers/tools.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "monomesh-package-"));
const devTool = (name, args, folder) => runTool(join(ROOT, "node_modules/.bin", name), args, folder);
let tarball: string;
let project: string;

function install(name, specifier) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  runTool("npm", ["install", "--prefix", folder, "--no-audit", "--prefer-offline", specifier], folder);
  return folder;
}

function expectFirstRun(folder) {
  const monomesh = (command) => runTool(join(folder, "node_modules/.bin/monomesh"), [command], folder);
  monomesh("init");
  expect(monomesh("run")).toContain("PASS");
  expect(readFileSync(join(folder, "problem-dmp.msh"), "utf8")).toMatch(/^\$MeshFormat/);
  expect(readFileSync(join(folder, "problem-dmp.html"), "utf8")).toMatch(/^<!doctype html>.*<canvas.*<script/is);
}

beforeAll(() => {
  runTool("npm", ["pack", "--pack-destination", scratch], ROOT);
  tarball = join(scratch, readdirSync(scratch)[0]);
  project = install("packed", tarball);
});
afterAll(() => rmSync(scratch, { recursive: true }));

test("from npm pack, init and run write a mesh and a report", () => expectFirstRun(project));

test("from a git URL, they do too", () => expectFirstRun(install("cloned", `git+${pathToFileURL(ROOT)}`)));

test("it holds the build, the types, the schemas and the docs, and nothing else", () => {
  const files = runTool("tar", ["tzf", tarball], scratch).trim().replaceAll("package/", "").split("\n");
  const needed = ["dist/src/index.d.ts", "dist/src/core.d.ts", "dist/problem.schema.json", "dist/result.schema.json"];
  expect(files).toEqual(expect.arrayContaining(needed));
  const allowed = /^(dist\/.*\.(js|d\.ts|json|txt)|docs\/.*\.(md|png)|README\.md|LICENSE|package\.json)$/;
  expect(files.filter((file) => !allowed.test(file))).toEqual([]);
});

test("publint and attw find nothing", () => {
  expect(devTool("publint", ["run", tarball, "--strict"], scratch)).toContain("All good");
  expect(devTool("attw", [tarball, "--profile", "esm-only"], scratch)).toContain("monomesh/core");
});

test("its types need no other package", () => {
  writeFileSync(
    join(project, "user.mts"),
    `import { run } from "monomesh";
     import type { Plugin } from "monomesh/core";
     const plugin: Plugin = { name: "areas", conditions: [{ id: "any", description: "", margin: (e) => e.area }] };
     const result = await run({ domain: { rectangle: [0, 0, 1, 1] }, diffusion: (x, y) => x + y }, { plugins: [plugin] });
     export const verdict: "pass" | "fail" = result.verdict;
     // @ts-expect-error
     await run({ domain: { rectangle: "square" } });`,
  );
  const flags = ["--strict", "--noEmit", "--module", "nodenext", "--target", "es2023", "--skipLibCheck", "false"];
  expect(devTool("tsc", [...flags, "user.mts"], project)).toBe("");
});

test("the library bundles for a browser, and runs with none of Node's globals", async () => {
  const contents = `import { encodeMesh, encodeReport, readMesh, run } from "monomesh";
    globalThis.outcome = (async () => {
      const problem = { domain: { rectangle: [0, 0, 1, 1] }, diffusion: { k1: 9, k2: 1, angle: "x" }, elements: 200 };
      const result = await run(problem);
      const { verdict, mesh } = result;
      const [page] = await encodeReport("report.html", result);
      if (!new TextDecoder().decode(page.bytes).includes("</html>")) throw new Error("no report");
      const again = await readMesh(encodeMesh("square.msh", mesh)[0]);
      return [verdict, again.triangles.length === mesh.triangles.length].join();
    })();`;
  writeFileSync(join(project, "page.js"), contents);
  const { output } = await build({
    cwd: project,
    input: "page.js",
    platform: "browser",
    output: { format: "iife", codeSplitting: false },
    write: false,
  });
  expect(output[0].imports).toEqual([]);
  const page = { TextDecoder, TextEncoder, performance, setTimeout, atob, btoa, ReadableStream };
  runInNewContext(`globalThis.self = globalThis; ${output[0].code}`, page);
  expect(await page.outcome).toBe("pass,true");
});
