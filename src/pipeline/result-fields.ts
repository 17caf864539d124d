import { MonomeshError } from "../base/errors.ts";
import { didYouMean, listWords } from "../base/suggest.ts";
import { type AnyMesh, isVolume, type Mesh, type MeshField, type VolumeMesh } from "../mesh/mesh.ts";
import { spatialField } from "../mesh/spatial-field.ts";
import type { AnyResult, Result, VolumeResult } from "../result/result.ts";
import { valuesOn } from "../result/solution.ts";
import { withFields } from "./carry.ts";

const FIELD_KINDS = ["margins", "tensor", "solution"] as const;

/** What of a result can be written as fields of its mesh. */
export type FieldKind = (typeof FIELD_KINDS)[number];

/** Marks the fields as ours, so that they leave the user's alone and replace those of an earlier run. */
const PREFIX = "dmp_";

export function checkFieldKinds(names: readonly string[], isSolved: boolean): FieldKind[] {
  if (!Array.isArray(names)) throw new MonomeshError("usage", "the fields must be given as an array of names");
  if (names.includes("solution") && !isSolved) {
    throw new MonomeshError("usage", 'the field "solution" needs a solve, which only run and verify make');
  }
  return [...new Set(names)].map((name: string): FieldKind => {
    const kind = FIELD_KINDS.find((known: FieldKind): boolean => known === name);
    if (kind !== undefined) return kind;
    const known = `the fields are ${listWords(FIELD_KINDS)}`;
    throw new MonomeshError("usage", `unknown field "${name}"; ${known}.${didYouMean(String(name), FIELD_KINDS)}`);
  });
}

/** Margins and a solution from an earlier run say nothing of another mesh. A tensor is data, and stays. */
export function withoutFindings<Kind extends AnyMesh>(mesh: Kind): Kind {
  const isFinding = ({ name }: MeshField): boolean =>
    name === `${PREFIX}violates` || name === `${PREFIX}solution` || name.startsWith(`${PREFIX}margin_`);
  if (!mesh.fields?.some(isFinding)) return mesh;
  return { ...mesh, fields: mesh.fields.filter((field: MeshField): boolean => !isFinding(field)) };
}

function scalar(name: string, on: MeshField["on"], values: Float64Array): MeshField {
  return { name: PREFIX + name, on, components: 1, values };
}

/** Viewers cannot colour by a field that holds an infinity, and formats read a NaN as a gap in the data. */
function viewable(margins: Float64Array): Float64Array {
  if (margins.every(Number.isFinite)) return margins;
  let [lowest, highest] = [-1, 1];
  for (const margin of margins.filter(Number.isFinite)) {
    lowest = Math.min(lowest, margin);
    highest = Math.max(highest, margin);
  }
  return margins.map((margin: number): number => (margin >= lowest ? Math.min(margin, highest) : lowest));
}

function marginFields({ margins, analysis }: AnyResult): MeshField[] {
  const violates = margins[analysis.condition].map((margin: number): number => (margin >= -analysis.tolerance ? 0 : 1));
  return [
    scalar("violates", "elements", violates),
    ...Object.keys(margins).map((id: string): MeshField => scalar(`margin_${id}`, "elements", viewable(margins[id]))),
  ];
}

/** As 3x3, in the axes of the file, which is what viewers take for a tensor. */
function tensorFields({ tensors, mesh }: AnyResult): MeshField[] {
  const field = { ...scalar("tensor", "elements", tensors), components: isVolume(mesh) ? 6 : 3, isTensor: true };
  return [spatialField(field, isVolume(mesh) ? undefined : mesh.plane) ?? field];
}

function solutionFields(result: AnyResult): MeshField[] {
  const nodes = valuesOn(result, "nodes");
  if (nodes) return [scalar("solution", "vertices", nodes)];
  const elements = valuesOn(result, "elements");
  return elements ? [scalar("solution", "elements", elements)] : [];
}

const FIELDS_OF: Readonly<Record<FieldKind, (result: AnyResult) => MeshField[]>> = {
  margins: marginFields,
  tensor: tensorFields,
  solution: solutionFields,
};

/** The final mesh with the margins, the tensor or the solution among its fields. By default, with all that there are. */
export function meshWithFields(result: Result, kinds?: readonly FieldKind[]): Mesh;
export function meshWithFields(result: VolumeResult, kinds?: readonly FieldKind[]): VolumeMesh;
export function meshWithFields(result: AnyResult, kinds?: readonly FieldKind[]): AnyMesh;
export function meshWithFields(result: AnyResult, kinds?: readonly FieldKind[]): AnyMesh {
  const chosen = kinds === undefined ? FIELD_KINDS : checkFieldKinds(kinds, result.solution !== undefined);
  if (chosen.length === 0) return result.mesh;
  const fields = chosen.flatMap((kind: FieldKind): MeshField[] => FIELDS_OF[kind](result));
  return withFields(withoutFindings(result.mesh), fields);
}
