// `corners` are x, y and z of the four corners of a tetrahedron.

/** Writes |f_i| n_i, the area times the outward normal of the face opposite each corner. Returns the signed volume. */
export function faceNormals(corners: Float64Array, out: Float64Array): number {
  halfCross(corners, 3, 6, 9, out, 0);
  halfCross(corners, 0, 9, 6, out, 3);
  halfCross(corners, 0, 3, 9, out, 6);
  halfCross(corners, 0, 6, 3, out, 9);
  return (
    -(
      out[9] * (corners[9] - corners[0]) +
      out[10] * (corners[10] - corners[1]) +
      out[11] * (corners[11] - corners[2])
    ) / 3
  );
}

/** (b - a) x (c - a) / 2, for the corners that start at a, b and c. */
function halfCross(corners: Float64Array, a: number, b: number, c: number, out: Float64Array, to: number): void {
  const ux = corners[b] - corners[a];
  const uy = corners[b + 1] - corners[a + 1];
  const uz = corners[b + 2] - corners[a + 2];
  const vx = corners[c] - corners[a];
  const vy = corners[c + 1] - corners[a + 1];
  const vz = corners[c + 2] - corners[a + 2];
  out[to] = (uy * vz - uz * vy) / 2;
  out[to + 1] = (uz * vx - ux * vz) / 2;
  out[to + 2] = (ux * vy - uy * vx) / 2;
}

export function longestEdge(corners: Float64Array): number {
  let longest = 0;
  for (let from = 0; from < 9; from += 3) {
    for (let to = from + 3; to < 12; to += 3) {
      const dx = corners[to] - corners[from];
      const dy = corners[to + 1] - corners[from + 1];
      const dz = corners[to + 2] - corners[from + 2];
      longest = Math.max(longest, dx * dx + dy * dy + dz * dz);
    }
  }
  return Math.sqrt(longest);
}

/** The tensor times each normal, and the normals' lengths in it. */
const fluxes = new Float64Array(12);
const lengths = new Float64Array(4);

/**
 * Writes the cosines of the dihedral angles between the faces 01, 02, 03, 12, 13 and 23 in the metric of the inverse of
 * `tensor`, and then the smallest. Normals are covectors, so they are measured in the tensor itself.
 */
export function dihedralCosines(normals: Float64Array, tensor: Float64Array, out: Float64Array): void {
  const scale = 1 / (tensor[0] + tensor[1] + tensor[2]);
  for (let face = 0, at = 0; face < 4; face++, at += 3) {
    const x = normals[at];
    const y = normals[at + 1];
    const z = normals[at + 2];
    fluxes[at] = scale * (tensor[0] * x + tensor[3] * y + tensor[5] * z);
    fluxes[at + 1] = scale * (tensor[3] * x + tensor[1] * y + tensor[4] * z);
    fluxes[at + 2] = scale * (tensor[5] * x + tensor[4] * y + tensor[2] * z);
    lengths[face] = Math.sqrt(fluxThrough(normals, at, at));
  }
  out[6] = Infinity;
  for (let first = 0, pair = 0; first < 3; first++) {
    for (let second = first + 1; second < 4; second++, pair++) {
      out[pair] = -fluxThrough(normals, 3 * first, 3 * second) / (lengths[first] * lengths[second]);
      out[6] = Math.min(out[6], out[pair]);
    }
  }
}

function fluxThrough(normals: Float64Array, flux: number, normal: number): number {
  return (
    fluxes[flux] * normals[normal] + fluxes[flux + 1] * normals[normal + 1] + fluxes[flux + 2] * normals[normal + 2]
  );
}
