import type { DataArray } from "./grid.ts";

/** The orders of a mesh's fields. Those of 6 and 9 components are VTK's own. */
const ORDERS: readonly (readonly string[])[] = [
  ["XX", "XY", "YY"],
  ["XX", "XY", "YX", "YY"],
  ["XX", "YY", "ZZ", "XY", "YZ", "XZ"],
  ["XX", "XY", "XZ", "YX", "YY", "YZ", "ZX", "ZY", "ZZ"],
];

/** The names of a tensor's components, or none if no tensor has so many. */
export function tensorComponents(components: number): readonly string[] {
  return ORDERS.find((order: readonly string[]): boolean => order.length === components) ?? [];
}

/** An array whose components are named as a tensor's becomes one, with zeros for those that it lacks. */
export function inTensorOrder(array: DataArray): DataArray {
  const names = array.componentNames.map((name: string): string => name.toUpperCase());
  if (array.components < 3 || new Set(names).size !== array.components) return array;
  const isSymmetric = !names.some((name: string): boolean => name[0] !== name[1] && names.includes(name[1] + name[0]));
  const wanted = isSymmetric ? names.map((name: string): string => [...name].sort().join("")) : names;
  const order = ORDERS.find((candidate: readonly string[]): boolean =>
    wanted.every((name: string): boolean => candidate.includes(name)),
  );
  if (order === undefined) return array;
  const tuples = array.values.length / array.components;
  const values = new Float64Array(tuples * order.length);
  wanted.forEach((name: string, from: number): void => {
    const to = order.indexOf(name);
    for (let tuple = 0; tuple < tuples; tuple++) {
      values[tuple * order.length + to] = array.values[tuple * array.components + from];
    }
  });
  return { name: array.name, components: order.length, componentNames: order, isTensor: true, values };
}
