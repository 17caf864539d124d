import { encodeMesh } from "monomesh";
import { expect, test } from "vitest";
import { workspace } from "../support/cli.ts";
import { boxMesh } from "../support/volumes.ts";

const fileOf = (name: string, jitter: number) => encodeMesh(name, boxMesh({ jitter }))[0].bytes;
const FILES = { "rough.msh": fileOf("rough.msh", 0.15), "even.mesh": fileOf("even.mesh", 0) };

test("analyze takes linear elements for a volume, and speaks of one", async () => {
  const { monomesh } = workspace(FILES);
  const [rough, even] = await Promise.all([
    monomesh("analyze", "rough.msh", "--verbose"),
    monomesh("analyze", "even.mesh", "--json"),
  ]);
  expect(rough).toMatchObject({ status: 1, stderr: "" });
  expect(rough.stdout).toMatch(
    /^FAIL: "m-matrix".*162 tetrahedra, 64 vertices, volume 1\.\s+Dihedral angles.*of volume/s,
  );
  expect(JSON.parse(even.stdout)).toMatchObject({
    verdict: "pass",
    scheme: "p1",
    mesh: { dimension: 3, elements: 162, volume: expect.closeTo(1, 12) },
  });
});

test("the worst boundary values of a volume overshoot by what was said", async () => {
  const { monomesh, read } = workspace(FILES);
  const args = ["verify", "rough.msh", "--diffusion", "xx=100,yy=1,zz=1", "--json"];
  const { worstCase } = JSON.parse((await monomesh(...args, "--worst-case", "worst.csv")).stdout).verification;
  expect(worstCase).toBeGreaterThan(0.01);
  expect(read("worst.csv")).toMatch(/^x,y,z,u\n/);
  const { verification } = JSON.parse((await monomesh(...args, "--boundary-values", "worst.csv")).stdout);
  expect(verification.overshoot).toBeCloseTo(worstCase, 9);
});

test("convert writes a volume in another format", async () => {
  const { monomesh } = workspace(FILES);
  expect((await monomesh("convert", "rough.msh", "rough.vtu")).stdout).toContain("162 tetrahedra, 64 vertices");
  const runs = await Promise.all(["rough.msh", "rough.vtu"].map((name) => monomesh("analyze", name, "--json")));
  const [given, converted] = runs.map(({ stdout }) => JSON.parse(stdout).analysis.conditions);
  expect(converted).toEqual(given);
});

test("the .vtu file of a volume has the margins unasked, and other formats do not", async () => {
  const { monomesh, read } = workspace(FILES);
  await monomesh("analyze", "rough.msh", "--out", "seen.vtu", "--out", "plain.msh");
  expect(read("seen.vtu")).toContain('Name="dmp_margin_m-matrix"');
  expect(read("plain.msh")).not.toContain("dmp_");
});

const KEEP = `export default { name: "keep", steps: [{ id: "repair", run: (input) => input, runVolume: (input) => input }] };`;

test("the default output of a volume has the input's format", async () => {
  const { monomesh, read } = workspace({ ...FILES, "keep.mjs": KEEP });
  expect(await monomesh("repair", "even.mesh", "--plugin", "./keep.mjs")).toMatchObject({ status: 0, stderr: "" });
  expect(read("even-dmp.mesh")).toMatch(/Tetrahedra\s+162/);
});

test.each([
  [["generate", "rough.msh"], /not generated.*Gmsh/s],
  [["run", "domain.yaml"], /rough\.msh.*not generated.*Gmsh/s],
  [["analyze", "rough.msh", "--condition", "exact"], /--condition m-matrix, or --scheme wg/],
  [["repair", "rough.msh", "--smooth-angle", "61"], /from 0 to 60 degrees/],
])("%j is refused", async (args, reason) => {
  const { monomesh } = workspace({ ...FILES, "domain.yaml": "domain: { file: rough.msh }" });
  expect(await monomesh(...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(reason) });
});
