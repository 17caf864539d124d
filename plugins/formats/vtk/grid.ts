/** An array on the points or the cells, tuple after tuple. */
export interface DataArray {
  readonly name: string;
  readonly components: number;
  readonly componentNames: readonly string[];
  readonly isTensor: boolean;
  readonly values: Float64Array;
}

/** Cell i has the points from `connectivity[ends[i - 1]]` up to `connectivity[ends[i]]`, without the last. */
export interface CellList {
  readonly connectivity: Float64Array;
  readonly ends: Float64Array;
  readonly types: Float64Array;
  /** Where the file lists the cells, for errors. */
  readonly place: number;
}

/** A part of a data set, as both kinds of file give it. Its cells count its own points from 0. */
export interface Piece {
  /** Three coordinates a point. */
  readonly points: Float64Array;
  /** Whether the file has them in single precision. */
  readonly isSingle: boolean;
  readonly pointsPlace: number;
  /** In the order of the cell data. */
  readonly cellLists: readonly CellList[];
  readonly pointData: readonly DataArray[];
  readonly cellData: readonly DataArray[];
}

export interface Grid {
  readonly pieces: readonly Piece[];
  /** The bytes of the table of groups, if the file has one. */
  readonly groupTable?: Float64Array;
}

export function cellCount(cellLists: readonly CellList[]): number {
  return cellLists.reduce((sum: number, { types }: CellList): number => sum + types.length, 0);
}
