import { encodeMesh, readMesh } from "monomesh";
import { describe, expect, test } from "vitest";
import { buildMesh } from "../../../src/mesh/build/build.ts";
import { fieldsOnMesh } from "../../../src/mesh/build/listing.ts";
import { keepPlacement } from "../../../src/mesh/build/placement.ts";
import { meshMeasure } from "../../../src/mesh/measure.ts";
import { positionsOf } from "../../../src/mesh/plane.ts";
import { binaryGmsh } from "../../support/samples-gmsh.ts";
import { readGmsh, writeGmsh } from "./support.ts";

const section = (name, lines) => `$${name}\n${lines.length}\n${lines.join("\n")}\n$End${name}\n`;
const view = (kind, name, step, lines) =>
  `$${kind}Data\n1\n"${name}"\n1\n${step / 2}\n3\n${step}\n1\n${lines.length}\n${lines.join("\n")}\n$End${kind}Data\n`;

/** Node 5 is unused, and triangle 7 is listed again as 8. */
const square = (place = (x, y) => [x, y, 0]) =>
  "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n" +
  section(
    "Nodes",
    [
      [5, 9, 9],
      [40, 0, 0],
      [10, 2, 0],
      [30, 2, 1],
      [20, 0, 1],
    ].map(([id, x, y]) => [id, ...place(x, y)].join(" ")),
  ) +
  section("Elements", ["1 1 1 4 40 10", "7 2 1 1 40 10 30", "8 2 1 2 40 10 30", "3 2 1 1 40 30 20"]);

test("views follow unused nodes and repeated elements, and may be partial", async () => {
  const views =
    view("Node", "a b", 0, ["5 1", "20 2", "40 3", "10 -nan"]) + view("Element", "k", 0, ["1 9", "8 4", "3 5"]);
  const { mesh, warnings } = await readGmsh(square() + views + view("Element", "flux", 0, ["1 9"]));
  expect(mesh.fields.map(({ name, values }) => [name, ...values])).toEqual([
    ["a b", 3, NaN, NaN, 2],
    ["k", 4, 5],
  ]);
  expect(warnings).toEqual([expect.stringMatching(/"flux" has no values on the triangles/)]);
});

test("the last time step is kept, with all its parts", async () => {
  const steps = [
    [0, "7 1"],
    [2, "7 2"],
    [1, "3 3"],
    [2, "3 4"],
  ].map(([step, line]) => view("Element", "k", step, [line]));
  const { mesh, warnings } = await readGmsh(square() + steps.join(""));
  expect([...mesh.fields[0].values]).toEqual([2, 4]);
  expect(warnings).toEqual([expect.stringMatching(/only the last is kept \(step 2, time 1\)/)]);
});

test("values in a file of their own go by all the nodes that were listed", async () => {
  const { mesh } = await readGmsh(square());
  const field = (...values) => [{ name: "k", on: "vertices", components: 1, values: Float64Array.from(values) }];
  expect(fieldsOnMesh(mesh, field(1, 2, 3, 4, 5))).toEqual(field(2, 3, 4, 5));
  expect(() => fieldsOnMesh(mesh, field(1, 2, 3, 4))).toThrow(/4 nodes, but the mesh has 5/);
});

test.each([
  [2, true],
  [2, false],
  [4, true],
  [4, false],
])("binary format %i has views and pairs", async (version, order) => {
  const { mesh } = await readGmsh(binaryGmsh(version, order));
  expect(mesh.fields.map(({ values }) => [...values])).toEqual([
    [0.5, 1, 1.5, 2],
    [1, 1.5],
  ]);
  expect([...mesh.periodic[0].pairs]).toEqual([1, 0, 2, 3]);
  expect(mesh.periodic[0].affine[3]).toBe(2);
});

test("periodic pairs last through a change only if their sides do", async () => {
  const { mesh } = await readGmsh(binaryGmsh(4, true));
  const change = (coords, triangles) => {
    const warnings = [];
    const { periodic } = keepPlacement(mesh, buildMesh({ coords, triangles }), (text) => warnings.push(text));
    return [periodic && [...periodic[0].pairs], warnings.length];
  };
  expect(change([1, 0, ...mesh.coords], [1, 0, 4, 0, 2, 3, 0, 3, 4])).toEqual([[2, 1, 3, 4], 0]);
  expect(change([...mesh.coords, 2, 0.5], [0, 1, 4, 0, 4, 2, 0, 2, 3])).toEqual([undefined, 1]);
  expect(change([0, 0, 2, 0, 2, 1.5, 0, 1], mesh.triangles)).toEqual([undefined, 1]);
});

describe.each(["gmsh", "gmsh2"])("%s", (format) => {
  const again = async (mesh) => (await readGmsh(writeGmsh(mesh, format).bytes)).mesh;

  test("keeps the user's ids, but for gaps among those of nodes", async () => {
    const { mesh } = await readGmsh(square());
    const idsOf = ({ vertexIds, elementIds }) => `${vertexIds} ${elementIds}`;
    expect(idsOf(await again({ ...mesh, vertexIds: Float64Array.of(4, 1, 3, 2) }))).toBe("4,1,3,2 7,3");
    expect(idsOf(await again(mesh))).toBe("1,2,3,4 7,3");
    expect(writeGmsh(mesh, format).warnings).toContainEqual(expect.stringMatching(/numbered anew/));
    expect(idsOf((await readGmsh(writeGmsh(mesh, "gmsh-as-is").bytes)).mesh)).toBe("40,10,30,20 7,3");
  });

  test.each([
    ["z = 7", (x, y) => [x, y, 7]],
    ["z = 0 but for rounding", (x, y) => [x, y, 1e-17 * x * y]],
    ["y-z", (x, y) => [0.1, x, y]],
    ["a tilted plane", (x, y) => [0.6 * x + 0.1, 0.8 * x - 3, y]],
    ["a plane across all axes", (x, y) => [(x + 2 * y) / 3, (2 * x + y) / 3 + 5, (2 * x - 2 * y) / 3]],
  ])("keeps a mesh in %s bit for bit", async (_, place) => {
    const mesh = await again((await readGmsh(square(place))).mesh);
    const expected = [place(0, 0), place(2, 0), place(2, 1), place(0, 1)].flat();
    expect([...positionsOf(mesh)]).toEqual(expected);
    expect(meshMeasure(mesh)).toBeCloseTo(2, 12);
    const computed = positionsOf({ ...mesh, plane: { ...mesh.plane, given: undefined } });
    expect([...computed]).toEqual(expected.map((value) => expect.closeTo(value, 12)));
  });

  test("writes a tensor of an x-z section with nine components", async () => {
    const { mesh } = await readGmsh(square((x, y) => [x, 4, y]));
    const values = Float64Array.of(5, 2, 1, 5, 2, 1);
    const { fields } = await again({
      ...mesh,
      fields: [{ name: "k", on: "elements", components: 3, isTensor: true, values }],
    });
    expect([...fields[0].values.subarray(0, 9)]).toEqual([5, 0, 2, 0, 0, 0, 2, 0, 1]);
  });
});

test("four components that are no symmetric matrix are written as scalars, not rearranged", async () => {
  const stress = { name: "stress", on: "elements", components: 4, values: Float64Array.of(1, 2, 3, 4) } as const;
  const mesh = { coords: [0, 0, 1, 0, 0, 1], triangles: [0, 1, 2], fields: [stress] };
  const { fields } = await readMesh(encodeMesh("a.msh", mesh)[0]);
  expect(fields?.map(({ values }) => [...values])).toEqual([[1], [2], [3], [4]]);
});
