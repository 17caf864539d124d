import { describe, expect, test } from "vitest";
import { MonomeshError } from "../../../src/base/errors.ts";
import { encodeText } from "../../../src/io/bytes/text.ts";
import { expectValidMesh } from "../../support/meshes.ts";
import { seededRandom } from "../../support/random.ts";
import { contentOf, readGmsh } from "./support.ts";

const NAMES = `$PhysicalNames
3
1 5 "côté sud"
2 5 "the "upper" layer"
0 9 "well"
$EndPhysicalNames
`;

const VERSION_2 = `$MeshFormat
2.2 0 8
$EndMeshFormat
${NAMES}$Nodes
5
40 0 1 0
10 0 0 0
9000000000 1 1 0
20 1 0 0
77 5 5 5
$EndNodes
$Comments
$Nodes are above
$EndComments
$Elements
5
1 15 2 9 1 10
2 1 2 5 1 10 20
31 2 2 5 1 10 20 9000000000
32 2 4 6 1 1 2 10 20 9000000000
8 2 0 10 40 9000000000
$EndElements
`;

const VERSION_4 = `$MeshFormat
4.1 0 8
$EndMeshFormat
${NAMES}$Entities
1 1 2 0
1 0 0 0 1 9
1 0 0 0 1 0 0 1 -5 2 1 -2
1 0 0 0 1 1 0 2 5 6 0
2 0 0 0 1 1 0 0 0
$EndEntities
$Nodes
2 4 10 9000000000
1 1 1 2
40
10
0 1 0 0.5
0 0 0 0.25
2 1 0 2
9000000000
20
1 1 0
1 0 0
$EndNodes
$Elements
4 4 1 31
0 1 15 1
1 10
1 1 1 1
2 10 20
2 1 2 1
31 10 20 9000000000
2 2 2 1
8 10 40 9000000000
$EndElements
`;

const CONTENT = {
  triangles: ["0,0 0,1 1,1: ", '0,0 1,0 1,1: 5=the "upper" layer+6=6'],
  lines: ["0,0 1,0: 5=côté sud"],
  points: ["0,0: 9=well"],
};

const SAVED = {
  "as it is": (text) => text,
  "with CRLF": (text) => text.replaceAll("\n", "\r\n"),
  "with CR": (text) => text.replaceAll("\n", "\r"),
  "with a byte-order mark": (text) => `\ufeff${text}`,
  "in UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "in big-endian UTF-16 without a mark": (text) => Buffer.from(text, "utf16le").swap16(),
  "in Latin-1": (text) => Buffer.from(text, "latin1"),
  "with odd spacing": (text) => `\n ${text.replaceAll("\n", " \t\n\n  ").trimEnd()}`,
  "with capital headings": (text) => text.replace(/\$\w+/g, (heading) => heading.toUpperCase()),
  "with Fortran exponents": (text) => text.replace(/1 1 0\n/, "1.0D+00 10.d-1 0.0D0\n"),
  "with the names last": (text) => text.replace(NAMES, "") + NAMES,
  "with a comment first": (text) => `$Comments\nhello\n$EndComments\n${text}`,
};

function small(nodes, elements) {
  const section = (name, lines) => `$${name}\n${lines.length}\n${lines.join("\n")}\n$End${name}\n`;
  return `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${section("Nodes", nodes)}${section("Elements", elements)}`;
}

describe.each([
  ["2.2", VERSION_2],
  ["4.1", VERSION_4],
])("format %s", (_, text) => {
  test.each(Object.keys(SAVED))("is read %s", async (way) => {
    const { mesh, warnings } = await readGmsh(SAVED[way](text));
    expectValidMesh(mesh);
    expect(contentOf(mesh)).toEqual(CONTENT);
    expect([...mesh.vertexIds]).toEqual([40, 10, 9000000000, 20]);
    expect([...mesh.elementIds]).toEqual([31, 8]);
    expect(mesh.regions.labels).toHaveLength(2);
    expect(warnings).toEqual([]);
  });

  test("is refused wherever it is cut short", async () => {
    const bytes = encodeText(text.trimEnd());
    for (let length = 0; length < bytes.length; length++) {
      await expect(readGmsh(bytes.subarray(0, length))).rejects.toBeInstanceOf(MonomeshError);
    }
  });

  test("gives a mesh or a typed error after random damage", async () => {
    const random = seededRandom(1);
    const pick = (items) => items[Math.floor(random() * items.length)];
    const junk = ["", "-1", "0", "3", "1e400", "nan", "4000000000", "1e15", "2.5", "$End", '"', "\n", "1 1"];
    for (let trial = 0; trial < 1500; trial++) {
      const words = text.split(/(\s)/);
      for (let edit = 0; edit <= trial % 2; edit++)
        words[Math.floor(random() * words.length)] = pick(pick([junk, words]));
      await readGmsh(words.join("")).then(
        ({ mesh }) => expect(mesh.coords.every(Number.isFinite)).toBe(true),
        (error) => expect(error).toMatchObject({ name: "MonomeshError", place: { file: "in.msh" } }),
      );
    }
  });
});

test("a name of format 2.0 has no dimension", async () => {
  const text = VERSION_2.replace("2.2", "2").replace(NAMES, '$PhysicalNames\n1\n5 "12 m"\n$EndPhysicalNames\n');
  expect(contentOf((await readGmsh(text)).mesh).lines).toEqual(["0,0 1,0: 5=12 m"]);
});

test.each([true, false])("binary 2.2 is read, little-endian: %s", async (little) => {
  const pack = (size, method, values) => {
    const view = new DataView(new ArrayBuffer(size * values.length));
    for (const [index, value] of values.entries()) view[method](size * index, value, little);
    return new Uint8Array(view.buffer);
  };
  const ints = (...values) => pack(4, "setInt32", values);
  const node = (id, x, y) => [ints(id), pack(8, "setFloat64", [x, y, 0])];
  const bytes = Buffer.concat(
    [
      ["$MeshFormat\n2.2 1 8\n", ints(1), "\n$EndMeshFormat\n$Nodes\n3\n"],
      [...node(10, 0, 0), ...node(32, 0.1, 0), ...node(13, 0, 1), "\n$EndNodes\n$Elements\n1\n"],
      [ints(2, 1, 2, 1, 4, 1, 10, 32, 13), "\n$EndElements\n"],
    ].flatMap((parts) => parts.map((part) => Buffer.from(part))),
  );
  expect(contentOf((await readGmsh(bytes)).mesh).triangles).toEqual(["0,0 0,1 0.1,0: 4=4"]);
  await expect(readGmsh(bytes.subarray(0, 95))).rejects.toThrow(/byte 89: expected a node.s y, but the file ends/);
});

test("a triangle of higher order is taken by its corners", async () => {
  const nodes = ["1 0 0 0", "2 2 0 0", "3 0 2 0", "4 1 0 0", "5 1 1 0", "6 0 1 0"];
  const { mesh, warnings } = await readGmsh(small(nodes, ["1 9 0 1 2 3 4 5 6", "2 8 1 3 1 2 4"]));
  expect(contentOf(mesh)).toEqual({ triangles: ["0,0 0,2 2,0: "], lines: ["0,0 2,0: 3=3"], points: [] });
  expect(warnings).toEqual([expect.stringMatching(/^in.msh: .*higher order.*linear elements/)]);
});

test.each([
  [["1 0 0 7", "2 2 0 7", "3 0 3 7"], []],
  [["1 0 4 0", "2 2 4 0", "3 0 4 3"], [expect.stringMatching(/plane y = 4; its x and z/)]],
])("a planar mesh in 3D is read in its plane", async (nodes, expected) => {
  const { mesh, warnings } = await readGmsh(small(nodes, ["1 2 0 1 2 3"]));
  expect([...mesh.coords]).toEqual([0, 0, 2, 0, 0, 3]);
  expect(warnings).toEqual(expected);
});

test("a line that is no edge and data on corners are not dropped silently", async () => {
  const extra = "$ElementNodeData\n$EndElementNodeData\n";
  const { warnings } = await readGmsh(VERSION_2.replace("5 1 10 20\n", "5 1 40 20\n") + extra);
  expect(warnings.join("\n")).toMatch(/\$ElementNodeData.*\n.*node 40.*no edge/);
});

const CORNERS = ["1 0 0 0", "2 1 0 0", "3 1 1 0", "4 0 1 0"];
const tiny = ["1 0 0 0", "2 1e-12 0 0", "3 1e-12 1e-12 0", "4 0 1e-12 1e-14"];

test.each([
  [small(CORNERS, ["1 2 0 1 2 3", "6 3 0 1 2 3 4"]), "unsupported", /line 14: element 6 is a quadrilateral/],
  [small(CORNERS, ["5 3 0 1 2 3 4", "6 7 0 1 2 3 4 1"]), "unsupported", /element 6 is a pyramid: only volume meshes/],
  [small(CORNERS, ["6 999 0 1 2 3 4"]), "unsupported", /type 999/],
  [small(tiny, ["1 2 0 1 2 3", "2 2 0 1 3 4"]), "unsupported", /curved surface/],
  [small(CORNERS, ["1 1 0 1 2"]), "invalid-mesh", /no triangles.*Physical Surface/],
  [small(CORNERS, ["1 2 0 1 2 8"]), "invalid-file", /line 13: element 1 uses node 8/],
  [small(CORNERS, ["1 2 0 1 2", "2 2 0 1 3 4"]), "invalid-file", /line 13: element 1 has only 2/],
  [small(CORNERS, ["1 2 0 1 2 3 4"]), "invalid-file", /line 13: expected the line to end/],
  [small(["1 0 0", ...CORNERS.slice(1)], ["1 2 0 1 2 3"]), "invalid-file", /line 6: node 1 .* three coordinates/],
  [small([...CORNERS, "2 3 3 0"], ["1 2 0 1 2 3"]), "invalid-file", /line 10: node 2 is listed twice/],
  [VERSION_2.replace("20 1 0 0", "20 1,5 0 0"), "invalid-file", /line 15: .*"1,5".*comma/],
  [VERSION_2.replace("$Elements\n5", "$Elements\n4"), "invalid-file", /line 27: expected \$EndElements/],
  [VERSION_2.replace("$Nodes\n5", "$Nodes\n9000000"), "invalid-file", /line 11: 9000000 nodes are announced/],
  [VERSION_2.replace("$Nodes\n5", "$Nodes\n99999999999"), "limit-exceeded", /over the limit/],
  [VERSION_4.replace("4 4 1 31", "4 5 1 31"), "invalid-file", /hold 4 elements, but 5/],
  [VERSION_4.replace("4.1", "3"), "unsupported", /format 3/],
  ["$NOD\n0\n$ENDNOD\n", "unsupported", /format 1/],
])("refusal %# names its cause", async (text, code, message) => {
  await expect(readGmsh(text)).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
});
