import { describePoint, MonomeshError } from "../errors.ts";
import { NONE, nextHalfEdge, previousHalfEdge } from "../mesh/half-edges.ts";
import type { Discretisation } from "../plugin/scheme.ts";
import type { SymmetricMatrix } from "../sparse/matrix.ts";

/** The matrix entries between the free rows and one fixed unknown, by row. */
export type FixedColumn = Map<number, number>;

/** The matrix of the unknowns that Dirichlet data leaves free. */
export interface FreeMatrix extends SymmetricMatrix {
  /** The unknown that each row stands for. */
  readonly unknownOf: Int32Array;
  /** The row of each unknown; NONE for a fixed one. */
  readonly rowOf: Int32Array;
  /** By fixed unknown, for those that share a triangle with a free one. */
  readonly fixedColumns: ReadonlyMap<number, FixedColumn>;
  /** How many couplings lead from each row to the nearest Dirichlet data. */
  readonly depth: Int32Array;
  /** The row sums, taken from the couplings to fixed unknowns so that nothing cancels. */
  readonly rowSums: Float64Array;
}

export function describeUnknown({ positions }: Discretisation, unknown: number): string {
  return describePoint(positions[2 * unknown], positions[2 * unknown + 1]);
}

/** Sums the element matrices. Throws if a part of the mesh has no Dirichlet data, as the matrix is then singular. */
export function assemble(system: Discretisation): FreeMatrix {
  const { unknownsOf, couplings, isFixed } = system;
  const rowOf = new Int32Array(isFixed.length);
  let rows = 0;
  for (let unknown = 0; unknown < isFixed.length; unknown++) rowOf[unknown] = isFixed[unknown] ? NONE : rows++;
  const unknownOf = new Int32Array(rows);
  for (let unknown = 0; unknown < isFixed.length; unknown++) if (!isFixed[unknown]) unknownOf[rowOf[unknown]] = unknown;

  const start = findRowStarts(unknownsOf, rowOf, rows);
  const neighbours = new Int32Array(start[rows]);
  const offDiagonal = new Float64Array(start[rows]);
  const diagonal = new Float64Array(rows);
  const rowSums = new Float64Array(rows);
  const depth = new Int32Array(rows);
  const fixedColumns = new Map<number, FixedColumn>();
  const cursor = start.slice();
  const couple = (unknown: number, other: number, slot: number): void => {
    const row = rowOf[unknown];
    const column = rowOf[other];
    if (row === NONE) return;
    diagonal[row] -= couplings[slot];
    if (column === NONE) {
      const entries: FixedColumn = fixedColumns.get(other) ?? new Map();
      fixedColumns.set(other, entries.set(row, (entries.get(row) ?? 0) + couplings[slot]));
      depth[row] = 1;
      rowSums[row] -= couplings[slot];
    } else {
      neighbours[cursor[row]] = column;
      offDiagonal[cursor[row]++] = couplings[slot];
    }
  };
  for (let slot = 0; slot < couplings.length; slot++) {
    const first = unknownsOf[nextHalfEdge(slot)];
    const second = unknownsOf[previousHalfEdge(slot)];
    couple(first, second, slot);
    couple(second, first, slot);
  }

  const matrix = { start, neighbours, offDiagonal, diagonal, unknownOf, rowOf, fixedColumns, depth, rowSums };
  requireDirichletData(system, matrix);
  return matrix;
}

function findRowStarts(unknownsOf: Int32Array, rowOf: Int32Array, rows: number): Int32Array {
  const start = new Int32Array(rows + 1);
  for (let slot = 0; slot < unknownsOf.length; slot++) {
    const first = rowOf[unknownsOf[slot]];
    const second = rowOf[unknownsOf[nextHalfEdge(slot)]];
    if (first === NONE || second === NONE) continue;
    start[first + 1]++;
    start[second + 1]++;
  }
  for (let row = 0; row < rows; row++) start[row + 1] += start[row];
  return start;
}

/** Spreads `depth` through the matrix, from the rows next to Dirichlet data, and throws if any is left out. */
function requireDirichletData(system: Discretisation, matrix: FreeMatrix): void {
  const { start, neighbours, unknownOf, depth } = matrix;
  const queue = new Int32Array(depth.length);
  let tail = 0;
  for (let row = 0; row < depth.length; row++) if (depth[row]) queue[tail++] = row;
  for (let head = 0; head < tail; head++) {
    for (let at = start[queue[head]]; at < start[queue[head] + 1]; at++) {
      if (depth[neighbours[at]]) continue;
      depth[neighbours[at]] = depth[queue[head]] + 1;
      queue[tail++] = neighbours[at];
    }
  }
  if (tail === depth.length) return;
  throw new MonomeshError(
    "no-dirichlet-boundary",
    `The part of the domain that contains ${describeUnknown(system, unknownOf[depth.indexOf(0)])} has no ` +
      "Dirichlet boundary, so the solution there is not unique. Give a value instead of a flux on some of its boundary.",
  );
}
