/** A rectangle of 2 by 1: regions 7 and 8, the bottom edge 5, and the corner 9 at the origin. */
export const MEDIT = `MeshVersionFormatted 2
# a comment
Dimension 2
Vertices 4
0 0 9
2 0 1
2 1 0
0 1 0
Edges 1
1 2 5
Triangles 2
1 2 3 7
1 4 3 8
Corners 1
1
End
`;

/** The same rectangle, with an unknown section and a scalar on the vertices. */
export function meshb(version: number, littleEndian: boolean): Uint8Array {
  const view = new DataView(new ArrayBuffer(1024));
  let at = 0;
  const put = (value, wide) => {
    if (wide) view.setBigInt64(at, BigInt(value), littleEndian);
    else view.setInt32(at, value, littleEndian);
    at += wide ? 8 : 4;
  };
  const integers = (...values) => {
    for (const value of values) put(value, version === 4);
  };
  const reals = (...values) => {
    for (const value of values) {
      view[version === 1 ? "setFloat32" : "setFloat64"](at, value, littleEndian);
      at += version === 1 ? 4 : 8;
    }
  };
  const section = (code, write) => {
    put(code, false);
    const link = at;
    put(0, version > 2);
    write();
    const end = at;
    at = link;
    put(code === 54 ? 0 : end, version > 2);
    at = end;
  };
  put(1, false);
  put(version, false);
  section(3, () => put(2, false));
  section(4, () => {
    integers(4);
    for (const [x, y, reference] of [
      [0, 0, 9],
      [2, 0, 1],
      [2, 1, 0],
      [0, 1, 0],
    ]) {
      reals(x, y);
      integers(reference);
    }
  });
  section(126, () => integers(2, 6, 6));
  section(5, () => integers(1, 1, 2, 5));
  section(6, () => integers(2, 1, 2, 3, 7, 1, 4, 3, 8));
  section(13, () => integers(1, 1));
  section(62, () => {
    integers(4);
    put(1, false);
    put(1, false);
    reals(0.5, 1, 2, 3);
  });
  section(54, () => {});
  return new Uint8Array(view.buffer, 0, at);
}

export const BAMG_MESH = MEDIT.replace("Vertices", 'Identifier\n"a # Triangles"\nGeometry\n"g.msh"\nVertices')
  .replace("1 2 5", "1 2 5 1")
  .replace("End", "SubDomainFromMesh 1\n3 1 1 7\nEnd");

/** A square of side 4, cut at x = 3, with a unit square in its left part. */
export const BAMG_GEOMETRY = `MeshVersionFormatted 0
Dimension 2
Vertices 12
0 0 0  3 0 0  4 0 0  4 4 0  3 4 0  0 4 0
1 1 0  2 1 0  2 2 0  1 2 0
1 3 6  2 3 0
Edges 11
1 2 1  2 3 1  3 4 2  4 5 2  5 6 2  6 1 2
2 5 3
7 8 4  8 9 4  9 10 4  10 7 4
RequiredVertices 1 11
SubDomain 2
2 1 1 10
2 7 -1 20
`;

export const SOLUTIONS = `MeshVersionFormatted 2
Dimension 3
SolAtTriangles 2
2 1 3
1 11 12 22 13 23 33
2 11 12 22 13 23 33
End
`;

export const NODES = "6 2 1 1\n0 0 0 0.5 1\n1 2 0 1.5 1\n2 0 2 2.5 1\n3 1 0 9 1\n4 1 1 9 1\n5 0 1 9 1\n";
export const ELEMENTS = "# six nodes\n1 6 2\n0 0 1 2 4 5 3 7 0.25\n";
export const EDGES = "3 1\n0 0 1 4\n1 1 2 5\n2 2 0 0\n";

export const SAMPLES: Record<string, Record<string, Uint8Array | string>> = {
  "Medit with solutions": { "a.mesh": MEDIT, "a.sol": SOLUTIONS },
  "Medit binary 1": { "a.meshb": meshb(1, true) },
  "Medit binary 4": { "a.meshb": meshb(4, false) },
  "Medit solutions": { "a.sol": SOLUTIONS },
  "BAMG mesh": { "a.msh": BAMG_MESH },
  "BAMG geometry": { "a.msh": BAMG_GEOMETRY },
  "BAMG metric": { "a.mtr": "2 3\n4 1 9\n1 0 1\n" },
  "Triangle of six nodes": { "a.ele": ELEMENTS, "a.node": NODES, "a.edge": EDGES },
};
