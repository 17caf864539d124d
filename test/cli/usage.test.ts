import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, test } from "vitest";
import { BUNDLED_PLUGINS } from "../../plugins/index.ts";
import { COMMON_FLAGS } from "../../src/cli/flags.ts";
import { workspace } from "../support/cli.ts";

const GRID = "domain: { rectangle: [0, 0, 1, 1] }\nmesh: { grid: mesh135, cells: 2 }\n";
const ESCAPE = "\x1b[";

test("help lists the commands, with examples", async () => {
  const { status, stdout } = await workspace().monomesh("--help");
  expect(status).toBe(0);
  for (const command of ["init", "run", "generate", "analyze", "repair", "verify", "convert"]) {
    expect(stdout).toContain(`monomesh ${command} `);
  }
  expect(stdout).toContain("Examples:");
});

test("the help of --format names every writer", () => {
  const ids = BUNDLED_PLUGINS.flatMap((plugin) => plugin.writers ?? []).map((writer) => writer.id);
  expect(COMMON_FLAGS.format.describe.match(/[\w-]+/g)).toEqual(expect.arrayContaining(ids));
});

test("a mistyped command gets a suggestion", async () => {
  const outcome = await workspace().monomesh("anlyze", "p.yaml");
  expect(outcome).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining("Did you mean analyze?") });
});

test.each(["problem.yaml", "mine.json"])("init writes a %s that passes, and never overwrites it", async (name) => {
  const space = workspace();
  expect((await space.monomesh("init", name)).status).toBe(0);
  expect(await space.monomesh("generate", name, "--elements", "100")).toMatchObject({ status: 0, stderr: "" });
  space.write(name, "edited");
  expect(await space.monomesh("init", name)).toMatchObject({ status: 2, stderr: expect.stringContaining("exists") });
  expect(space.read(name)).toBe("edited");
});

test("only a terminal gets colour, and not with NO_COLOR", async () => {
  const space = workspace({ "p.yaml": GRID });
  const printed = async (setting) => {
    const preload = `data:text/javascript,delete process.env.NO_COLOR; process.env.TERM = "xterm"; ${setting}`;
    return (await space.node("--import", preload, space.main, "analyze", "p.yaml")).stdout;
  };
  expect(await printed("process.stdout.isTTY = true")).toContain(ESCAPE);
  expect(await printed("process.stdout.isTTY = true; process.env.NO_COLOR = 1")).not.toContain(ESCAPE);
  expect(await printed("")).not.toContain(ESCAPE);
});

test("a closed pipe leaves the verdict as the exit status", async () => {
  const space = workspace({ "p.yaml": GRID });
  const child = spawn(process.execPath, [space.main, "analyze", "p.yaml", "--json"], { cwd: space.folder });
  child.stdout.destroy();
  const stderr = child.stderr.toArray();
  expect(await once(child, "close")).toEqual([0, null]);
  expect(await stderr).toEqual([]);
});
