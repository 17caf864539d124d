import { describe, expect, it } from "vitest";
import { BUNDLED_PLUGINS } from "../../plugins/index.ts";
import { encodeMesh, readMesh } from "../../src/index.ts";
import { readContent } from "../../src/io/formats.ts";
import { fieldsOnMesh } from "../../src/mesh/build/listing.ts";
import { positionsOf } from "../../src/mesh/plane.ts";
import { weldVertices } from "../../src/mesh/search/proximity.ts";
import { createHost } from "../../src/pipeline/host.ts";
import { meshOfArrays } from "../../src/pipeline/input/given-mesh.ts";

const fileOf = (name, text) => ({ name, bytes: new TextEncoder().encode(text) });
const { readers } = createHost(BUNDLED_PLUGINS, {}).registry;
const CELLS = 6;
const GRID = (() => {
  const coords = [];
  const triangles = [];
  for (let row = 0; row <= CELLS; row++) {
    for (let column = 0; column <= CELLS; column++) {
      const vertex = coords.push(column / CELLS, row / CELLS) / 2 - 1;
      const above = vertex + CELLS + 1;
      if (row < CELLS && column < CELLS) triangles.push(vertex, vertex + 1, above + 1, vertex, above + 1, above);
    }
  }
  return { coords, triangles };
})();
const NODES = GRID.coords.length / 2;

function given(raw, mergeNodes = false) {
  const host = createHost(BUNDLED_PLUGINS, { mergeNodes });
  return { mesh: meshOfArrays(host, raw), said: host.warnings.join("\n"), notes: host.notes };
}

async function read(file, options = {}) {
  const warnings = [];
  const mesh = await readMesh(file, { ...options, onWarning: (warning) => warnings.push(warning) });
  return { mesh, said: warnings.join("\n") };
}

/** The grid and a copy of it, moved by (dx, dy). */
function pair(dx, dy = 0) {
  return {
    coords: [...GRID.coords, ...GRID.coords.map((value, at) => value + (at % 2 === 0 ? dx : dy))],
    triangles: [...GRID.triangles, ...GRID.triangles.map((vertex) => vertex + NODES)],
  };
}

/** A legacy VTK file with `place(x, y, node)` as the text of each point. */
function vtk({ coords, triangles }, type, place) {
  const points = Array.from({ length: coords.length / 2 }, (_, node) =>
    place(coords[2 * node], coords[2 * node + 1], node).join(" "),
  );
  const cells = Array.from(
    { length: triangles.length / 3 },
    (_, cell) => `3 ${triangles.slice(3 * cell, 3 * cell + 3).join(" ")}`,
  );
  const head = `# vtk DataFile Version 3.0\nmesh\nASCII\nDATASET POLYDATA\nPOINTS ${points.length} ${type}`;
  return fileOf("a.vtk", [head, ...points, `POLYGONS ${cells.length} ${4 * cells.length}`, ...cells, ""].join("\n"));
}

describe("nodes that coincide", () => {
  it.each([0, 1e-14, 1e-4])("names parts that are %d apart, and joins them on request", (gap) => {
    expect(given(pair(1 + gap)).said).toMatch(/separate parts touch.* 7 nodes.* at \(1.* apart; --merge-nodes/);
    const { mesh, said, notes } = given(pair(1 + gap), true);
    expect([mesh.coords.length / 2, said, notes.length]).toEqual([2 * NODES - 7, "", 1]);
  });

  it("leaves a whole mesh and a wide gap alone", () => {
    for (const raw of [GRID, pair(1.01)]) {
      expect(given(raw).said).toBe("");
      expect(Array.from(given(raw, true).mesh.coords)).toEqual(raw.coords);
    }
  });

  it("names the cure for an overlap, and a gap that has none", () => {
    expect(() => given(pair(1 - 1e-6))).toThrow(/--merge-nodes cures/);
    expect(given(pair(1 - 1e-6), true).said).toBe("");
    expect(given(pair(1.0001, 0.05), true).said).toMatch(/is 0.0001 from an edge of another part/);
  });

  it("tells a partly unmerged seam from a crack that has a name", () => {
    const raw = pair(1);
    raw.triangles = raw.triangles.map((vertex) => (vertex === NODES ? CELLS : vertex));
    expect(given(raw).said).toMatch(/6 nodes.*crack.*--merge-nodes/);
    const vertices = [0, 1, 2, 3, 4, 5].flatMap((row) => [7 * row + 6, 7 * row + 13]);
    expect(given({ ...raw, lines: { vertices, labelOf: [0, 0, 0, 0, 0, 0], labels: [[{ tag: 1 }]] } }).said).toBe("");
  });

  it("keeps labels, fields, periodic pairs and the order of the file's nodes", () => {
    const raw = pair(1);
    const field = {
      name: "x",
      on: "vertices",
      components: 1,
      values: Float64Array.from(raw.coords.filter((_, at) => at % 2 === 0)),
    };
    const lines = { vertices: [6, 13, NODES, NODES + 7], labelOf: [0, 1], labels: [[{ tag: 1 }], [{ tag: 2 }]] };
    const { mesh, said } = given(
      { ...raw, lines, fields: [field], periodic: [{ dimension: 1, pairs: [NODES + 6, NODES] }] },
      true,
    );
    const abscissas = mesh.coords.filter((_, at) => at % 2 === 0);
    expect(said).toBe("");
    expect(mesh.lines.labels).toEqual([[{ tag: 1 }, { tag: 2 }]]);
    expect(mesh.fields[0].values).toEqual(abscissas);
    expect(fieldsOnMesh(mesh, [field])[0].values).toEqual(abscissas);
    expect(Array.from(mesh.periodic[0].pairs, (vertex) => abscissas[vertex])).toEqual([2, 1]);
    const jumping = { ...field, values: field.values.map((_, node) => node) };
    expect(given({ ...raw, fields: [jumping] }, true).said).toMatch(/"x" differs/);
  });

  it("joins loose triangles in a tilted plane whose copies of a node are rounded apart", async () => {
    const coords = GRID.triangles.flatMap((vertex) => GRID.coords.slice(2 * vertex, 2 * vertex + 2));
    const soup = { coords, triangles: GRID.triangles.map((_, corner) => corner) };
    const file = vtk(soup, "double", (x, y, node) =>
      [0.6 * x, 0.8 * x, y + 3e-5 * Math.sin(node)].map((value) => value.toFixed(4)),
    );
    const { mesh } = await read(file, { mergeNodes: true });
    expect(mesh.coords.length / 2).toBe(NODES);
    expect(positionsOf(mesh).every((value) => Number(value.toFixed(4)) === value)).toBe(true);
  });

  it("finds them in three dimensions", () => {
    const coords = Float64Array.of(1, 2, 3, 1, 2, 4, 1, 2, 3.001);
    expect(Array.from(weldVertices(coords, Int32Array.of(0, 1, 2), () => 0.01, 3))).toEqual([0, 1, 0]);
  });
});

describe("the precision of a file", () => {
  const section = (x, y, bulge) => [7 + 8.7758256 * x, 3 + 4.7942554 * x + bulge * x * x, 9.1 * y + 1.3 * x];

  it.each([
    ["single precision", "float", String],
    ["singles in a file of doubles", "double", Math.fround],
    ["six digits", "float", (value) => value.toPrecision(6)],
    ["three decimals", "double", (value) => value.toFixed(3)],
  ])("decides what is flat: %s", async (_, type, print) => {
    expect((await read(vtk(GRID, type, (x, y) => section(x, y, 0).map((value) => print(value))))).said).toMatch(
      /^[^\n]*tilted plane[^\n]*$/,
    );
    await expect(read(vtk(GRID, type, (x, y) => section(x, y, 0.05).map((value) => print(value))))).rejects.toThrow(
      /curved/,
    );
  });

  it("lets a changed section be read again", async () => {
    const { mesh } = await read(vtk(GRID, "float", (x, y) => section(x, y, 0)));
    const coords = mesh.coords.map((value, at) => (at === 2 * 24 ? value + 0.01 * Math.PI : value));
    const [file] = encodeMesh("a.vtu", { ...mesh, coords });
    expect((await read(file)).mesh.triangles).toEqual(mesh.triangles);
  });

  it("warns of map coordinates that have been through single precision, and of no others", async () => {
    const map = (x, y) => [441000 + 61.7 * x + 13.3 * y, 6329000 + 58.1 * y - 7.7 * x, 0];
    const said = async (type, place) => (await read(vtk(GRID, type, place))).said;
    expect(await said("float", map)).toMatch(/single precision.*steps of 0.5/);
    expect(await said("double", (x, y) => map(x, y).map(Math.fround))).toMatch(/single precision/);
    expect(await said("double", map)).toBe("");
    expect(await said("double", (x, y) => [441000 + 15 * x, 6329000 + 15 * y, 0])).toBe("");
    expect(await said("float", (x, y) => [x, y, 0])).toBe("");
  });
});

describe("Gmsh's views", () => {
  const HEAD = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n";
  const MESH = `${HEAD}$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n$EndNodes\n$Elements\n3\n1 1 2 1 1 1 2\n7 2 2 1 1 1 2 3\n8 2 2 1 1 1 3 4\n$EndElements\n`;
  const view = (name, ...rows) =>
    `$ElementData\n1\n"${name}"\n0\n3\n0\n1\n${rows.length}\n${rows.join("\n")}\n$EndElementData\n`;

  it("are read when appended, with the mesh or without", async () => {
    const text = MESH + view("a", "7 1", "8 2") + MESH + view("b", "7 3", "8 4") + HEAD + view("c", "7 5", "8 6");
    const { mesh } = await read(fileOf("a.msh", text));
    expect(mesh.fields.flatMap(({ values }) => [...values])).toEqual([1, 2, 3, 4, 5, 6]);
    await expect(read(fileOf("a.msh", MESH + MESH.replace("3 1 1 0", "3 1 2 0")))).rejects.toThrow(
      /differs from the first/,
    );
  });

  it("go by their tags when they have a file of their own", async () => {
    const { mesh } = await read(fileOf("a.msh", MESH));
    const fit = async (...rows) =>
      fieldsOnMesh(mesh, (await readContent(fileOf("k.msh", HEAD + view("K", ...rows)), readers)).fields);
    expect(Array.from((await fit("8 20", "1 0", "7 10"))[0].values)).toEqual([10, 20]);
    await expect(fit("20 1", "21 1")).rejects.toThrow(/another mesh/);
  });
});

describe("counts with a plus sign", () => {
  it.each(["gmsh", "gmsh2", "freefem", "medit", "vtu"])("are read in the format %s", async (format) => {
    const [{ bytes }] = encodeMesh("a.x", GRID, { format });
    const text = new TextDecoder().decode(bytes);
    const signed = format === "vtu" ? text.replace(/(NumberOf\w+=")/g, "$1+") : text.replace(/(?<!\S)(?=\d)/g, "+");
    expect((await read(fileOf("a.x", signed))).mesh).toEqual((await read(fileOf("a.x", text))).mesh);
  });

  it("are read in outlines and metrics", async () => {
    const poly = "+3 +2 +0 +0\n1 0 0\n2 1 0\n3 0 1\n+3 +0\n1 1 2\n2 2 3\n3 3 1\n+0\n";
    expect((await readContent(fileOf("a.poly", poly), readers)).kind).toBe("outline");
    expect((await readContent(fileOf("a.mtr", "+2 +1\n1\n2\n"), readers)).kind).toBe("fields");
  });
});

describe("Triangle's .poly beside an .edge file", () => {
  const readWith = (segment) => {
    const texts = {
      "a.ele": "2 3 0\n1 1 2 3\n2 1 3 4\n",
      "a.node": "4 2 0 1\n1 0 0 1\n2 1 0 1\n3 1 1 1\n4 0 1 1\n",
      "a.edge": "5 1\n1 1 2 1\n2 2 3 1\n3 3 4 1\n4 4 1 1\n5 1 3 0\n",
      "a.poly": `0 2 0 1\n2 1\n1 2 1 1\n2 ${segment} 0\n0\n`,
    };
    return read("a.ele", {
      files: { exists: async (name) => name in texts, read: async (name) => fileOf(name, texts[name]) },
    });
  };

  it("gives the segments that have no marker", async () => {
    const { mesh, said } = await readWith("3 1");
    expect([Array.from(mesh.lines.vertices.subarray(8)), said]).toEqual([[0, 2], ""]);
  });

  it("is left out if it is of another mesh", async () => {
    const { mesh, said } = await readWith("2 4");
    expect(mesh.lines.labelOf.length).toBe(4);
    expect(said).toMatch(/another mesh/);
  });
});

describe("VTK arrays past the limit", () => {
  it("are refused before the first is decoded", async () => {
    const array = (components) =>
      `<DataArray type="Float64" NumberOfComponents="${components}" format="binary">damaged</DataArray>`;
    const piece = `<Piece NumberOfPoints="1000000" NumberOfCells="0"><Points>${array(3)}</Points><PointData>${array(9).repeat(30)}</PointData></Piece>`;
    const text = `<VTKFile type="UnstructuredGrid"><UnstructuredGrid>${piece}</UnstructuredGrid></VTKFile>`;
    await expect(read(fileOf("a.vtu", text))).rejects.toThrow(/273000000 numbers in arrays are over the limit/);
  });

  it("are refused in a legacy file, whose bits would swell to doubles", async () => {
    const head = "# vtk DataFile Version 3.0\nmesh\nBINARY\nDATASET POLYDATA\nFIELD data 2\na 1 268435456 bit\n";
    const tail = "\nb 1 8 bit\n0\n";
    const bytes = new Uint8Array(head.length + 2 ** 25 + tail.length);
    bytes.set(fileOf("", head).bytes);
    bytes.set(fileOf("", tail).bytes, head.length + 2 ** 25);
    const before = process.memoryUsage().arrayBuffers;
    await expect(read({ name: "a.vtk", bytes })).rejects.toThrow(/over the limit/);
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(2 ** 28);
  });
});
