import { describe, expect, test } from "vitest";
import { workspace } from "../support/cli.ts";

const TENSOR = "diffusion: { k1: 100, k2: 1, angle: 45 * deg }\n";
const SQUARE = "domain: { rectangle: [0, 0, 1, 1] }\n";
const onGrid = (grid) => `${SQUARE}mesh: { grid: ${grid}, cells: 4 }\n${TENSOR}boundary: { left: 1, default: 0 }\n`;

test("run writes NAME-dmp.msh and its report in the current folder, and sums up", async () => {
  const space = workspace({ "in/square.yaml": `${SQUARE}${TENSOR}boundary: x\n` });
  const { status, stdout, stderr } = await space.monomesh("run", "in/square.yaml", "--elements", "200");
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout).toMatch(/^PASS: .*\n +File: +in\/square\.yaml\n +Tensor: .*\n +Scheme: +weak Galerkin/);
  expect(stdout).toMatch(/Repair: .*Written: +square-dmp\.msh, square-dmp\.html\n.*Huang/s);
  expect(space.read("square-dmp.msh")).toMatch(/^\$MeshFormat\n4\.1 0 8/);
});

test("a failing mesh exits with 1, and its outputs are written", async () => {
  const space = workspace({ "p.yaml": onGrid("mesh135") });
  const outputs = ["--report", "r.json", "--out", "a.msh", "--out", "b.txt", "--format", "gmsh2"];
  const { status, stdout } = await space.monomesh("verify", "--json", ...outputs, "p.yaml");
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({ formatVersion: 1, verdict: "fail", analysis: { violations: 32 } });
  expect(space.read("r.json")).toBe(stdout);
  expect(space.read("b.txt")).toMatch(/^\$MeshFormat\n2\.2/);
  expect(space.list()).toEqual(["a.msh", "b.txt", "p.yaml", "r.json"]);
});

describe("with a mesh file", () => {
  const prepared = async () => {
    const space = workspace({ "p.yaml": onGrid("mesh135"), "sub/q.yaml": `mesh: ../p-dmp.msh\n${TENSOR}` });
    expect(await space.monomesh("analyze", "p.yaml", "--out", "p-dmp.msh", "--quiet")).toEqual({
      status: 1,
      stdout: "",
      stderr: "",
    });
    return space;
  };

  test("isotropy is assumed and said, and a problem's paths start from its folder", async () => {
    const space = await prepared();
    const [plain, nested] = await Promise.all([
      space.monomesh("analyze", "p-dmp.msh"),
      space.monomesh("analyze", "sub/q.yaml", "--json"),
    ]);
    expect(plain).toMatchObject({ status: 0, stdout: expect.stringContaining("an isotropic one is assumed") });
    expect(JSON.parse(nested.stdout).analysis.violations).toBe(32);
  });

  test("it is overwritten only if --out names it", async () => {
    const space = await prepared();
    const before = space.read("p-dmp.msh");
    const refused = await space.monomesh("repair", "p.yaml", "--mesh", "./p-dmp.msh");
    expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining("would be overwritten") });
    expect(space.read("p-dmp.msh")).toBe(before);
    expect((await space.monomesh("repair", "sub/q.yaml", "--out", "p-dmp.msh")).status).toBe(0);
    expect(space.read("p-dmp.msh")).not.toBe(before);
  });
});

test("Ctrl-C writes the best mesh so far and exits with 1", async () => {
  const space = workspace({ "big.yaml": `${SQUARE}diffusion: { k1: 100, k2: 1, angle: 3 * x }\nelements: 3e6\n` });
  // The program presses Ctrl-C itself at its first progress line, which a terminal would show.
  space.write(
    "interrupt.mjs",
    `process.stderr.isTTY = true;
     process.stderr.write = () => { process.stderr.write = () => true; process.kill(process.pid, "SIGINT"); };`,
  );
  const { status, stdout } = await space.node("--import", "./interrupt.mjs", space.main, "run", "big.yaml", "--json");
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({ verdict: "fail", cancelled: true, mesh: { area: expect.closeTo(1, 9) } });
  expect(space.list()).toContain("big-dmp.msh");
});
