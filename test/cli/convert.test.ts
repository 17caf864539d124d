import { expect, test } from "vitest";
import { workspace } from "../support/cli.ts";

const GMSH_2 = `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n2 4 "clay"\n$EndPhysicalNames
$Nodes\n3\n3 0 0 5\n1 2 0 5\n2 1 2 5\n$EndNodes\n$Elements\n1\n77 2 2 4 1 3 1 2\n$EndElements
$ElementData\n1\n"k"\n1\n0\n3\n0\n1\n1\n77 0.25\n$EndElementData\n`;

test("convert keeps what the target holds, and warns of the rest", async () => {
  const { monomesh, read } = workspace({ "a.msh": GMSH_2 });
  expect(await monomesh("convert", "a.msh", "b.msh")).toMatchObject({ status: 0, stderr: "" });
  await monomesh("convert", "b.msh", "c.msh2");
  expect(read("c.msh2")).toBe(GMSH_2);
  const { stderr } = await monomesh("convert", "a.msh", "d.msh", "--format", "freefem");
  expect(stderr).toMatch(/no fields.*"k"\n.*3D.*\n.*"clay" is 4/);
});

test("the default output has the input's dialect and ids", async () => {
  const { monomesh, read } = workspace({ "a.msh": GMSH_2, "f.msh": "3 1 0\n0 0 0\n2 0 0\n1 2 0\n1 2 3 0\n" });
  const [{ stdout }] = await Promise.all([monomesh("repair", "a.msh", "--json"), monomesh("repair", "f.msh")]);
  expect(JSON.parse(stdout).analysis.worstElements[0].id).toBe(77);
  expect(read("a-dmp.msh")).toBe(GMSH_2);
  expect(read("f-dmp.msh")).toMatch(/^3 1 3\n/);
});

test("an output's companion does not replace an input", async () => {
  const { monomesh, read } = workspace({ "a.ele": GMSH_2 });
  const { status, stderr } = await monomesh("convert", "a.ele", "a.node");
  expect([status, read("a.ele")]).toEqual([2, GMSH_2]);
  expect(stderr).toMatch(/would be overwritten/);
});
