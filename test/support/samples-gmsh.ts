const POSITIONS = [0, 0, 0, 2, 0, 0, 2, 1, 0, 0, 1, 0];
const SHIFT = [1, 0, 0, 2, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

/** A rectangle of two triangles and a line, with periodic sides, a view on nodes and one on elements. */
export function binaryGmsh(version: 2 | 4, littleEndian: boolean): Uint8Array {
  const pack = (bytes, set) => (values) => {
    const view = new DataView(new ArrayBuffer(bytes * values.length));
    for (const [index, value] of values.entries()) set(view, bytes * index, value);
    return new Uint8Array(view.buffer);
  };
  const int = pack(4, (view, at, value) => view.setInt32(at, value, littleEndian));
  const size = pack(8, (view, at, value) => view.setBigInt64(at, BigInt(value), littleEndian));
  const double = pack(8, (view, at, value) => view.setFloat64(at, value, littleEndian));
  const section = (name, ...parts) => [`$${name}\n`, ...parts, `\n$End${name}\n`];
  const view = (name, title, ids) =>
    section(
      name,
      `1\n"${title}"\n1\n0\n3\n0\n1\n${ids.length}\n`,
      ...ids.flatMap((id) => [int([id]), double([id / 2])]),
    );
  const nodes = [1, 2, 3, 4].flatMap((id) => [int([id]), double(POSITIONS.slice(3 * id - 3, 3 * id))]);
  const mesh =
    version === 2
      ? [
          section("Nodes", "4\n", ...nodes),
          section("Elements", "3\n", int([1, 1, 1, 1, 5, 1, 2]), int([2, 2, 1, 2, 6, 1, 2, 3, 3, 6, 1, 3, 4])),
          section("Periodic", `1\n1 2 4\nAffine ${SHIFT.join(" ")}\n2\n2 1\n3 4`),
        ]
      : [
          section("Nodes", size([1, 4, 1, 4]), int([2, 1, 0]), size([4, 1, 2, 3, 4]), double(POSITIONS)),
          section(
            "Elements",
            size([2, 3, 1, 3]),
            int([1, 1, 1]),
            size([1, 1, 1, 2]),
            int([2, 1, 2]),
            size([2, 2, 1, 2, 3, 3, 1, 3, 4]),
          ),
          section("Periodic", size([1]), int([1, 2, 4]), size([16]), double(SHIFT), size([2, 2, 1, 3, 4])),
        ];
  const parts = [
    section("MeshFormat", `${version === 2 ? 2.2 : 4.1} 1 8\n`, int([1])),
    ...mesh,
    view("NodeData", "head", [4, 3, 2, 1]),
    view("ElementData", "k", [1, 2, 3]),
  ];
  return Buffer.concat(parts.flat().map((part) => Buffer.from(part)));
}

export const SAMPLES = {
  "Gmsh 2.2 binary": { "a.msh": binaryGmsh(2, true) },
  "Gmsh 4.1 binary": { "a.msh": binaryGmsh(4, true) },
  "Gmsh 4.1 big-endian": { "a.msh": binaryGmsh(4, false) },
};
