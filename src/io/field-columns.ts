// Fields in formats that have only columns of numbers. Comments at the end of the file keep their names and shapes.

import type { AnyMesh, MeshField } from "../mesh/mesh.ts";

export type FieldShape = Pick<MeshField, "name" | "components" | "isTensor">;

const NOTE = /^# field on (vertices|elements): ([1-9]\d*) (tensor )?columns? ("(?:[^"\\\r\n]|\\.)*")[ \t]*$/gm;

/** The fields that columns can hold, which have no gaps. A warning names each of the others. */
export function completeFields({ fields = [] }: AnyMesh, warn: (message: string) => void): MeshField[] {
  return fields.filter(({ name, values }: MeshField): boolean => {
    const isComplete = values.every(Number.isFinite);
    if (!isComplete) warn(`the format cannot mark missing values, so the field ${JSON.stringify(name)} is left out`);
    return isComplete;
  });
}

/** A comment line for each field, which `fieldsOfColumns` understands. */
export function fieldNotes(fields: readonly MeshField[]): string {
  const note = ({ name, on, components, isTensor }: MeshField): string =>
    `# field on ${on}: ${components} ${isTensor ? "tensor " : ""}column${components > 1 ? "s" : ""} ${JSON.stringify(name)}\n`;
  return fields.map(note).join("");
}

/** Splits a table, given row by row, as the `notes` say if they account for all its columns, or else into `shapes`. */
export function fieldsOfColumns(
  table: Float64Array,
  on: MeshField["on"],
  shapes: readonly FieldShape[],
  notes: string,
): MeshField[] {
  const width = widthOf(shapes);
  const noted = notedShapes(notes, on);
  let offset = 0;
  return (widthOf(noted) === width ? noted : shapes).map((shape: FieldShape): MeshField => {
    const { components } = shape;
    const values = new Float64Array((table.length / width) * components);
    for (let row = 0; row * components < values.length; row++) {
      for (let part = 0; part < components; part++)
        values[row * components + part] = table[row * width + offset + part];
    }
    offset += components;
    return { ...shape, on, values };
  });
}

function widthOf(shapes: readonly FieldShape[]): number {
  return shapes.reduce((sum: number, { components }: FieldShape): number => sum + components, 0);
}

function notedShapes(notes: string, on: MeshField["on"]): FieldShape[] {
  const shapes: FieldShape[] = [];
  for (const [, place, columns, tensor, quoted] of notes.matchAll(NOTE)) {
    if (place !== on) continue;
    try {
      shapes.push({ name: JSON.parse(quoted), components: Number(columns), ...(tensor && { isTensor: true }) });
    } catch {
      // A comment that only resembles a note is no fault of the file.
      return [];
    }
  }
  return shapes;
}
