import { concatenate } from "../../../shared/arrays.ts";
import type { DataArray, Piece } from "../grid.ts";

/**
 * For each point of all pieces, counted through them, the point that stands for it. Pieces repeat the points that they
 * share. Equal points within one piece stay apart, because they may be the sides of a crack.
 */
export function sharedPoints(pieces: readonly Piece[]): Int32Array {
  const points = concatenate(pieces.map((piece: Piece): Float64Array => piece.points));
  const representative = new Int32Array(points.length / 3).map((_: number, point: number): number => point);
  if (pieces.length === 1) return representative;
  const pieceOf = new Int32Array(representative.length);
  let start = 0;
  for (const [index, piece] of pieces.entries()) {
    pieceOf.fill(index, start, start + piece.points.length / 3);
    start += piece.points.length / 3;
  }
  const compare = (first: number, second: number): number =>
    points[3 * first] - points[3 * second] ||
    points[3 * first + 1] - points[3 * second + 1] ||
    points[3 * first + 2] - points[3 * second + 2];
  const sorted = representative.toSorted(
    (first: number, second: number): number => compare(first, second) || first - second,
  );
  let earliest = sorted[0];
  for (const point of sorted) {
    if (compare(earliest, point) !== 0) earliest = point;
    else if (pieceOf[point] !== pieceOf[earliest]) representative[point] = earliest;
  }
  return representative;
}

/** Joins the arrays of one name from each piece's list. */
export function joinArrays(lists: readonly (readonly DataArray[])[], warn: (message: string) => void): DataArray[] {
  if (lists.length === 1) return [...lists[0]];
  const partsByName = new Map<string, DataArray[]>();
  for (const array of lists.flat()) {
    const parts = partsByName.get(array.name);
    if (parts === undefined) partsByName.set(array.name, [array]);
    else if (parts[0].components === array.components) parts.push(array);
  }
  return [...partsByName].flatMap(([name, parts]: [string, DataArray[]]): DataArray | [] => {
    if (parts.length === lists.length) {
      return { ...parts[0], values: concatenate(parts.map(({ values }: DataArray): Float64Array => values)) };
    }
    warn(`the array ${JSON.stringify(name)} is not the same in every piece, and is left out`);
    return [];
  });
}
