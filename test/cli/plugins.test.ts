import { expect, test } from "vitest";
import { workspace } from "../support/cli.ts";
import { filesOf } from "../support/docs.ts";

const { "min-angle.mjs": MIN_ANGLE, "strip.yaml": STRIP } = filesOf("docs/plugins.md");

test("a package's condition is the target of repair, and is in every report", async () => {
  const space = workspace({
    "strip.yaml": STRIP,
    "node_modules/angles/package.json": '{ "name": "angles", "exports": { "import": "./main.mjs" } }',
    "node_modules/angles/main.mjs": MIN_ANGLE,
  });
  const names = ["r.html", "r.csv", "r.svg", "r.json"];
  const reports = names.flatMap((name) => ["--report", name]);
  const { status, stdout } = await space.monomesh("repair", "strip.yaml", "--plugin", "angles", ...reports);
  expect(status).toBe(0);
  for (const text of [stdout, ...names.map(space.read)]) expect(text).toContain("min-angle");
  expect(JSON.parse(space.read("r.json")).repair.before.violations).toBe(32);

  // The angles are measured again without the plugin: for an isotropic tensor the metric's are the plain ones.
  const recheck = await space.monomesh("analyze", "strip-dmp.msh", "--json");
  expect(JSON.parse(recheck.stdout).analysis.angles.min).toBeGreaterThanOrEqual(25 - 1e-6);
});

const throwing = (error) => `import { MonomeshError } from "monomesh/core";
  export default { name: "mine", conditions: [{ id: "min-angle", description: "?", margin() { throw ${error}; } }] };`;

test.each([
  ["is missing", "./gone.mjs", "", /gone\.mjs: there is no such file/],
  ["is not installed", "no-such-plugin", "", /no such package is installed/],
  ["has bad syntax", "./mine.mjs", "export default {", /mine\.mjs: it cannot be loaded: SyntaxError/],
  ["exports nothing", "./mine.mjs", "export const plugin = {};", /no default export/],
  ["has a mistyped key", "./mine.mjs", 'export default { name: "mine", conditons: [] };', /Did you mean "conditions"/],
  ["throws", "./mine.mjs", throwing('new TypeError("oops")'), /plugin "mine": margin\(\).*oops \(at .*mine\.mjs:2/],
  [
    "refuses the input",
    "./mine.mjs",
    throwing('new MonomeshError("unsupported", "too thin")'),
    /^error: .*too thin\n$/,
  ],
])("a plugin that %s ends the command with its cause", async (_, specifier, code, message) => {
  const space = workspace({ "strip.yaml": STRIP, "mine.mjs": code });
  const outcome = await space.monomesh("repair", "strip.yaml", "--plugin", specifier);
  expect(outcome).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
  expect(outcome.stderr).not.toMatch(/^\s+at /m);
  expect(space.list()).toEqual(["mine.mjs", "strip.yaml"]);
});

test("a problem file cannot load code", async () => {
  const space = workspace({ "p.yaml": `${STRIP}plugin: ./mine.mjs\n`, "mine.mjs": 'console.log("ran");' });
  const outcome = await space.monomesh("analyze", "p.yaml");
  expect(outcome).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(/unknown key "plugin"/) });
});
