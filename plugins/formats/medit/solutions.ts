import { type FieldShape, fieldsOfColumns, type MeshField } from "monomesh/core";
import { componentPlaces, componentsOf, SYMMETRIC_MATRIX } from "./keywords.ts";
import type { MeditSource } from "./source.ts";

/** The format's own limit. */
const SOLUTION_LIMIT = 1000;

export type Items = "vertices" | "triangles" | "tetrahedra";

/** A section of solutions, as a table whose tensors are in the order of a `MeshField`. */
export interface Solutions {
  readonly items: Items;
  readonly count: number;
  readonly shapes: readonly Omit<FieldShape, "name">[];
  readonly table: Float64Array;
}

export function readSolutions(source: MeditSource, items: Items, dimension: number): Solutions {
  const { scanner } = source;
  const count = source.count("rows of values", 1);
  const solutions = scanner.checkCount(source.setting("the number of solutions"), "solutions", 2, SOLUTION_LIMIT);
  const shapes: Omit<FieldShape, "name">[] = [];
  const places: number[] = [];
  for (let solution = 0; solution < solutions; solution++) {
    const type = source.setting("the type of a solution");
    const components = componentsOf(type, dimension);
    if (components === 0) throw scanner.error(`a solution has the type ${type}, but the types are 1 to 4`);
    shapes.push({ components, ...(type >= SYMMETRIC_MATRIX && { isTensor: true }) });
    const first = places.length;
    for (const place of componentPlaces(type, dimension)) places.push(first + place);
  }
  const table = new Float64Array(scanner.checkCount(count * places.length, "values", 2));
  for (let row = 0; row < table.length; row += places.length) {
    for (const place of places) table[row + place] = source.real("a solution's value");
  }
  return { items, count, shapes, table };
}

/** The format has no names: a file's only solution is "sol", and several are "sol-1", "sol-2" and so on. */
export function fieldsOf(sections: readonly Solutions[], notes: string): MeshField[] {
  const isAlone = sections.length === 1 && sections[0].shapes.length === 1;
  let number = 0;
  const named = (shape: Omit<FieldShape, "name">): FieldShape => ({
    name: isAlone ? "sol" : `sol-${++number}`,
    ...shape,
  });
  return sections.flatMap(({ items, shapes, table }: Solutions): MeshField[] =>
    fieldsOfColumns(table, items === "vertices" ? items : "elements", shapes.map(named), notes),
  );
}
