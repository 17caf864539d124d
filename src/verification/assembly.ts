import { MonomeshError } from "../base/errors.ts";
import type { AnyDiscretisation } from "../contract/scheme.ts";
import { type DiffusionMatrix, findComponents, mergeRepeats } from "../math/sparse/matrix.ts";
import { NONE } from "../mesh/half-edges.ts";
import { describeUnknown, simplexOf } from "./simplex.ts";

/** The matrix entries between the free rows and one fixed unknown, by row. */
export type FixedColumn = Map<number, number>;

/** The matrix of the unknowns that Dirichlet data leaves free. Its row sums come from the couplings to fixed ones, reaction and storage. */
export interface FreeMatrix extends DiffusionMatrix {
  /** The unknown that each row stands for. */
  readonly unknownOf: Int32Array;
  /** The row of each unknown; NONE for a fixed one. */
  readonly rowOf: Int32Array;
  /** By fixed unknown, for those that share an element with a free one. */
  readonly fixedColumns: ReadonlyMap<number, FixedColumn>;
  /** The set of coupled rows that each row is in. The sets are numbered in the order of their first rows. */
  readonly componentOf: Int32Array;
}

/** Sums the element matrices. Throws if a part of the mesh has no Dirichlet data, reaction or storage, as the matrix is then singular. */
export function assemble(system: AnyDiscretisation): FreeMatrix {
  const { rowOf, unknownOf } = numberRows(system.isFixed);
  const start = findRowStarts(system, rowOf, unknownOf.length);
  const listed = { ...sumCouplings(system, rowOf, start), start };
  // In the plane an entry is listed twice at most, which costs less than merging.
  const entries = system.dimension === 3 ? { ...listed, ...mergeRepeats(listed) } : listed;
  const matrix = { ...entries, unknownOf, rowOf, componentOf: findComponents(entries) };
  requireDirichletData(system, matrix);
  return matrix;
}

function numberRows(isFixed: Uint8Array): Pick<FreeMatrix, "rowOf" | "unknownOf"> {
  const rowOf = new Int32Array(isFixed.length).fill(NONE);
  const unknownOf = new Int32Array(isFixed.length);
  let rows = 0;
  for (let unknown = 0; unknown < isFixed.length; unknown++) {
    if (isFixed[unknown]) continue;
    rowOf[unknown] = rows;
    unknownOf[rows++] = unknown;
  }
  return { rowOf, unknownOf: unknownOf.subarray(0, rows) };
}

function findRowStarts(system: AnyDiscretisation, rowOf: Int32Array, rows: number): Int32Array {
  const { unknownsOf } = system;
  const { corners } = simplexOf(system);
  const start = new Int32Array(rows + 1);
  for (let first = 0; first < unknownsOf.length; first += corners) {
    let otherRows = -1;
    for (let slot = first; slot < first + corners; slot++) otherRows += Number(rowOf[unknownsOf[slot]] !== NONE);
    for (let slot = first; slot < first + corners; slot++) {
      const row = rowOf[unknownsOf[slot]];
      if (row !== NONE) start[row + 1] += otherRows;
    }
  }
  for (let row = 0; row < rows; row++) start[row + 1] += start[row];
  return start;
}

function sumCouplings(
  system: AnyDiscretisation,
  rowOf: Int32Array,
  start: Int32Array,
): Pick<FreeMatrix, "neighbours" | "offDiagonal" | "mirrored" | "diagonal" | "rowSums" | "fixedColumns"> {
  const { unknownsOf, couplings, reverseCouplings = couplings } = system;
  const { corners, ends } = simplexOf(system);
  const rows = start.length - 1;
  const neighbours = new Int32Array(start[rows]);
  const offDiagonal = new Float64Array(start[rows]);
  const mirrored = system.reverseCouplings && new Float64Array(start[rows]);
  const rowSums = new Float64Array(rows);
  system.rowSums?.forEach((sum: number, unknown: number): void => {
    if (rowOf[unknown] !== NONE) rowSums[rowOf[unknown]] = sum;
  });
  const diagonal = rowSums.slice();
  const fixedColumns = new Map<number, FixedColumn>();
  const cursor = start.slice();
  const coupleToFixed = (row: number, fixed: number, entry: number): void => {
    const entries: FixedColumn = fixedColumns.get(fixed) ?? new Map();
    fixedColumns.set(fixed, entries.set(row, (entries.get(row) ?? 0) + entry));
    diagonal[row] -= entry;
    rowSums[row] -= entry;
  };
  const couple = (row: number, column: number, entry: number, mirror: number): void => {
    const at = cursor[row]++;
    neighbours[at] = column;
    offDiagonal[at] = entry;
    if (mirrored) mirrored[at] = mirror;
    diagonal[row] -= entry;
  };
  for (let slot = 0, cell = 0; slot < couplings.length; cell += corners) {
    for (let end = 0; end < ends.length; end += 2, slot++) {
      const first = unknownsOf[cell + ends[end]];
      const second = unknownsOf[cell + ends[end + 1]];
      const firstRow = rowOf[first];
      const secondRow = rowOf[second];
      if (firstRow !== NONE && secondRow !== NONE) {
        couple(firstRow, secondRow, couplings[slot], reverseCouplings[slot]);
        couple(secondRow, firstRow, reverseCouplings[slot], couplings[slot]);
      } else if (firstRow !== NONE) coupleToFixed(firstRow, second, couplings[slot]);
      else if (secondRow !== NONE) coupleToFixed(secondRow, first, reverseCouplings[slot]);
    }
  }
  return { neighbours, offDiagonal, mirrored, diagonal, rowSums, fixedColumns };
}

function requireDirichletData(system: AnyDiscretisation, { unknownOf, fixedColumns, componentOf }: FreeMatrix): void {
  const hasData = new Uint8Array(componentOf.length);
  for (const column of fixedColumns.values()) for (const row of column.keys()) hasData[componentOf[row]] = 1;
  const { rowSums } = system;
  for (let row = 0; rowSums && row < unknownOf.length; row++)
    if (rowSums[unknownOf[row]] > 0) hasData[componentOf[row]] = 1;
  const row = componentOf.findIndex((component: number): boolean => !hasData[component]);
  if (row < 0) return;
  throw new MonomeshError(
    "no-dirichlet-boundary",
    `The part of the domain that contains ${describeUnknown(system, unknownOf[row])} has no ` +
      "Dirichlet boundary, so the solution there is not unique. Give a value instead of a flux on some of its boundary.",
  );
}
